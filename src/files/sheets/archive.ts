import { unzipSync } from "fflate";
import { SaxesParser } from "saxes";
import { requireWithin } from "../limits.js";

export interface XmlVisitor {
  open?(tag: string, attributes: Record<string, string>): void;
  /** `text` is what stands just before the closing tag. */
  close?(tag: string, text: string): void;
}

/** The zipped XML parts of a workbook. They are parsed a piece at a time, so no sheet is ever held as cells. */
export class Archive {
  readonly sizes = new Map<string, number>();
  private unpacked?: { part: string; bytes: Uint8Array };

  constructor(
    private readonly path: string,
    private readonly zip: Uint8Array,
  ) {
    let total = 0;
    this.guarded(() =>
      unzipSync(this.zip, {
        filter: ({ name, originalSize }) => {
          this.sizes.set(name, originalSize);
          total += originalSize;
          return false;
        },
      }),
    );
    // fflate keeps no more of a part than its declared size, so an understated one gains nothing.
    requireWithin("bytes when unpacked", total, path);
  }

  /** Pauses after each piece, so that the caller can hand on what the visitor has gathered. */
  *walk(part: string, visitor: XmlVisitor): Generator<void> {
    const bytes = this.guarded(() => this.unpack(part));
    const decoder = new TextDecoder();
    const parser = new SaxesParser();
    const local = (name: string): string => name.slice(name.indexOf(":") + 1);
    let text = "";
    parser.on("opentag", (tag) => {
      text = "";
      visitor.open?.(local(tag.name), tag.attributes);
    });
    parser.on("text", (more) => (text += more));
    parser.on("cdata", (more) => (text += more));
    parser.on("closetag", (tag) => visitor.close?.(local(tag.name), text));
    for (let at = 0; at < bytes.length; at += 2 ** 16) {
      this.guarded(() => parser.write(decoder.decode(bytes.subarray(at, at + 2 ** 16), { stream: true })));
      yield;
    }
    this.guarded(() => parser.close());
  }

  read(part: string | undefined, visitor: XmlVisitor): void {
    if (part !== undefined) Array.from(this.walk(part, visitor));
  }

  private unpack(part: string): Uint8Array {
    if (!this.sizes.has(part)) throw new Error(`it lacks ${part}`);
    if (this.unpacked?.part !== part) {
      this.unpacked = { part, bytes: unzipSync(this.zip, { filter: ({ name }) => name === part })[part] };
    }
    return this.unpacked.bytes;
  }

  private guarded<T>(action: () => T): T {
    try {
      return action();
    } catch (cause) {
      const reason = (cause as Error).message;
      throw new Error(`${this.path} is not a whole .xlsx workbook (${reason}). Save it again as .xlsx or .csv.`, {
        cause,
      });
    }
  }
}
