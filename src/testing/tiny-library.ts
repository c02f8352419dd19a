import { createHash } from "node:crypto";

/** A made-up file in OR-Library's format: 2 stocks and 2 periods, then the index's prices and each stock's. */
export const TINY_TEXT = " 2 2\n 100 125 100\n 8 12 6\n 4 3 3.75\n";

const bytes = Buffer.alloc(8 * 11);
[2, 2, 100, 125, 100, 8, 12, 6, 4, 3, 3.75].forEach((value, i) => bytes.writeDoubleLE(value, 8 * i));

export const TINY_ENTRY = {
  title: "Tiny",
  file: "indtrack1.txt",
  assets: 2,
  periods: 2,
  fingerprint: createHash("sha256").update(bytes).digest("hex"),
};
