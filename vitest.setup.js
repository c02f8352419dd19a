import { setImmediate } from "node:timers/promises";
import { afterEach } from "vitest";

// Vitest fails the run if a worker leaves its messages unread for a minute, as a file of synchronous tests can.
afterEach(() => setImmediate());
