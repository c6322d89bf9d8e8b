import { spawn } from "node:child_process";
import { once } from "node:events";
import { createInterface } from "node:readline";
import { text as textOf } from "node:stream/consumers";
import { afterEach, describe, expect, it, onTestFinished, vi } from "vitest";
import { createProtector, prepare } from "../../src/entries/index.ts";
import { presidioRecognizer } from "../../src/node/presidio/analyzer.ts";
import { endpointOf } from "../../src/node/presidio/endpoint.ts";
import { kindOf } from "../../src/node/presidio/entities.ts";
import { createProvider } from "../providers/provider.ts";
import { CLI, folder, tamis } from "../support/cli.ts";
import { startAnalyzer } from "./stand-ins.ts";

afterEach(() => vi.useRealTimers());

function start(args, cwd = undefined) {
  const child = spawn(process.execPath, [CLI, ...args], { cwd, env: { ...process.env, TAMIS_KEY: "" } });
  onTestFinished(() => void child.kill());
  return child;
}

/** Runs the command while this process goes on serving. */
async function run(args, input, cwd = undefined) {
  const child = start(args, cwd);
  child.stdin.end(input);
  const [stdout, stderr, [status]] = await Promise.all([
    textOf(child.stdout),
    textOf(child.stderr),
    once(child, "close"),
  ]);
  return { status, stdout, stderr };
}

function hiderAt(url) {
  const protector = createProtector({ mode: "pseudonymize", recognizers: [presidioRecognizer(endpointOf(url))] });
  return async (value) => JSON.parse((await prepare(value, { protector, to: "json" })).text);
}

