import { flagName, type Flag } from "./flags.js";

const QUOTED = String.raw`"(?:[^"\\]|\\.)*"`;
const JSON_VALUE = String.raw`${QUOTED}|-?\d+(?:\.\d+)?|\[(?:${QUOTED}|[^\]"])*\]|\{(?:${QUOTED}|[^}"])*\}`;

/** These names are always options. Others, such as index and from, are plain words unless their neighbours say so. */
const ALWAYS_OPTION = /[A-Z]|^(k|include|exclude|bounds|groups|rename)$/;
const BEFORE_OPTION = /(\b(pass|raise|lower)( another)?|\bpass (one|that|it|them) as|--[\w-]+(,| or| and)) $/i;
const AFTER_OPTION = /^( must be| is "| and to\b)/;

/** Advice that only a program could follow, and what the command offers in its place. */
const FOR_PROGRAMS: [RegExp, string][] = [
  [/ in market\.assets,( such as "(?:[^"\\]|\\.)*")(, or a number from 0 to \d+)?/, " from the file,$1"],
  [/let exactSearch look[^.]*/, "try another --seed"],
  [/ sliceMarket takes[^.]*\./, ""],
  [/ from current\b/g, ""],
  [/\bk = (?=\d+[;.])/, "k "],
  [/\binclude fewer/, "list fewer"],
  [/Limit short sales with longOnly/, "Leave out --allow-short"],
  [/\blongOnly\b/, "no short sales (see --allow-short)"],
  [/the given indexWeights/, "the weights of --index-holdings"],
];

/** The package's advice in the command's terms: `pass dateOrder: "dmy"` becomes `pass --date-order dmy`. */
export function withFlags(original: string, flags: Record<string, Flag>, prefix = ""): string {
  const message = FOR_PROGRAMS.reduce((text, [phrase, instead]) => text.replace(phrase, instead), original);
  const keys = Object.keys(flags).join("|");
  // Text in quotes is matched so as to be passed over: it is a name from the user's file.
  const pattern = new RegExp(String.raw`${QUOTED}|(?<![\w/.-])(${keys})(?![\w/-]|\.\w)(?:: (${JSON_VALUE}))?`, "g");
  let reworded = "";
  let end = 0;
  let followsValue = false;
  for (const { 0: found, 1: key, 2: json, index } of message.matchAll(pattern)) {
    const between = message.slice(end, index);
    // Two flags that go together must paste as they stand, with no comma.
    const continues: boolean = followsValue && between === ", " && json !== undefined;
    reworded += continues ? " " : between;
    end = index + found.length;
    const isOption: boolean =
      key !== undefined &&
      (ALWAYS_OPTION.test(key) ||
        continues ||
        /^["[{]/.test(json ?? "") ||
        BEFORE_OPTION.test(reworded) ||
        AFTER_OPTION.test(message.slice(end)));
    followsValue = isOption && json !== undefined;
    reworded += isOption ? withValues(`--${flagName(key, prefix)}`, json) : found;
  }
  return reworded + message.slice(end);
}

function withValues(flag: string, json?: string): string {
  if (json === undefined) return flag;
  let value: unknown;
  try {
    value = JSON.parse(json);
  } catch {
    return `${flag} ${json}`;
  }
  return textsOf(value)
    .map((text) => `${flag}${text.startsWith("-") ? "=" : " "}${shellWord(text)}`)
    .join(" ");
}

function textsOf(value: unknown): string[] {
  if (Array.isArray(value)) return [value.map((name) => String(name).replace(/,(?! )/g, "\\,")).join(",")];
  if (typeof value !== "object") return [String(value)];
  return Object.entries(value!).map(([name, own]) => `${name}=${own ?? ""}`);
}

/** A name from a file must stay one harmless word when the advice is pasted into a shell. */
function shellWord(text: string): string {
  if (/^[\p{L}\p{N}_.,:=/%+@-]+$/u.test(text)) return text;
  return /["$`\\!]/.test(text) ? `'${text.replaceAll("'", `'\\''`)}'` : `"${text}"`;
}

/** Runs a part of the package, and rewords its refusal. */
export async function advising<T>(reword: (message: string) => string, work: () => T | Promise<T>): Promise<T> {
  try {
    return await work();
  } catch (cause) {
    throw new Error(reword((cause as Error).message), { cause });
  }
}
