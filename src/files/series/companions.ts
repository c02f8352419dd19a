import { among, namesOfSeries } from "../names.js";
import type { Notes } from "../notes.js";
import type { Settings } from "../options.js";
import { median } from "./frequency.js";
import { fitOf } from "./lags.js";
import type { Series } from "./series.js";

/**
 * Leaves out a second field under a heading that no word list knows, such as "ALFA Rendite" after "ALFA". It must
 * follow two or more tickers, and not behave as another asset would, for "Russell Value" may follow "Russell Growth".
 */
export function withoutCompanions(all: readonly Series[], settings: Settings, notes: Notes): readonly Series[] {
  if (settings.values !== "prices") return all;
  const firsts = new Map<string, Series>();
  const byField = new Map<string, [companion: Series, first: Series][]>();
  for (const series of all) {
    const [, ticker, field] = /^([^\s_(]*)(.*)$/s.exec(series.name)!;
    const first = firsts.get(ticker);
    if (!first) firsts.set(ticker, series);
    else if (first.pieces[0].timeline === series.pieces[0].timeline && /\p{L}/u.test(field)) {
      byField.set(field, [...(byField.get(field) ?? []), [series, first]]);
    }
  }
  const out = new Set<Series>();
  for (const pairs of byField.values()) {
    const clear = pairs.filter(([companion, first]) => isFieldOf(companion.values, first.values));
    if (clear.length < Math.max(2, pairs.length / 2)) continue;
    for (const [series] of pairs) {
      if (series.name === settings.index || among(settings.keep, namesOfSeries(series))) continue;
      out.add(series);
      notes.add(
        "seems to be a second field of an asset, so not read. If it is an asset, name it in keep.",
        series.name,
      );
    }
  }
  return all.filter((series) => !out.has(series));
}

function isFieldOf(values: Float64Array, prices: Float64Array): boolean {
  const [own, other] = [values, prices].map((series) => series.map((value, t) => value / series[t - 1] - 1));
  const { correlation } = fitOf(own, other, 0);
  const usual = (sizes: Float64Array): number => median(sizes.filter((size) => !Number.isNaN(size)).map(Math.abs));
  const isYield = correlation < -0.8;
  const isMarketValue = correlation > 0.9999;
  const isOpen = correlation < 0.5 && usual(values.map((value, t) => value / prices[t] - 1)) < 2 * usual(other);
  const isCodeOrVolume = !(usual(own) > 0 && usual(own) < 0.15);
  return isYield || isMarketValue || isOpen || isCodeOrVolume || values.some((value) => value < 0);
}
