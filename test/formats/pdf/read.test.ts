import { readFileSync } from "node:fs";
import { deflateSync } from "node:zlib";
import { describe, expect, it } from "vitest";
import { createProtector, inspect, prepare } from "../../../src/entries/index.ts";
import { drawing, pdfWith } from "./pdf-file.ts";

/** `make-samples.py` saves these. */
const sample = (name) => readFileSync(new URL(`samples/${name}.pdf`, import.meta.url));

async function read(bytes, options = {}) {
  const { text, report } = await prepare(bytes, { from: "pdf", ...options });
  return { text, warnings: report.warnings.map(({ message }) => message) };
}

const linesOf = async (content) => (await read(pdfWith(content))).text.split("\n").slice(2, -1);

describe("a page that LibreOffice saved", () => {
  it("has each row on a line, with its empty and its wrapped cells", async () => {
    expect((await read(sample("staff"))).text.split("\n").slice(0, 8)).toEqual([
      "## Page 1",
      "",
      "Staff of the Köln office",
      "",
      "last_name\troom\tpassword\tduty",
      "Zielke\t12\tletmein9\tkeys",
      "Quarg\t\tsesame12\twaters the plants on the second floor every Friday",
      "Vlatz\t7\topensay3\tpost",
    ]);
  });

  it("is read column by column", async () => {
    const prose = (await read(sample("staff"))).text
      .split("## Page 2")[1]
      .replace("## Page 3", "")
      .trim()
      .split(/\s+/)
      .join(" ");
    const sentence = (index) =>
      `Sentence ${index + 1} runs on for long enough to fill more than one line of its column.`;
    expect(prose).toBe(Array.from({ length: 30 }, (_, index) => sentence(index)).join(" "));
  });

  it("is protected by its headers, kept within a budget, and inspected", async () => {
    const { text } = await read(sample("staff"), { protector: createProtector() });
    expect(text).toContain("***\t\t***\twaters");
    const { report } = await prepare(sample("staff"), { from: "pdf", budget: 100, stats: true });
    expect(report.tokens.output).toBeLessThanOrEqual(100);
    expect((await inspect(sample("staff"), { from: "pdf" })).sensitive).toContainEqual({
      path: "$",
      kind: "secret",
      count: 3,
    });
  });
});

describe("text", () => {
  it.each([
    [
      "that is drawn column by column",
      [
        [50, 700, "a"],
        [50, 688, "b"],
        [200, 700, "1"],
        [200, 688, "2"],
      ],
      ["a\t1", "b\t2"],
    ],
    [
      "that is drawn from the bottom",
      [
        [50, 688, "second"],
        [50, 700, "first"],
      ],
      ["first", "second"],
    ],
    [
      "with a raised letter",
      [
        [50, 700, "m"],
        [58.4, 703, "2"],
      ],
      ["m2"],
    ],
    [
      "that is drawn twice for bold",
      [
        [50, 700, "Total"],
        [50.3, 700, "Total"],
      ],
      ["Total"],
    ],
    [
      "that a narrow cell breaks",
      [
        [50, 700, "ann.smith@co"],
        [50, 688, "rp.test"],
        [200, 700, "x"],
      ],
      ["ann.smith@corp.test\tx"],
    ],
    [
      "under an empty corner",
      [
        [200, 700, "Q1"],
        [300, 700, "Q2"],
        [50, 680, "North"],
        [200, 680, "1"],
        [300, 680, "2"],
      ],
      ["\tQ1\tQ2", "North\t1\t2"],
    ],
  ])("%s is put in order", async (_name, texts, expected) => expect(await linesOf(drawing(texts))).toEqual(expected));

  it("on a turned page is read along its lines", async () => {
    const texts = [
      [100, 50, "a"],
      [100, 200, "1"],
      [112, 50, "b"],
      [112, 200, "2"],
    ];
    expect(await linesOf(drawing(texts, "0 1 -1 0"))).toEqual(["a\t1", "b\t2"]);
  });

  it("includes filled fields and comments", async () => {
    expect(await read(sample("form"))).toEqual({
      text: "## Page 1\n\nApplication\n\nComment: Check the date\nlast_name: Zielke\n",
      warnings: ["Left out: 1 link target."],
    });
  });
});

describe("what is missing is reported", () => {
  it("for a scanned page", async () => {
    expect(await read(sample("partly-scanned"))).toEqual({
      text: "## Page 1\n\nWrite to ann@corp.test\n\n## Page 3\n\nThe end\n",
      warnings: [expect.stringContaining("no text on 1 page (2)"), "Left out: 1 image."],
    });
  });

  it.each([
    ["a font whose table would have to be fetched", sample("japanese"), /text is missing/],
    ["a file that is cut off", pdfWith(drawing([[50, 700, "a"]])).subarray(0, -7), /cut off/],
    ["a damaged page", pdfWith(`${drawing([[50, 700, "a"]])}\n/Gone Do`), /damaged.*1 page \(1\)/],
  ])("for %s", async (_name, bytes, warning) => {
    expect((await read(bytes)).warnings).toEqual([expect.stringMatching(warning)]);
  });
});

it.each([
  ["a scan", sample("scan"), /is a scan.*OCR/],
  ["a password", sample("password"), /encrypted with a password/],
  ["half a file", sample("staff").subarray(0, 3000), /damaged/],
  ["an error page", Buffer.from("<html>Not found</html>"), /no PDF/],
  ["an empty file", Buffer.alloc(0), /empty/],
])("%s is refused as one", (_name, bytes, message) =>
  expect(read(bytes)).rejects.toMatchObject({ code: "input", message: expect.stringMatching(message) }),
);

it("a stream that inflates too far is refused", async () => {
  const twice = deflateSync(deflateSync(Buffer.alloc(129 << 20, " "), { level: 1 }));
  await expect(read(pdfWith(twice, "/Filter[/FlateDecode/FlateDecode]"))).rejects.toMatchObject({ code: "limit" });
}, 60_000);

it("the caller keeps its bytes", async () => {
  const bytes = new Uint8Array(sample("form"));
  await read(bytes);
  expect(Buffer.from(bytes)).toEqual(sample("form"));
});
