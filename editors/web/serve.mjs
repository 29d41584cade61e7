// Serves a folder to this machine only, as plainly as any file host would.
//
//   node serve.mjs FOLDER PORT

import { readFile } from "node:fs/promises";
import { createServer } from "node:http";
import { extname, join } from "node:path";
import { argv, exit, stderr, stdout } from "node:process";

const [, , folder, port] = argv;
const types = {
  ".html": "text/html",
  ".js": "text/javascript",
  ".css": "text/css",
  ".svg": "image/svg+xml",
  ".txt": "text/plain; charset=utf-8",
};

const server = createServer(async ({ url }, response) => {
  try {
    // From the root, `..` leads nowhere.
    const path = join("/", decodeURIComponent(url.split("?")[0].replace(/\/$/, "/index.html")));
    const content = await readFile(join(folder, path));
    response.writeHead(200, { "Content-Type": types[extname(path)] ?? "application/octet-stream" }).end(content);
  } catch {
    response.writeHead(404).end("Not found");
  }
});
server.on("error", (error) => {
  stderr.write(`Cannot serve on port ${port}: ${error.message}. Set PORT to another.\n`);
  exit(1);
});
server.listen(Number(port), "127.0.0.1", () => stdout.write(`http://127.0.0.1:${server.address().port}/\n`));
