import { describe, expect, it } from "vitest";
import { scorecardOf } from "./scorecard.js";
import { figure } from "./figure.js";

const cell = (basis, group, ours, printed) => figure({ label: "", basis, group, ours, printed });
const table = (...rows) => ({ title: "", header: [], labelColumns: 1, rows });

describe("scorecardOf", () => {
  const scorecard = scorecardOf([
    table(["label", cell("seed", "DE", 0.5, 0.6), cell("nothing", "Greedy", 0.5, 0.5), null, 7]),
    table(
      [
        cell("nothing", "Greedy", 0.51, 0.5),
        cell("fitted constant", "Greedy", 0.5, 0.5),
        cell("nothing", "Data", 0, 0),
      ],
      [cell("hardware", "Times", 1, 1), cell("nothing", "Greedy", 0.5, undefined)],
    ),
  ]);

  it("counts each judged figure once, and keeps apart those that rest on the fitted constant or on a seed", () => {
    expect(scorecard.figures).toHaveLength(5);
    expect(scorecard.groups).toEqual([
      { basis: "nothing", group: "Greedy", total: 2, matches: 1, close: 1, different: 0 },
      { basis: "nothing", group: "Data", total: 1, matches: 1, close: 0, different: 0 },
      { basis: "fitted constant", group: "Greedy", total: 1, matches: 1, close: 0, different: 0 },
      { basis: "seed", group: "DE", total: 1, matches: 0, close: 0, different: 1 },
    ]);
  });

  it("gives the same counts in its table and its headline", () => {
    expect(scorecard.table.rows[0].slice(1)).toEqual(["Greedy", 2, 1, 1, 0]);
    expect(scorecard.headline.split("\n")).toEqual([
      expect.stringMatching(/data alone.* match 2 of the 3 printed figures to the last digit; 1 is close\.$/),
      expect.stringMatching(/LASSO.* match 1 of the 1 printed figures to the last digit\.$/),
      expect.stringMatching(/random.* match 0 of the 1 printed figures to the last digit; 1 is different\.$/),
    ]);
  });

  it("keeps the fitted market apart in its table, and together with the others in its groups", () => {
    const onMarket = (heldOut, ours) => ({ ...cell("fitted constant", "LASSO", ours, 0.5), heldOut });
    const split = scorecardOf([table([onMarket(true, 0.9), onMarket(false, 0.5), onMarket(true, 0.5)])]);
    expect(split.groups).toMatchObject([{ group: "LASSO", total: 3, matches: 2 }]);
    expect(split.byEvidence).toMatchObject([
      { evidence: "fitted market", total: 1, matches: 1 },
      { evidence: "other markets", total: 2, matches: 1, different: 1 },
    ]);
    expect(split.table.rows.map((row) => row[2])).toEqual([1, 2]);
  });

  it("claims no replication when nothing printed stands beside our figures", () => {
    expect(scorecardOf([table([cell("nothing", "Greedy", 0.5)])]).headline).toMatch(/^No replication is claimed/);
  });
});
