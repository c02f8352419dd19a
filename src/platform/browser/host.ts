import type { Host } from "../host.js";

export const host: Host = { environment: {}, routeTo: (url) => ({ fetch: (signal) => fetch(url, { signal }) }) };
