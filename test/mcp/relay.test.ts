import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { createInterface } from "node:readline";
import { decode } from "@toon-format/toon";
import { expect, test, vi } from "vitest";
import { tamis } from "../support/cli.ts";
import { connect, OWN_SERVER, proxyArgs } from "./client.ts";

/** The proxy on our own server, with no client library between. */
function start({ onTestFinished }, flags, serverArgs = [], env = {}) {
  const proxy = spawn(process.execPath, proxyArgs(flags, [OWN_SERVER, ...serverArgs]), {
    env: { ...process.env, ...env },
  });
  onTestFinished(() => void proxy.kill());
  const lines = createInterface({ input: proxy.stdout })[Symbol.asyncIterator]();
  const status = once(proxy, "exit").then(([code]) => code);
  const send = (id, name, input = {}) =>
    proxy.stdin.write(
      `${JSON.stringify({ jsonrpc: "2.0", id, method: "tools/call", params: { name, arguments: input } })}\n`,
    );
  const next = async () => JSON.parse((await lines.next()).value ?? "null");
  return { proxy, status, send, next };
}

/** A process that has ended but was not yet reaped has the state Z. */
const isRunning = (pid) =>
  /^\s*[^Z\s]/.test(spawnSync("ps", ["-o", "stat=", "-p", String(pid)], { encoding: "utf8" }).stdout);

test("the official client gets 100 interleaved calls, valid structured content and nothing but protocol", async () => {
  const flags = [
    "--pseudonymize",
    "--to",
    "json-compact",
    "--keep-structured",
    "--remove",
    "$.note",
    "--remove",
    "$.typo",
  ];
  const { call, close, errors, tools } = await connect(proxyArgs(flags, [OWN_SERVER]));
  const hidden = { email: "EMAIL_1", card: "CARD_1", host: expect.stringMatching(/^IP_\d$/), plan: "pro" };
  expect((await call("account")).structuredContent).toEqual(hidden);
  expect(tools[0].outputSchema.properties.email).toEqual({ description: "Where invoices go" });

  const results = await Promise.all(Array.from({ length: 100 }, (_, index) => call("gather", { index, total: 100 })));
  const rows = results.map(({ content }) => JSON.parse(content[0].text));
  expect(rows.map(({ index }) => index)).toEqual([...rows.keys()]);
  // The server answers call 37 × turn in each turn, and pseudonyms are numbered in order of arrival.
  for (const turn of rows.keys()) expect(rows[(turn * 37) % 100].email).toBe(`EMAIL_${turn + 2}`);

  expect((await call("noisy")).content[0].text).toBe('{"ok":true}');
  const stderr = await close();
  expect(stderr).toMatch(/Looking up \*\*\*/);
  expect(stderr).toContain("Dropped a line");
  expect(stderr.match(/The rule .* never matched/g)).toEqual(["The rule remove $.typo never matched"]);
  expect(stderr).not.toContain("example.com");
  expect(errors).toEqual([]);
});

test.concurrent("a crash in mid-call fails every open call, shows nothing of the half line, and gives its status", async (context) => {
  const { send, next, status } = start(context, ["--mask"]);
  send(1, "gather", { index: 0, total: 2 });
  send(2, "crash");
  const replies = [await next(), await next(), await next()];
  expect(replies).toMatchObject([
    { id: 2, result: { isError: true } },
    { id: 1, error: { message: expect.stringContaining("status 7") } },
    null,
  ]);
  expect(JSON.stringify(replies)).not.toContain("example.com");
  expect(await status).toBe(7);
});

test.concurrent("a 50 MB result arrives whole and protected, and so does the next one, after the client's last message", async (context) => {
  const { proxy, send, next, status } = start(context, ["--pseudonymize"]);
  send(1, "large", { rows: 2100, width: 24_000 });
  send(2, "noisy");
  proxy.stdin.end();
  const [large, small] = [await next(), await next()].sort((a, b) => a.id - b.id);
  const { text } = large.result.content[0];
  expect(text.length).toBeGreaterThan(50e6);
  const rows = decode(text);
  expect(rows).toHaveLength(2100);
  expect(
    rows.every(({ row, email, body }, at) => row === at && email === `EMAIL_${at + 1}` && body.length === 24_000),
  ).toBe(true);
  expect([small.id, await status]).toEqual([2, 0]);
});

test.concurrent("open requests fail, and the proxy ends, when the server closes its output but lives", async (context) => {
  const { send, next, status } = start(context, [], ["stubborn"]);
  send(1, "mute");
  expect(await next()).toMatchObject({ id: 1, error: { message: "The server closed its output before it replied." } });
  expect(await status).toBe(1);
});

test
  .skipIf(process.platform === "win32")
  .concurrent("a signal ends the proxy while its client isn't reading", async (context) => {
    const { proxy, send, status } = start(context, ["--to", "json"]);
    send(1, "large", { rows: 400, width: 24_000 });
    await once(proxy.stdout, "data");
    proxy.stdout.pause();
    proxy.kill();
    expect(await status).toBe(143);
  });

test.skipIf(process.platform === "win32").concurrent.for([
  ["its input ends", [], (proxy) => proxy.stdin.end(), 0],
  ["its input ends and the server won't stop", ["stubborn"], (proxy) => proxy.stdin.end(), 0],
  ["it is told to stop and the server won't", ["stubborn"], (proxy) => proxy.kill(), 137],
])("the proxy leaves no process behind when %s", async ([, serverArgs, end, expected], context) => {
  const { proxy, send, next, status } = start(context, ["--to", "json"], serverArgs, { TAMIS_KEY: "k".repeat(32) });
  send(1, "family");
  const { pids, key } = JSON.parse((await next()).result.content[0].text);
  expect([pids.map(isRunning), key]).toEqual([[true, true], null]);
  end(proxy);
  expect(await status).toBe(expected);
  await vi.waitFor(() => expect(pids.map(isRunning)).toEqual([false, false]), 10_000);
});

test.each([
  [[], "Name one server"],
  [["--", "./no-such-server"], "Can't start the server ./no-such-server: there is no such command"],
  [["--report", "-", "--", "./server"], "Standard output carries the protocol"],
  [["--remove", "$[", "--", "./server"], "Rule 1"],
])("tamis mcp %j is refused before anything runs", (args, reason) => {
  expect(tamis(["mcp", ...args])).toEqual({ status: 1, stdout: "", stderr: expect.stringContaining(reason) });
});
