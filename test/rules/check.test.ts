import { expect, it } from "vitest";
import { checkRules } from "../../src/rules/check.ts";

const fine = { op: "remove", matcher: "$.a" };

it.each([
  [{ op: "remove", macher: "$.a" }, /^Rule 2 \(remove\): .*"macher". Did you mean "matcher"\?$/],
  [{ op: "remov", matcher: "$.a" }, /^Rule 2: "op" .* Did you mean "remove"\?$/],
  [{ Op: "remove", matcher: "$.a" }, /^Rule 2: .*"Op". Did you mean "op"\?$/],
  [{ matcher: "$.a" }, /^Rule 2: "op" is missing/],
  ["$.a", /^Rule 2 must be an object/],
  [{ op: "remove" }, /^Rule 2 \(remove\): "matcher" is missing/],
  [{ op: "mask", matcher: ["$.a"] }, /"matcher" must be a JSONPath\.$/],
  [{ op: "keep", matcher: [] }, /"matcher" must be a JSONPath or a list/],
  [{ op: "mask", matcher: " " }, /"matcher" is blank/],
  [{ op: "mask", matcher: "$.*~" }, /leaves their keys/],
  [{ op: "pseudonymize", matcher: "$.a", kind: "A b" }, /"kind" must be/],
  [{ ...fine, disabled: "yes" }, /"disabled" must be true or false/],
  [{ ...fine, target: "/b" }, /no field "target"/],
  [{ op: "replace", matcher: "$.a" }, /"value" is missing/],
  [{ op: "replace", matcher: "$.a", value: "$5 (net)" }, /"valueMode" is "literal".*column 4/],
  [{ op: "move", matcher: "$.a", target: "b" }, /"target": Target must start with/],
  [{ op: "move", matcher: "$.a", target: "/__proto__/x" }, /"target": Unsafe pointer segment '__proto__'/],
  [{ op: "move", matcher: "$.a", target: "/b", targetMode: "literal" }, /"targetMode" is "literal", but/],
  [{ op: "select", matcher: "$", fields: ["id,name"] }, /Field 1: it holds several fields/],
  [{ op: "fields", matcher: "$" }, /the rule for --fields is "select"/],
  [{ op: "rename", matcher: "$.a", target: "" }, /"target" is blank/],
  [{ op: "rename", matcher: "$.a", target: "@.[" }, /"target": Can't read the path/],
])("refuses %j, naming the rule and the field", (rule, message) => {
  expect(() => checkRules([fine, rule])).toThrow(message);
});

it("keeps a broken path's place", () => {
  expect(() => checkRules([{ op: "keep", matcher: ["$.a", "$.b["] }])).toThrow(
    expect.objectContaining({ code: "path", column: 5, excerpt: { text: "$.b[", caret: 4 } }),
  );
});

it("leaves the paths of a disabled rule unread", () => {
  expect(checkRules([{ op: "remove", matcher: "$[", disabled: true }])).toHaveLength(1);
});

it("brings a replacement into the data model, and leaves the caller's rule alone", () => {
  const rule = { op: "replace", matcher: "$.a", value: new Date(0) };
  expect(checkRules([rule])[0].value).toBe("1970-01-01T00:00:00.000Z");
  expect(rule.value).toBeInstanceOf(Date);
});

it("refuses more rules than the limit", () => {
  expect(checkRules(Array(1000).fill(fine))).toHaveLength(1000);
  expect(() => checkRules(Array(1001).fill(fine))).toThrow("limit of 1,000 rules");
});
