import { JSONPath } from "jsonpath-plus";
import { describe, expect, it } from "vitest";
import { query } from "../../src/entries/jsonpath.ts";
import { parseJson } from "../../src/formats/json/parser.ts";
import { corpus, describeShared } from "../support/shared.ts";

const values = (document, path) => query(document, path).map((match) => match.value);
const ours = (document, path) => query(document, path).map(({ pointer, value }) => [pointer, value]);
const theirs = (json, path) =>
  JSONPath({ json, path, resultType: "all", ignoreEvalErrors: true }).map(({ pointer, value }) => [pointer, value]);

const CONSTRUCTS = [
  "$..[?(@.type === 'string')]",
  "$..[?(@.id !== undefined)]",
  "$..[?(@property === 'id' && @ % 2 + 1 > 3 / 2 * 1 - 0 && @ < 1e15)]",
  "$..[?(typeof @.name === 'string')]",
  "$..[?(@.length > 2)]",
  "$..[?(@.name.match(/^[a-m]/i))]",
  "$..[?(@.url.includes('api'))]",
  "$..[?(@.name.indexOf('e') > 1)]",
  "$..[?(@.url.startsWith('https') && !@.url.endsWith('1'))]",
  "$..[?(@.name.toLowerCase() == @.name || @.name.toUpperCase() == @.name)]",
  "$..[?(@parent.id && @property === 0)]",
  "$..[?(@parentProperty === 'labels')]",
  "$.*[?(@root.length > 3)]",
  "$..[?(@path.endsWith('[1]'))]",
  "$..name^",
  "$.*.*~",
  "$..*@number()",
  "$..*@integer()",
  "$..*@string()",
  "$..*@boolean()",
  "$..*@null()",
  "$..*@array()",
  "$..*@object()",
  "$..*@scalar()",
  "$.items[(@.length-1)]",
  "$.*.0",
  "$..content-type",
  "$.[id]",
  "$..[id,name]",
  "*.*",
  "$..[?(@.comments)]",
  "$..[?(!@.locked && @.id)]",
];

describeShared("the default dialect on the corpus", () => {
  const documents = corpus().map(({ text }) => JSON.parse(text));
  // A long array's first items have all its shapes, and jsonpath-plus is slow.
  const samples = documents.map((document) =>
    JSON.parse(JSON.stringify(document, (_key, value) => (Array.isArray(value) ? value.slice(0, 5) : value))),
  );
  const pointers = (matches) => matches.map(([pointer]) => pointer);

  it.each(CONSTRUCTS)("selects what jsonpath-plus does for %s", (path) => {
    const found = samples.map((sample) => pointers(ours(sample, path)));
    expect(found.flat()).not.toHaveLength(0);
    // jsonpath-plus also gives a string's characters for an index, though they are no nodes.
    const nodes = (json) =>
      JSONPath({ json, path, resultType: "all", ignoreEvalErrors: true })
        .filter((match) => typeof match.parent !== "string")
        .map((match) => match.pointer);
    expect(found).toEqual(samples.map(nodes));
  });
});

