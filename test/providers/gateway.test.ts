import { spawn } from "node:child_process";
import { once } from "node:events";
import { readdirSync, readFileSync } from "node:fs";
import { request } from "node:http";
import { dirname, join } from "node:path";
import { gzipSync } from "node:zlib";
import { expect, it, onTestFinished, vi } from "vitest";
import { CLI, folder, ROOT, tamis } from "../support/cli.ts";
import { LARGE, parsed, vaultOf } from "../support/vaults.ts";
import { openChat, scripted, VARIANTS } from "./chats.ts";
import { createProvider } from "./provider.ts";

const ANN = "ann@example.com";
const BODY = JSON.stringify({ messages: [{ role: "user", content: ANN }] });

async function start(model, flags = [], basePath = "/v1") {
  const provider = createProvider(model);
  const upstream = await provider.listen();
  const cwd = folder();
  const child = spawn(
    process.execPath,
    [CLI, "gateway", "--upstream", upstream.url + basePath, "--pseudonymize", ...flags],
    { cwd },
  );
  onTestFinished(() => {
    child.kill();
    upstream.close();
  });
  let log = "";
  child.stderr.on("data", (chunk) => (log += chunk));
  const base = String((await once(child.stdout, "data"))[0]).trim();
  const stop = async () => {
    child.kill("SIGINT");
    return { status: (await once(child, "close"))[0], log };
  };
  const post = (path = "chat/completions", init = {}) =>
    fetch(`${base}/${path}`, { method: "POST", body: BODY, ...init });
  return { base, post, stop, cwd, upstream, requests: provider.requests };
}

/** `fetch` lets no one choose the host or an odd path. */
async function statusOf(base, options) {
  const [response] = await once(request(`${base}/models`, options).end(), "response");
  return response.resume().statusCode;
}

