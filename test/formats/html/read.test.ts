import * as fc from "fast-check";
import { describe, expect, it } from "vitest";
import { prepare } from "../../../src/pipeline/prepare.ts";
import { createProtector } from "../../../src/protect/protector.ts";
import { runs } from "../../support/arbitraries.ts";

const read = async (html, options) => (await prepare(html, { from: "html", ...options })).text.trimEnd();
const masked = (html) => read(html, { protector: createProtector() });
const warningsOf = async (html) =>
  (await prepare(html, { from: "html" })).report.warnings.map(({ message }) => message);
const table = (...rows) => `<table>${rows.map((row) => `<tr>${row}`).join("")}</table>`;

describe("text", () => {
  it.each([
    [
      "a title and headings",
      "<title>Help</title><h2>Big\n <i>news</i></h2><p>One.<p>Two.",
      "# Help\n\n## Big news\n\nOne.\n\nTwo.",
    ],
    ["a title that the page repeats", "<title>Help</title><h1>Help</h1>", "# Help"],
    ["no script, style or comment", "<style>p{}</style><script>a('<p>b')</script><!-- c -->d", "d"],
    ["entities", "a &lt; b&nbsp;&amp;&#x20AC;5 co&shy;op", "a < b &€5 coop"],
    ["no escapes", "a_b * [c] \\ #d", "a_b * [c] \\ #d"],
    ["lines", "<div>Ann</div><div>1 Elm St<br>Bonn</div><div><br></div><div>Bye</div>", "Ann\n1 Elm St\nBonn\n\nBye"],
    [
      "lists",
      "<ol start=9><li>a<ul><li>b<br>c</ul><li><p>d<p>e</ol><ol type=a><li value=2>f</ol>",
      "9. a\n   - b\n     c\n10. d\n    e\nb. f",
    ],
    ["quotations", "a<blockquote>b<blockquote>c</blockquote></blockquote>", "a\n\n> b\n\n> > c"],
    ["code", "<pre>\n a  <b>b</b>\n\n```</pre>", "````\n a  b\n\n```\n````"],
    ["what changes a number", "10<sup>2</sup>, 1<sup>st</sup>, <s>$10</s>$5", "10^2, 1st, ~~$10~~$5"],
    ["definitions", "<dl><dt>Size<dd>5<dt>Kind:<dd><p>Red</dl>", "Size: 5\nKind: Red"],
    ["a name with its reading", "<ruby>山<rt>やま</rt>田<rt>だ</rt></ruby>", "山田"],
    ["XHTML", '<?xml version="1.0"?><html><script src="a"/><p>b</p></html>', "b"],
    ["a link", '<a href="https://a.test/b">the docs </a>help', "[the docs](https://a.test/b) help"],
    ["links side by side", "<a href=/>Home</a><a href=/a>About</a>", "[Home](/) [About](/a)"],
    ["a link round blocks", "<a href=/a><h3>b</h3><p>c</p></a>", "### [b](/a)\n\nc"],
    [
      "links that add nothing",
      '<a href="https://www.a.test/">a.test</a> <a href=#b>b</a> <a href=javascript:c()>c</a>',
      "a.test b c",
    ],
    ["a mail link", '<a href="mailto:ann%40a.test">Ann</a>', "[Ann](mailto:ann@a.test)"],
    ["a link on a part of a word", "mail a_<a href=/x>b@a</a>.test.", "mail [a_b@a.test](/x)."],
    [
      "a form",
      "<label>Key * <input value=a></label><input name=tel value=1><input type=checkbox checked>Yes<select name=c><option>A<option selected>B</select>",
      "Key: a\ntel: 1\n[x] Yes\nc: B",
    ],
  ])("writes %s", async (_, html, markdown) => expect(await read(html)).toBe(markdown));

  it("counts what it leaves out", async () => {
    const html =
      '<img src="data:image/png;base64,AAAA" alt=Cat><svg><text>x</text></svg><p hidden>x</p><p style="display: none">x</p>' +
      '<iframe src=/a></iframe><a href="data:text/plain,x">file</a><input type=password value=x>';
    expect(await read(html)).toBe("Cat file");
    expect(await warningsOf(html)).toEqual([
      "Left out: 2 images, 2 hidden elements, 2 embedded objects, 1 hidden field.",
    ]);
  });

  it("says that a page has no text", async () => {
    expect(await warningsOf("<script>start()</script>")).toEqual([expect.stringContaining("no text")]);
  });

  it.each([
    ["<meta charset=koi8-r>", [0xc4, 0xc1], "да"],
    ['<meta http-equiv=Content-Type content="text/html; charset=shift_jis">', [0x93, 0xfa], "日"],
    ["<!-- <meta charset=koi8-r> -->", [0xc3, 0xa9], "é"],
    ['<?xml version="1.0" encoding="iso-8859-2"?>', [0xb1], "ą"],
  ])("decodes bytes after %s", async (head, bytes, text) => {
    expect(await read(Uint8Array.from([...new TextEncoder().encode(head), ...bytes]))).toBe(text);
  });
});

