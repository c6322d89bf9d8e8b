import * as fc from "fast-check";
import { describe, expect, test } from "vitest";
import { Store } from "../../src/conversation/more/store.ts";
import { conversation, count, pageOf, text, textsOf } from "../mcp/conversation.ts";
import { runs } from "../support/arbitraries.ts";

const STATES = ["open", "held", "sent"];
const orders = Array.from({ length: 300 }, (_, id) => ({
  id,
  state: STATES[((id * id) % 7) % 3],
  amount: (id * 37 + 1) / 100,
  customer: { city: id % 4 ? "Oslo" : "Zürich" },
  tags: [{ name: "all" }, ...(id % 10 ? [] : [{ name: "tenth" }])],
}));
const callIn = (status) => JSON.parse(/\{"id":.*\}$/.exec(status)?.[0] ?? "null");

/** Has a result cut, and gives ways to ask about it. */
async function stored(value, { budget = 200, ...options } = {}) {
  const talk = conversation({ budget, protect: null, ...options });
  const hint = callIn(textsOf(await talk.call({ content: [text(value)] })).at(-1));
  const ask = async (input) => {
    const result = await talk.more({ id: hint.id, ...input });
    expect(count(textsOf(result).join("\n"))).toBeLessThanOrEqual(budget);
    return pageOf(result);
  };
  const pages = async (first = hint) => {
    const all = [];
    for (let input = first; input; input = callIn(all.at(-1)[1])) all.push(await ask(input));
    expect(all.at(-1)[1]).toMatch(/No more follow\.$/);
    return all;
  };
  const rows = async (input) => (await pages(input)).flatMap(([page]) => JSON.parse(page));
  return { hint, ask, pages, rows };
}

describe("following the hints", () => {
  test("gives every row once, as rules and protection left it", async () => {
    const people = orders.map(({ id }) => ({ id, email: `user${id}@example.com` }));
    const { rows } = await stored({ people }, { protect: {}, rules: [{ op: "remove", matcher: "$.people[0]" }] });
    const expected = people.slice(1).map(({ id }) => ({ id, email: `EMAIL_${id}` }));
    expect(await rows()).toEqual(expected);
    expect(await rows({ path: "$.people[5:40]" })).toEqual(expected.slice(5, 40));
  });

  test("reaches every value of any document, in order", async () => {
    const shape = fc.letrec((tie) => ({
      node: fc.oneof(
        { maxDepth: 4 },
        fc.integer({ min: 1, max: 90 }),
        fc.array(tie("node"), { maxLength: 5 }),
        fc.dictionary(fc.constantFrom("a", "b c", "rows", "d.e"), tie("node")),
      ),
    })).node;
    const reachesAll = async (tree, budget) => {
      let words = 0;
      const phrase = (length) => Array.from({ length }, () => `w${words++}x`).join(length % 2 ? " " : "\n");
      const json = JSON.stringify([tree, 90, 89], (_, node) => (typeof node === "number" ? phrase(node) : node));
      const { pages } = await stored(json, { budget });
      const seen = (await pages({ path: "$" })).flatMap(([page]) => page.match(/w\d+x/g) ?? []);
      expect(seen).toEqual(json.match(/w\d+x/g));
    };
    await fc.assert(fc.property(shape, fc.integer({ min: 80, max: 400 }), reachesAll), runs(20));
  });

  test("goes into a large member, says where it is, and comes out again", async () => {
    const { pages } = await stored({ total: 300, orders, archive: orders.slice(0, 30), next: "c2" });
    const all = await pages();
    expect(all[0][0]).toBe('{"total":300}');
    expect(all[1][1]).toMatch(/^\$\.orders: items 1-\d+ of 300\. \d+ more items: /);
    expect(all.at(-1)[0]).toBe('{"next":"c2"}');
    expect(all.slice(1, -1).flatMap(([page]) => JSON.parse(page))).toEqual([...orders, ...orders.slice(0, 30)]);
  });

  test("takes such a page's id for another question too", async () => {
    const { ask, pages } = await stored({ orders, archive: orders });
    const { id } = callIn((await pages())[0][1]);
    expect((await ask({ id, path: "$.orders[7].id" }))[0]).toBe("7");
  });

  test("gives a text by whole lines, and a long line with no character or pseudonym split", async () => {
    for (const end of ["\n", " "]) {
      const { pages } = await stored(`😀😀 mail ann@example.com${end}`.repeat(150), { protect: {} });
      const texts = (await pages()).map(([page]) => page);
      expect(texts.join("")).toBe(`😀😀 mail EMAIL_1${end}`.repeat(150));
      expect(texts.flatMap((page) => page.match(/EMAIL_1/g) ?? [])).toHaveLength(150);
      expect(texts.every((page) => page.isWellFormed() && (end === " " || page.endsWith(end)))).toBe(true);
    }
  });

  test("keeps a page and its status within the budget when they are joined", async () => {
    const json = JSON.stringify(orders.slice(0, 60));
    for (const budget of [100, 101, 102, 103]) {
      const pages = await (await stored(json, { budget, editing: true })).pages();
      expect(pages.map(([page]) => page).join("")).toBe(json);
    }
  });

  test("gives a word that is longer than the budget", async () => {
    const word = Array.from({ length: 900 }, (_, index) => (index * 7919).toString(36)).join("");
    expect((await (await stored(word)).pages()).map(([page]) => page).join("")).toBe(word);
  });
});

