import type { Publisher, Router } from "zeromq";
import { blank, PROJECT, type Display } from "../outputs.js";
import { require } from "../paths.js";
import type { Failure } from "./executor.js";

// The parts of tslab's untyped internals that are used here. They are why its version is pinned.
interface Message {
  header: { msg_type: string };
  content: object;
  createReply(): Message;
  signAndSend(key: string, socket: Router | Publisher): void;
}
interface Handler {
  handleKernel(): object;
  handleExecute(
    request: object,
    writeStream: (name: string, text: string) => void,
    writeDisplay: (display: Display, update: boolean) => void,
  ): Promise<{ status: string; execution_count?: number }>;
}
export interface Server {
  connInfo: { key: string };
  iopub: Publisher;
  shell: Router;
  init(): Promise<void>;
  bindSocket(socket: Router, port: number): Promise<void>;
  publishStatus(status: "busy" | "idle", request: Message): void;
}
const ZmqServer: new (handler: Handler, connectionFile: string) => Server = require("tslab/dist/jupyter").ZmqServer;

export const LANGUAGE = { name: "typescript", file_extension: ".ts", mimetype: "application/typescript" };

export function createServer(handler: Handler, connectionFile: string, takeFailure: () => Failure): Server {
  const unfinished = new Set<Message>();

  class PatchedServer extends ZmqServer {
    /** tslab says "busy" when a request arrives, so the end of one cell would show as idle while others still run. */
    override publishStatus(status: "busy" | "idle", request: Message): void {
      super.publishStatus(status, request);
      if (status === "busy") return void unfinished.add(request);
      unfinished.delete(request);
      const [next] = unfinished;
      if (next) super.publishStatus("busy", next);
    }

    /** By default zeromq defers every 512th send, and tslab, which does not wait for it, loses the next. */
    override bindSocket(socket: Router, port: number): Promise<void> {
      socket.sendTimeout = 0;
      socket.sendHighWaterMark = 0;
      return super.bindSocket(socket, port);
    }

    send(socket: Router | Publisher, parent: Message, type: string, content: object): void {
      const message = parent.createReply();
      message.header.msg_type = type;
      message.content = content;
      message.signAndSend(this.connInfo.key, socket);
    }

    handleKernelInfo(socket: Router, request: Message): void {
      const info = { ...handler.handleKernel(), status: "ok", language_info: LANGUAGE };
      this.send(socket, request, "kernel_info_reply", info);
    }

    handleCommInfoRequest(socket: Router, request: Message): void {
      this.send(socket, request, "comm_info_reply", { status: "ok", comms: {} });
    }

    async handleExecute(socket: Router, request: Message): Promise<void> {
      const publish = (type: string, content: object) => this.send(this.iopub, request, type, content);
      const bars = new Set<string>();
      const reply = await handler.handleExecute(
        request.content,
        (name, text) => publish("stream", { name, text }),
        (display, update) => {
          if (display.metadata[PROJECT]?.progress) bars.add(display.transient!.display_id!);
          publish(update ? "update_display_data" : "display_data", display);
        },
      );
      // An interrupt skips `finally` blocks, so a bar cannot always clear itself.
      for (const id of bars) publish("update_display_data", blank(id));
      const failure = reply.status === "error" ? takeFailure() : undefined;
      if (failure) publish("error", failure);
      const status = reply.status === "abort" ? "aborted" : reply.status;
      this.send(socket, request, "execute_reply", { ...reply, ...failure, status });
    }

    /** Leaves time for the last reply to go out. A timer that a cell left behind would keep the process alive. */
    close(): void {
      setTimeout(() => process.exit(), 100);
    }
  }
  return new PatchedServer(handler, connectionFile);
}
