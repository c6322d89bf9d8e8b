import { cpSync, mkdirSync, readdirSync, readFileSync, rmSync, symlinkSync } from "node:fs";
import { request } from "node:http";
import { dirname, join } from "node:path";
import { afterAll, beforeAll, expect, onTestFinished, test } from "vitest";
import { dependencies } from "../../package.json";
import { serveFolder } from "../../src/node/static-server.ts";
import { folder, ROOT, tamis } from "../support/cli.ts";
import { startUi, type Ui } from "../support/ui.ts";

const PAGE = join(ROOT, "dist/playground");

let ui: Ui;
beforeAll(async () => {
  ui = await startUi();
});
afterAll(() => ui?.stop());

/** Unlike fetch, this sends the path and the Host header as they are given. */
function ask(options, url = ui.url) {
  return new Promise((resolve, reject) => {
    const take = async (response) => {
      const body = Buffer.concat(await response.toArray()).toString();
      resolve({ status: response.statusCode, headers: response.headers, body });
    };
    request(url, options, take).on("error", reject).end();
  });
}

/** The package as npm lays it out, with its runtime dependencies alone. */
function installed() {
  const modules = join(folder(), "my project/node_modules");
  for (const name of ["dist", "package.json"]) {
    cpSync(join(ROOT, name), join(modules, "tamis", name), { recursive: true });
  }
  const link = (target, name) => {
    mkdirSync(dirname(join(modules, name)), { recursive: true });
    symlinkSync(target, join(modules, name));
  };
  for (const name of Object.keys(dependencies)) link(join(ROOT, "node_modules", name), name);
  link("../tamis/dist/cli.cjs", ".bin/tamis");
  return { cli: join(modules, ".bin/tamis"), cwd: dirname(modules) };
}

test("it prints a loopback address, where the page is", async () => {
  expect(ui.url).toMatch(/^http:\/\/127\.0\.0\.1:\d+\/$/);
  expect(await ask({ path: "/?from=a-link" })).toMatchObject({
    status: 200,
    headers: { "content-type": "text/html; charset=utf-8", "cache-control": "no-store" },
    body: readFileSync(join(PAGE, "index.html"), "utf8"),
  });
});

test("the server listens on loopback alone", async () => {
  const server = await serveFolder(folder(), 0);
  onTestFinished(() => server.close());
  expect(server.address().address).toBe("127.0.0.1");
});

test("every file of the page is served, with a policy that names no other origin", async () => {
  for (const name of readdirSync(PAGE)) {
    const { status, headers } = await ask({ path: `/${name}` });
    expect(status, name).toBe(200);
    expect(headers["content-security-policy"]).toMatch(/^default-src 'none'(?:; [a-z-]+ '(?:self|none)')+$/);
  }
});

test.each(["/../cli.js", "/%2e%2e/cli.js", "//", "/%", "/missing.js"])("the path %s is not found", async (path) => {
  expect((await ask({ path })).status).toBe(404);
});

test.each([
  ["localhost:9000", 200],
  ["example.com", 403],
  ["localhost.example.com", 403],
  ["127.0.0.1.example.com:80", 403],
])("the Host header %s gets the status %i", async (host, status) => {
  expect((await ask({ headers: { host } })).status).toBe(status);
});

test("only GET and HEAD are answered", async () => {
  expect(await ask({ method: "HEAD" })).toMatchObject({ status: 200, body: "" });
  expect((await ask({ method: "POST" })).status).toBe(405);
});

test("a busy port is an error that says what to do", () => {
  const { port } = new URL(ui.url);
  expect(tamis(["ui", "--port", port])).toEqual({
    status: 1,
    stdout: "",
    stderr: expect.stringContaining(`port ${port}: it is in use. Choose another with --port`),
  });
});

test.each(["65536", "http", "-1"])("the port %s is refused", (port) => {
  expect(tamis(["ui", "--port", port])).toMatchObject({ status: 1, stderr: expect.stringContaining("is invalid") });
});

test("it works from an installed package, and says so if that has lost the page", async () => {
  const place = installed();
  const { url, stop } = await startUi(place);
  onTestFinished(stop);
  expect((await ask({ path: "/worker.js" }, url)).body).toBe(readFileSync(join(PAGE, "worker.js"), "utf8"));
  rmSync(join(place.cwd, "node_modules/tamis/dist/playground"), { recursive: true });
  await expect(startUi(place)).rejects.toThrow("Install tamis again");
});
