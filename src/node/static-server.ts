import { readdirSync, readFileSync } from "node:fs";
import { createServer, type IncomingMessage, type Server, type ServerResponse } from "node:http";
import { extname, join } from "node:path";
import { fileError } from "./file-error.ts";
import { isOwnHost, LOOPBACK, listenOnLoopback } from "./loopback.ts";

const TYPES = new Map([
  [".html", "text/html"],
  [".css", "text/css"],
  [".js", "text/javascript"],
  [".svg", "image/svg+xml"],
  [".txt", "text/plain"],
]);

const HEADERS = {
  // With no connect-src, the page can't send a request even to its own origin.
  "content-security-policy":
    "default-src 'none'; script-src 'self'; worker-src 'self'; style-src 'self'; img-src 'self'; " +
    "base-uri 'none'; form-action 'none'; frame-ancestors 'none'",
  "cross-origin-opener-policy": "same-origin",
  "cross-origin-resource-policy": "same-origin",
  "referrer-policy": "no-referrer",
  "x-content-type-options": "nosniff",
  "cache-control": "no-store",
};

interface Resource {
  type: string;
  body: Buffer;
}

/** Read once, so that no request ever names a file on disk. */
function resourcesIn(folder: string): Map<string, Resource> {
  const resources = new Map<string, Resource>();
  try {
    for (const entry of readdirSync(folder, { withFileTypes: true })) {
      const type = TYPES.get(extname(entry.name));
      if (type === undefined || entry.isDirectory()) continue;
      resources.set(`/${entry.name}`, { type, body: readFileSync(join(folder, entry.name)) });
    }
  } catch (error) {
    throw fileError(error, "read", folder, "Install tamis again.");
  }
  return resources;
}

function respond(resources: Map<string, Resource>, request: IncomingMessage, response: ServerResponse): void {
  const send = (status: number, { type, body }: Resource): void => {
    const content = { "content-type": `${type}; charset=utf-8`, "content-length": body.length };
    response.writeHead(status, { ...HEADERS, ...content, allow: "GET, HEAD" }).end(body);
  };
  const refuse = (status: number, why: string): void => send(status, { type: "text/plain", body: Buffer.from(why) });
  const [path] = (request.url as string).split("?", 1);
  const resource = resources.get(path === "/" ? "/index.html" : path);
  if (!isOwnHost(request.headers.host ?? "")) refuse(403, `Open this page as ${LOOPBACK} or localhost.\n`);
  else if (request.method !== "GET" && request.method !== "HEAD") refuse(405, "This server takes no data.\n");
  else if (resource) send(200, resource);
  else refuse(404, "There is no such page.\n");
}

/** Serves the web files that lie directly in a folder, to this machine only. Port 0 takes any free port. */
export async function serveFolder(folder: string, port: number): Promise<Server> {
  const resources = resourcesIn(folder);
  const server = createServer((request, response) => respond(resources, request, response));
  await listenOnLoopback(server, port);
  return server;
}
