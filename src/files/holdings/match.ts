import { keyOf } from "../cells/words.js";
import type { Line } from "./lines.js";
import { groupedBy, Likeness } from "./names.js";
import { countryCodeOf, readingsOf } from "./tickers.js";

export interface Matches {
  /** Several lines for one asset are to be added up. */
  readonly byAsset: Map<string, Line[]>;
  /** Lines that fit several assets, or that fit one as well as another company's line does. */
  readonly unsure: Line[];
}

/** Tickers repeat across exchanges: SAN is a bank in Madrid and a drug maker in Paris. Only the country may decide. */
export function matchLines(lines: readonly Line[]): Matches {
  const claims = groupedBy(
    lines.filter(({ candidates }) => candidates.assets.length > 0),
    (line) => {
      const { assets } = line.candidates;
      const fitting = assets.length > 1 ? assets.filter((asset) => isListedAtHome(asset, line)) : assets;
      return fitting.length === 1 ? fitting[0] : undefined;
    },
  );
  const matches: Matches = { byAsset: new Map(), unsure: claims.get(undefined) ?? [] };
  for (const [asset, claimants] of claims) {
    if (asset === undefined) continue;
    const surest = claimants.reduce((least, { candidates }) => Math.min(least, candidates.likeness), Infinity);
    const closest = claimants.filter(({ candidates }) => candidates.likeness === surest);
    const chosen =
      surest === Likeness.Renamed
        ? claimants.filter((line) => closest.includes(line) || areOneCompany([closest[0], line]))
        : [claimants, closest, closest.filter((line) => isListedAtHome(asset, line))].find(areOneCompany);
    if (chosen) matches.byAsset.set(asset, chosen);
    else for (const line of claimants) matches.unsure.push(line);
  }
  return matches;
}

function isListedAtHome(asset: string, { country }: Line): boolean {
  const code = countryCodeOf(country);
  return code !== undefined && readingsOf(asset).some(({ countries }) => countries.includes(code));
}

function areOneCompany(lines: readonly Line[]): boolean {
  const agreeOn = (traitOf: (line: Line) => unknown): boolean => new Set(lines.map(traitOf).filter(Boolean)).size <= 1;
  const haveOnePrice = lines.every(({ price }) => price !== undefined && price === lines[0].price);
  return (
    lines.length > 0 &&
    agreeOn(({ label }) => label.toUpperCase()) &&
    agreeOn(({ country }) => keyOf(country)) &&
    agreeOn(({ currency }) => keyOf(currency)) &&
    (haveOnePrice || agreeOn(({ name }) => keyOf(name?.split(/[\s,.]/)[0])))
  );
}
