import * as fc from "fast-check";
import jsonPatch from "fast-json-patch";
import { describe, expect, it } from "vitest";
import { createProtector, prepare } from "../../src/entries/index.ts";
import { conversation, text, textsOf } from "../mcp/conversation.ts";
import { runs } from "../support/arbitraries.ts";

const PASSWORD = ["fake", "zq81Xk", "value"].join("-");
const truncate = (length) => ({ op: "truncate", matcher: "$", length });

/** The output, after a check that the patch replays to it and holds none of the secrets. */
async function prepared(input, rules, protector, secrets = /zq81/) {
  const { text, patch, report } = await prepare(input, { rules, protector, to: "json-compact" });
  expect(jsonPatch.applyPatch(structuredClone(input), structuredClone(patch), true).newDocument).toEqual(
    JSON.parse(text),
  );
  expect(JSON.stringify([text, patch, report])).not.toMatch(secrets);
  return JSON.parse(text);
}

describe("reshaping under protection", () => {
  const login = { login: { password: PASSWORD }, note: PASSWORD.replace("fake", "other") };

  it.each([
    [[{ op: "root", matcher: "$.login.password" }], "***"],
    [[{ op: "root", matcher: "$.login.*" }], ["***"]],
    [[{ op: "select", matcher: "$", fields: ["x=login.password", "y=login"] }], { x: "***", y: { password: "***" } }],
    [[{ op: "select", matcher: "$", fields: ["password=note"] }], { password: "***" }],
    [
      [
        { op: "select", matcher: "$", fields: ["x=note"] },
        { op: "mask", matcher: "$.x" },
      ],
      { x: "***" },
    ],
    [
      [
        { op: "mask", matcher: "$.*" },
        { op: "select", matcher: "$.login", fields: ["password"] },
      ],
      { login: "***", note: "***" },
    ],
    [[truncate(12), { op: "mask", matcher: "$.note" }], { login: { password: "***" }, note: "***" }],
  ])("uncovers nothing with %j", async (rules, expected) => {
    expect(await prepared(login, rules, createProtector())).toEqual(expected);
  });

  it("cuts no value in two, at any length, and each pseudonym restores whole", async () => {
    const note = "Paid with 4111 1111 1111 1111, said zq81@example.com to zq81.b@example.org on Monday.";
    const property = fc.asyncProperty(fc.integer({ min: 1, max: note.length }), async (length) => {
      const protector = createProtector({ mode: "pseudonymize" });
      const output = await prepared({ note }, [truncate(length)], protector, /zq81|111|4 ?…/);
      const [, start, missing = 0] = /^(.*?)(?:…(\d+) chars? cut)?$/.exec(protector.restore(output.note));
      expect(start).toBe(note.slice(0, note.length - Number(missing)));
      expect(start.length).toBeGreaterThanOrEqual(length);
    });
    await fc.assert(property, runs(60));
  });

  it("gives a later rule's pseudonym to the whole value", async () => {
    const protector = createProtector({ detect: [] });
    const rules = [truncate(4), { op: "pseudonymize", matcher: "$.id" }];
    const output = await prepared({ id: "zq81-0001", title: "Monday" }, rules, protector);
    expect(protector.restore(output)).toEqual({ id: "zq81-0001", title: "Mond…2 chars cut" });
  });

  it("leaves nothing in clear that a rule hides in JSON within a string", async () => {
    const input = { body: JSON.stringify({ list: ["zq81-a", "zq81-b"], code: "zq81-c", rest: "and so on" }) };
    const rules = [
      { op: "mask", matcher: "$.list[*]" },
      { op: "mask", matcher: "$..code" },
    ];
    for (let length = 1; length < input.body.length; length += 3) {
      expect((await prepared(input, [...rules, truncate(length)], undefined, /"?z(?:q|…)/)).body).toMatch(/^\{/);
    }
  });
});

describe("reshaping a tool's results", () => {
  const rules = [
    { op: "root", matcher: "$.items" },
    { op: "select", matcher: "$[*]", fields: ["by=user.email", "body", "note"] },
    truncate(10),
    { op: "prune", matcher: "$" },
  ];
  const page = { items: [{ user: { email: "ann@example.com" }, body: "word ".repeat(9), note: null }], next: 2 };
  const talk = (options) => conversation({ tools: { list: { rules } }, ...options });

  it("applies to that tool, and neither to its errors nor to a result without the envelope", async () => {
    const { call } = talk();
    expect(textsOf(await call({ content: [text(page)] }, "list"))).toEqual([
      '[{"by":"EMAIL_1","body":"word word …35 chars cut"}]',
    ]);
    expect(textsOf(await call({ content: [text({ items: [], a: "" })] }, "other"))).toEqual(['{"items":[],"a":""}']);
    const failure = { items: [], cause: "down" };
    expect(textsOf(await call({ content: [text(failure)], isError: true }, "list"))).toEqual(['{"cause":"down"}']);
    expect(textsOf(await call({ content: [text("None yet.")] }, "list"))).toEqual(["None yet."]);
    const bare = conversation({ rules: rules.slice(0, 1) });
    expect(textsOf(await bare.call({ content: [text({ total: 0 })] }))).toEqual(['{"total":0}']);
  });

  it("stops a call that would write a cut text back", async () => {
    const { call, ask } = talk();
    await call({ content: [text(page)] }, "list");
    const refusal = await ask("tools/call", { name: "save", arguments: { body: "word word …35 chars cut" } });
    expect(textsOf(refusal)[0]).toContain("part of a result was cut");
  });

  it("warns once of a field that no record has, and is refused for editing", async () => {
    const { call, warnings } = conversation({ rules: [{ op: "select", matcher: "$", fields: ["nxet"] }] });
    for (const _ of [1, 2]) await call({ content: [text(page)] });
    expect(warnings).toEqual(['Rule 1 (select): no record has the field nxet. Did you mean "next"?']);
    expect(() => talk({ editing: true })).toThrow(/Editing keeps/);
  });
});
