/* global document, Plotly */
// Runs in the browser, and swaps each figure's picture for the live figure.
for (const script of document.querySelectorAll("figure > script")) {
  const { data, layout, frames } = JSON.parse(script.textContent);
  const figure = script.parentElement;
  figure.style.height = `${layout.height}px`;
  figure.replaceChildren();
  Plotly.newPlot(figure, { data, layout, frames, config: { responsive: true, displaylogo: false } });
}
