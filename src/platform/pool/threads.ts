import type { Reply, Request } from "./messages.js";

/** What Node and a browser each provide as "#threads". A condition in package.json chooses between them. */
export interface Threads {
  cores(): number;
  /** `onFailure` hears of a worker that could not start or has died. A solver's error is a reply. */
  start(onReply: (reply: Reply | "ready") => void, onFailure: (error: Error) => void): Thread;
  /** Calls `stop` if the program that hosts us is interrupted and lives on. Returns how to stop listening. */
  onInterrupt?(stop: () => void): () => void;
}

export interface Thread {
  send(request: Request): void;
  /** Ends the worker at once, even in the middle of a solver. */
  end(): unknown;
}
