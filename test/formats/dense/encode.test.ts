// biome-ignore-all lint/suspicious/noTemplateCurlyInString: dense has templates of its own
import { describe, expect, it } from "vitest";
import { encodeDense } from "../../../src/formats/dense/encode.ts";
import { loadCounter } from "../../../src/tokens/count.ts";

const count = await loadCounter();
const dense = (value) => encodeDense(value, { count, legend: false });
const lines = (value) => dense(value).split("\n");
const range = (length, make) => Array.from({ length }, (_, index) => make(index));
const users = range(12, (id) => ({ id, name: `user${id}` }));
const SENTENCE = "The quick brown fox jumps over the lazy dog again and again";

describe("values", () => {
  it.each(["plain words", "2024-05-01T10:00:00Z", "https://example.com/a", "10.0.0.1", "a-b"])(
    "leaves %j bare",
    (text) => expect(dense([text])).toBe(`[${text}]`),
  );

  it.each(["", "-", "true", "True", "NULL", "12", "007", "1e5", " a", "a,b", "a=b", "f(x)", "$1", "@s", "# a", "a\nb"])(
    "quotes %j, which could be taken for something else",
    (text) => expect(dense(text)).toBe(JSON.stringify(text)),
  );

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
    const events = range(20, (at) => (at % 2 ? { type: "click", at, x: at, y: -at } : { type: "scroll", at, by: at }));
    expect(lines({ events })).toEqual(expect.arrayContaining(["scroll(2,2)", "click(3,3,-3)"]));
  });

  it("labels a record that is named after another key", () => {
    const person = (n) => Object.fromEntries([..."abcdefghi"].map((key, index) => [`${key}_field`, n * 10 + index]));
    const issues = range(20, (id) => ({ id, author: person(id), closer: id < 8 ? person(50 + id) : [] }));
    expect(dense({ issues })).toMatch(/^0,author\(.*\),closer=author\(/m);
  });

  it("states a constant once, and has a rare exception named", () => {
    const text = lines(range(20, (id) => ({ id, region: "north", state: id === 7 ? "failed" : "done" })));
    expect(text[0]).toBe("@record(id)={id,region:north,state?:done}");
    expect(text.slice(8, 11)).toEqual(["6", "7,state=failed", "8"]);
  });

  it("keeps absent, null and empty apart", () => {
    const notes = [undefined, null, "", []];
    const text = lines(JSON.parse(JSON.stringify(range(12, (id) => ({ id, size: id, note: notes[id % 4] })))));
    expect(text.slice(2, 6)).toEqual(["0,0,-", "1,1,null", '2,2,""', "3,3,[]"]);
  });

  it("takes a small nested object apart", () => {
    const text = lines(range(12, (id) => ({ id, places: [{ region: { line: id * 2 } }] })));
    expect(text.slice(0, 4)).toEqual(["@record(id,line)={id,places:[{region:{line}}]}", "[12 record:", "0,0", "1,2"]);
  });

  it("indents a nested list, ends it on a line of its own, and puts it after the record's other values", () => {
    const orders = range(8, (id) => ({ parts: range(2, (n) => ({ sku: `s${id}${n}`, qty: id + n })), id }));
    expect(dense({ orders })).toContain("\n3,[2 part:\n s30,3\n s31,4\n]\n4,");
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

  const wide = (length) => range(length, (row) => Object.fromEntries(range(20, (n) => [`field${n}`, row * 100 + n])));

  it("keeps the key names of a few wide records", () => {
    expect(dense(wide(3))).toMatch(/field18[:=]218,field19[:=]219/);
  });

  it("never makes a reader count far along a wide record", () => {
    const marks = lines(wide(30))[2]
      .split(",")
      .map((cell) => (cell.includes("=") ? "N" : "."));
    expect(marks).toHaveLength(20);
    expect(marks.join("")).not.toContain(".....");
  });
});

describe("templates", () => {
  it("builds a URL from a sibling", () => {
    const text = lines(range(12, (n) => ({ number: 100 + n, url: `https://example.com/issues/${100 + n}/events` })));
    expect(text[0]).toBe("@record(number)={number,url:`https://example.com/issues/${number}/events`}");
  });

  it("states the fixed part of a column of paths once, though one is null", () => {
    const text = lines(range(12, (n) => ({ path: n === 1 ? null : `/home/build/project/source/file${n}.ts` })));
    expect(text[0]).toBe("@record(path_part)={path?:`/home/build/project/source/${path_part}`}");
    expect(text.slice(2, 4)).toEqual(["file0.ts", "-,path=null"]);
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

  it("puts no value more than two references away", () => {
    const value = range(5, (n) => n).reduce((inner, n) => [inner, n, inner], SENTENCE);
    const definitions = lines(value).filter((line) => line.startsWith("$"));
    expect(definitions.map((line) => line.lastIndexOf("$") > 0)).toEqual([true, false]);
  });
});

describe("the legend", () => {
  const legendOf = (value) => encodeDense(value, { count }).split("\n")[0];

  it("explains just the features in use", () => {
    expect(legendOf({ a: 1 })).toBe("# Dense JSON.");
    expect(legendOf(range(30, () => SENTENCE))).toBe("# Dense JSON. $1 stands for the value defined at $1=.");
  });

  it.each([{}, "a", { id: 1, ok: true }, users.slice(0, 2), { a: { x: 1, y: 2 }, b: { x: 3, y: 4 } }])(
    "costs a small document like %j few tokens more than JSON",
    (value) => expect(count(encodeDense(value, { count })) - count(JSON.stringify(value))).toBeLessThanOrEqual(15),
  );
});

it("refuses a value that is nested past the limit", () => {
  expect(() => dense(range(1001, (n) => n).reduce((inner) => [inner], 1))).toThrow(/1,000 levels/);
});
