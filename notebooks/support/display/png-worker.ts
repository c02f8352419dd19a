import { runAsWorker } from "synckit";
import type { Figure } from "./figure.js";
import { toPng } from "./png.js";

runAsWorker(async (figure: Figure) => (await toPng(figure)).toString("base64"));
