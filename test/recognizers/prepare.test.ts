import { inspect } from "node:util";
import * as fc from "fast-check";
import { afterEach, describe, expect, it, vi } from "vitest";
import { createProtector, prepare } from "../../src/entries/index.ts";
import { engineOf } from "../../src/protect/engine.ts";
import { Answers } from "../../src/protect/recognize/answers.ts";
import { protectStages } from "../../src/protect/stages.ts";
import { gather } from "../../src/value/sink.ts";
import { KEY } from "../protect/samples.ts";
import { CODE_NAME, recording } from "./stand-ins.ts";

afterEach(() => vi.useRealTimers());

function setUp(options = {}, how = {}) {
  const { recognizer, ...record } = recording(how);
  const protector = createProtector({ mode: "pseudonymize", recognizers: [recognizer], ...options });
  const json = async (value, more = {}) =>
    JSON.parse((await prepare(value, { protector, to: "json", from: undefined, ...more })).text);
  const text = async (source) => (await prepare(source, { protector, from: "text" })).text;
  return { protector, json, text, ...record };
}

describe("a recognizer's findings", () => {
  it("are hidden in values, keys and JSON within strings, and are restored", async () => {
    const { protector, json } = setUp();
    const value = { note: "😀 ask qzabel", qzbruno: 1, log: 'sent {"to":"qzren\\u00e9e","qzabel":[1]} ok' };
    const hidden = await json(value);
    expect(hidden).toEqual({
      note: "😀 ask PROJECT_1",
      PROJECT_2: 1,
      log: 'sent {"to":"PROJECT_3","PROJECT_1":[1]} ok',
    });
    expect(protector.restore(hidden)).toEqual({ ...value, log: 'sent {"to":"qzrenée","qzabel":[1]} ok' });
  });

  it("spread to where the recognizer misses them, and a name's parts do too", async () => {
    const { json } = setUp({ detect: [] }, { pattern: /(?<=sign: )\w+ \w+/g, kind: "name" });
    expect(await json(["Vrelkin left", "sign: Tazmo Vrelkin"])).toEqual(["NAME_1 left", "sign: NAME_2"]);
    expect(await json(["so did Tazmo Vrelkin"])).toEqual(["so did NAME_2"]);
  });

  it("restore in a later process that knows only the vault", async () => {
    const { protector, text } = setUp({}, { kind: "code-name" });
    expect(await text("see qzabel")).toBe("see CODE_NAME_1");
    expect(createProtector({ vault: JSON.stringify(protector.vault) }).restore("CODE_NAME_1!")).toBe("qzabel!");
  });

  it("leave alone text that only looks like their pseudonyms", async () => {
    const { protector, json } = setUp();
    const hidden = await json(["PROJECT_1", "qzabel"]);
    expect([hidden, protector.restore(hidden)]).toEqual([
      ["PROJECT_1", "PROJECT_2"],
      ["PROJECT_1", "qzabel"],
    ]);
  });

  it("follow modes, and a secret gets no pseudonym", async () => {
    expect(await setUp({ modes: { project: "mask" } }).text("a qzabel")).toBe("a ***");
    const secrets = setUp({}, { kind: "secret" });
    expect([await secrets.text("a qzabel"), secrets.protector.vault.size]).toEqual(["a ***", 0]);
    const { protector, json } = setUp({ mode: "encrypt", key: KEY });
    const hidden = await json(["a qzabel"]);
    expect([hidden[0].slice(0, 10), protector.decrypt(hidden)]).toEqual(["ENCRYPTED|", ["a qzabel"]]);
  });

  it("keep masked keys apart, also within a string", async () => {
    const { json } = setUp({ mode: "mask" });
    expect(await json({ qzabel: '{"qzabel":1,"qzbruno":2}', qzbruno: 2 })).toEqual({
      "***": '{"***":1,"***#2":2}',
      "***#2": 2,
    });
  });

  it("respect ignoreValues and ignorePaths, and what is under an ignored path is not shown", async () => {
    const { json, shown } = setUp({ ignoreValues: ["QZABEL"], ignorePaths: ["$.raw"] });
    const hidden = await json({ a: "qzabel and qzbruno", raw: { qzkey: "qzcarla" } });
    expect(hidden).toEqual({ a: "qzabel and PROJECT_1", raw: { qzkey: "qzcarla" } });
    expect(shown()).toEqual(["a", "qzabel and qzbruno"]);
  });

  it("cover what a rule moves out of an ignored path, and a key that it makes", async () => {
    const rules = [
      { op: "move", matcher: "$.raw.who", target: "/who" },
      { op: "rename", matcher: "$.a", target: "qzbruno" },
    ];
    const hidden = await setUp({ ignorePaths: ["$.raw"] }).json({ raw: { who: "qzabel" }, a: 1 }, { rules });
    expect(JSON.stringify(hidden)).not.toContain("qz");
    expect(JSON.stringify(hidden)).toMatch(/PROJECT_1.*PROJECT_2/);
  });

  it.each([
    ["an escape", "by qzren%C3%A9e now", "by *** now"],
    ["a colour code", "by qz\x1b[1mabel now", "by *** now"],
    ["what only looks like an escape", "C:\\temp\\qzabel", "C:\\temp\\***"],
  ])("are found across %s", async (_, source, hidden) => {
    expect(await setUp({ mode: "mask" }).text(source)).toBe(hidden);
  });

  it("never cut a character in two", async () => {
    const recognizers = [async (texts) => texts.map(() => [{ kind: "name", start: 3, end: 5 }])];
    expect(await setUp({ mode: "mask", recognizers }).text("a 𠮷𠮷 b")).toBe("a *** b");
  });

  it("of several recognizers and of the detectors are joined", async () => {
    const recognizers = [recording().recognizer, recording({ pattern: /bel and \w+/g, kind: "other" }).recognizer];
    const { text } = setUp({ recognizers });
    expect(await text("qzabel and bob, ann@example.com")).toBe("PROJECT_1, EMAIL_1");
  });

  it("are the same as those of the pattern that it searches for", async () => {
    const word = fc.constantFrom("qzabel", "qzbruno", "qzcar𝒶la", "plain", "😀", "张", "42", '"');
    const line = fc.array(word, { maxLength: 5 }).map((words) => words.join(", "));
    const { value } = fc.letrec((tie) => ({
      value: fc.oneof(
        { maxDepth: 3 },
        line,
        fc.array(tie("value"), { maxLength: 3 }),
        fc.dictionary(line, tie("value"), { maxKeys: 3 }),
        fc.dictionary(line, line, { maxKeys: 3 }).map((inner) => `got ${JSON.stringify(inner)}`),
      ),
    }));
    const property = fc.asyncProperty(value, fc.constantFrom("mask", "pseudonymize"), async (document, mode) => {
      const oracle = createProtector({ mode, patterns: { project: CODE_NAME } });
      expect(await setUp({ mode }).json([document])).toEqual(oracle.protect([document]));
    });
    await fc.assert(property, { seed: 23, numRuns: 200 });
  });
});

