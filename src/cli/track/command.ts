import { printableJson } from "../terminal.js";
import { advising, withFlags } from "./advice.js";
import { answerTo } from "./answer.js";
import { GOAL, HELP, LIMITS, MONEY, WINDOWS } from "./flags.js";
import { readInputs } from "./inputs.js";
import { requireWritable, save } from "./out-files.js";
import { expectationOf, notesOn, warningsOn } from "./remarks.js";
import { reportJson, reportText, tablesOf, type Report } from "./report.js";
import { requestOf, type Request } from "./request.js";

/** A solver's message in the command's terms. Two flags make its groups. */
function reworded(message: string, { groups, sectorsWithin }: Request["limits"]): string {
  const text = withFlags(message, { k: GOAL.k, fee: MONEY.fee, minTrade: MONEY.minTrade, ...LIMITS, ...WINDOWS });
  if (sectorsWithin === undefined) return text;
  return text.replace("--groups", groups ? "--groups and --sectors-within" : "--sectors-within");
}

/** `index-tracking track`: a portfolio from the user's own prices. Gives the text to print. */
export async function trackCommand(args: string[]): Promise<string> {
  const request = requestOf(args);
  if (!request) return HELP;
  const { output } = request;
  requireWritable(output);
  const inputs = await readInputs(request);
  const reword = (message: string): string => reworded(message, request.limits);
  // A stock that a limit names may be one that the reader left out, and only its notes say why.
  const explained = (message: string): string =>
    [
      reword(message),
      ...(message.includes("no asset") ? inputs.notes.filter((note) => /left out/i.test(note)) : []),
    ].join(" ");
  const answer = await advising(explained, () => answerTo(request, inputs));

  const report: Report = {
    ...tablesOf(inputs, answer),
    expectation: expectationOf(request, answer),
    notes: [...inputs.notes, ...notesOn(request, inputs, answer)],
    warnings: [...inputs.warnings, ...[...answer.portfolio.warnings, ...warningsOn(request, answer)].map(reword)],
  };
  const json = printableJson(reportJson(report, answer));
  if (output.out) save(output.out, report.changes ?? report.positions, json, output.force);
  if (output.outPositions) save(output.outPositions, report.positions, json, output.force);
  return output.json ? json : reportText(report);
}
