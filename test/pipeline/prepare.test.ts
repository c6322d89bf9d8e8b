import { runInNewContext } from "node:vm";
import jsonPatch from "fast-json-patch";
import { countTokens as oracle } from "gpt-tokenizer/encoding/o200k_base";
import { describe, expect, it } from "vitest";
import {
  countTokens,
  createProtector,
  ExactNumber,
  inspect,
  parse,
  prepare,
  TamisError,
} from "../../src/entries/index.ts";

const orders = Array.from({ length: 60 }, (_, id) => ({
  id,
  url: `https://shop.example.com/api/orders/${id}`,
  buyer: { email: `buyer${id % 7}@example.com`, tags: ["new"] },
}));

describe("prepare", () => {
  it("leaves its input alone, and gives a patch that makes the output from it", async () => {
    const before = structuredClone(orders);
    const rules = [
      { op: "remove", matcher: "$[*].url" },
      { op: "rename", matcher: "$[*].buyer", target: "b" },
      { op: "mask", matcher: "$[0].id" },
    ];
    const { text, patch, report } = await prepare(orders, {
      rules,
      protector: createProtector({ mode: "pseudonymize" }),
      to: "json",
    });
    expect(orders).toEqual(before);
    expect(JSON.parse(text)[0]).toEqual({ id: "***", b: { email: "EMAIL_1", tags: ["new"] } });
    expect(jsonPatch.applyPatch(before, patch).newDocument).toEqual(JSON.parse(text));
    expect([report.findings.email, report.rules.map((rule) => rule.matchCount)]).toEqual([60, [60, 60, 1]]);
  });

  it("keeps what parse read exactly, and a BigInt as a number", async () => {
    const value = parse('{"b":12345678901234567890,"1":0}');
    expect(value.b).toBeInstanceOf(ExactNumber);
    expect((await prepare({ value, big: 2n ** 64n }, { to: "json-compact" })).text).toBe(
      '{"value":{"b":12345678901234567890,"1":0},"big":18446744073709551616}',
    );
  });

  it("applies a protection rule without a protector, and detects nothing else", async () => {
    const { text } = await prepare({ a: "x", b: "ann@example.com" }, { rules: [{ op: "mask", matcher: "$.a" }] });
    expect(text).toBe("a: ***\nb: ann@example.com");
  });

  it("decrypts before the rules", async () => {
    const key = "k".repeat(32);
    const hidden = createProtector({ mode: "encrypt", key }).protect(orders.slice(0, 2));
    const rules = [{ op: "keep", matcher: "$[?@.buyer.email == 'buyer1@example.com'].id" }];
    expect((await prepare(hidden, { decryptWith: key, rules, to: "json-compact" })).text).toBe('[{"id":1}]');
  });

  it.each([
    [orders, "dense"],
    [
      [
        { a: 1, b: 2 },
        { a: 3, b: 4 },
        { a: 5, b: 6 },
        { a: 7, b: 8 },
      ],
      "toon",
    ],
    [[[1], [2]], "json-compact"],
    [["\ud83d"], "json-compact"],
  ])("auto takes the cheapest format (%#)", async (value, format) => {
    const { text, report, ...result } = await prepare(value, { to: "auto", stats: true });
    expect(result.format).toBe(format);
    expect(report.tokens).toMatchObject({ output: oracle(text), json: oracle(JSON.stringify(value)) });
    expect(Math.min(...Object.values(report.tokens.formats))).toBe(oracle(text));
  });

  it.each(["toon", "dense", "auto", "json", "json-compact", "jsonl", "llm", "properties"])(
    "holds a budget in %s",
    async (to) => {
      const { text, report } = await prepare(orders, { to, budget: 400, pin: "$[?@.id == 41]" });
      expect(oracle(text)).toBeLessThanOrEqual(400);
      expect(oracle(text)).toBeGreaterThanOrEqual(320);
      expect([text.includes("41"), report.cuts.length > 0]).toEqual([true, true]);
    },
  );

  it("warns of a pin that matches nothing", async () => {
    expect((await prepare(orders, { budget: 400, pin: "$.x" })).report.warnings[0].message).toMatch(
      /\$\.x matches nothing/,
    );
  });

  it.each([
    [{ protecter: {} }, /Did you mean "protector"/],
    [{ protector: { mode: "mask" } }, /createProtector/],
    [{ to: "tooon" }, /Did you mean "toon"/],
    [{ budget: 0.5 }, /whole number/],
    [{ pin: "$.a" }, /without a budget/],
    [{ from: "json" }, /string or a Uint8Array/],
    [{ rules: [{ op: "rename", matcher: "$[0].id", target: "url" }] }, /already exists/],
  ])("refuses %j", async (options, message) => {
    const error = await prepare(orders, options).catch((error) => error);
    expect([error instanceof TamisError, error.message]).toEqual([true, expect.stringMatching(message)]);
  });

  it("refuses to run rules over JSON text that it was not told to read", () =>
    expect(prepare('{"a":1}', { rules: [{ op: "remove", matcher: "$.a" }] })).rejects.toThrow(/from: "json"/));

  it.each([
    ["json", '{"to":"ann@example.com",,}'],
    ["toon", "a[2]: ann@example.com"],
    ["csv", "a,b\nx,y\nann@example.com,1,2\nx,y"],
    ["yaml", "a: [ann@example.com\nb: }"],
    ["dense", "{a:ann@example.com,,"],
  ])("quotes nothing sensitive in an error about %s", async (from, text) => {
    const error = await prepare(text, { from, protector: createProtector() }).catch((error) => error);
    expect(error.line).toBeGreaterThan(0);
    expect(JSON.stringify([error, error.stack, error.cause?.stack])).not.toMatch(/ann@|example\.com/);
  });

  it("quotes no sensitive key when it names the place of a cycle", async () => {
    const value = {};
    value["ann@example.com"] = { value };
    await expect(prepare(value, { protector: createProtector() })).rejects.toThrow('circular: $["***"].value');
  });

  it("quotes no key of an object that a rule hides", async () => {
    const rules = [
      { op: "remove", matcher: "$..Smyth" },
      { op: "mask", matcher: '$["owed"]' },
    ];
    const { report } = await prepare('{"owed":{"Smith":1,"Smith":2}}', { from: "json", rules });
    expect([report.warnings.length, report.rules[0].warnings.length]).toEqual([1, 1]);
    expect(JSON.stringify(report)).not.toContain("Smith");
    expect(report.rules[1].matcher).toBe('$["owed"]');
  });

  it("refuses a promise, and reads a Map from another realm", async () => {
    await expect(prepare(Promise.resolve({ a: 1 }))).rejects.toThrow(/Await/);
    expect((await prepare(runInNewContext("new Map([['a', new Set([1])]])"))).text).toBe("a[1]: 1");
  });

  it("quotes nothing sensitive in the report", async () => {
    const rules = [{ op: "remove", matcher: "$[?@.to == 'ann@example.com']" }];
    const { report } = await prepare('{"bo@example.com":1,"bo@example.com":2}', {
      from: "json",
      rules,
      protector: createProtector(),
    });
    expect([report.warnings.length, report.rules[0].warnings.length]).toEqual([1, 1]);
    expect(JSON.stringify(report)).not.toContain("example.com");
  });
});

describe("inspect", () => {
  it("shows costs and sensitive paths, and no value", async () => {
    const result = await inspect({ orders, "ann@example.com": "word ".repeat(900) });
    expect(result).toMatchObject({ depth: 5, types: { number: 60 } });
    expect(result.sensitive[0]).toEqual({ path: "$.orders[*].buyer.email", kind: "email", count: 60 });
    expect(result.heaviest.map(({ path }) => path)).toEqual(expect.arrayContaining(["$.orders[*].url", "$.*"]));
    expect(Object.keys(result.tokens)).toEqual(["json", "json-compact", "toon", "dense"]);
    expect(JSON.stringify(result)).not.toContain("example.com");
  });
});

it("countTokens counts by the chosen tokenizer", async () => {
  const text = "Grüße aus 東京 <|endoftext|>";
  expect(await countTokens(text)).toBe(oracle(text, { disallowedSpecial: new Set() }));
  expect(await countTokens(text, { tokenizer: "cl100k_base" })).not.toBe(await countTokens(text));
});