describe("the client", () => {
  it("sends a list, and reads offsets as code points", async () => {
    const { url, requests } = await startAnalyzer();
    const texts = ["😀😀 qzabel, 𠮷田 😀", "\ud83d qzbruno today"];
    expect(await hiderAt(url)(texts)).toEqual(["😀😀 NAME_1, NAME_2 😀", "\ud83d NAME_3 today"]);
    expect(requests).toEqual([
      { url: "/analyze", body: { text: texts.map((one) => one.toWellFormed()), language: "en" } },
    ]);
  });

  it("sends one text at a time to an analyzer that takes no list", async () => {
    const { url, requests } = await startAnalyzer({ takesLists: false });
    const hide = hiderAt(url);
    expect([await hide(["qzabel", "b"]), await hide(["c", "qzbruno"])]).toEqual([
      ["NAME_1", "b"],
      ["c", "NAME_2"],
    ]);
    expect(requests.map(({ body }) => Array.isArray(body.text))).toEqual([true, false, false, false, false]);
  });

  it("takes settings from the query, and leaves the rest of it", async () => {
    const { url, requests } = await startAnalyzer();
    const hide = hiderAt(`${url}/pii/?language=de&score_threshold=0.4&entities=PERSON,DATE_TIME&tenant=a`);
    expect(await hide(["today"])).toEqual(["DATE_TIME_1"]);
    const body = { text: "today", language: "de", score_threshold: 0.4, entities: ["PERSON", "DATE_TIME"] };
    expect(requests).toEqual([{ url: "/pii/analyze?tenant=a", body }]);
  });

  it.each([
    ["PERSON", "name"],
    ["EMAIL_ADDRESS", "email"],
    ["LOCATION", "address"],
    ["US_SSN", "ssn"],
    ["SE_PERSONNUMMER", "id"],
    ["ZA_MOBILE_NUMBER", "phone"],
    ["MAC_ADDRESS", "mac_address"],
    ["Staff No.", "staff_no_"],
    ["姓名", "value"],
  ])("takes %s as %s", (type, kind) => {
    expect(kindOf(type)).toBe(kind);
  });

  it.each([
    ["an error", { status: 500, body: { error: "qzabel" } }, /status 500.*language en/],
    ["a wrong path", { status: 404, body: {} }, /status 404/],
    ["a redirect", { status: 307, headers: { location: "/other/analyze" }, body: [] }, /doesn't follow/],
    ["another service", { body: { text: "qzabel" } }, /not a Presidio analyzer's/],
    ["an empty answer", {}, /not a Presidio analyzer's/],
    ["a result without a type", { body: [{ start: 0, end: 1 }] }, /entity_type/],
    ["offsets in UTF-16 units", { body: [{ entity_type: "PERSON", start: 3, end: 9 }] }, /out of range/],
    ["no offsets", { body: [{ entity_type: "PERSON" }] }, /out of range/],
  ])("fails on %s, and quotes nothing", async (_, reply, message) => {
    const { url, requests } = await startAnalyzer({ reply: () => reply });
    const error = await hiderAt(url)(["😀 qzabel"]).catch((thrown) => thrown);
    expect(error.message).toMatch(message);
    expect([error.message.includes("qz"), requests.length]).toEqual([false, 1]);
  });

  it("gives up on a silent analyzer", async () => {
    const asked = Promise.withResolvers();
    const { url } = await startAnalyzer({ reply: () => new Promise(asked.resolve) });
    vi.useFakeTimers({ toFake: ["setTimeout", "clearTimeout"] });
    const outcome = hiderAt(url)(["qzabel"]);
    await asked.promise;
    vi.advanceTimersByTime(30_000);
    await expect(outcome).rejects.toThrow(/timed out/);
  });
});

describe("the command", () => {
  it("hides what the analyzer finds, and a later command restores it", async () => {
    const { url, requests } = await startAnalyzer();
    const cwd = folder({ "rules.json": '{"protect": {"modes": {"id": "mask", "ship": "pseudonymize"}}}' });
    const flags = ["--pseudonymize", "--rules", "rules.json", "--vault", "v", "--languages", "de,en", "--from", "text"];
    const hidden = await run([...flags, "--recognizer", url], "😀 qzabel, pesel-abc, ss-gull\n", cwd);
    expect(hidden).toEqual({ status: 0, stdout: "😀 NAME_1, ***, SHIP_1\n", stderr: "" });
    expect(requests[0].body.language).toBe("de");
    const restored = tamis(["restore", "--vault", "v"], { cwd, input: hidden.stdout });
    expect(restored.stdout).toBe("😀 qzabel, ***, ss-gull\n");
  });

  it("writes nothing if one of two analyzers fails", async () => {
    const { url } = await startAnalyzer();
    const flags = ["--mask", "--recognizer", url, "--recognizer", `${url}?language=xx`];
    const { status, stdout, stderr } = await run(flags, '{"a":"qzabel"}');
    expect([status, stdout]).toEqual([1, ""]);
    expect(stderr).toMatch(/Recognizer 2 answered with status 500(?!.*qz).*language xx/);
  });

  it.each([
    [["--recognizer", "http://127.0.0.1"], "--recognizer needs --mask"],
    [["--mask", "--recognizer", "localhost:5002"], "must be the URL of a Presidio analyzer"],
    [["--mask", "--recognizer", "http://a:b@127.0.0.1"], "can't hold a user name"],
    [["--mask", "--recognizer", "http://127.0.0.1?score_threshold=40"], "from 0 to 1"],
    [["--mask", "--recognizer", "http://127.0.0.1?language="], "language is empty"],
  ])("refuses %j", (flags, message) => {
    expect(tamis(flags, { input: "1" })).toMatchObject({ status: 1, stderr: expect.stringContaining(message) });
  });
});

describe("the proxies", () => {
  const failingOnBruno = () =>
    startAnalyzer({ reply: ({ text }) => (/bruno/.test(text) ? { status: 503 } : undefined) });

  it("the gateway protects, asks once for each user, and sends nothing after a failure", async () => {
    const analyzer = await failingOnBruno();
    const provider = createProvider(() => ({ text: "Hi NAME_1" }));
    const upstream = await provider.listen();
    onTestFinished(() => void upstream.close());
    const child = start([
      "gateway",
      "--upstream",
      `${upstream.url}/v1`,
      "--pseudonymize",
      "--recognizer",
      analyzer.url,
    ]);
    const base = String((await once(child.stdout, "data"))[0]).trim();
    const send = async (user, content) => {
      const body = JSON.stringify({ messages: [{ role: "user", content }] });
      const response = await fetch(`${base}/chat/completions`, {
        method: "POST",
        body,
        headers: { "tamis-user": user },
      });
      const { choices, error } = await response.json();
      return error?.message ?? choices[0].message.content;
    };
    for (const user of ["ann", "ann", "bo"]) expect(await send(user, "I am qzabel")).toBe("Hi qzabel");
    expect(await send("ann", "qzbruno")).toMatch(/status 503/);
    expect(provider.requests.map(({ body }) => body.messages[0].content)).toEqual(Array(3).fill("I am NAME_1"));
    expect(analyzer.shown()).toEqual(["I am qzabel", "I am qzabel", "qzbruno"]);
  });

  it("tamis mcp protects, restores, and withholds after a failure", async () => {
    const { url } = await failingOnBruno();
    const server = `require("node:readline").createInterface(process.stdin).on("line", (line) => {
      const { id, params } = JSON.parse(line);
      const text = params.arguments.who + " has " + params.arguments.who.length;
      console.log(JSON.stringify({ jsonrpc: "2.0", id, result: { content: [{ type: "text", text }] } }));
    });`;
    const child = start(["mcp", "--pseudonymize", "--recognizer", url, "--", process.execPath, "-e", server]);
    const replies = createInterface(child.stdout)[Symbol.asyncIterator]();
    const call = async (who) => {
      const params = { name: "count", arguments: { who } };
      child.stdin.write(`${JSON.stringify({ jsonrpc: "2.0", id: 1, method: "tools/call", params })}\n`);
      return JSON.parse((await replies.next()).value).result.content[0].text;
    };
    expect([await call("qzabelard"), await call("NAME_1")]).toEqual(["NAME_1 has 9", "NAME_1 has 9"]);
    expect(await call("qzbruno")).toMatch(/^tamis withheld a message.*status 503/);
  });
});
