import * as fc from "fast-check";
import { describe, expect, it } from "vitest";
import { engineOf } from "../../src/protect/engine.ts";
import { Column } from "../../src/protect/find/structure/columns/column.ts";
import { HideStage } from "../../src/protect/hide/hide-stage.ts";
import { KnownValues } from "../../src/protect/known/known-values.ts";
import { MarkStage } from "../../src/protect/mark/mark-stage.ts";
import { Scope } from "../../src/protect/mark/scope.ts";
import { createProtector } from "../../src/protect/protector.ts";
import { protectStages } from "../../src/protect/stages.ts";
import { gather, isUnstreamable } from "../../src/value/sink.ts";
import { clone, keysOf } from "../../src/value/value.ts";
import { objectOf, runs } from "../support/arbitraries.ts";
import { KEY } from "./samples.ts";

/** In these tables, the cells that are to be hidden start with "!". */
const rowsOf = (table) => table.split(/\s*\n\s*/).map((line) => line.split("|"));
const shown = (cell) => cell.replace(/^!/, "");
const hidden = (cell) => (cell.startsWith("!") ? "***" : cell);
const recordsOf = ([header, ...rows]) => rows.map((row) => Object.fromEntries(header.map((key, at) => [key, row[at]])));
const lines = (rows, delimiter) => rows.map((row) => `${row.join(delimiter)}\n`).join("");

const AS_DATA = {
  records: recordsOf,
  "nested records": (rows) => ({ orders: recordsOf(rows).map((record, id) => ({ id, lines: [{ entry: record }] })) }),
  "a map by ids": (rows) => Object.fromEntries(recordsOf(rows).map((record, at) => [`u${at}`, record])),
  "a map by words": (rows) => Object.fromEntries(recordsOf(rows).map((record, at) => ["k".repeat(at + 2), record])),
  "columns and rows": ([columns, ...rows]) => ({ columns, rows }),
  "wrapped rows": ([header, ...rows]) => ({
    schema: { fields: header.map((name) => ({ name })) },
    rows: rows.map((row) => ({ f: row.map((v) => ({ v })) })),
  }),
  "a list of rows": (rows) => rows,
  "JSON in a string": (rows) => ({ body: `sent ${JSON.stringify(recordsOf(rows))}` }),
  "rows in a string": (rows) => ({ body: JSON.stringify(rows) }),
};
const AS_TEXT = {
  "CSV as text": (rows) => lines(rows, ","),
  "TSV as text": (rows) => lines(rows, "\t"),
  Markdown: ([header, ...rows]) =>
    [header, header.map(() => "---"), ...rows].map((row) => `| ${row.join(" | ")} |\n`).join(""),
};

const TABLES = {
  "names in any script and case, beside an email": `name|email
    !Alice|!a@example.com
    !maria garcia|!m@example.com
    !田中太郎|!t@example.com
    !BAKER|!b@example.com`,
  "names far from their phones": `name|a|b|c|d|e|phone
    !Sarah|1|2|3|4|5|!555 0147
    !Quill Feather|1|2|3|4|5|!555 0148`,
  "names beside emails under an unknown header": `name|col2
    !王小明|!w@example.com
    !Baker|!b@example.com`,
  "names under another language's header": `nombre|edad
    !Sarah|31
    !王小明|45`,
  "names beside ages": `name|age
    !김민준|31
    !Sarah|45`,
  "first and last beside an email": `first|last|email
    !Sarah|!Connor|!s@example.com
    !Tom|!Baker|!t@example.com`,
  "first and last alone": `first|last|score
    !Sarah|!Stone|3
    !Alice|!Rice|4`,
  "a header that says nothing": `who|item
    !Maria Gonzalez|Desk Lamp
    !Alice Johnson|Wireless Mouse
    !Jennifer|Paper Towels
    !Thomas Schmidt|Coffee Grinder
    !田中太郎|Garden Hose`,
  "given names under a header that says nothing": `col3|n
    !Oliver|1
    !Priya|2
    !Emma|3
    !Carol|4
    !John|5`,
  "towns under a header that says nothing": `col3|n
    Paris|1
    Denver|2
    Lisbon|3
    Seattle|4`,
  "placeholders among people": `name|email
    !Alice|!a@example.com
    N/A|!b@example.com
    unknown|!c@example.com
    -|!d@example.com`,
  "products beside a support email": `name|support_email
    Wireless Mouse|!care@example.com
    Coffee Grinder|!care@example.com
    Paper Towels|!care@example.com`,
  "a product beside a desk's mailbox": `name|email
    Wireless Mouse|!support@example.com`,
  "a logger's name beside its users' emails": `name|email
    Checkout|!a@example.com
    Checkout|!b@example.com
    Checkout|!c@example.com
    Checkout|!d@example.com`,
  teams: `name|email
    Platform Team|!platform@example.com
    Customer Success|!success@example.com
    Billing|!billing@example.com`,
  "a person among teams": `name|email
    Platform Team|!platform@example.com
    Customer Success|!success@example.com
    Billing|!billing@example.com
    Legal Affairs|!legal@example.com
    Quality Assurance|!qa@example.com
    !Jennifer|!j@example.com`,
  packages: `name|version
    morgan|1.10.0
    left-pad|1.3.0
    express|5.1.0`,
  cars: `name|year
    chevrolet impala|1970
    ford torino|1971
    plymouth fury iii|1972
    datsun 510|1973`,
  headers: `name|value
    Accept|text/html
    Host|example.org
    Origin|null`,
  "first and last as pages": `first|last|email
    /items?page=1|/items?page=9|!a@example.com
    1|12|!b@example.com`,
};

