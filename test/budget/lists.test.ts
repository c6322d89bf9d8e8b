import * as fc from "fast-check";
import { describe, expect, it } from "vitest";
import { prepare } from "../../src/pipeline/prepare.ts";
import { runs } from "../support/arbitraries.ts";
import { count, cutTo, times } from "./cut.ts";

const tickets = times(30, (index) => ({
  url: `https://example.com/api/tickets/${900 + index}`,
  node: `MDU6SXNzdWU1${index}NjY3MjE5Nw9x7Q==`,
  fields: { title: `Printer ${index} jams on tray ${index % 4}`, status: { name: index % 3 ? "open" : "closed" } },
  number: 900 + index,
  owner: { login: `user${index % 5}`, avatar: `https://example.com/a/${index % 5}.png`, admin: false },
  body: `It happened again on day ${index}. `.repeat(30),
}));
const sales = times(3000, (id) => ({ id, at: { region: id % 7 ? "north" : "south" }, buyer: `shop ${id * 31}` }));
const minute = (index) => new Date(Date.UTC(2026, 0, 1, 0, index)).toISOString();

describe("a list whose rows all fit with their key fields", () => {
  it.each(["json", "toon", "dense"])("shows every row in %s, and names the dropped fields once", (format) => {
    const { value, text, cuts } = cutTo(tickets, 1100, { format });
    for (const [index, { number, fields }] of tickets.entries()) expect(value[index]).toMatchObject({ number, fields });
    expect(text.match(/fields cut from the items shown: (url, )?node/g)).toHaveLength(1);
    expect(cuts.at(-1)).toMatchObject({ path: "$[*]", kind: "keys" });
  });

  it("shows the first row more fully", () => {
    const { value } = cutTo(tickets, 2500);
    expect(value[0]).toMatchObject({ node: tickets[0].node, owner: tickets[0].owner });
    expect(value[1]).not.toHaveProperty("node");
    expect(value[0].body.length).toBeGreaterThan(0.8 * value[1].body.length);
  });

  it.each([
    ["toon", /the item with (number=907|title=Jam 7) also has error=no toner/],
    ["csv", /^907,Jam 7,no toner$/m],
  ])("gives a field that one row has, and %s stays a table", async (to, field) => {
    const rows = tickets.map(({ number, body, url }, index) => ({
      number,
      title: `Jam ${index}`,
      body,
      url,
      ...(index === 7 && { error: "no toner" }),
    }));
    const { text } = await prepare(rows, { to, budget: 400 });
    expect(text.split("\n")).toHaveLength(32);
    expect(text).toMatch(field);
  });
});

describe("a list beside other large members", () => {
  const others = Object.fromEntries(["first", "last", "best", "worst", "mine"].map((key, at) => [key, tickets[at]]));
  const numbers = (rows) => rows.flatMap(({ number }) => number ?? []);

  it.each([
    ["at the top", (list) => ({ ...others, list }), (value) => value.list],
    ["inside a record", (list) => ({ ...others, page: { size: 30, list } }), (value) => value.page.list],
  ])("shows every row before they get room, %s", (_, around, listIn) => {
    const { value } = cutTo(around(tickets), 1200);
    expect(listIn(value).slice(0, 30)).toMatchObject(tickets.map(({ number, fields }) => ({ number, fields })));
  });

  it("leaves room for an error, and for a list of like size", () => {
    const error = { message: "The index is being rebuilt, so some results may be missing. ".repeat(6) };
    const { value } = cutTo({ open: tickets, closed: tickets.slice(5), error }, 900);
    expect(numbers(value.closed).length).toBeGreaterThan(1);
    expect(value.error.message).toContain("The index is being rebuilt");
  });

  it("gives way to a member that matches the focus", () => {
    const manual = `Reset the fuser. ${"Then wait until the lamp is green. ".repeat(40)}`;
    expect(cutTo({ tickets, manual }, 900, { focus: "fuser" }).value.manual).toBe(manual);
  });
});

