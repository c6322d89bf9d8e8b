import * as fc from "fast-check";
import jsonPatch from "fast-json-patch";
import { describe, expect, it } from "vitest";
import { createProtector, prepare } from "../../src/entries/index.ts";
import { mapLeaves } from "../../src/value/leaves.ts";
import { Sealed } from "../../src/value/sealed.ts";
import { paths, smallDocuments } from "../jsonpath/paths.ts";
import { runs } from "../support/arbitraries.ts";
import { run } from "./run.ts";

/** Each sealed value as `mode(content)`. */
const shown = (document) =>
  mapLeaves(document, (leaf) => (leaf instanceof Sealed ? `${leaf.mode}(${JSON.stringify(shown(leaf.value))})` : leaf));

const user = { user: { pin: "1234", mail: "m" }, other: 0 };
const mask = { op: "mask", matcher: "$.user.pin" };

describe("a rule that protects", () => {
  it("seals each outermost match with its kind, and writes no operation", () => {
    const { document, patch } = run({ a: { a: 1 }, b: 2 }, [{ op: "pseudonymize", matcher: "$..a", kind: "account" }]);
    expect(shown(document)).toEqual({ a: 'pseudonymize({"a":1})', b: 2 });
    expect([document.a.kind, patch]).toEqual(["account", []]);
  });

  it("seals the same values in batches as whole", async () => {
    const rule = fc.record({ op: fc.constantFrom("mask", "encrypt", "remove", "keep"), matcher: paths });
    await fc.assert(
      fc.property(smallDocuments(), fc.array(rule, { minLength: 2, maxLength: 3 }), fc.nat(), (input, rules, seed) => {
        expect(shown(run(input, rules, seed).document)).toEqual(shown(run(input, rules).document));
      }),
      runs(400),
    );
  });
});

describe("a sealed value", () => {
  it("stays sealed when it is moved and renamed", () => {
    const later = [
      { op: "move", matcher: "$.user.pin", target: "/pin" },
      { op: "rename", matcher: "$.pin", target: "code" },
    ];
    expect(shown(run(user, [mask, ...later]).document).code).toBe('mask("1234")');
  });

  it("is copied sealed, and is a mask in the patch", () => {
    const { document, patch } = run(user, [mask, { op: "replace", matcher: "$.other", value: "$.user" }]);
    expect(shown(document).other).toEqual({ pin: 'mask("1234")', mail: "m" });
    expect(patch).toEqual([{ op: "replace", path: "/other", value: { pin: "***", mail: "m" } }]);
  });

  it("never becomes a key", () => {
    const { document, errors } = run(user, [mask, { op: "rename", matcher: "$.user.mail", target: "@.pin" }]);
    expect(Object.keys(document.user)).toEqual(["pin", "mail"]);
    expect(errors).toHaveLength(1);
  });

  it.each(["@.pin == '1234'", "(@.pin == 1234)", "(@.pin.length)", "(@.pin.value)", "@.pin.mode", "@.pin.*"])(
    "shows nothing of itself to the filter %s",
    (test) => expect(run(user, [mask, { op: "remove", matcher: `$[?${test}]` }]).outcomes[1].matchCount).toBe(0),
  );
});

describe("with the protection stage", () => {
  const key = "k".repeat(32);
  const prepared = (input, rules) => {
    const protector = createProtector({ key, detect: [] });
    return prepare(input, { rules, protector, to: "json-compact" }).then((result) => ({ ...result, protector }));
  };

  it.each([
    ["mask", "***"],
    ["encrypt", "1234"],
  ])("a value under %s is %s once its pseudonymized parent is restored", async (op, pin) => {
    const rules = [
      { op, matcher: "$.user.pin" },
      { op: "pseudonymize", matcher: "$.user" },
    ];
    const { text, protector } = await prepared(user, rules);
    expect(protector.restore(JSON.parse(text)).user).toEqual({ pin, mail: "m" });
  });

  it("no later rule lets a protected value out, and the patch replays", async () => {
    const first = fc.record({
      op: fc.constantFrom("mask", "pseudonymize", "encrypt"),
      matcher: fc.constant("$..[?@ == 'hush!']"),
    });
    const later = fc
      .tuple(
        paths,
        fc.constantFrom(
          { op: "replace", value: "$.a", allowEmptyValue: true },
          { op: "replace", value: "$" },
          { op: "move", target: "/b/-" },
          { op: "pseudonymize" },
          { op: "keep" },
        ),
      )
      .map(([path, rule]) => ({ ...rule, matcher: path.replace(/~$/, "") }));
    const inputs = smallDocuments(undefined, ["hush!", 1, "a"]).map((a) => ({ a, b: [] }));
    const property = fc.property(inputs, first, fc.array(later, { maxLength: 2 }), async (input, first, later) => {
      fc.pre(run(input, [first, ...later]).errors.length === 0);
      const { text, patch } = await prepared(input, [first, ...later]);
      expect(text + JSON.stringify(patch)).not.toContain("hush!");
      expect(jsonPatch.applyPatch(structuredClone(input), patch, true).newDocument).toEqual(JSON.parse(text));
    });
    await fc.assert(property, runs(200));
  });
});