describe.each(Object.entries({ ...AS_DATA, ...AS_TEXT }))("columns in %s", (_form, make) => {
  it.each(Object.entries(TABLES))("are judged for %s", (_name, table) => {
    const version = (change) => make(rowsOf(table).map((row) => row.map(change)));
    expect(createProtector().protect(version(shown))).toEqual(version(hidden));
  });
});

const protect = (value, options) => createProtector(options).protect(value);
const named = (names) => names.map((name) => ({ name }));

describe("a single object", () => {
  it.each(["Sarah", "sarah", "田中太郎", "Quill Feather"])("is a column of one cell: %s", (name) => {
    expect(protect({ name, email: "s@example.com" })).toEqual({ name: "***", email: "***" });
  });

  it("is judged with a long text between its members", () => {
    const bio = "la ".repeat(100_000);
    expect(protect({ name: "田中太郎", bio, email: "t@example.com" }).name).toBe("***");
  });

  it("doesn't take the verdict of a list beside it", () => {
    const things = named(["Desk Lamp", "Garden Hose"]);
    const value = { staff: { items: named(["Maria Gonzalez", "Alice Johnson"]) }, goods: { items: things } };
    expect(protect(value).goods.items).toEqual(things);
  });
});

describe("a column of people", () => {
  it("leaves its empty cells and its numbers", () => {
    const records = (name) => [name, "", null, 7].map((cell) => ({ name: cell, email: null }));
    expect(protect(records("Sarah"))).toEqual(records("***"));
  });

  it("gives a cell of another kind that kind", () => {
    const records = ["Sarah", "Alice", "bo@example.com"].map((name) => ({ name, phone: null }));
    const names = protect(records, { mode: "pseudonymize" }).map(({ name }) => name);
    expect(names).toEqual(["NAME_1", "NAME_2", "EMAIL_1"]);
  });

  it.each([{ detect: ["email"] }, { ignoreValues: ["sarah"] }, { ignorePaths: ["$[*].name"] }])(
    "stays with %j",
    (options) => {
      expect(protect([{ name: "Sarah", email: "s@example.com" }], options)).toEqual([{ name: "Sarah", email: "***" }]);
    },
  );

  it("is found whichever languages are chosen", () => {
    const record = { name: "田中太郎", email: "t@example.com" };
    expect(protect(record, { languages: ["de"] })).toEqual({ name: "***", email: "***" });
  });

  it("is found in a map in which some records are null", () => {
    const value = (name, email) => [{ p1: { name, email } }, { p1: null }];
    expect(protect(value("田中太郎", "t@example.com"))).toEqual(value("***", "***"));
  });

  it("is found among more keys than have columns", () => {
    const record = Object.fromEntries(Array.from({ length: 1500 }, (_, at) => [`k${at}`, "x"]));
    expect(protect({ ...record, name: "田中太郎", email: "t@example.com" }).name).toBe("***");
  });
});

describe("a column of things", () => {
  const STATIONS = ["Prospect Park", "Bedford Park Blvd", "Forest Park", "Canal St", "Grand Central", "Union Square"];

  it("keeps a cell that its other cells explain", () => {
    const stations = named([...STATIONS, "Morris Park"]);
    expect(protect(stations)).toEqual(stations);
  });

  it.each([
    ["Maria Gonzalez", "***"],
    ["Bench given by Maria Gonzalez", "Bench given by ***"],
  ])("is still searched for a person: %s", (name, expected) => {
    expect(protect(named([...STATIONS, name]))).toEqual(named([...STATIONS, expected]));
  });

  it("is people after all where its cells plainly are, whatever stands beside them", () => {
    const orders = (names) => names.map((name) => ({ name, sku: "A-1" }));
    const names = ["Maria Gonzalez", "Alice Johnson", "Thomas Schmidt"];
    expect(protect(orders(names))).toEqual(orders(["***", "***", "***"]));
  });
});