describe("the fields that every row shows", () => {
  const word = (index) =>
    ["oak", "elm", "fir", "ash", "yew", "box"][index % 6] + ["ton", "by", "ham", "ley", "wick"][index % 5];
  const id = (index) => (index * 2654435761).toString(36);

  it.each([
    [
      "the row's own, before those of a record that it refers to",
      (n) => ({
        text: `Hello ${word(n)}`,
        user: { id: 700 + n, created_at: minute(n), seen_count: n * n },
        likes: 7 * n,
      }),
      "likes",
    ],
    [
      "an id, before the link that holds it",
      (n) => ({ url: `https://example.com/things/${id(n + 9)}`, id: id(n + 9), note: `made of ${word(n)}` }),
      "id",
    ],
    [
      "the first telling text, where no key says what the name is",
      (n) => ({ station: word(n), fax: 5550100 + 37 * n, a: `x${n}y`, b: n % 3, c: (n * 7) % 4, d: (n * 3) % 5 }),
      "station",
    ],
    [
      "an id that starts with the row's type",
      (n) => ({ id: `small-${n}`, type: "small", ram: 64 * n, disk: 9 * n, net: 5 * n, gpu: 3 * n }),
      "id",
    ],
    [
      "a count with few values, before one whose key has many qualifiers",
      (n) => ({ name: word(n), mostSpareDiskSizeGb: 9000 + 512 * n, oldSwapFileSizeMb: 700 * n, cpus: 2 ** (n % 4) }),
      "cpus",
    ],
    [
      "an amount that is mostly zero, before classes",
      (n) => ({ name: word(n), a: 2 + (n % 3), b: 2 + (n % 4), c: 2 + (n % 5), refund: n % 6 ? 0 : 17 * n }),
      "refund",
    ],
    [
      "a state whose key runs two words together",
      (n) => ({ name: word(n), ram: 64 * n, disk: 9 * n, net: 5 * n, gpu: 3 * n, jobstatus: n % 3 }),
      "jobstatus",
    ],
    [
      "a number, before the same in quotes or as a name",
      (n) => ({ displayName: `#${n + 1}`, id: `${n + 1}`, number: n + 1, result: n % 3 ? "good" : "bad", ms: 91 * n }),
      "number",
    ],
    [
      "the id of a rule, before the long text that goes with it",
      (n) => ({
        rule_id: `lint.security.${word(n % 3)}-without-escaping`,
        path: `${word(n)}.py`,
        message: `${word(n % 3)}: ${"this call is unsafe, and should be replaced with another. ".repeat(4)}`,
        from: { line: 7 * n, width: 3 * n },
      }),
      "rule_id",
      900,
    ],
    [
      "an id that is a record, before a hash in quotes",
      (n) => ({ etag: `"${id(n)}"`, id: { clipId: `c${n}` }, about: { title: word(n), blurb: word(n).repeat(60) } }),
      "id",
      700,
    ],
    [
      "a class, before other spellings of the name",
      (n) => ({ name: `${word(n)} Hill`, slug: `${word(n)}-hill`, filename: `${word(n)}_hill.png`, soil: word(n % 3) }),
      "soil",
    ],
  ])("are %s", (_, row, key, budget = 520) => {
    const rows = times(30, row);
    expect(
      cutTo(rows, budget)
        .value.slice(0, 30)
        .map((shown) => shown[key]),
    ).toEqual(rows.map((each) => each[key]));
  });

  it("have their long text whole before they get minor fields", () => {
    const rows = times(20, (n) => ({
      text: times(45, (at) => word(n + at * at)).join(" "),
      extra: Object.fromEntries(times(30, (at) => [word(at), { seen: n * at, by: id(n + at) }])),
    }));
    const texts = rows.map(({ text }) => text);
    const { value } = cutTo(rows, Math.round(2.2 * count(texts.join())));
    expect(value.slice(0, 20).map(({ text }) => text)).toEqual(texts);
  });

  it("name a row by its id in the last mark", () => {
    const rows = times(900, (n) => ({ order_id: 50_000 + n, n: n % 97, lines: [{ sku: `S${n}`, note: word(n) }] }));
    const marks = cutTo(
      rows.map((row) => ({ ...row, title: word(row.n), state: word(row.n % 2) })),
      400,
      { format: "toon" },
    );
    expect(marks.text).toContain("the item with order_id=50000 also has");
  });
});

