import { shown } from "../../checks.js";

/** Takes a file's pieces in turn, and then nothing, which gives any text that is left. */
export type Decoder = (bytes?: Uint8Array) => string;
export type CodePages = (encoding: string) => Promise<(() => Decoder) | undefined>;

export async function decoderOf(encoding: string, moreCodePages?: CodePages): Promise<() => Decoder> {
  if (/^utf-32[lb]e$/.test(encoding)) return () => utf32Decoder(encoding === "utf-32le");
  try {
    standardDecoder(encoding);
    return () => standardDecoder(encoding);
  } catch {
    const other = await moreCodePages?.(encoding);
    if (other) return other;
    throw new RangeError(`encoding must be a code page such as "windows-1251", but is ${shown(encoding)}.`);
  }
}

/** Always as a stream: otherwise some versions of Node take windows-1252 for Latin-1, which has no euro sign. */
export function standardDecoder(encoding: string): Decoder {
  const decoder = new TextDecoder(encoding === "cp949" ? "windows-949" : encoding);
  return (bytes) => (bytes ? decoder.decode(bytes, { stream: true }) : decoder.decode());
}

/** The pieces of a file are whole multiples of four bytes, so no character is split between two. */
function utf32Decoder(littleEndian: boolean): Decoder {
  return (bytes = new Uint8Array()) => {
    const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
    let text = "";
    for (let at = 0; at + 4 <= bytes.length; at += 4) {
      const code = view.getUint32(at, littleEndian);
      if (code !== 0xfeff) text += code <= 0x10ffff ? String.fromCodePoint(code) : "\ufffd";
    }
    return text;
  };
}
