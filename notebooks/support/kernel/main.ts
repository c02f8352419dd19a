/** The notebooks' kernel: tslab, with its gaps in the Jupyter protocol filled. Usage: node main.js CONNECTION_FILE */
import { require } from "../paths.js";
import { createCellExecutor } from "./executor.js";
import { createServer } from "./server.js";

const { JupyterHandlerImpl } = require("tslab/dist/jupyter");

const executor = createCellExecutor();
const server = createServer(new JupyterHandlerImpl(executor, false), process.argv[2], executor.takeFailure);

process.on("SIGINT", () => executor.interrupt());
// A stray callback from a cell must not take the reader's variables down with it.
process.on("uncaughtException", (error) => console.error(error));
process.on("disconnect", () => process.exit());

await server.init();
// The runner lets the system choose free ports, and learns of them here.
process.send?.({ shell: server.shell.lastEndpoint, iopub: server.iopub.lastEndpoint });