describe("tables", () => {
  it.each([
    [
      "bars and lines in cells",
      table("<th>a<th>b<th>c", "<td>x|y<td><td>1<br>2"),
      "| a | b | c |\n|-|-|-|\n| x\\|y | | 1, 2 |",
    ],
    [
      "merged cells",
      table("<th rowspan=2>Id<th colspan=2>Login", "<th>User<th>Host", "<td rowspan=2>1<td colspan=2>a", "<td>b<td>c"),
      "| Id | Login User | Login Host |\n|--|--|--|\n| 1 | a | |\n| 1 | b | c |",
    ],
    ["a title row", table("<td colspan=2>Staff", "<th>a<th>b", "<td>1<td>2"), "Staff\n\n| a | b |\n|--|--|\n| 1 | 2 |"],
    ["labels in the rows", table("<th>Size<td>5", "<td><b>Kind:</b><td>Red"), "Size: 5\nKind: Red"],
    ["a form's pairs", table("<td>A:<td>1<td>B:<td>2", "<td>C:<td>3<td>D:<td>"), "A: 1\nB: 2\nC: 3\nD:"],
    [
      "a mail's layout",
      table(`<td>&nbsp;<td>${table("<td><h1>Hi</h1>Thanks.", `<td>${table("<td>a<td><td>b", "<td>1<td><td>2")}`)}`),
      "# Hi\n\nThanks.\n\n| a | b |\n|-|-|\n| 1 | 2 |",
    ],
    [
      "a table in a record",
      table("<th>a<th>b", `<td>1<td>${table("<th>c<th>d", "<td>2<td>3")}`),
      "| a | b |\n|--|--|\n| 1 | (Inner table 1) |\n\nInner table 1\n\n| c | d |\n|--|--|\n| 2 | 3 |",
    ],
    [
      "spans past all bounds",
      table("<td>a<td>b", "<td rowspan=99999999999 colspan=99999999999>1"),
      "| a | b |\n|-|-|\n| 1 | |",
    ],
  ])("writes %s", async (_, html, markdown) => expect(await read(html)).toBe(markdown));

  it.each([
    ["under a plain header", table("<td>Id<td>Password", "<td>1<td>sunshine")],
    [
      "under a header with a link and a note",
      table("<th>Id<th><a href=/s>Password</a><sup>1</sup>", "<td>1<td>sunshine"),
    ],
    ["beside a merged cell", table("<th>Id<th>Host<th>Password", "<td rowspan=2>1<td>a<td>", "<td>b<td>sunshine")],
    ["after a cell with a bar and lines", table("<th>Note<th>Password", "<td>a|b│c<br>d<td>sunshine")],
    ["under a title", table("<td>Staff<td>", "<td>Id<td>Password", "<td>1<td>sunshine")],
    ["under a year", table("<th colspan=2>2024", "<th>Id<th>Password", "<td>1<td>sunshine")],
    ["under a second header", table("<th>a<th>b", "<td>1<td>2", "<th>Id<th>Password", "<td>1<td>sunshine")],
    ["after a bold record", table("<th>Host<th>Password", "<td><b>a</b><td><b>rainy</b>", "<td>b<td>sunshine")],
    ["beside its label", table("<th>Password<td>sunshine", "<th>Room<td>Blue")],
    ["in a field", "<label for=p>Password</label><div><input id=p name=f1 value=sunshine></div>"],
  ])("lets protection find a password %s", async (_, html) => {
    expect(await read(html)).toContain("sunshine");
    expect(await masked(html)).not.toMatch(/sunshine|rainy/);
  });
});

it("hides a value however tags and entities part it", async () => {
  const values = fc.constantFrom("ann_b@example.com", "DE89 3704 0044 0532 0130 00", "+49 30 901820");
  const wrappers = fc.constantFrom(
    "$",
    "<b>$</b>",
    "<span class=a>$</span>",
    "$<wbr>",
    "$&shy;",
    "$<!-- -->",
    "<a href=/x>$</a>",
  );
  await fc.assert(
    fc.asyncProperty(values, fc.nat(), fc.nat(), wrappers, async (value, one, other, wrapper) => {
      const [start, end] = [one % value.length, other % value.length].sort((a, b) => a - b);
      const middle = value.slice(start, end).replace("@", "&#64;");
      const html = `<p>see ${value.slice(0, start)}${wrapper.replace("$", () => middle)}${value.slice(end)} now`;
      expect(await masked(html)).toMatch(/^see (?:\*\*\*|\[\*\*\*\]\(\/x\)) now$/);
    }),
    runs(150),
  );
});

describe("limits", () => {
  it("reads thousands of unclosed tags, and tables nested up to the limit", async () => {
    expect(await read(`${"<font><blockquote>".repeat(20_000)}a`)).toBe(`${"> ".repeat(10)}a`);
    expect(await read(`${"<table><tr><td>".repeat(1000)}a`)).toBe("a");
    expect(await read(`${"<table><tr><th>a<th>b<tr><td>1<td>".repeat(1000)}c`)).toContain("| 1 | c |");
  });

  it.each([
    ["tables", "<table><tr><td>".repeat(1001), /1,000 levels/],
    ["elements", "<b>".repeat(100_001), /100,000 levels/],
    ["merged cells", `<table><tr>${"<td rowspan=0>a".repeat(5000)}${"<tr><td>b".repeat(5000)}`, /merged and missing/],
    ["missing cells", `<table><tr>${"<td>1".repeat(5000)}${"<tr><td>2".repeat(5000)}`, /merged and missing/],
  ])("refuses too many %s", async (_, html, message) => {
    await expect(read(html)).rejects.toMatchObject({ code: "limit", message: expect.stringMatching(message) });
  });
});
