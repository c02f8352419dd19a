import { PROJECT, type Bundle, type Display, type Marks } from "../outputs.js";
import { require } from "../paths.js";

/** tslab's public `display` sends only one MIME type at a time, so this goes to the function behind it. */
export function send(display: Display, update = false): void {
  const write = require("tslab/dist/jupyter").lastWriteDisplayData;
  if (!write) throw new Error("The notebook helpers can only show things from a notebook's cell.");
  write(display, update);
}

export function show(data: Bundle, { timed }: Pick<Marks, "timed"> = {}): void {
  send({ data, metadata: timed ? { [PROJECT]: { timed } } : {} });
}
