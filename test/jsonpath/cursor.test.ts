import * as fc from "fast-check";
import { describe, expect, it } from "vitest";
import { compileSelector, stepsOf } from "../../src/jsonpath/select.ts";
import { pointerOf } from "../../src/value/pointer.ts";
import { Stage } from "../../src/value/sink.ts";
import { runs } from "../support/arbitraries.ts";
import { feedInBatches } from "../support/batches.ts";
import { paths, smallDocuments } from "./paths.ts";

const pointersOf = (nodes) => nodes.map((node) => pointerOf(stepsOf(node)));

class Collector extends Stage {
  found = [];
  frames = [];

  constructor(private selector) {
    super();
  }

  at(key) {
    const top = this.frames.at(-1);
    if (!top) return { cursor: this.selector.cursor(), steps: [], seen: 0 };
    return { cursor: top.cursor.child(key ?? top.seen), steps: [...top.steps, key ?? top.seen], seen: 0 };
  }

  whole(value) {
    this.found = pointersOf(this.selector.select(value));
  }

  needsWhole(kind, key) {
    return this.at(key).cursor.needsWhole(kind) ? "The test" : undefined;
  }

  onOpen(_kind, key) {
    const frame = this.at(key);
    if (frame.cursor.matches) this.found.push(pointerOf(frame.steps));
    if (this.frames.length > 0) this.frames.at(-1).seen++;
    this.frames.push(frame);
  }

  onBatch(members) {
    const top = this.frames.at(-1);
    this.found.push(...pointersOf(top.cursor.selectIn(members, top.seen)));
    if (Array.isArray(members)) top.seen += members.length;
  }

  onClose() {
    this.frames.pop();
  }
}

describe("a cursor", () => {
  it("finds in batches each place that the path selects in the whole, once", async () => {
    await fc.assert(
      fc.property(smallDocuments(), paths, fc.nat(), (document, path, seed) => {
        const selector = compileSelector(path);
        const expected = [...new Set(pointersOf(selector.read(document)))];
        expect(pointersOf(selector.select(document))).toEqual(expected);
        const collector = new Collector(selector);
        feedInBatches(document, collector, seed);
        expect(collector.found.toSorted()).toEqual(expected.toSorted());
      }),
      runs(2500),
    );
  });

  /** Which of the root object, its array `rows` and that array's first record have to be gathered first. */
  function firstGathered(path) {
    const root = compileSelector(path).cursor();
    if (root.needsWhole("object")) return "root";
    if (root.child("rows").needsWhole("array")) return "rows";
    return root.child("rows").child(0).needsWhole("object") ? "record" : "nothing";
  }

  it.each([
    ["$.rows[*].a", "nothing"],
    ["$.rows[0,5:90:2]", "nothing"],
    ["$..a", "nothing"],
    ["$..*@string()", "nothing"],
    ["$..[?@ == 'x']", "nothing"],
    ["$..[?(@property.startsWith('_'))]", "nothing"],
    ["$[?(@property === 'rows')][*]", "nothing"],
    ["$.rows[?@.a == 1]", "record"],
    ["$..[?@.a == 1]", "record"],
    ["$..[?(@.a.b > 1 && @.c)]", "record"],
    ["$.rows[*].a^", "record"],
    ["$.rows[*].tags[?(@parent.a)]", "record"],
    ["$.rows[-1]", "rows"],
    ["$.rows[::-1]", "rows"],
    ["$.rows[(@.length-1)]", "rows"],
    ["$[?length(@) > 1]", "rows"],
    ["$.rows[*]^", "rows"],
    ["$.rows[?@.a == $.b]", "root"],
    ["$.rows[?(@root.b)]", "root"],
    ["$.rows[?(@parent.b)]", "root"],
  ])("for %s gathers %s", (path, expected) => expect(firstGathered(path)).toBe(expected));
});

describe("select", () => {
  it("doesn't multiply its work over repeated descents", () => {
    const deep = JSON.parse(`${'{"a":'.repeat(100)}1${"}".repeat(100)}`);
    expect(compileSelector(`$${"..a".repeat(10)}`).select(deep)).toHaveLength(91);
  });

  it("tells apart two places that hold the same object", () => {
    const shared = { a: 1 };
    expect(pointersOf(compileSelector("$[0,1,0].a").select([shared, shared]))).toEqual(["/0/a", "/1/a"]);
  });

  it("gives no place for an array's length", () => {
    expect(compileSelector("$.a.length").select({ a: [1] })).toEqual([]);
  });
});