describe("a question", async () => {
  const { ask, rows } = await stored({ total: 300, orders, facets: [{ name: "x" }] });
  const cents = (list) => list.reduce((sum, { id }) => sum + id * 37 + 1, 0);

  test("find gives the rows with a text, in any letter case, and their number", async () => {
    expect(await rows({ find: "ZÜRICH" })).toEqual(orders.filter(({ id }) => id % 4 === 0));
    expect((await ask({ find: "zürich" }))[1]).toMatch(/^75 of 300 rows in \$\.orders match\./);
    expect(await ask({ find: "amount" })).toEqual(["[]", "0 of 300 rows in $.orders match. No more follow."]);
  });

  test("groupBy counts, also by a nested field and through a list", async () => {
    expect(await rows({ groupBy: "customer.city" })).toEqual([
      { "customer.city": "Oslo", count: 225 },
      { "customer.city": "Zürich", count: 75 },
    ]);
    expect((await rows({ groupBy: "tags.name" })).map(({ count }) => count)).toEqual([300, 30]);
  });

  test("totals are exact, for all rows or for each group, after find", async () => {
    const amount = { sum: cents(orders) / 100, min: 0.01, max: 110.64, mean: 55.325 };
    expect(await rows({ totals: ["amount"] })).toEqual([{ count: 300, amount }]);
    const groups = await rows({ find: "oslo", groupBy: "state", totals: ["amount"], sort: "-amount.sum" });
    const sums = STATES.map((state) => cents(orders.filter((row) => row.state === state && row.id % 4)) / 100);
    expect(groups.map((group) => group.amount.sum)).toEqual(sums.sort((a, b) => b - a));
  });

  test("sort and fields hold from page to page", async () => {
    const expected = orders.toReversed().map(({ id, customer }) => ({ id, "customer.city": customer.city }));
    expect(await rows({ sort: "-amount", fields: ["id", "customer.city"], find: null, groupBy: "" })).toEqual(expected);
  });

  test("keeps long digits, reads numbers in strings, and tells absent from null", async () => {
    const big = `[{"n":"10"},{"n":12345678901234567890},{"n":null},{},{"n":"9.50"},{"pad":"${"x ".repeat(400)}"}]`;
    const { ask } = await stored(big);
    expect((await ask({ totals: ["n"] }))[0]).toContain('"sum":12345678901234567909.5,"min":9.5');
    expect((await ask({ sort: "n", fields: ["n"] }))[0]).toBe(
      '[{"n":"9.50"},{"n":"10"},{"n":12345678901234567890},{"n":null},{},{}]',
    );
    expect(JSON.parse((await ask({ groupBy: "n" }))[0])).toEqual(
      expect.arrayContaining([{ count: 2 }, { n: null, count: 1 }]),
    );
  });

  test("names the other lists that it could be about, and takes a map's members as rows", async () => {
    const map = Object.fromEntries(orders.map(({ id, state }) => [`key${id}`, { state }]));
    const { ask } = await stored({ map, few: [{ state: "open" }] });
    expect((await ask({ groupBy: "state" }))[1]).toContain("in $.map match. Not asked: $.few.");
    expect((await ask({ find: "key299" }))[0]).toBe(JSON.stringify([{ $key: "key299", state: orders[299].state }]));
  });

  test("finds lines with their numbers, and gives a slice of lines", async () => {
    const { ask } = await stored(orders.map(({ id }) => `step ${id} ${id % 140 === 139 ? "FAILED" : "ok"}\n`).join(""));
    expect(await ask({ find: "failed" })).toEqual([
      "140: step 139 FAILED\n280: step 279 FAILED\n",
      "2 of 300 lines in $ match. No more follow.",
    ]);
    expect((await ask({ path: "$[138:140]" }))[0]).toBe("step 138 ok\nstep 139 FAILED\n");
  });

  test("finds the rows of JSON that follows a sentence", async () => {
    const { rows } = await stored(`Found these:\n${JSON.stringify({ orders })}`);
    expect(await rows({ totals: ["id"], fields: ["id.sum"] })).toEqual([{ "id.sum": 44850 }]);
  });

  const flat = orders.map(({ id, state, amount }) => ({ id, state, amount }));
  const table = (separator) => [Object.keys(flat[0]), ...flat.map(Object.values)].map((row) => row.join(separator));
  const days = [0, 100, 200].map((day) => ({ day, sales: { flat: flat.slice(day, day + 100) } }));
  test.each([
    ["CSV", table(",").join("\r\n")],
    ["TSV", table("\t").join("\n")],
    ["CSV in a string", { ok: true, body: table(";").join("\n") }],
    [
      "YAML",
      `orders:\n${flat.map((row) => `- id: ${row.id}\n  state: ${row.state}\n  amount: ${row.amount}\n`).join("")}`,
    ],
    ["a log of JSON", flat.map((row) => `INFO [7] sold ${JSON.stringify(row)}`).join("\n")],
    ["JSON that editing left as text", JSON.stringify({ flat }, null, 2), { editing: true }],
    ["minified JSON that editing left as text", JSON.stringify({ flat }), { editing: true }],
    ["lists within rows", days],
  ])("counts and sums the rows of %s", async (_, body, options) => {
    const groups = await (await stored(body, options)).rows({ groupBy: "state", totals: ["amount"], sort: "state" });
    const expected = STATES.toSorted().map((state) => orders.filter((row) => row.state === state));
    expect(groups.map(({ count, amount }) => [count, amount.sum])).toEqual(
      expected.map((list) => [list.length, cents(list) / 100]),
    );
  });

  test("gives what is around each match in a long line, and counts the rest", async () => {
    const line = orders.map(({ id }) => `😀 word_${id}${id % 140 === 139 ? " FAILED" : ""}`).join(" ");
    const found = (await (await stored(line, { budget: 600 })).ask({ find: "failed" }))[0].slice("1: ".length);
    const marks = /…(\d+) chars cut…?/g;
    expect(found.match(/\d+ FAILED/g)).toEqual(["139 FAILED", "279 FAILED"]);
    expect([...found.replace(marks, (_, missing) => "x".repeat(missing))]).toHaveLength([...line].length);
    expect(found.split(/…\d+ chars cut…?| /).filter((word) => !/^(?:😀|word_\d+|FAILED|)$/.test(word))).toEqual([]);
  });

  test.each([
    [{ totals: ["state"] }, 'No row has a number in "state"'],
    [{ limit: 3 }, "only id, path, offset"],
    [{ id: "other" }, "expired"],
    [{ path: "$.none" }, "matches nothing"],
    [{ path: "$[" }, "path"],
    [{ path: "$.orders", offset: 300 }, "past all 300 items"],
    [{ offset: 1.5 }, "whole number"],
    [{ groupBy: "stat" }, 'Did you mean "state"?'],
    [{ totals: ["zzz"] }, "Fields: id, state, amount"],
    [{ totals: [1] }, "list of fields"],
    [{ filter: "x" }, "filter"],
  ])("explains what is wrong with %j", async (input, reason) => {
    expect(await ask(input)).toEqual([expect.stringContaining(reason)]);
  });
});

