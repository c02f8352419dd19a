import { kernel } from "#kernel";
import { PROJECT, type Bundle, type Display, type Marks } from "../outputs.js";

export function send(display: Display, update = false): void {
  kernel.send(display, update);
}

export function show(data: Bundle, { timed }: Pick<Marks, "timed"> = {}): void {
  send({ data, metadata: timed ? { [PROJECT]: { timed } } : {} });
}
