import * as fc from "fast-check";
import { expect, it } from "vitest";
import { parse, parseDocument, stringify } from "yaml";
import { writeJson } from "../../src/formats/json/write.ts";
import { TypedYaml } from "../../src/formats/yaml/typed.ts";
import { writeYaml } from "../../src/formats/yaml/write.ts";
import { readYaml } from "../../src/formats/yaml.ts";
import { documents, plainPrimitive, runs, trickyKey } from "../support/arbitraries.ts";

function retyped(text, change = () => {}, warn = ({ message }) => expect.fail(message)) {
  const typedYaml = new TypedYaml();
  const value = readYaml(text, { warn, typedYaml });
  return `${writeYaml(change(value) ?? value, typedYaml)}\n`;
}

it.each([
  "mode: 0644\nvendor: 0x046d\nlive: yes\nratio: 1.50\nbig: 1e3\ntop: .inf\nnone: ~\nempty:\nok: True\n",
  "on: push\n200: fine\n'single': 'it''s'\n\"double\": \"\\x41\"\nday: 2024-03-04\ntime: 1:30\n",
  'bucket: !Ref Store\nid: !!str 12\nn: !!int "007"\ndata: !!binary aGk=\nports: !reset\nf: !!python/name:a.b\n',
  "size: !If\n  - Big\n  - !Ref Large\n  - !Map\n    a: 010\nnone: !List []\n",
  "!Config\na: !<tag:example.com,2024:thing> 1\n",
  "run: !Sub |\n  echo $A\n\n    more\ntext: >-\n  one\n  two\nlist:\n  - |+\n    kept\n\n  - first\n    second\n",
  "0644\n",
  '- yes\n- "yes"\n- 1.0\n- 1\n',
])("writes %j as it was typed", (text) => expect(retyped(text)).toBe(text));

it.each([
  ["brackets", "a: !GetAtt [x, 0644]\n", "a: !GetAtt\n  - x\n  - 0644\n"],
  [
    "an alias and a merge",
    "a: &a {m: 0644}\nb: *a\nc: {<<: *a, n: no}",
    "a:\n  m: 0644\nb:\n  m: 0644\nc:\n  m: 0644\n  n: no\n",
  ],
  [
    "another indentation, and no comment",
    "a:\n    b: > # private\n        x\n        y\n",
    "a:\n  b: >\n    x\n    y\n",
  ],
  ["a tag's handle", "%TAG !e! tag:example.com,2024:\n---\na: !e!b 1\n", "a: !<tag:example.com,2024:b> 1\n"],
  ["a repeated key", "a: 0x1\na: 01\n", "a: 01\n"],
])("keeps spellings through %s", (_, text, written) => expect(retyped(text, undefined, () => {})).toBe(written));

it("keeps tags on collections that are written in parts", () => {
  const text = `on: !Long\n${"  - 0x1F\n".repeat(6000)}`;
  expect(retyped(text)).toBe(text);
});

it.each([
  ["a number", "a: 0x1F\n", { a: "***" }, 'a: "***"\n'],
  ["a type's tag", "a: !!int 7\nb: !!binary aGk=\n", { a: "x", b: "y z" }, "a: x\nb: y z\n"],
  ["a function's text", "a: !Sub $X ann\n", { a: "$X ***" }, 'a: !Sub "$X ***"\n'],
  ["a password that reads as a tag", "a: !sunshine\nb: !Pw1 more\n", { a: "***", b: "***" }, 'a: "***"\nb: "***"\n'],
  ["a text that is like a plain scalar elsewhere", "a: yes\nb: x\n", { b: "yes" }, 'a: yes\nb: "yes"\n'],
])("gives nothing back of %s that was changed", (_, text, changes, written) => {
  expect(retyped(text, (value) => Object.assign(value, changes))).toBe(written);
});

it("follows scalars that were shifted, renamed or moved", () => {
  const change = ({ list, old, deep }) => ({ list: list.slice(1), renamed: old, moved: deep.mode });
  const text = 'list: [!Ref a, b, 010]\nold: yes\nother: "no"\ndeep: {mode: 0644}\n';
  expect(retyped(text, change)).toBe("list:\n  - b\n  - 010\nrenamed: yes\nmoved: 0644\n");
});

it("drops a tag that could hold an address, and says so", () => {
  const warnings = [];
  expect(retyped("a: !ann@example.com 12\n", undefined, ({ message }) => warnings.push(message))).toBe('a: "12"\n');
  expect(warnings).toEqual([expect.stringContaining("Custom tags are dropped")]);
});

it("gives the same values, whatever styles the input has", async () => {
  const styles = fc.record({
    defaultStringType: fc.constantFrom("PLAIN", "QUOTE_SINGLE", "QUOTE_DOUBLE", "BLOCK_FOLDED", "BLOCK_LITERAL"),
    defaultKeyType: fc.constantFrom("PLAIN", "QUOTE_SINGLE"),
    collectionStyle: fc.constantFrom("block", "flow"),
    indent: fc.integer({ min: 2, max: 5 }),
    lineWidth: fc.constantFrom(0, 8),
    minContentWidth: fc.constant(0),
  });
  const prose = fc
    .array(fc.constantFrom("word", " ", " ", "\n", "#", "-"), { maxLength: 12 })
    .map((all) => all.join(""));
  await fc.assert(
    fc.property(documents(fc.oneof(plainPrimitive, prose), trickyKey), styles, (value, style) => {
      const text = stringify([JSON.parse(writeJson(value))], style);
      fc.pre(parseDocument(text).errors.length === 0);
      expect(parse(retyped(text, undefined, () => {}))).toEqual(parse(text));
    }),
    runs(400),
  );
});

it("writes a null that has taken the place of .inf", () => {
  const change = (value) => void Object.assign(value, { a: null });
  expect(retyped("a: .inf\nb: .inf\nc: !!float .nan\nd: '.inf'\n", change)).toBe(
    "a: null\nb: .inf\nc: !!float .nan\nd: '.inf'\n",
  );
});
