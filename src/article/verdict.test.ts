import { describe, expect, it } from "vitest";
import { claim, speedCase } from "./verdict.js";

/** y agrees and n does not. A capital is a case that the claim singles out. */
function judge(pattern) {
  const cases = [...pattern].map((mark) => ({ agrees: /y/i.test(mark), singledOut: /[YN]/.test(mark) }));
  return claim("id", "statement", "rule", cases);
}

describe("claim", () => {
  it.each([
    ["holds if every case agrees", "yyY", "holds"],
    ["partly holds if most do", "yyn", "partly holds"],
    ["fails if only half do", "yynn", "fails"],
    ["fails if no case that it singles out agrees", "yyyyN", "fails"],
    ["partly holds if one of those does", "yyyYN", "partly holds"],
  ])("%s", (_, pattern, verdict) => {
    expect(judge(pattern).verdict).toBe(verdict);
  });

  it("gives the count as its evidence", () => {
    expect(judge("yyn").evidence).toBe("2 of 3 cases agree");
  });
});

describe("speedCase", () => {
  it("agrees from ten times greedy's time", () => {
    expect([speedCase("", 19, 2).agrees, speedCase("", 20, 2).agrees]).toEqual([false, true]);
  });
});