test("the same result gets the same id in every process, and another result another", async () => {
  const ids = await Promise.all([orders, orders, orders.slice(1)].map(async (rows) => (await stored(rows)).hint.id));
  expect([ids[0] === ids[1], ids[0] === ids[2]]).toEqual([true, false]);
});

test("the store forgets the result that was used longest ago", () => {
  const store = new Store();
  const ids = [];
  for (let turn = 0; turn < 5000; turn++) {
    ids.push(store.add([turn]));
    store.get(ids[0]);
  }
  expect([0, 1, 4999].map((turn) => store.get(ids[turn]))).toEqual([[0], undefined, [4999]]);
});

test("an error fits the budget, however long the fields or the arguments that it names", async () => {
  const keys = Array.from({ length: 40 }, (_, index) => `${index} ${"long key ".repeat(index < 2 ? 500 : 7)}`);
  const { ask } = await stored(Array(20).fill(Object.fromEntries(keys.map((key) => [key, 1]))));
  expect((await ask({ groupBy: "state" }))[0]).toMatch(
    /^No row has the field "state"\. Fields \(30 of 40\): 2 long.* …$/,
  );
  expect((await ask({ totals: ["word ".repeat(900)] }))[0]).toMatch(/^No row has the field "word .* …$/);
  expect((await ask({ ["x1".repeat(900)]: 1 }))[0]).toBe("There is no argument …");
});