it("serves every protocol and tamis_more, saves its vault, and prints totals but no credentials", async () => {
  const rows = JSON.stringify(Array.from({ length: 200 }, (_, n) => ({ n, email: `u${n}@example.com` })));
  const loop = [
    { calls: [{ name: "rows", args: { of: "EMAIL_1" } }] },
    ({ context }) => ({
      calls: [{ name: "tamis_more", args: { id: /tamis_more \{\W+id\W+(\w+)/.exec(context)[1], path: "$[98]" } }],
    }),
    { text: "EMAIL_1 and EMAIL_100" },
  ];
  const flags = ["--budget", "150", "--vault", "vault.json", "--report", "report.json"];
  const { base, post, stop, cwd, requests } = await start(scripted(...VARIANTS.flatMap(() => loop)), flags);
  expect(base).toMatch(/^http:\/\/127\.0\.0\.1:\d+\/v1$/);
  expect(await (await fetch(`${base}/tamis/more`)).json()).toMatchObject({
    name: "tamis_more",
    inputSchema: { type: "object" },
  });
  const tools = {
    rows: () => rows,
    tamis_more: async (args) => (await post("tamis/more", { body: JSON.stringify(args) })).text(),
  };
  for (const variant of VARIANTS) {
    const replies = await openChat(variant, undefined, { url: new URL(base).origin, tools }).say(ANN);
    expect([replies[0].calls[0].args, replies[2].text]).toEqual([{ of: ANN }, `${ANN} and u98@example.com`]);
  }
  await post("files", { headers: { authorization: "Bearer fake-credential" } });
  for (const { text } of requests) expect(text).not.toContain("@example");
  for (const { headers } of requests)
    expect(headers.get("x-api-key") ?? headers.get("authorization")).toMatch(/^(?:Bearer )?k$/);
  expect(readFileSync(join(cwd, "vault.json"), "utf8")).toContain(ANN);
  const { status, log } = await stop();
  expect(status).toBe(0);
  expect(log).toMatch(/Requests +\d+ +1 refused\n +Tool results +8 +8 cut\n/);
  expect(log).not.toMatch(/fake-credential|@example/);
  expect(JSON.parse(readFileSync(join(cwd, "report.json"), "utf8")).results).toMatchObject({
    total: 8,
    cut: 8,
    withheld: 1,
  });
});

it("takes the user from the header or else from --user, sends neither on, and folds its journal as it stops", async () => {
  const vault = vaultOf(LARGE);
  const { base, post, stop, requests } = await start(() => ({ text: "EMAIL_1" }), ["--vault", vault, "--user", "job"]);
  const headers = { "tamis-user": "bo" };
  const body = BODY.replace(ANN, "bo@example.com");
  expect(await (await post()).text()).toContain(ANN);
  expect(await (await post(undefined, { headers, body })).text()).toContain("bo@example.com");
  await fetch(`${base}/models`, { headers });
  expect(await statusOf(base, { headers: { "tamis-user": "" } })).toBe(400);
  expect(await statusOf(base, { headers: { "tamis-user": ["bo", "job"] } })).toBe(400);
  expect(requests.map(({ headers }) => headers.get("tamis-user"))).toEqual([null, null, null]);
  expect(await stop()).toMatchObject({ status: 0, log: expect.stringContaining("Hidden: 2 email") });
  expect(readdirSync(dirname(vault))).toEqual(["v"]);
  expect(parsed(vault).users).toMatchObject({
    job: { pseudonyms: { EMAIL_1: ANN } },
    bo: { pseudonyms: { EMAIL_1: "bo@example.com" } },
  });
});

it("refuses other hosts, other origins and a large body, and stays under the upstream's base URL", async () => {
  const { base, post, requests } = await start(() => Response.json({}), [], "/v1?version=2");
  expect(await statusOf(base, { headers: { host: "example.com" } })).toBe(403);
  expect(await statusOf(base, { headers: { origin: "https://example.com" } })).toBe(403);
  expect(await statusOf(base, { headers: { origin: "null" } })).toBe(403);
  expect(await statusOf(base, { headers: { connection: "upgrade", upgrade: "websocket" } })).toBe(426);
  expect((await post("chat/completions", { body: Buffer.alloc(64 * 1024 * 1024 + 1) })).status).toBe(413);
  expect(requests).toEqual([]);
  for (const path of ["/v1/models?a=1", "/models", "/v1/../../admin", "//localhost/x"]) await statusOf(base, { path });
  expect(requests.map(({ url }) => url.replace("http://provider", ""))).toEqual([
    "/v1/models?version=2&a=1",
    "/v1/models?version=2",
    "/v1/admin?version=2",
    "/v1/localhost/x?version=2",
  ]);
});

it("passes errors and compressed replies, and keeps a client from following a redirect", async () => {
  const { post, upstream, requests } = await start(
    scripted(
      new Response("Slow down", { status: 429, headers: { "retry-after": "3" } }),
      new Response(gzipSync('{"choices":[{"message":{"content":"EMAIL_1"}}]}'), {
        headers: { "content-encoding": "gzip" },
      }),
      () => Response.redirect(`${upstream.url}/v2/chat/completions`, 307),
    ),
  );
  const limited = await post();
  expect([limited.status, limited.headers.get("retry-after"), await limited.text()]).toEqual([429, "3", "Slow down"]);
  expect(await (await post()).text()).toContain(ANN);
  expect((await (await post()).json()).error.message).toContain("redirects");
  expect(requests).toHaveLength(3);
  upstream.close();
  expect((await (await post()).json()).error.code).toBe("tamis_upstream_failed");
});

it("names the cause where it can't read a request or a reply", async () => {
  const { post } = await start(
    scripted(
      new Response("x", { headers: { "content-encoding": "compress" } }),
      new Response("not gzip", { headers: { "content-encoding": "GZIP" } }),
    ),
  );
  const messageOf = async (init?) => (await (await post(undefined, init)).json()).error.message;
  expect(await messageOf({ body: `{\n"to": ${ANN}}` })).toMatch(/not JSON at line 2, column 7\.$/);
  expect(await messageOf()).toContain("content encoding");
  expect(await messageOf()).toContain("Z_DATA_ERROR");
});

it("streams without buffering, and passes an abort on", async () => {
  const cancel = vi.fn();
  const first = Buffer.from('data: {"choices":[{"delta":{"content":"To EMAIL_1, "}}]}\n\n');
  const body = new ReadableStream({ start: (controller) => controller.enqueue(first), cancel });
  const { post } = await start(() => new Response(body, { headers: { "content-type": "text/event-stream" } }));
  const reader = (await post()).body.getReader();
  expect(Buffer.from((await reader.read()).value).toString()).toContain(`To ${ANN}, `);
  await reader.cancel();
  await vi.waitFor(() => expect(cancel).toHaveBeenCalled(), 20_000);
});

it.each([
  [[], /--upstream/],
  [["--upstream", "localhost:1"], /base URL/],
  [["--upstream", "http://me:fake-credential@127.0.0.1"], /^(?!.*fake).*credentials/],
])("refuses to start with %j", (args, message) => {
  expect(tamis(["gateway", ...args])).toMatchObject({ status: 1, stderr: expect.stringMatching(message) });
});

it("the example runs, and its model sees no address", async () => {
  const child = spawn(process.execPath, ["examples/fetch.mjs"], { cwd: ROOT });
  const output = Buffer.concat(await child.stdout.toArray()).toString();
  expect(output.match(/^The model gets: .*/gm).join()).not.toMatch(/\w@\w+[.-]/);
  expect(output).toMatch(/^The user reads: .*@example\.com/m);
});