describe("totals", () => {
  it("count nested values and add decimals exactly, also those in strings", async () => {
    const rows = fc.array(fc.tuple(fc.constantFrom("red", "green"), fc.integer({ min: -1e9, max: 1e9 })), {
      minLength: 300,
      maxLength: 400,
    });
    const decimal = (cents) => (cents / 100).toFixed(2);
    const property = fc.property(rows, fc.constantFrom(Number, String), (pairs, type) => {
      const { text } = cutTo(
        pairs.map(([colour, cents]) => ({ tag: { colour }, amount: type(decimal(cents)) })),
        300,
      );
      expect(text).toContain(`red ×${pairs.filter(([colour]) => colour === "red").length}`);
      expect(text).toContain(`amount: sum ${Number(decimal(pairs.reduce((sum, [, cents]) => sum + cents, 0)))},`);
    });
    await fc.assert(property, runs(15));
  });

  it("sum no ids, codes or times", () => {
    const rows = times(900, (n) => ({
      userId: (n * 7919) % 900,
      zip: 10_000 + ((n * 37) % 800),
      seen: 1.76e9 + ((n * 53) % 900),
      n,
    }));
    const { text } = cutTo(rows, 500);
    expect(text).toContain("seen: 1760000000 to 1760000899");
    expect(text).not.toContain("sum");
  });

  it("give the range of times across zones, and say where a field is absent", () => {
    const odd = { 400: { at: "2026-01-01T01:00:00+05:00" }, 401: { at: "2026-01-01T12:00:00-08:00" } };
    const { text } = cutTo(
      times(900, (n) => odd[n] ?? { at: minute(n), state: "ok" }),
      400,
    );
    expect(text).toContain(`at: ${odd[400].at} to ${odd[401].at}`);
    expect(text).toContain("state: ok ×898, absent in 2");
  });
});

describe("the unusual", () => {
  const spike = (index) => (index === 313 ? 9843 : 20 + (index % 9));

  it.each([
    ["pairs", (index) => [1.76e9 + index, spike(index)], "[1760000313,9843]"],
    ["strings", (index) => [1.76e9 + index, `${spike(index)}.5`], '[1760000313,"9843.5"]'],
  ])("stays in %s", (_, row, kept) => {
    expect(cutTo({ values: times(900, row) }, 200).text).toContain(kept);
  });

  it("is no hash that happens to be all digits", () => {
    const rows = times(900, (id) => ({ id, hash: id === 313 ? "47704930" : `f${(id * 2654435761).toString(16)}` }));
    expect(cutTo(rows, 120).text).not.toContain("47704930");
  });

  it("stays at one index in parallel lists, also within rows", () => {
    const series = (id) => ({ id, at: times(500, minute), values: times(500, spike) });
    for (const { at, values } of [cutTo(series(0), 500).value, ...cutTo(times(3, series), 1500).value]) {
      expect([at.length, at.indexOf(minute(313))]).toEqual([values.length, values.indexOf(9843)]);
      expect(values).toContain(9843);
    }
  });
});

describe("a cursor", () => {
  const cursor = times(60, (index) => (index * 2654435761).toString(36)).join("");

  it.each([
    { NextToken: cursor },
    { meta: { paging: { next_cursor: cursor } } },
    { link: [{ relation: "self" }, { relation: "next", url: cursor }] },
  ])("is whole before any row: %#", (envelope) => {
    expect(cutTo({ sales, ...envelope }, count(cursor) + 70).text).toContain(cursor);
  });

  it("is cut where it can't fit", () => {
    expect(cutTo({ sales, NextToken: cursor }, 100).text).not.toContain(cursor);
  });
});

describe("a focus", () => {
  it("keeps the row with its rare word, among many with its common ones", () => {
    expect(cutTo(sales, 150, { focus: "Did shop 53847 buy in the north?" }).value).toContainEqual(sales[1737]);
  });

  it("keeps the field that it names, in every row", () => {
    const { value } = cutTo(tickets, 1300, { focus: "avatars" });
    expect(value.slice(0, 30).map((row) => row.owner.avatar)).toEqual(tickets.map((row) => row.owner.avatar));
  });

  it("matches words with no spaces between them, and within a long string", () => {
    const rows = times(900, (id) => ({ id, note: id === 444 ? "在庫が不足しています" : `注文${id}を発送しました` }));
    expect(cutTo(rows, 150, { focus: "在庫は？" }).value).toContainEqual(rows[444]);
    const text = `${"some filler ".repeat(900)}the boiler leaks ${"more filler ".repeat(900)}`;
    expect(cutTo({ text }, 100, { focus: "boiler" }).text).toContain("the boiler leaks");
  });

  it("changes nothing where it has no match", () => {
    for (const rows of [sales, tickets])
      expect(cutTo(rows, 600, { focus: "zebra (x*" }).text).toBe(cutTo(rows, 600).text);
  });
});
