import * as fc from "fast-check";
import { describe, expect, it } from "vitest";
import { SAMPLE_CHARACTERS } from "../../../src/formats/csv/layout.ts";
import { CsvSurvey, readCsv } from "../../../src/formats/csv/read.ts";
import { RecordReader } from "../../../src/formats/csv/record-reader.ts";
import { RowSplitter } from "../../../src/formats/csv/rows.ts";
import { writeJson } from "../../../src/formats/json/write.ts";
import { TamisError } from "../../../src/value/errors.ts";
import { keysOf } from "../../../src/value/value.ts";
import { runs, trickyString } from "../../support/arbitraries.ts";

function read(text, format = "csv", header = true) {
  const warnings = [];
  const records = readCsv(text, { format, header, warn: (warning) => warnings.push(warning) });
  return { records, warnings, said: warnings.map(({ message }) => message).join("\n") };
}

function failure(text, format) {
  try {
    read(text, format);
  } catch (error) {
    expect(error).toBeInstanceOf(TamisError);
    return error;
  }
  throw new Error("The text was read.");
}

/** The values of the first column, beside a second that shows the separator. */
const column = (cells, separator = ";") =>
  read(["v", ...cells].map((cell) => `${cell}${separator}x`).join("\n")).records.map(({ v }) => v);

const TABLE = [
  { item: "pen", qty: 2, cost: 1.5 },
  { item: "ink", qty: 10, cost: 3 },
];
const CLEAN = "item,qty,cost\npen,2,1.5\nink,10,3\n";

