// biome-ignore-all lint/suspicious/noTemplateCurlyInString: dense has templates of its own
import { describe, expect, it } from "vitest";
import { encodeDense } from "../../../src/formats/dense/encode.ts";
import { writeToon } from "../../../src/formats/toon/encode.ts";
import { layoutOf } from "../../../src/formats/toon/options.ts";
import { loadCounter } from "../../../src/tokens/count.ts";
import { random } from "../../support/batches.ts";

const count = await loadCounter();
/** By this count a space before a value saves nothing, so that commas separate them. */
const countWithCommas = (text) => count(text.replace(/^ (.*) 1$/s, ",$1,1"));
const dense = (value) => encodeDense(value, { count: countWithCommas, legend: false });
const lines = (value) => dense(value).split("\n");
const range = (length, make) => Array.from({ length }, (_, index) => make(index));
const users = range(12, (id) => ({ id, name: `user${id}` }));
const SENTENCE = "The quick brown fox jumps over the lazy dog again and again";

describe("values", () => {
  it.each(["plain words", "2024-05-01T10:00:00Z", "https://example.com/a", "10.0.0.1", "a-b", "@ada"])(
    "leaves %j bare",
    (text) => expect(dense([text])).toBe(`[${text}]`),
  );

  it.each([
    "",
    "-",
    "^",
    "true",
    "True",
    "NULL",
    "12",
    "007",
    "1e5",
    " a",
    "a,b",
    "a=b",
    "f(x)",
    "$1",
    "@s",
    "# a",
    "a\nb",
  ])("quotes %j, which could be taken for something else", (text) => expect(dense(text)).toBe(JSON.stringify(text)));

  it("escapes whatever could be shown as a new line", () => {
    expect(dense("a\u2028$1=b\u0085")).toBe('"a\\u2028$1=b\\u0085"');
  });
});

