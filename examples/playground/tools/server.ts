// A file server for this machine alone. It does no more than any static host would: it sends no special header.
import { once } from "node:events";
import { readdir, readFile } from "node:fs/promises";
import { createServer, type IncomingMessage, type ServerResponse } from "node:http";
import type { AddressInfo } from "node:net";
import { extname, join } from "node:path";
import { promisify } from "node:util";
import { gzip } from "node:zlib";

const TYPES: Record<string, string> = {
  ".html": "text/html; charset=utf-8",
  ".txt": "text/plain; charset=utf-8",
  ".css": "text/css",
  ".js": "text/javascript",
  ".mjs": "text/javascript",
  ".svg": "image/svg+xml",
  ".wasm": "application/wasm",
};

export interface Server {
  origin: string;
  /** The size of each body that it has sent. */
  sent: number[];
  close(): void;
}

/** Serves the files that stand directly in each folder, under a path that ends in a slash. Port 0 is any free one. */
export async function serve(folders: Record<string, string>, port = 0): Promise<Server> {
  const sent: number[] = [];

  async function respond(request: IncomingMessage, response: ServerResponse): Promise<void> {
    const [, path = "", given] = /^([^?]*\/)([^/?]*)/.exec(request.url ?? "") ?? [];
    const name = given || "index.html";
    const folder = folders[path];
    if (!folder || !(await readdir(folder)).includes(name)) return void response.writeHead(404).end("Not found\n");
    const compresses = /\bgzip\b/.test(String(request.headers["accept-encoding"]));
    const plain = await readFile(join(folder, name));
    const body = compresses ? await promisify(gzip)(plain) : plain;
    sent.push(body.length);
    response
      .writeHead(200, {
        "Content-Type": TYPES[extname(name)] ?? "application/octet-stream",
        "Content-Length": body.length,
        "Cache-Control": /-\w{8}\./.test(name) ? "max-age=31536000, immutable" : "no-cache",
        Vary: "Accept-Encoding",
        ...(compresses && { "Content-Encoding": "gzip" }),
      })
      .end(body);
  }

  const server = createServer((request, response) => {
    respond(request, response).catch(() => response.writeHead(500).end("That file could not be read\n"));
  });
  await once(server.listen(port, "127.0.0.1"), "listening");
  return {
    origin: `http://127.0.0.1:${(server.address() as AddressInfo).port}`,
    sent,
    close: () => server.close().closeAllConnections(),
  };
}
