export const LIMITS = {
  files: 50_000,
  "bytes in all": 8e9,
  "bytes in a workbook": 1e9,
  "bytes when unpacked": 2e9,
  "bytes of shared text": 2e8,
  "bytes of holdings": 5e7,
  "characters in a row": 2e7,
  series: 50_000,
  "different dates": 200_000,
  values: 1e8,
  "cells with dates across the top": 3e7,
};

export function requireWithin(limit: keyof typeof LIMITS, count: number, where: string): void {
  if (count <= LIMITS[limit]) return;
  throw new RangeError(
    `${where}: over the limit of ${LIMITS[limit].toLocaleString("en")} ${limit}. Read fewer assets or dates at a time.`,
  );
}