describe("a table as people save it", () => {
  it.each([
    ["line feeds", CLEAN],
    ["CRLF", CLEAN.replaceAll("\n", "\r\n")],
    ["CR", CLEAN.replaceAll("\n", "\r")],
    ["CR CR LF", CLEAN.replaceAll("\n", "\r\r\n")],
    ["mixed line ends, and none at the end", "item,qty,cost\r\npen,2,1.5\nink,10,3"],
    ["semicolons and decimal commas", "item;qty;cost\npen;2;1,5\nink;10;3\n"],
    ["tabs", CLEAN.replaceAll(",", "\t")],
    ["vertical bars", CLEAN.replaceAll(",", "|")],
    ["a sep= line", `sep=~\n${CLEAN.replaceAll(",", "~")}`],
    ["a sep= line that Excel saved again", `"sep=;";;\r\n${CLEAN.replaceAll(",", ";")}`],
    ["every cell in quotes", CLEAN.replace(/[^,\n]+/g, '"$&"')],
    ["empty rows", '\n,,\nitem,qty,cost\n\npen,2,1.5\n  \nink,10,3\n"","",""\n,\n'],
    ["a separator at the end of each line", CLEAN.replaceAll("\n", ",\n")],
    ["a separator at the end of the header", CLEAN.replace("\n", ",\n")],
    ["a Markdown fence", `\`\`\`csv\n${CLEAN}\`\`\`\n`],
  ])("reads %s without a warning", (_, text) => {
    expect(read(text)).toEqual({ records: TABLE, warnings: [], said: "" });
  });

  it.each([
    ["a title", `Stock\n${CLEAN}`, /header is on line 2/],
    ["a padded title", `Stock,,\n,,\n${CLEAN}`, /header is on line 3/],
    ["a title with a comma", `Stock, March\n\n${CLEAN.replaceAll(",", ";")}`, /header is on line 3/],
    ["export notes", `Exported by,Ann\nDay,2024-03-04\nShop,4\n\n${CLEAN}`, /3 rows above/],
    ["padded export notes", `Exported by,Ann,\n,,\n${CLEAN}`, /header is on line 3/],
    ["comments", `# one, two, three, four\n# five\n${CLEAN}`, /^2 lines that start with # are skipped/],
    ["empty cells between records", CLEAN.replace("ink", ",,\n\nink"), /only empty cells/],
    ["quoted empty cells between records", CLEAN.replace("ink", '"","",""\nink'), /only empty cells/],
    ["spaces around cells", 'item , qty, cost\n "pen" , 2, 1.5\nink, 10, 3', /Spaces around/],
    ["a separator at the end of each row", "item,qty,cost\npen,2,1.5,\nink,10,3,\n", /ends in a separator/],
  ])("reads %s, and says so", (_, text, warning) => {
    const { records, said } = read(text);
    expect(records).toEqual(TABLE);
    expect(said).toMatch(warning);
  });

  it.each([
    ["a header alone", "a,b\n", []],
    ["one column", "a\nx;y\nz\nw\n", [{ a: "x;y" }, { a: "z" }, { a: "w" }]],
    ["a quoted empty cell in one column", 'a\nx\n""\n\n""', [{ a: "x" }, { a: "" }, { a: "" }]],
    ["a quoted empty cell among numbers", 'a\n""\n1\n', [{ a: null }, { a: 1 }]],
    ["a quoted empty line in two columns", '""\na,b\n""\nx,y', [{ a: "x", b: "y" }]],
    ["one column of decimal commas", "a\n9,5\n12\n", [{ a: 9.5 }, { a: 12 }]],
    ["years as names below a title", "Sales,,\nland,2020,2021\nPeru,1,2", [{ land: "Peru", 2020: 1, 2021: 2 }]],
    [
      "an unnamed index",
      ",v\na,x\nb,1",
      [
        { column1: "a", v: "x" },
        { column1: "b", v: "1" },
      ],
    ],
    [
      "an unnamed last column",
      "a,\nx,y\nz,w",
      [
        { a: "x", column2: "y" },
        { a: "z", column2: "w" },
      ],
    ],
    ["commas in every cell between semicolons", "a;b\n1,5;2,5\n", [{ a: 1.5, b: 2.5 }]],
    ["a semicolon in the header", 'a,b;c\n"x;y",1\n', [{ a: "x;y", "b;c": 1 }]],
    ["quoted breaks, quotes and spaces", 'a,b\n"x\r\ny"," ""z"" "', [{ a: "x\r\ny", b: ' "z" ' }]],
    ["inch marks", 'a,b\n5" nail,"x,y"', [{ a: '5" nail', b: "x,y" }]],
    ["a quoted word that starts a cell", 'a,b\n"Big" Joe,1', [{ a: '"Big" Joe', b: 1 }]],
    ["half a character", 'a,b\n"\ud800 %0041",1', [{ a: "\ud800 %0041", b: 1 }]],
  ])("reads %s", (_, text, records) => expect(read(text).records).toEqual(records));

  it("loses no column to a repeated or blank header", () => {
    const { records, said } = read("a,a,a_2,,column4,__proto__,7\n1,2,3,4,5,6,7");
    expect(writeJson(records)).toBe('[{"a":1,"a_3":2,"a_2":3,"column4_2":4,"column4":5,"__proto__":6,"7":7}]');
    expect(said).toMatch(/columns 2 "a", 4/);
  });

  it.each([
    ["a missing header", "1,2\n3,4", /looks like data/],
    ["a total", "a,b\nx,1\nTotal,1", /total/],
    ["two separators that fit", "a;b,c\nx;y,z", /semicolon, but a comma/],
    ["a stray word among numbers", "a,b\nx,1\ny,n/a\nz,2", /text in column 2/],
  ])("warns of %s", (_, text, warning) => expect(read(text).said).toMatch(warning));
});

describe("TSV", () => {
  it("takes quotes that don't enclose a cell as text", () => {
    const { records } = read('a\tb\n"open\t1\nsays "hi", twice\t2\n"x\ty"\t3', "tsv");
    expect(records.map(({ a }) => a)).toEqual(['"open', 'says "hi", twice', "x\ty"]);
  });

  it("warns where two loose quotes may have joined rows", () => {
    expect(read('a\tb\n1\t"x\n2\t5"\n', "tsv").said).toMatch(/rows have been joined/);
  });

  it("keeps empty cells at both ends of a row", () => {
    expect(read('a\tb\tc\n\t"x"\t\n', "tsv").records).toEqual([{ a: "", b: "x", c: "" }]);
  });

  it("reads commas under the wrong extension, and says so", () => {
    expect(read(CLEAN, "tsv")).toMatchObject({ records: TABLE, said: expect.stringMatching(/no tab/) });
  });
});

describe("column types", () => {
  it.each([
    [
      ["1", "", "-0", "2.50", ".5", "1e3", "1.2E+01", "−4"],
      [1, null, -0, 2.5, 0.5, 1000, 12, -4],
    ],
    [
      ["1.234,5", "2.000", "0,125", "1\u00a0000,25"],
      [1234.5, 2000, 0.125, 1000.25],
    ],
    [
      ["1,234.5", "2,000", "1'000.5"],
      [1234.5, 2000, 1000.5],
    ],
    [
      ["TRUE", "false", ""],
      [true, false, null],
    ],
  ])("reads %j as %j", (cells, values) => expect(column(cells)).toEqual(values));

  it.each([
    [["01234", "20500", ""]],
    [["+12025550147", "12"]],
    [["2024-03-04", "04.03.2024", "3/4/24"]],
    [["12E3", "14E5"]],
    [["1.5", "2,5"]],
    [["1,234", "5"]],
    [["1.234", "5"]],
    [["1", "true"]],
    [["1", "NaN"]],
  ])("keeps %j as text", (cells) => expect(column(cells)).toEqual(cells));

  it("keeps every digit", () => {
    expect(writeJson(column(["12345678901234567890", "0,10000000000000000001"]))).toBe(
      "[12345678901234567890,0.10000000000000000001]",
    );
  });

  it("takes a point for the decimal mark between commas", () => expect(column(["1.234"], ",")).toEqual([1.234]));

  it("warns of numbers that can be read in two ways", () => {
    expect(read("a;b\n1,234;x").said).toMatch(/column 1 "a": .* two ways/);
  });

  it("learns the decimal mark from other columns, but keeps phone numbers and addresses", () => {
    const text = "a;b;c;tel;ip\n1.234;0,5;1 200;612 345 678;10.100.200.250\n5;1;7;698 765 432;192.168.100.200";
    expect(read(text).records[0]).toEqual({ a: 1234, b: 0.5, c: 1200, tel: "612 345 678", ip: "10.100.200.250" });
  });

  it("keeps version 3.10 apart from 3.1", () => {
    expect(read("version\n3.10\n3.1").records).toEqual([{ version: "3.10" }, { version: "3.1" }]);
  });
});

describe("codes", () => {
  const readColumn = (name, cells) => {
    const { records, said } = read([name, ...cells].map((cell, row) => `"${cell}",r${row}`).join("\n"));
    return { values: records.map((record) => record[name]), said };
  };

  it.each([
    ["section", ["1.1", "1.10"], /^$/],
    ["Python", ["3.10", "3.11"], /^$/],
    ["taxCode", ["4.50"], /^$/],
    ["member_ids", ["101,102", "7"], /^$/],
    ["userIDs", ["1,2", "3,4"], /^$/],
    ["commit", ["5e7", "1234567"], /^$/],
    ["part", ["1.1", "2.3", "1.10"], /column 1 "part", where they look like codes/],
    ["part", ["2.9", "2.10"], /look like codes/],
    ["diagnosis", ["250.01", "250.1", "250.10"], /look like codes/],
    ["open", ["80,443", "25,465,587", "22"], /column 1 "open": each may be a list/],
    ["rooms", ["101,102", "103,104,105", "106"], /column 1 "rooms": each may be a list/],
  ])("keeps %s %j as typed", (name, cells, warning) => {
    expect(readColumn(name, cells)).toEqual({ values: cells, said: expect.stringMatching(warning) });
  });

  it.each([
    ["price", ["4.5", "4.50", "4.9", "4.10"], [4.5, 4.5, 4.9, 4.1]],
    ["section_total", ["1.1", "1.10"], [1.1, 1.1]],
    ["March", ["4.50", "3.20", "12"], [4.5, 3.2, 12]],
    ["March", ["4.50", "3.2", "1.05"], [4.5, 3.2, 1.05]],
    ["March", ["4.50", "4.5", "-1.25"], [4.5, 4.5, -1.25]],
    ["March", ["1.0", "1", "2.5"], [1, 1, 2.5]],
    ["March", ["1,234,567", "101,002"], [1234567, 101002]],
    ["March", ["25,465,587", "80,443.5"], [25465587, 80443.5]],
    ["views", ["25,465,587", "80,443"], [25465587, 80443]],
    ["population", ["101,102", "103,104,105"], [101102, 103104105]],
    ["id", ["1", "2.0"], [1, 2]],
  ])("reads %s %j as numbers, without a warning", (name, cells, values) => {
    expect(readColumn(name, cells)).toEqual({ values, said: "" });
  });

  it("names a column that may hold either", () => {
    const said = expect.stringMatching(/as numbers .* column 1 "part"/);
    expect(readColumn("part", ["1.10", "2.5"])).toEqual({ values: [1.1, 2.5], said });
  });

  it("takes no list for a number because another column has prices", () => {
    expect(read('rooms,price\n"101,102",4.50').records).toEqual([{ rooms: "101,102", price: 4.5 }]);
  });

  it("warns of what may be a list where another column shows decimal commas", () => {
    expect(read("open;price\n80,443;4,5\n22;3").said).toMatch(/^The commas within column 1 "open" are read as decimal/);
  });

  it("takes no thousands for decimals that merge", () => expect(column(["1.100", "1,1"])).toEqual([1100, 1.1]));

  it("quotes no header that looks like data", () => {
    expect(read("a,x@example.com\np,1.10\nq,2.5").said).toMatch(/in column 2\./);
  });
});

describe("the first row", () => {
  it("below a title may be a record", () => {
    expect(read("Guests\n\nann@example.com,Ann\nbo@example.com,Bo").records).toHaveLength(2);
  });

  it.each([
    "ann@example.com,Ann\nbo@example.com,Bo",
    "ann@example.com\nbo@example.com",
    "1999,ann@example.com,phone\n2500,bo@example.com,fax",
    "Ann,34\nBo,41",
    "5.1,3.5,4.4,setosa\n4.9,3.0,1.4,setosa",
    "2024-03-04,opened\n2024-03-05,closed",
    "Ann,1984,true\nBo,1990,false",
    "Ann,AB-1042,Oslo\nBo,CD-2210,Rome",
  ])("of %j is a record", (text) => {
    const { records, said } = read(text);
    expect(records.map((record) => keysOf(record)[0])).toEqual(["column1", "column1"]);
    expect(said).toMatch(/^The first row .* is a record[^\n]*$/);
  });

  it.each([
    ["land,2020,2021\nPeru,1999,5\nChad,7,6", /^$/],
    ["shop,2024-01,2024-02\nNorth,1,2", /^$/],
    ["given,family\nAnn,Lee\ngiven,family", /^$/],
    ["shop,1,2,3\nNorth,7,4,5", /looks like data/],
    [",0,1,5,2\n0,7,4,5,1", /looks like data/],
    ["0,1,2,kind\n1.5,2.5,0.5,a", /looks like data/],
    ["name,5\nAnn,7", /looks like data/],
    ["Ann,Paris\nBo,Paris", /looks like data/],
    ["Ann,5550147,Oslo\nBo,n/a,Rome", /looks like data/],
    ["Ann,Bo\nBo,Cy", /looks like data.*--no-header/],
    ["red\nblue\nred", /looks like data/],
    ["Ann,phone\nBo,fax\nCy,phone", /looks like data/],
    [`Ann,Paris\n${"Bo,Rome\n".repeat(200)}Cy,Paris`, /looks like data/],
    ["team,Q1\nNorth,B2", /^$/],
    ["team,2020\nNorth,won", /^$/],
  ])("of %j is the header", (text, warning) => {
    const { records, said } = read(text);
    expect(records).toHaveLength(text.split("\n").length - 1);
    expect(said).toMatch(warning);
  });
});

describe("a table that is said to have no header", () => {
  it.each([
    ["Ann,Paris\nBo,Rome", "Ann", /^$/],
    ["Ann,,\n\nBo,Rome,x\nCy,Oslo,y", "Ann", /^$/],
    ["Guests\nAnn,Paris\nBo,Rome", "Ann", /^The table starts on line 2/],
    ["# from: the door, Monday\nAnn,Paris\nBo,Rome", "Ann", /^A line that starts with #/],
  ])("%j starts with the record of %s", (text, first, warning) => {
    const { records, said } = read(text, "csv", false);
    expect([records[0].column1, said]).toEqual([first, expect.stringMatching(warning)]);
  });
});

describe("comments", () => {
  const LOGINS = "who,password\nann,abc\nbo,def\n";

  it.each([
    ["a label", `# source: meter 7, hourly\n${LOGINS}`, 1],
    ["a sentence", `#exported by ann,bo\n${LOGINS}`, 1],
    ["two words", `# staff, March\n${LOGINS}`, 1],
    ["several widths", `## a, b, c\n# one, two\n#\n#three\n${LOGINS}`, 4],
    ["a padded one", `# staff,\n${LOGINS}`, 1],
    ["commas above semicolons", `# a, b\n# c, d\n# e, f\n# g, h\n${LOGINS.replaceAll(",", ";")}`, 4],
    ["hundreds", "# a note, and more\n".repeat(300) + LOGINS, 300],
    ["one below the header", LOGINS.replace("ann", "#units\nann"), 1],
    ["some between and after rows", `${LOGINS.replace("bo", "# a, b, c\nbo")}# end\n# of\n# it\n# all`, 5],
  ])("skips %s, with a count", (_, text, count) => {
    const { records, said } = read(text);
    expect(records).toEqual(read(LOGINS).records);
    expect(said).toMatch(count === 1 ? /^A line that starts with #[^\n]*$/ : new RegExp(`^${count} lines[^\n]*$`));
  });

  it.each([
    "#,name\n1,Ann\n2,Bo",
    "#,title\n#101,Login fails\n#102,Slow",
    "#,name\n1,Ann,\n2,Bo,",
    "#id,city\nann,Paris\nbo,Rome",
    "# of items,kind\nfew,pen\nmany,ink",
    "# x, y\n1,2\n3,4",
    "# name, city\nAnn,Paris\nBo,Rome",
    "colour,name\n#fff,white\n#000,black",
    "tag\n#summer\n# winter",
    '"# a: b",c\nd,e\nf,g',
  ])("takes no line of %j for one", (text) => {
    const { records, said } = read(text);
    expect(records).toHaveLength(2);
    expect(said).not.toMatch(/skipped/);
  });

  it("skips one above a header that starts with # too", () => {
    expect(read("# made by a script, twice\n# x,y\n1,2").records).toEqual([{ "# x": 1, y: 2 }]);
  });

  it("warns of one that is as wide as a record, and keeps it", () => {
    const { records, said } = read("a,b\nx,y\n# so,on");
    expect([records.length, said]).toEqual([2, expect.stringMatching(/starts like a comment/)]);
  });

  it.each(["id,title\n7,a\n8,b\n#101,c,d\n9,e", "colour,name\n#fff,white\n#abc\nred,red\nblue,blue"])(
    "refuses the broken record in %j",
    (text) => expect(failure(text).message).toMatch(/but the header has 2/),
  );
});

describe("errors", () => {
  it.each([
    ["a wide row", "a,b\n1,2\nprivate,x,y\n", 3, 10, /3 cells, but the header has 2\. Quote/],
    ["a narrow row", "a,b,c\n1,2,3\nprivate\n", 3, 8, /1 cell, but the header has 3/],
    ["a row after a quoted break", 'a,b\r\n"x\r\n\r\ny",2\r\n\r\nprivate\r\n1,2', 6, 8, /1 cell/],
    ["a header that is too short", "a,b\nprivate,y,z\nu,v,w\n", 2, 10, /3 cells/],
    ["a shifted row with an empty end", "a,b\nx,1\nprivate,y,\n", 3, 10, /3 cells/],
    ["one column that lacks its quotes", "name\nprivate, Ann\nLee, Bo\n", 2, 8, /2 cells/],
    ["an open quote", 'a,b\n1,"private, and\n2,3\n', 2, 3, /never closed/],
    ["a quote that a later row closes", 'a,b\n1,"private\n2,"x"\n', 3, 3, /Text follows/],
    ["an HTML page", "\n<!DOCTYPE html>\n<p>private", 2, 1, /HTML/],
    ["JSON", '[{"private":1,"b":2}]', 1, 1, /JSON/],
  ])("points at %s, and quotes no cell", (_, text, line, column, message) => {
    const error = failure(text);
    expect(error).toMatchObject({ code: "input", line, column, message: expect.stringMatching(message) });
    expect(error.excerpt.text).not.toBe("");
    expect(error.message).not.toContain("private");
  });

  it.each(["", " \n\n", ",,\n"])("calls %j empty", (text) => expect(failure(text).message).toMatch(/empty/));
});

describe("any table", () => {
  const quote = (cell) => `"${cell.replaceAll('"', '""')}"`;

  it("comes back as it was written", async () => {
    const tables = fc.array(fc.tuple(trickyString, trickyString), { maxLength: 6 });
    const marks = [fc.constantFrom(",", ";", "\t", "|"), fc.constantFrom("\n", "\r\n", "\r")];
    await fc.assert(
      fc.property(tables, ...marks, fc.boolean(), (cells, separator, lineEnd, quotesAll) => {
        const rows = [["x", "y"], ...cells].map(([a, b]) => ({ a, id: "k", b }));
        const write = (cell) =>
          quotesAll || /^\s|\s$|["\r\n]/.test(cell) || cell.includes(separator) ? quote(cell) : cell;
        const lines = [["a", "id", "b"], ...rows.map(Object.values)].map((row) => row.map(write).join(separator));
        expect(read(lines.join(lineEnd)).records).toEqual(rows);
      }),
      runs(500),
    );
  });

  it("may have 10,000 columns of one name", () => {
    const [record] = read(`${"a,".repeat(9999)}a\n${"1,".repeat(9999)}2`).records;
    expect(keysOf(record)).toHaveLength(10_000);
    expect(record.a_10000).toBe(2);
  });

  it("may have a cell that is longer than the sample", () => {
    const long = "x;\n".repeat(SAMPLE_CHARACTERS / 2);
    expect(read(`a,b\n"${long}",1`).records).toEqual([{ a: long, b: 1 }]);
  });
});

describe("a table in two passes", () => {
  it("lets a cell far past the sample decide its column's type", () => {
    const { records } = read(`zip,note\n${`20500,${"x".repeat(200)}\n`.repeat(6000)}01234,y`);
    expect([records.length, records[0].zip, records[6000].zip]).toEqual([6001, "20500", "01234"]);
  });

  it("doesn't wait for ever for a TSV quote to close", () => {
    const splitter = new RowSplitter("\t");
    splitter.feed(`"open\t1\n${"x".repeat(1 << 24)}`);
    expect(splitter.take(false)).toMatchObject([{ cells: ['"open', "1"] }]);
  });

  it("gives records before the input ends", () => {
    const survey = new CsvSurvey({ format: "csv", warn() {} });
    survey.push(CLEAN);
    const records = [];
    const sink = { open() {}, batch: (members) => records.push(...members) };
    new RecordReader(survey.end(), sink, {}).push(CLEAN.slice(0, -2));
    expect(records).toEqual([TABLE[0]]);
  });
});
