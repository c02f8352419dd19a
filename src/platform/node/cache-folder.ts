import { existsSync } from "node:fs";
import { homedir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

/** Where downloads are kept: `data/` in a checkout, and the user's cache folder in an installed package. */
export function cacheFolder(): string {
  const root = fileURLToPath(new URL("../../..", import.meta.url));
  const isCheckout = existsSync(join(root, "src", "market")) && existsSync(join(root, "data"));
  return isCheckout ? join(root, "data") : join(userCacheFolder(), "index-tracking");
}

function userCacheFolder(): string {
  const { XDG_CACHE_HOME, LOCALAPPDATA } = process.env;
  if (process.platform === "win32") return LOCALAPPDATA || join(homedir(), "AppData", "Local");
  return XDG_CACHE_HOME || join(homedir(), process.platform === "darwin" ? "Library/Caches" : ".cache");
}
