import { expect, test } from "vitest";
import { createServer } from "./server.js";

test("the kernel's last word is busy until the last queued request has ended", () => {
  const server = Object.assign(createServer({}, "unused", undefined), { connInfo: { key: "" } });
  const sent = [];
  const [first, second] = ["first", "second"].map((name) => ({
    createReply: () => ({
      header: {},
      signAndSend() {
        sent.push(`${name} ${this.content.execution_state}`);
      },
    }),
  }));

  server.publishStatus("busy", first);
  server.publishStatus("busy", second);
  server.publishStatus("idle", first);
  expect(sent).toEqual(["first busy", "second busy", "first idle", "second busy"]);
  server.publishStatus("idle", second);
  expect(sent.slice(4)).toEqual(["second idle"]);
});
