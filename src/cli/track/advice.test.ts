import { expect, test } from "vitest";
import { withFlags } from "./advice.js";
import { GOAL, HOLDINGS_READER, LIMITS, READER } from "./flags.js";

test.each([
  ['Pass dateOrder: "dmy" or dateOrder: "mdy".', "Pass --date-order dmy or --date-order mdy."],
  ['pass ignore: ["A,B","C D"].', String.raw`pass --ignore 'A\,B,C D'.`],
  ['pass shift: {"IDX":-1,"A":2}.', "pass --shift IDX=-1 --shift A=2."],
  ['pass rowOrder: "oldest-first", periodsPerYear: 52', "pass --row-order oldest-first --periods-per-year 52"],
  [
    "Pass column: 6, or narrow the dates with from and to.",
    "Pass --column 6, or narrow the dates with --from and --to.",
  ],
  ['as in index: "S&P 500"', 'as in --index "S&P 500"'],
  ['as in index: "$(it\'s)"', String.raw`as in --index '$(it'\''s)'`],
  ['as in index: "-A"', "as in --index=-A"],
  ["Raise k to 5, or raise maxWeight.", "Raise --k to 5, or raise --max-weight."],
  ["To hold one all the same, name it in include.", "To hold one all the same, name it in --include."],
])("%s becomes %s", (advice, reworded) =>
  expect(withFlags(advice, { ...READER, ...LIMITS, k: GOAL.k })).toBe(reworded),
);

test.each([
  "Read the index IDX from 2020 to 2021: values are missing in column 3 of the sheet.",
  'No series is called "pass index", or "maxWeight".',
  "data/dateOrder.csv has two values: 3 and 4.",
])("plain words and the user's names stay: %s", (message) =>
  expect(withFlags(message, { ...READER, ...LIMITS })).toBe(message),
);

test("advice on a file of holdings names that file's flags", () =>
  expect(withFlags("Pass weightColumn or sharesColumn. Pass one as date.", HOLDINGS_READER, "holdings-")).toBe(
    "Pass --holdings-weight-column or --holdings-shares-column. Pass one as --holdings-date.",
  ));