/** Marks and hides with small blocks. Nothing spreads, since a stream knows a value only from where it is found. */
function stageWith(next, blockWeight) {
  const engine = engineOf(createProtector());
  const keySpans = new Map();
  const options = { keySpans, blockWeight, isolatesRecords: false, isLive: () => false, staysInPlace: true };
  const hide = new HideStage(engine, next, {}, {}, keySpans);
  return new MarkStage(engine, new Scope(engine, new KnownValues(), false), hide, options);
}

function outputOf(makeStage, feed) {
  let output: unknown;
  feed(
    makeStage(
      gather("The test", (value) => {
        output = value;
      }),
    ),
  );
  return output;
}

/** Feeds a list's or a map's records in batches whose sizes repeat these. */
function feedRecords(stage, records, sizes, key) {
  const isList = Array.isArray(records);
  const members = isList ? clone(records) : keysOf(records).map((name) => [name, clone(records[name])]);
  stage.open(isList ? "array" : "object", key);
  for (let start = 0, turn = 0; start < members.length; turn++) {
    const batch = members.slice(start, start + sizes[turn % sizes.length]);
    stage.batch(isList ? batch : objectOf(batch), batch.length);
    start += batch.length;
  }
  stage.close();
}

const PEOPLE = [
  "Alice",
  "Maria Gonzalez",
  "Thomas Schmidt",
  "Jennifer",
  "Alice Johnson",
  "Sarah Miller",
  "Peter Jones",
];
const HARD_PEOPLE = ["田中太郎", "Baker", "quill feather"];
const THINGS = ["Desk Lamp", "Prospect Park", "Morris Park", "Forest Park", "left-pad", "A-17", "Garden Hose"];
const TOWNS = "Acton Camden Ealing Fulham Harrow Ilford Leyton Morden Oxford Putney Richmond Windsor York".split(" ");
const CATALOGUE = [...TOWNS.map((town) => `${town} Bridge`), "Dollis Hill", "Bethnal Green"];
const STREAMED = { inputBytes: 2 ** 30 };

describe("columns in a stream", () => {
  const stretch = fc
    .constantFrom(PEOPLE, HARD_PEOPLE, THINGS, CATALOGUE, ["", "N/A", null], [...PEOPLE, ...THINGS])
    .chain((cells) => fc.array(fc.constantFrom(...cells), { minLength: 1, maxLength: 120, size: "max" }));
  const header = fc.tuple(fc.constantFrom("name", "who", "first", "to"), fc.constantFrom("email", "age", "sku", "n"));
  const table = fc
    .tuple(header, fc.array(stretch, { minLength: 1, maxLength: 8 }))
    .map(([names, stretches]) => [names, ...stretches.flat().map((cell, at) => [cell, `v${at}`])]);
  const form = fc.constantFrom(
    recordsOf,
    (rows) => rows,
    (rows) => recordsOf(rows).map((record) => ({ lines: [record] })),
    (rows) => objectOf(recordsOf(rows).map((record, at) => [String((at * 7919) % 10_007), record])),
  );
  const sizes = fc.array(fc.integer({ min: 1, max: 300 }), { minLength: 1, maxLength: 4 });

  it("get the verdicts of the whole document, for any size of batch and of block", async () => {
    const check = (rows, make, batchSizes, blockWeight, isWrapped) => {
      const records = make(rows);
      const makeStage = (next) => stageWith(next, blockWeight);
      const whole = outputOf(makeStage, (stage) => stage.whole(clone(isWrapped ? { data: records } : records)));
      const streamed = outputOf(makeStage, (stage) => {
        if (isWrapped) stage.open("object", undefined);
        feedRecords(stage, records, batchSizes, isWrapped ? "data" : undefined);
        if (isWrapped) stage.close();
      });
      expect(streamed).toEqual(whole);
    };
    const blockWeight = fc.integer({ min: 50, max: 5000 });
    await fc.assert(fc.property(table, form, sizes, blockWeight, fc.boolean(), check), runs(150));
  });

  const filled = (count, cells) => Array.from({ length: count }, (_, at) => cells[at % cells.length]);
  const streamed = (records, size, options = STREAMED, protector = createProtector()) =>
    outputOf(
      (next) => protectStages(protector, next, options),
      (stage) => feedRecords(stage, records, [size]),
    );

  it.each([
    ["fills up", [""]],
    ["turns into people", ["Desk Lamp", "Garden Hose", "Paper Towels", "Coffee Grinder"]],
  ])("are hidden where a column %s late", (_name, early) => {
    const cells = [...filled(9000, early), ...filled(9000, PEOPLE), ...filled(9000, HARD_PEOPLE)];
    const records = cells.map((who, id) => ({ id, who }));
    const whole = protect(records);
    expect(whole.slice(0, 1000)).toEqual(records.slice(0, 1000));
    expect(new Set(whole.slice(9000).map(({ who }) => who))).toEqual(new Set(["***"]));
    expect(streamed(records, 777)).toEqual(whole);
  });

  it("keep a known name in a key hidden while its record waits behind the rules", () => {
    const padded = (next) => ({
      open: (kind, key) => next.open(kind, key),
      batch: (records, size) =>
        next.batch(
          records.map((record) => ({ ...record, pad: "x".repeat(70) })),
          size,
        ),
      close: () => next.close(),
    });
    const between = { stages: padded, rescanFor: "roles", makesKeys: false, holdsParts: false, kinds: [] };
    const surnames = Array.from(
      { length: 3000 },
      (_, at) => `Zorvath${String(at).replace(/\d/g, (digit) => "abcdefghij"[digit])}`,
    );
    const records = surnames.map((surname) => ({ surname, scores: { [surname]: 1 } }));
    expect(JSON.stringify(streamed(records, 400, { ...STREAMED, between })).includes("Zorvath")).toBe(false);
  });

  it("don't make live input wait, and count the records that came before", () => {
    const batches = [];
    const next = { open() {}, batch: (records) => batches.push(records) };
    const stage = protectStages(createProtector(), next, { isLive: () => true });
    stage.open("array", undefined);
    stage.batch([{ name: "Sarah", email: "s@example.com" }], 1);
    expect(batches).toEqual([[{ name: "***", email: "***" }]]);
    stage.batch([{ name: "田中太郎" }], 1);
    expect(batches[1]).toEqual([{ name: "***" }]);
  });

  it("are each record's own with keyed pseudonyms, so that shards agree", async () => {
    const keyed = () => createProtector({ mode: "pseudonymize", keyed: true, key: KEY });
    const check = (rows, cut) => {
      const records = recordsOf(rows.slice(0, 60));
      const shards = [records.slice(0, cut), records.slice(cut)].flatMap((shard) => streamed(shard, 7, {}, keyed()));
      expect(shards).toEqual(keyed().protect(records));
    };
    await fc.assert(fc.property(table, fc.nat(60), check), runs(40));
    expect(keyed().protect([{ name: "田中太郎", email: null }])[0].name).toMatch(/^NAME_\d{20}$/);
  });

  it("give up if a name has left before the email that shows what it is", () => {
    const stage = protectStages(
      createProtector(),
      gather("The test", () => {}),
      { maxScopeCharacters: 2 },
    );
    stage.open("object", undefined);
    stage.batch({ name: "田中太郎" }, 1);
    feedRecords(stage, [1, 2, 3, 4], [1], "visits");
    stage.batch({ email: "t@example.com" }, 1);
    expect(() => stage.close()).toThrow(expect.toSatisfy(isUnstreamable));
  });
});

