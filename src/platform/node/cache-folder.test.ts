import { existsSync } from "node:fs";
import { homedir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { afterEach, describe, expect, it, vi } from "vitest";
import { cacheFolder } from "./cache-folder.js";

vi.mock("node:fs", () => ({ existsSync: vi.fn() }));

afterEach(() => {
  vi.unstubAllGlobals();
});

describe("cacheFolder", () => {
  it("is data/ in a checkout", () => {
    existsSync.mockReturnValue(true);
    expect(cacheFolder()).toBe(fileURLToPath(new URL("../../../data", import.meta.url)));
  });

  it.each([
    ["linux", {}, [homedir(), ".cache"]],
    ["linux", { XDG_CACHE_HOME: "chosen" }, ["chosen"]],
    ["darwin", {}, [homedir(), "Library", "Caches"]],
    ["win32", {}, [homedir(), "AppData", "Local"]],
    ["win32", { LOCALAPPDATA: "chosen" }, ["chosen"]],
  ])("is the user's cache folder in an installed package, on %s with %o", (platform, env, parts) => {
    existsSync.mockReturnValue(false);
    vi.stubGlobal("process", { ...process, platform, env });
    expect(cacheFolder()).toBe(join(...parts, "index-tracking"));
  });
});