describe("asking", () => {
  it("is in batches, with each distinct text once, also over several calls", async () => {
    const { json, calls, shown } = setUp();
    const rows = Array.from({ length: 3000 }, (_, n) => ({ label: `row ${n % 1200}`, sign: "-" }));
    await json(rows);
    await json(rows.slice(0, 10));
    expect(calls.map(({ length }) => length)).toEqual([500, 500, 202]);
    expect(new Set(shown()).size).toBe(1202);
  });

  it("is repeated for another user", async () => {
    const { protector, shown } = setUp();
    for (const user of ["ann", "bo", "ann"]) await prepare(["qzabel"], { protector: protector.forUser(user) });
    expect(shown()).toEqual(["qzabel", "qzabel"]);
  });

  it.each(["filler ", "😀", "。"])("cuts a long text of %j into windows that lose nothing", async (filler) => {
    const { text, shown } = setUp({ mode: "mask" });
    const lines = Array.from({ length: 2600 }, (_, n) => `${filler.repeat(1 + (n % 23))}qzabel qzbruno${n}`);
    const source = lines.join("");
    expect(await text(source)).toBe(source.replace(CODE_NAME, "***"));
    expect(shown().length).toBeGreaterThan(5);
    expect(shown().filter((window) => window.length > 10_000 || !window.isWellFormed())).toEqual([]);
  });

  it("forgets old texts, and still protects an input that is larger than what it remembers", async () => {
    const { json, shown } = setUp({ mode: "mask", detect: [] });
    const rows = Array.from({ length: 2000 }, (_, n) => `qzabel ${n}`.padEnd(9000, "-"));
    expect((await json(rows)).every((row) => row.startsWith("*** "))).toBe(true);
    await json([rows[0], rows[1999]]);
    expect(shown().slice(2000)).toEqual([rows[0]]);
  });
});