it("takes a bare name beside a given name for the surname", () => {
  expect(protect([{ Name: "Sommer", Vorname: "Eva" }])).toEqual([{ Name: "***", Vorname: "***" }]);
});

it("reads a table in a text that has one odd heading", () => {
  const header = "1er contacto;Apellido;Fecha de nacimiento;Estado\n";
  expect(protect(`${header}web;Prado;1984-03-02;activo\n`)).toBe(`${header}web;***;***;activo\n`);
});

it("leaves the heading beside a label, above a table's rule", () => {
  const header = "| Surname | Status |\n| --- | --- |\n";
  expect(protect(`${header}| Okafor | sent |\n`)).toBe(`${header}| *** | sent |\n`);
});

it("leaves a column of brands that no list has", () => {
  const brands = ["Abadal", "Kaiyi", "Dallara", "Higer", "Arrinera", "Askam"].map((name) => ({ name }));
  expect(protect(brands)).toEqual(brands);
});

it("doesn't spread an ordinary word from a column that only its cells explain", () => {
  const rows = ["Maria Hill", "Alice Johnson", "Thomas Schmidt"].map((who) => ({ who, stop: "up at Hill today" }));
  expect(protect(rows)).toEqual(rows.map(({ stop }) => ({ who: "***", stop })));
});

describe("a column that a block has shown to be people", () => {
  it.each([true, false])("stays one in later blocks, whether or not a role was asked for (%s)", (asks) => {
    const records = Column.root(engineOf(createProtector()).finder.keys);
    const column = records.member("col3", "");
    records.expectCells(true);
    for (const given of ["Maria", "Simon", "Olga", "Ahmed", "Laura"])
      for (const surname of ["Okafor", "Garcia", "Novak", "Tanaka"]) column.add(`${given} ${surname}`);
    if (asks) column.roleOf("Maria Okafor", undefined);
    records.expectCells(true);
    for (let at = 0; at < 200; at++) column.add(`Garden Hose ${at}`);
    expect(column.roleOf("Garden Hose", undefined)?.kind?.name).toBe("name");
  });
});
