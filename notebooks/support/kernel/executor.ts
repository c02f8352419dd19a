import { format, types } from "node:util";
import { require } from "../paths.js";
import { spellOut } from "./spell-out.js";

export interface Failure {
  ename: string;
  evalue: string;
  traceback: string[];
}

export interface CellExecutor {
  execute(code: string): Promise<boolean>;
  interrupt(): void;
  /** Why the last cell failed. */
  takeFailure(): Failure;
}

function failure(ename: string, evalue: string, frames: string[] = []): Failure {
  return { ename, evalue, traceback: [`${ename}: ${evalue}`, ...frames] };
}

/** tslab reports what a cell threw as one argument, and each compile error as a format and its values. */
function describe(reports: unknown[][]): Failure {
  if (reports[0]?.length !== 1) return failure("CompileError", reports.map((report) => format(...report)).join("\n"));
  const thrown = reports[0][0];
  if (!types.isNativeError(thrown)) return failure("Error", format(thrown));
  if (/^(Script execution was interrupted|Interrupted async)/.test(thrown.message)) {
    return failure("Interrupted", "The cell was stopped.");
  }
  const frames = (thrown.stack ?? "").split("\n").filter((line) => /^\s+at /.test(line));
  const ours = frames.filter((line) => !/node:|node_modules|evalmachine|[\\/]support[\\/]|<anonymous>/.test(line));
  return failure(thrown.name, thrown.message, ours);
}

export function createCellExecutor(): CellExecutor {
  const converter = require("tslab/dist/converter").createConverter({ isJS: false, isBrowser: false });
  const reports: unknown[][] = [];
  const executor = require("tslab/dist/executor").createExecutor(
    process.cwd(),
    { node: converter, close: converter.close },
    { log: console.log, error: (...report: unknown[]) => reports.push(report) },
  );
  return {
    ...executor,
    execute: (code: string) => executor.execute(spellOut(code)),
    takeFailure: () => describe(reports.splice(0)),
  };
}