describe("a failure", () => {
  const giving = (finding) => async (texts) => texts.map(() => [{ kind: "name", start: 0, end: 2, ...finding }]);

  it.each([
    ["a rejection", (texts) => Promise.reject(new TypeError(texts[0])), /failed \(TypeError\)/],
    ["a thrown text", (texts) => JSON.parse(texts[0]), /failed \(SyntaxError\)/],
    ["no reply", async () => undefined, /one list of findings for each text/],
    ["too few lists", async () => [], /one list/],
    ["a hole for a list", async (texts) => Array(texts.length), /one list/],
    ["an end past the text", giving({ end: 7 }), /out of range/],
    ["a negative start", giving({ start: -1 }), /out of range/],
    ["an empty span", giving({ start: 2 }), /out of range/],
    ["a fraction", giving({ start: 0.5 }), /out of range/],
    ["an offset as a string", giving({ end: "2" }), /out of range/],
    ["a kind in capitals", giving({ kind: "Qzabel" }), /valid kind/],
    ["a reserved kind", giving({ kind: "literal" }), /keeps for itself/],
  ])("such as %s gives an error without the text, and no pseudonym", async (_, recognizer, message) => {
    const { protector, text } = setUp({ recognizers: [recognizer] });
    const error = await text("qzabel").catch((thrown) => thrown);
    expect(error).toMatchObject({ name: "TamisError", code: "protect", message: expect.stringMatching(message) });
    expect(inspect(error)).not.toMatch(/qzabel/i);
    expect(protector.vault.size).toBe(0);
  });

  it("names the recognizer, stops the others, and is not remembered", async () => {
    let isDown = true;
    const signals = [];
    const waiting = (texts, { signal }) => {
      signals.push(signal);
      return isDown ? new Promise(() => {}) : Promise.resolve(texts.map(() => []));
    };
    const { recognizer } = recording({ onCall: async () => isDown && Promise.reject(new Error("down")) });
    const { text } = setUp({ recognizers: [waiting, recognizer] });
    await expect(text("qzabel")).rejects.toThrow(/^Recognizer 2 failed/);
    isDown = false;
    expect([await text("qzabel"), signals.map(({ aborted }) => aborted)]).toEqual(["PROJECT_1", [true, false]]);
  });

  it("comes after 30 seconds without an answer", async () => {
    vi.useFakeTimers({ toFake: ["setTimeout", "clearTimeout"] });
    const called = Promise.withResolvers();
    const silent = (_, { signal }) => new Promise(() => called.resolve(signal));
    const outcome = setUp({ recognizers: [silent] }).text("qzabel");
    const signal = await called.promise;
    vi.advanceTimersByTime(30_000);
    await expect(outcome).rejects.toThrow("The recognizer timed out after 30 seconds.");
    expect(signal.aborted).toBe(true);
  });

  it("of the input quotes no key, since the recognizers have not seen it", async () => {
    const { protector } = setUp();
    const circle = { qzabel: {} };
    circle.qzabel.self = circle;
    await expect(prepare(circle, { protector })).rejects.toThrow("The value is circular: *** refers");
    const { report } = await prepare('{"qzabel":1,"qzabel":2}', { protector, from: "json" });
    expect(report.warnings).toHaveLength(1);
    expect(JSON.stringify(report)).not.toContain("qzabel");
  });
});

describe("without waiting", () => {
  it("protect refuses, whatever the value, and says what to call", () => {
    const { protector } = setUp();
    for (const one of [protector, protector.forUser("ann")]) {
      for (const value of ["text", 1, {}]) expect(() => one.protect(value)).toThrow(/await prepare\(/);
    }
    expect(createProtector({ recognizers: [] }).protect("ann@example.com")).toBe("***");
  });

  it("stages that are resumed before the answers have come pass nothing on", () => {
    const { protector } = setUp();
    const answers = Answers.for(engineOf(protector));
    const passed = [];
    protectStages(
      protector,
      gather("A test", (value) => passed.push(value)),
      { answers },
    ).whole(["qzabel"]);
    expect(() => answers.resume()).toThrow(/has not been shown to the recognizers/);
    expect(passed).toEqual([]);
  });

  it.each([[async () => []], [["http://localhost"]]])("%s is refused as the option", (recognizers) => {
    expect(() => createProtector({ recognizers })).toThrow("recognizers must be a list of functions.");
  });
});