describe("shapes", () => {
  it("names a shape after its key, states the count, and gives each record a line", () => {
    const rows = users.map(({ id, name }) => `${id},${name}`);
    expect(lines({ users })).toEqual(["@user(id,name)", "{users:[12 user:", ...rows, "]}"]);
  });

  it("names shapes under one key after what their records say that they are", () => {
    const events = range(20, (at) =>
      at % 2 ? { type: "click", at, x: at + 1, y: -at } : { type: "scroll", at, by: -at - 1 },
    );
    expect(lines({ events })).toEqual(expect.arrayContaining(["scroll(2,-3)", "click(3,4,-3)"]));
  });

  it("labels a record that is named after another key", () => {
    const person = (n) => ({ login: `user${n}`, karma: n * 3, joined: 2000 + n });
    const issues = range(40, (id) => ({
      id,
      author: id % 9 ? person(id) : null,
      closer: id % 4 ? [] : person(50 + id),
    }));
    expect(dense({ issues: issues.map((issue) => (issue.id > 12 ? { ...issue, closer: [] } : issue)) })).toMatch(
      /^4,author\(.*\),closer=author\(/m,
    );
  });

  it("tells shapes under one key apart by a word, not a number", () => {
    const values = range(40, (n) =>
      n % 2 ? { low: n, high: -n, step: n * 2, unit: `u${n}` } : { label: `l${n}`, rank: n, votes: -n, page: n * 3 },
    );
    const names = lines({ values }).flatMap((line) => /^@(\w+)/.exec(line)?.[1] ?? []);
    expect(names).toEqual(["label_value", "value"]);
  });

  it("states a constant once, and has a rare exception named", () => {
    const text = lines(range(20, (id) => ({ id, region: "north", state: id === 7 ? "failed" : "done" })));
    expect(text[0]).toBe("@record(id)={id,region:north,state?:done}");
    expect(text.slice(8, 11)).toEqual(["6", "7,state=failed", "8"]);
  });

  it("keeps absent, null and empty apart", () => {
    const notes = [undefined, null, "", []];
    const text = lines(JSON.parse(JSON.stringify(range(12, (id) => ({ id, size: id + 1, note: notes[id % 4] })))));
    expect(text.slice(2, 6)).toEqual(["0,1,-", "1,2,null", '2,3,""', "3,4,[]"]);
  });

  it("takes a small nested object apart", () => {
    const text = lines(range(12, (id) => ({ id, places: [{ region: { line: id * 2 } }] })));
    expect(text.slice(0, 4)).toEqual(["@record(id,line)={id,places:[{region:{line}}]}", "[12 record:", "0,0", "1,2"]);
  });

  it("indents a long nested list and puts it last by name, so that the parentheses keep the object's order", () => {
    const orders = range(20, (id) => ({
      parts: range(4, (n) => ({ sku: `s${id}${n}`, qty: id + n })),
      id,
      total: id * 7,
    }));
    expect(dense({ orders })).toContain("@order(id,total)={parts?,id,total}");
    expect(dense({ orders })).toContain("\n3,21,parts=[4 part:\n s30,3\n s31,4\n s32,5\n s33,6\n]\n4,");
  });

  it("keeps a short nested list on its row's line", () => {
    const orders = range(20, (id) => ({
      id,
      parts: range(2 + (id % 2), (n) => ({ sku: `s${id}${n}`, qty: id + n + 1 })),
    }));
    expect(lines({ orders })).toContain("2,[part(s20,3),part(s21,4)]");
  });

  it("keeps a table's shape around a stray item and an extra key", () => {
    const cut = users.toSpliced(2, 1, "… 120 more items", { ...users[2], "…": "3 more keys" });
    expect(lines(cut).slice(1, 6)).toEqual([
      "[13 record:",
      "0,user0",
      "1,user1",
      "=… 120 more items",
      "2,user2,…=3 more keys",
    ]);
  });

  const wide = (length, rest) =>
    range(length, (row) => ({ ...Object.fromEntries(range(20, (n) => [`field${n}`, row * 100 + n])), ...rest(row) }));

  it("keeps the key names of a few wide, nested records", () => {
    expect(dense(wide(3, (row) => ({ tags: range(row, String) })))).toMatch(/field18[:=]218,field19[:=]219/);
  });

  it("labels some values of a wide record where its shape saves enough to pay for that", () => {
    const text = lines(
      wide(30, (row) => ({
        url: `https://example.com/a/long/way/down/${row * 100}/view`,
        note: `${SENTENCE}. ${SENTENCE}`,
      })),
    );
    const marks = text
      .at(-2)
      .split(",")
      .map((cell) => (cell.includes("=") ? "N" : "."));
    expect(marks).toHaveLength(20);
    expect(marks.join("")).not.toContain(".".repeat(9));
  });

  it("writes a map of records as a table, by their keys", () => {
    const map = Object.fromEntries(range(20, (n) => [`name${n}`, { size: n, color: `c${n}` }]));
    expect(lines({ parts: map }).slice(0, 4)).toEqual([
      "!dense 2",
      "@part(size,color)",
      "{parts:{20 part:",
      "name0:0,c0",
    ]);
  });
});

describe("a flat table of 2,000 tokens", () => {
  const next = random(5);
  const below = (bound) => Math.floor(next() * bound);
  const CELLS = {
    digits: () => below(10),
    prices: () => below(1e5) / 100,
    bits: () => below(2),
    handles: () => `@${["ada", "bruno", "chen", "dara"][below(4)]}`,
    flags: () => next() < 0.5,
    points: () => ({ x: below(90), y: below(90) }),
  };

  it.each(Object.keys(CELLS).flatMap((kind) => [3, 13, 30, 120, 300].map((width) => [kind, width])))(
    "of %s in %i columns costs at most 1.05 of TOON",
    (kind, width) => {
      const rows = [];
      const toon = () => count(writeToon(rows, layoutOf({})));
      while (toon() < 2000)
        rows.push(
          ...range(Math.ceil(100 / width), () =>
            Object.fromEntries(range(width, (n) => [`column_${n}`, CELLS[kind]()])),
          ),
        );
      expect(count(encodeDense(rows, { count })) / toon()).toBeLessThanOrEqual(1.05);
    },
  );
});

describe("templates", () => {
  it("builds a URL from a sibling", () => {
    const text = lines(range(12, (n) => ({ number: 100 + n, url: `https://example.com/issues/${100 + n}/events` })));
    expect(text[0]).toBe("@record(number)={number,url:`https://example.com/issues/${number}/events`}");
  });

  it("states the fixed part of a column of paths once, though one is null", () => {
    const text = lines(range(12, (n) => ({ path: n === 1 ? null : `/home/build/project/source/file${n}.ts` })));
    expect(text[0]).toBe("@record(path_part)={path?:`/home/build/project/source/${path_part}.ts`}");
    expect(text.slice(2, 4)).toEqual(["file0", "-,path=null"]);
  });

  it("finds several holes, at any depth and under any key, and stays in version 1", () => {
    const url = (size, n) => `https://example.com/i?size=${size}&pid=${71 + n}&v=${(n * 7) % 9}`;
    const text = lines(range(20, (n) => ({ id: 71 + n, icons: { "20x20": url("s", n), "48x48": url("l", n) } })));
    const template = (size) => `\`https://example.com/i?size=${size}&pid=\${id}&v=\${v}\``;
    expect(text[0]).toBe(`@record(id,v)={id,icons:{20x20:${template("s")},48x48:${template("l")}}}`);
    expect(text.slice(2, 4)).toEqual(["71,0", "72,7"]);
  });

  it("gives each common form a shape, in which siblings share their hole", () => {
    const base = (n) =>
      n % 3 === 2 ? `https://git.example.org/orgs/team${n}` : `https://api.example.com/v2/users/u${n}`;
    const text = lines(range(30, (n) => ({ n, url: base(n), repos: `${base(n)}/repos`, events: `${base(n)}/events` })));
    expect(text.slice(3, 6)).toEqual(["0,u0", "1,u1", expect.stringMatching(/^=\w+\(2,team2\)$/)]);
  });

  it.each([
    ["whole", (n) => [`${138586341 + n}`, { id: 138586341 + n, name: `n${n}` }], "138586342:n1"],
    [
      "after its last slash",
      (n) => [
        `node_modules/pkg${n}`,
        { version: `1.${n}.0`, from: `https://example.com/pkg${n}/-/pkg${n}-1.${n}.0.tgz` },
      ],
      "node_modules/pkg1:1.1.0",
    ],
  ])("takes a map's key into its values, %s", (_, entry, row) => {
    expect(lines(Object.fromEntries(range(20, entry)))).toContain(row);
  });

  it("gives a shape to strings of one form, wherever they stand", () => {
    const text = lines(range(12, (n) => `https://cdn.example.com/images/icons/i${n}.png?v=7`));
    expect(text[1]).toBe('@url(a)="https://cdn.example.com/images/icons/${a}.png?v=7"');
    expect(text[2]).toMatch(/^\[url\(i0\),url\(i1\),/);
  });

  it("never makes a value from more than two fields", () => {
    const text = dense(
      range(20, (n) => ({
        a: `red${n}`,
        b: `green${n}`,
        c: `blue${n}`,
        url: `https://example.com/colors/red${n}/with/green${n}/and/blue${n}`,
      })),
    );
    expect(new Set(text.match(/\$\{\w+\}/g)).size).toBeOneOf([1, 2]);
  });

  it("states once the time of day that all dates have, and keeps each date whole", () => {
    expect(lines(range(12, (n) => ({ due: `2024-05-${10 + n}T00:00:00Z` })))).toContain("2024-05-13");
  });

  it("never takes the date off a time", () => {
    expect(lines(range(40, (n) => ({ at: `2024-05-01T08:${10 + n}:00Z` })))).toContain("2024-05-01T08:13:00Z");
  });

  it("gives two columns of the same dates one template", () => {
    const day = (n) => `2024-05-${10 + n}T00:00:00Z`;
    expect(lines(range(12, (n) => ({ n, from: day(n), to: day(n) })))).toContain("3,2024-05-13");
  });

  it("leaves the mark of a cut in its place", () => {
    const text = dense(range(12, (n) => ({ body: `${SENTENCE} ${n}… ${n + 100} more characters` })));
    expect(text).toContain("3… 103 more characters");
  });

  it("never splits a pseudonym", () => {
    const text = dense(range(12, (id) => ({ id, link: `https://example.com/people/EMAIL_${id}` })));
    for (let id = 0; id < 12; id++) expect(text).toContain(`\n${id},EMAIL_${id}\n`);
  });
});

describe("references", () => {
  it("defines a long repeated string once", () => {
    expect(lines([SENTENCE, 1, SENTENCE, SENTENCE])).toEqual([`$1=${SENTENCE}`, "[$1,1,$1,$1]"]);
  });

  it.each(["short text", "2024-05-01T10:00:00.123456+02:00", "Fri, 20 Apr 2018 11:16:53 GMT", 1.2345678901234567e100])(
    "leaves %j in place however often it repeats",
    (value) => expect(dense(range(50, () => value))).not.toContain("$"),
  );

  it("leaves short rows in place though they repeat", () => {
    const rows = range(60, (n) => ({ level: ["info", "warn", "error"][n % 3], host: `web-${n % 2}.example.com` }));
    expect(lines(rows).slice(2, 4)).toEqual(["info,web-0.example.com", "warn,web-1.example.com"]);
  });

  it("names a shape for what its keys share, where its records stand under two", () => {
    const place = (n) => ({ latitude: 10.123456 + (n % 9), longitude: 20.654321 + (n % 9) });
    const text = dense(range(40, (n) => ({ n, homePlace: place(n), workPlace: place(n + 1) })));
    expect(text).toContain("@Place(latitude,longitude)");
  });

  it("doesn't cut JSON in a string into a template and its part", () => {
    const detail = (n) => JSON.stringify({ lineNumber: n * 37, url: "https://example.com/some/long/page.html" });
    expect(dense(range(20, (n) => ({ on: n % 2 === 0, detail: detail(n) })))).not.toContain("detail_part");
  });

  it("leads from a reference straight to its value", () => {
    const value = range(5, (n) => n).reduce((inner, n) => [inner, n, inner], SENTENCE);
    const definitions = lines(value).filter((line) => line.startsWith("$"));
    expect(definitions.map((line) => line.lastIndexOf("$"))).toEqual([0]);
  });

  it("shows a row's own id in that row, though other rows refer to it", () => {
    const id = (n) => `0b5fe36ecd114b729aab1d8683a342${10 + n}`;
    expect(lines(range(20, (n) => ({ id: id(n), parent: id(n % 5) })))).toContain(`${id(1)},$2`);
  });

  it("shows a row with an id in each list that has it", () => {
    const rows = range(6, (n) => ({ id: 100 + n, title: `${n} ${SENTENCE} ${n}`, size: n }));
    const text = lines({ all: rows, open: rows.slice(1), mine: rows.slice(2) });
    expect(text.filter((line) => line.startsWith("104,"))).toHaveLength(3);
  });
});

describe("values that repeat", () => {
  const DAY = "2031-05-01T08:00:00Z";
  const visits = range(50, (id) => ({ id, kind: id < 25 ? "web" : "app", at: id < 25 ? DAY : "2031-05-02T09:30:00Z" }));

  it("are written as ^ in a table where they are long, and written out again now and then", () => {
    const rows = lines(visits).slice(3, -1);
    expect(rows.slice(0, 2)).toEqual([`0,web,${DAY}`, "1,web,^"]);
    expect(rows.flatMap((row, at) => (row.endsWith("^") ? [] : at))).toEqual([0, 11, 22, 25, 36, 47]);
  });

  it("are written out below a row of another kind, and below a row of several lines", () => {
    expect(lines(visits.toSpliced(1, 0, "other"))).toContain(`1,web,${DAY}`);
    const withLists = visits.map((visit) => ({ ...visit, users: visit.id === 3 ? users : [] }));
    expect(lines(withLists)).toContainEqual(expect.stringMatching(/^4,web,[^^]+$/));
  });

  it("need no reference where ^ gives all but the first", () => {
    expect(
      dense(
        range(40, (id) => ({
          id,
          note: `${SENTENCE} ${id >> 2}`
            .split(" ")
            .slice(id >> 3)
            .join(""),
        })),
      ),
    ).not.toContain("$1");
  });

  it("are counted in an array where they are short and many", () => {
    const rain = [0.5, ...range(40, () => 0), 2, 2, 2, ...range(9, () => null)];
    expect(lines(rain)).toEqual(["!dense 3", "[0.5,40×(0),2,2,2,9×(null)]"]);
  });
});

describe("the separator", () => {
  const linesOf = (value) => encodeDense(value, { count, legend: false }).split("\n");
  const COUNTRIES = ["Germany", "Portugal", "Kenya", "Chile", "Norway", "Vietnam", "New Zealand"];

  it.each([60, 20_000])("is a space where that joins the words' tokens, in %i rows", (length) => {
    const text = linesOf(range(length, (id) => ({ id, country: COUNTRIES[id % 7], size: id % 5 })));
    expect(text.slice(0, 2)).toEqual(["!dense 3 spaced", "@record(id country size)"]);
    expect(text.slice(8, 10)).toEqual(["5 Vietnam 0", '6 "New Zealand" 1']);
  });

  it.each([
    ["numbers", (id) => ({ id, size: id * 3 }), "5,15"],
    ["texts that would need quotes", (id) => ({ id, name: `name of ${id + 1}`, size: id * 3 }), "5,name of 6,15"],
  ])("is a comma between %s", (_, make, row) => expect(linesOf(range(60, make))).toContain(row));
});

describe("the legend", () => {
  const legendOf = (value) => encodeDense(value, { count }).split("\n")[0];

  it("explains just the features in use", () => {
    expect(legendOf({ a: 1 })).toBe("# Dense JSON.");
    expect(legendOf(users)).toBe("# Dense JSON. Values fill their @shape in order.");
    expect(legendOf(range(30, () => 0))).toBe("# Dense JSON. 3×(a) is a,a,a.");
  });

  it.each([{}, "a", { id: 1, ok: true }, users.slice(0, 2), { a: { x: 1, y: 2 }, b: { x: 3, y: 4 } }])(
    "costs a small document like %j few tokens more than JSON",
    (value) => expect(count(encodeDense(value, { count })) - count(JSON.stringify(value))).toBeLessThanOrEqual(15),
  );
});

it("refuses a value that is nested past the limit", () => {
  expect(() => dense(range(1001, (n) => n).reduce((inner) => [inner], 1))).toThrow(/1,000 levels/);
});
