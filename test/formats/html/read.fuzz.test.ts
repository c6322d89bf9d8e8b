import * as fc from "fast-check";
import { expect, it } from "vitest";
import { htmlToMarkdown } from "../../../src/formats/html/codec.ts";
import { LeftOut } from "../../../src/formats/left-out.ts";
import { runs } from "../../support/arbitraries.ts";

const NAMES = "table tr tr td td td th thead tbody caption ul ol li dl dt dd p h2 pre blockquote b s sup label".split(
  " ",
);
const TAGS = [
  ...NAMES.flatMap((name) => [`<${name}>`, `<${name}>`, `</${name}>`]),
  ...["<td rowspan=2>", "<td rowspan=0>", "<th colspan=3>", "<td colspan=2 rowspan=3>", "<td colspan=-1>"],
  ...["<a href=/x>", "</a>", "<br>", "<hr>", "<input value=1>", "<img>", " ", "&nbsp;", ":", "|", "<table><tr><td>"],
];
/** Words of letters alone can be headings. */
const wordAt = (index) => `Q${String(index).replace(/\d/g, (digit) => "abcdefghij"[digit])}z`;

it("loses no word and keeps each row's width, however tags are nested", async () => {
  const pieces = fc.array(fc.tuple(fc.constantFrom(...TAGS), fc.boolean()), { maxLength: 60, size: "max" });
  await fc.assert(
    fc.property(pieces, (tags) => {
      const html = `<table>${tags.map(([tag, hasWord], at) => tag + (hasWord ? wordAt(at) : "")).join("")}`;
      const markdown = htmlToMarkdown(html, new LeftOut());
      for (const word of html.match(/Q[a-j]+z/g) ?? []) expect(markdown).toContain(word);
      for (const table of markdown.match(/^\|.*\n(?:\|-+)+\|(?:\n.+)*/gm) ?? []) {
        const widths = table.split("\n").map((line) => line.split(/(?<!\\)\|/).length);
        expect(new Set(widths).size).toBe(1);
      }
    }),
    runs(2000),
  );
});
