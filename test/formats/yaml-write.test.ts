import * as fc from "fast-check";
import { expect, it } from "vitest";
import { parse } from "yaml";
import { parseJson } from "../../src/formats/json/parser.ts";
import { writeJson } from "../../src/formats/json/write.ts";
import { writeYaml, YamlWriter } from "../../src/formats/yaml/write.ts";
import { readYaml } from "../../src/formats/yaml.ts";
import { countTokens } from "../../src/pipeline/count-tokens.ts";
import { prepare } from "../../src/pipeline/prepare.ts";
import { createProtector } from "../../src/protect/protector.ts";
import { documents, plainPrimitive, runs, trickyKey } from "../support/arbitraries.ts";
import { feedInBatches } from "../support/batches.ts";

const PIECES = [..."019_.:+-e=~ \n\x85\u2028", "NO", "y", "on", "<<", "0x", "0o", "0b", ".inf", "2024-03-04", "---"];
const lookAlike = fc.array(fc.constantFrom(...PIECES), { maxLength: 4 }).map((pieces) => pieces.join(""));
const keys = fc.oneof(trickyKey, lookAlike, fc.constantFrom("version", "k".repeat(1100)));
const readBack = (text) => writeJson(readYaml(`${text}\n`, { warn: ({ message }) => expect.fail(message) }));

it.each([
  ['{"a":"NO","b":"1.10","c":"1:30","d":"2024-03-04"}', 'a: "NO"\nb: "1.10"\nc: "1:30"\nd: "2024-03-04"'],
  ['{"b":[{"x":1,"y":[]}],"2":null,"<<":"="}', 'b:\n  - x: 1\n    "y": []\n"2": null\n"<<": "="'],
  ["[12345678901234567890,1e21,1e400,1.5e-9,-0]", "- 12345678901234567890\n- 1.0e+21\n- 1.0e+400\n- 1.5e-9\n- -0.0"],
  ['{"a":"one\\ntwo\\n","b":"x\\u0085y\\ud800"}', 'a: |\n  one\n  two\nb: "x\\u0085y\\ud800"'],
  ['["-0o7",":a"]', '- "-0o7"\n- ":a"'],
  ["{}", "{}"],
])("writes %s", (json, yaml) => expect(writeYaml(parseJson(json))).toBe(yaml));

it.each([
  ..."yEs nULL oFf tRUE .iNf -.INF .nAn 0X1F 0_x1f 0B1 1_0e3 1e3".split(" "),
  ...["2001-12-14 21:59:43.", "2001-12-14t21:59:43.10 -5", "2001-1-2 3:4:5", "2001-12-14 21:59:43 +0530"],
])("quotes %s, which some reader takes for another type", (text) => {
  expect(writeYaml({ [text]: text })).toBe(`"${text}": "${text}"`);
});

it.each(["1.1", "1.2"])("gives a reader of YAML %s the same types", async (version) => {
  await fc.assert(
    fc.property(documents(fc.oneof(plainPrimitive, lookAlike), keys), (value) => {
      const read = parse(`${writeYaml(value)}\n`, { version });
      expect(JSON.parse(JSON.stringify(read))).toEqual(JSON.parse(writeJson(value)));
    }),
    runs(300),
  );
});

it("reads back with every digit and the order of keys", async () => {
  await fc.assert(
    fc.property(documents(undefined, keys), (value) => {
      expect(readBack(writeYaml(value))).toBe(writeJson(value).replace(/\b1e400/g, "1.0e+400"));
    }),
    runs(300),
  );
});

it("is the same whole and in batches", async () => {
  await fc.assert(
    fc.property(documents(fc.oneof(plainPrimitive, lookAlike), keys), fc.nat(), (value, seed) => {
      const pieces = [];
      feedInBatches(value, new YamlWriter((text) => pieces.push(text)), seed);
      expect(pieces.join("")).toBe(`${writeYaml(value)}\n`);
    }),
    runs(400),
  );
});

it.each([
  ["1,000 levels", `${'{"a":['.repeat(500)}1${"]}".repeat(500)}`],
  ["a long list in a short one", JSON.stringify([1, { a: Array(6000).fill("x"), b: 2 }, 3])],
])("writes %s", (_, json) => expect(readBack(writeYaml(parseJson(json)))).toBe(json));

it("stays YAML under a budget", async () => {
  const items = Array.from({ length: 300 }, (_, id) => ({ id, country: "NO" }));
  const { text } = await prepare({ items }, { to: "yaml", budget: 100 });
  expect(await countTokens(text)).toBeLessThanOrEqual(100);
  expect(text).toContain("items cut");
  expect(parse(text, { version: "1.1" }).items[0]).toMatchObject({ id: 0 });
});

it.each([
  ["a: 1\n---\n- x\n---\nnull", {}, "a: 1\n---\n- x\n---\nnull"],
  ["- a: 1\n- a: 2", {}, "- a: 1\n- a: 2"],
  ["a: |\n  x\n---\nto: ann@example.com", { protector: createProtector() }, 'a: |\n  x\n---\nto: "***"'],
  ["a: 1\n---\nb: 2", { rules: [{ op: "remove", matcher: "$[0]" }] }, "b: 2"],
  ["a: 1\n---\nb: 2", { rules: [{ op: "remove", matcher: "$[*]" }] }, "[]"],
])("from YAML to YAML, the documents of %j stay documents", async (input, options, output) => {
  expect((await prepare(input, { from: "yaml", to: "yaml", ...options })).text).toBe(output);
});

it.each([
  ["protection", { protector: createProtector() }, 'mode: 0644\nto: !Sub "$A ***"\npassword: "***"\non: yes'],
  ["a rule", { rules: [{ op: "remove", matcher: "$['to','password']" }] }, "mode: 0644\non: yes"],
  ["a budget", { budget: 200 }, "mode: 0644\nto: !Sub $A ann@example.com\npassword: !sunshine\non: yes"],
])("from YAML to YAML, what %s leaves stays as it was typed", async (_, options, output) => {
  const input = "mode: 0644\nto: !Sub $A ann@example.com\npassword: !sunshine\non: yes";
  expect((await prepare(input, { from: "yaml", to: "yaml", ...options })).text).toBe(output);
});