describe("the default dialect", () => {
  const shop = {
    "trace-id": 7,
    "first name": "A",
    $ref: "r",
    "@id": "i",
    byId: { 0: "zero", 12: "twelve" },
    items: [
      { id: 1, n: "5", tags: ["x", "y"], on: true, parts: [{ w: 1 }] },
      { id: 2, n: 5, tags: [], on: false, note: " a,b ", parts: [] },
      { id: 3, n: null, tags: ["y"], on: 0, parts: [{ w: 2 }] },
    ],
  };

  it.each([
    ...["$.trace-id", "$.first name", "$.$ref", "$ref", "$.`@id", "$.'first name'", "items[0].id", "$.items.[1].id"],
    ...["$.byId[12]", "$.byId.0", "$.items['1'].id", "$.items[0].id,n", "$.items.length", "$.items[*].id^^"],
    ...["$.items[?(@.n == 5)]", "$.items[?(@.n === 5)]", "$.items[?(@.n == null)]", "$.items[?(@.on == 0)]"],
    ...[
      "$.items[?(@.n >= '5')]",
      "$.items[?(@.tags == 'x,y')]",
      "$.items[?(@.n + 1 === '51')]",
      "$.items[?(-@.id < -1)]",
    ],
    ...["$.items[?(@.on ? @.id : @.note)]", "$.items[?(@.id & 1)]", "$.items[?((@.id | 1) === 3)]", "$.items[?(+@.n)]"],
    ...["$.items[?([1, 3].includes(@.id))]", "$.items[?(/^5$/.test(@.n))]", "$.items[?(@['tags'][0] === 'y')]"],
    ...["$.items[?(@.note.trim().split(',').length === 2)]", "$.items[?(@.hasOwnProperty('note'))]"],
    ...["$.items[?(@.tags.slice(1).join('') === 'y')]", "$.items[?(@.id.toString().charAt(0) === '2')]"],
    ...["$.items[?(@.note.substring(1, 2) === @.note[1])]", "$.items[?(@.note.match('a.b'))]"],
    ...[
      "$.items[?(@.parts[?(@.w === 2)])]",
      "$.items[?(@.id === @root.items.length)]",
      "$.items[?(@.tags.indexOf('y', 1) > 0)]",
    ],
  ])("reads %s as jsonpath-plus does", (path) => {
    expect(ours(shop, path)).not.toHaveLength(0);
    expect(ours(shop, path)).toEqual(theirs(shop, path));
  });

  it.each([
    ["$.items[?@.on].id", [1, 2, 3]],
    ["$.items[?(@.on) && (@.note)].id", [2]],
    ["$.items[-1].id", [3]],
    ["$.items[::-1].id", [3, 2, 1]],
    ["$.items[0:0]", []],
    ["$.items[?(length(@.tags) == 1)].id", [3]],
    ["$.items[?(@.id == $.items[1].id)].id", [2]],
    ["$.items[?(@.tags[-1] == 'y')].id", [1, 3]],
    ["$['trace-id','$ref']", [7, "r"]],
    ["$.@id", ["i"]],
  ])("reads %s, which jsonpath-plus doesn't, as the standard does", (path, expected) => {
    expect(values(shop, path)).toEqual(expected);
  });

  it("takes a hyphen in a filter for part of the name", () => {
    expect(values([{ "a-b": 1 }, { "a-b": 2 }], "$[?@.a-b == 2]")).toEqual([{ "a-b": 2 }]);
    expect(values([{ "is-on": false }, { "is-on": true }], "$[?(@.is-on)]")).toEqual([{ "is-on": true }]);
  });

  it("skips an item whose member is missing, unless another alternative holds", () => {
    const items = [{ a: { b: 1 } }, { c: 1 }, null, 5];
    expect(values(items, "$[?(@.a.b == 1)]")).toEqual([items[0]]);
    expect(values(items, "$[?(@.a.b != 1)]")).toEqual([]);
    expect(values(items, "$[?(@.a.b == 1 || @.c == 1)]")).toEqual([items[0], items[1]]);
  });

  it("never wraps a computed index around", () => {
    expect(values([1, 2, 3], "$[(@.length-5)]")).toEqual([]);
    expect(values([[1, 2, 3]], "$[?(@[@.length-5])]")).toEqual([]);
  });

  it.each(["$..constructor", "$..__proto__", "$[?(@.toString)]", "$[?@.valueOf]", "$[?(@.constructor.name)]"])(
    "sees no inherited member through %s",
    (path) => expect(values([{}, [], "s"], path)).toEqual([]),
  );

  it("doesn't call a document's own toString", () => {
    expect(values([{ toString: 1, valueOf: 1 }], "$[?(@ == 'x' || @ + 1 > 2)]")).toEqual([]);
  });

  it("gives the same answer for each item under a global pattern", () => {
    expect(values(["a", "a", "a"], "$[?(/a/g.test(@))]")).toHaveLength(3);
  });

  it.each([
    ["$[?@ == 9007199254740993]", [1]],
    ["$[?(@ === 9007199254740993)]", [1]],
    ["$[?(@ == '9007199254740993')]", [1, 2]],
    ["$[?(@ > 9007199254740992)]", [1, 2, 4]],
    ["$[?@ < 9007199254740993]", [0, 3]],
    ["$[?(@ % 2 === 1)]", [1, 2]],
    ["$[?(@ - 1 === 9007199254740992)]", [1, 2]],
    ["$[?(typeof @ === 'number')]", [0, 1, 3, 4]],
    ["$.*@integer()", [0, 1, 4]],
  ])("keeps every digit in %s", (path, indices) => {
    const numbers = parseJson('[9007199254740992,9007199254740993,"9007199254740993",0.10000000000000000001,1.5e400]');
    expect(query(numbers, path).map((match) => match.pointer)).toEqual(indices.map((index) => `/${index}`));
  });

  it("follows the document's order for integer-like keys", () => {
    expect(values(parseJson('{"b":1,"20":2,"3":3}'), "$.*")).toEqual([1, 2, 3]);
  });
});
