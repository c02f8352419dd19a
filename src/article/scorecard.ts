import { isFigure, type Agreement, type Basis, type Figure, type Table } from "../tables/table.js";
import { AGREEMENT_RULE } from "./figure.js";

export interface Tally extends Readonly<Record<Agreement, number>> {
  readonly total: number;
}

export interface Scorecard {
  /** Every figure that has a printed one beside it, times aside. Empty on markets that the article did not use. */
  readonly figures: readonly Figure[];
  /** Those that rest on nothing come first, then on the fitted constant, then on a seed. */
  readonly groups: readonly (Tally & { readonly group: string; readonly basis: Basis })[];
  readonly headline: string;
  readonly table: Table;
}

const BASES: readonly (readonly [Basis, string])[] = [
  ["nothing", "with no fitted constant or seed"],
  ["fitted constant", "that rest on the fitted constant"],
  ["seed", "that rest on a seed"],
];

export function scorecardOf(tables: readonly Table[]): Scorecard {
  const figures = tables.flatMap(({ rows }) => rows.flat().filter(isFigure)).filter(({ agreement }) => agreement);
  const resting = (basis: Basis): Figure[] => figures.filter((figure) => figure.basis === basis);
  const groups = BASES.flatMap(([basis]) =>
    [...new Set(resting(basis).map(({ group }) => group))].map((group) => ({
      group,
      basis,
      ...tally(resting(basis).filter((figure) => figure.group === group)),
    })),
  );
  const sentences = BASES.filter(([basis]) => resting(basis).length > 0).map(([basis, phrase]) => {
    const { total, matches, close, different } = tally(resting(basis));
    return `Of ${total} printed figures ${phrase}: ${matches} match, ${close} close, ${different} different.`;
  });
  return {
    figures,
    groups,
    headline: sentences.join("\n") || "No replication is claimed: these are not the article's data and settings.",
    table: {
      title: "Scorecard",
      note: AGREEMENT_RULE,
      header: [["Rests on", "Figures", "Printed", "Match", "Close", "Different"]],
      labelColumns: 2,
      rows: groups.map((row) => [
        row.basis === "nothing" ? "data alone" : row.basis,
        row.group,
        row.total,
        row.matches,
        row.close,
        row.different,
      ]),
    },
  };
}

function tally(figures: readonly Figure[]): Tally {
  const count = (agreement: Agreement): number => figures.filter((figure) => figure.agreement === agreement).length;
  return { total: figures.length, matches: count("matches"), close: count("close"), different: count("different") };
}
