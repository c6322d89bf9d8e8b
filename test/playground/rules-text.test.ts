import * as fc from "fast-check";
import { expect, test } from "vitest";
import {
  NO_RULES,
  opsAt,
  PATH_OPS,
  STARTER_RULES,
  withLastRule,
  withProtection,
  withToggledRule,
} from "../../playground/rules-text.ts";
import { readRules } from "../../src/pipeline/rules-file.ts";

const toggled = (text, clicks) => clicks.reduce((now, click) => withToggledRule(now, ...click.split(" ")), text);
const listed = (text) =>
  readRules(text).rules.flatMap(({ op, matcher, disabled }) => (disabled ? [] : `${op} ${matcher}`));

test.each([
  ["rules are added in order", ["remove $.a", "mask $.b"], ["remove $.a", "mask $.b"]],
  ["a second click takes a rule back", ["remove $.a", "mask $.b", "remove $.a"], ["mask $.b"]],
  ["kept paths form one rule", ["keep $.a", "mask $.c", "keep $.b"], ["keep $.a,$.b", "mask $.c"]],
  ["one kept path can be taken back", ["keep $.a", "keep $.b", "keep $.a"], ["keep $.b"]],
  ["one way of hiding replaces another", ["mask $.a", "pseudonymize $.a"], ["pseudonymize $.a"]],
  ["keeping a path leaves it hidden", ["mask $.a", "keep $.a"], ["mask $.a", "keep $.a"]],
  ["keeping a path undoes its removal", ["remove $.a", "keep $.a"], ["keep $.a"]],
  ["taking back a removal leaves the mask", ["mask $.a", "remove $.a", "remove $.a"], ["mask $.a"]],
  ["removing the last kept path brings back nothing", ["keep $.a", "remove $.a"], ["keep $.a", "remove $.a"]],
])("%s", (_name, clicks, rules) => {
  expect(listed(toggled(NO_RULES, clicks))).toEqual(rules);
});

test("taking a rule back leaves in force every rule that hid or removed the path before it", async () => {
  const click = fc.constantFrom(...PATH_OPS.flatMap((op) => [`${op} $.a`, `${op} $.b`]));
  const hiding = (text) => listed(text).filter((rule) => !rule.startsWith("keep"));
  const property = fc.property(fc.array(click, { maxLength: 8 }), click, (clicks, last) => {
    const before = toggled(NO_RULES, clicks);
    const [op, path] = last.split(" ");
    fc.pre(!opsAt(readRules(before).rules, path).includes(op));
    expect(hiding(toggled(before, [last, last]))).toEqual(expect.arrayContaining(hiding(before)));
  });
  await fc.assert(property, { seed: 7 });
});

test("a rule for a path of the input goes before a rename that would change the path", () => {
  const text = '[{"op": "rename", "matcher": "$.a", "target": "b"}]';
  expect(listed(toggled(text, ["mask $.a"]))).toEqual(["mask $.a", "rename $.a"]);
});

test("the rules that reshape go last, and a path of the input goes before them", () => {
  const text = Object.values(STARTER_RULES).reduce(withLastRule, NO_RULES);
  expect(listed(toggled(text, ["mask $.a"]))).toEqual(["mask $.a", "root $", "select $", "truncate $", "prune $"]);
});

test("one path of a rule that removes several can be taken back", () => {
  expect(listed(toggled('[{"op": "remove", "matcher": ["$.a", "$.b"]}]', ["remove $.a"]))).toEqual(["remove $.b"]);
});

test.each([
  ["$.orders[*].customerId", "customerid"],
  ["$.tags[*]", "tags"],
  ["$['a b.c']", undefined],
])("the pseudonyms of %s have the kind %s", (path, kind) => {
  expect(readRules(withToggledRule(NO_RULES, "pseudonymize", path)).rules[0].kind).toBe(kind);
});

test("an edit keeps the other fields, every digit and the order of keys", () => {
  const value = '{ "b": 12345678901234567890, "1": "x\\n  y" }';
  const text = `{"$schema": "s", "rules": [{"op": "replace", "matcher": "$.a", "value": ${value}}], "tools": {}}`;
  const edited = withProtection(toggled(text, ["remove $.b"]), { mode: "mask" });
  expect(edited).toContain(value);
  expect(Object.keys(JSON.parse(edited))).toEqual(["$schema", "rules", "tools", "protect"]);
  expect(readRules(withProtection(edited, undefined)).protect).toBeUndefined();
});
