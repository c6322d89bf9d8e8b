import * as fc from "fast-check";
import { describe, expect, it } from "vitest";
import { query } from "../../src/entries/jsonpath.ts";
import { parseJson } from "../../src/formats/json/parser.ts";
import { writeJson } from "../../src/formats/json/write.ts";
import { loadCounter } from "../../src/tokens/count.ts";
import { generalizer, heaviest, weigh } from "../../src/tokens/weights.ts";
import { childAt, tokensOf } from "../../src/value/pointer.ts";
import { clone, deleteMember, isContainer, keysOf } from "../../src/value/value.ts";
import { documents, objectOf, runs } from "../support/arbitraries.ts";
import { corpus, describeShared } from "../support/shared.ts";

const count = await loadCounter();
const times = (length, make) => Array.from({ length }, (_, index) => make(index));
const nodesOf = (node) => [node, ...node.children.flatMap(nodesOf)];
const pathsOf = (value) => nodesOf(weigh(value, count)).map(({ path }) => path);

function placesOf(value, steps = []) {
  const members = !isContainer(value) ? [] : Array.isArray(value) ? [...value.keys()] : keysOf(value);
  return [steps, ...members.flatMap((step) => placesOf(value[step], [...steps, step]))];
}

describe("weigh", () => {
  it("is exact at the root, and no node weighs less than its children", async () => {
    const property = fc.property(documents(), (value) => {
      const tree = weigh(value, count);
      expect(tree.tokens).toBe(count(writeJson(value)));
      for (const { tokens, children } of nodesOf(tree)) {
        expect(children.reduce((sum, child) => sum + child.tokens, 0)).toBeLessThanOrEqual(tokens);
      }
    });
    await fc.assert(property, runs(200));
  });

  it("gives paths that select just the values that were counted, and that the generalizer gives too", async () => {
    const property = fc.property(documents(), (value) => {
      const generalized = placesOf(value).map(generalizer(value));
      for (const { path, occurrences } of nodesOf(weigh(value, count))) {
        expect(query(value, path, { dialect: "rfc9535" })).toHaveLength(occurrences);
        expect(generalized.filter((other) => other === path)).toHaveLength(occurrences);
      }
    });
    await fc.assert(property, runs(200));
  });

  it.each([
    ["look-alike records", objectOf(["ann", "bo", "cy", "di"].map((name) => [name, { age: 1 }])), ["$.*", "$.*.age"]],
    ["ids as keys", { "2026-01-01": 1, "2026-01-02": 2 }, ["$.*"]],
    ["addresses as keys", { "a@example.com": 1, "b@example.com": 2 }, ["$.*"]],
    ["very many keys", objectOf(times(300, (index) => [`k${index.toString(36)}x`, 1])), ["$.*"]],
    ["two roles", { from: { id: 1 }, to: { id: 2 } }, ["$.from", "$.from.id", "$.to", "$.to.id"]],
    ["an awkward key", [{ "a b": 1 }], ["$[*]", '$[*]["a b"]']],
  ])("tells maps from records: %s", (_, value, paths) => {
    expect(pathsOf(value).toSorted()).toEqual(["$", ...paths]);
  });

  it("keeps the tree small for a very deep or very bushy document", () => {
    const bush = (depth) => (depth === 0 ? 1 : { left: bush(depth - 1), right: bush(depth - 1) });
    expect(pathsOf(bush(12))).toHaveLength(2000);
    expect(pathsOf(parseJson(`${'{"a":'.repeat(1000)}1${"}".repeat(1000)}`))).toHaveLength(33);
  });
});

describe("heaviest", () => {
  const heaviestPaths = (value, limit) => heaviest(weigh(value, count), limit).map(({ path }) => path);

  it("passes over wrappers and whole rows", () => {
    const items = times(50, (id) => ({
      id,
      body: "some long text ".repeat(4),
      user: { name: "Ann Lee", city: "Oslo" },
    }));
    expect(heaviestPaths({ data: { result: { items } } }, 2)).toEqual([
      "$.data.result.items[*].body",
      "$.data.result.items[*].user",
    ]);
  });

  it("names a list of scalars rather than its items, unless it is the document", () => {
    expect(heaviestPaths({ n: 3, values: times(100, Number) }, 1)).toEqual(["$.values"]);
    expect(heaviestPaths(times(100, Number), 5)).toEqual(["$[*]"]);
  });
});

describeShared("weights of real documents", () => {
  it.each(corpus())("are within three points of what removing a path saves: $name", ({ text }) => {
    const value = parseJson(text);
    const tree = weigh(value, count);
    for (const { path, tokens } of heaviest(tree, 2)) {
      const rest = clone(value);
      for (const { pointer } of query(value, path)) {
        const steps = tokensOf(pointer);
        deleteMember(steps.slice(0, -1).reduce(childAt, rest), steps.at(-1));
      }
      expect(Math.abs(tree.tokens - count(writeJson(rest)) - tokens) / tree.tokens).toBeLessThan(0.03);
    }
  });
});
