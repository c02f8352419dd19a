/** Prints the megabytes of typed arrays, where the solvers keep their numbers, that one call takes at each size. */
import { setTimeout } from "node:timers/promises";
import { twoSizes } from "./sizes.js";

const megabytes: number[] = [];
for (const { solve } of await twoSizes(process.argv[2], process.argv[3])) {
  // Freed arrays leave the count a moment after the collection.
  for (let round = 0; round < 3; round++) await setTimeout(50, gc!());
  const before = process.memoryUsage().arrayBuffers;
  solve();
  megabytes.push((process.memoryUsage().arrayBuffers - before) / 1e6);
}
console.log(JSON.stringify(megabytes));
