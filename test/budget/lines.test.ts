import * as fc from "fast-check";
import { describe, expect, it } from "vitest";
import { runs } from "../support/arbitraries.ts";
import { count, cutTo, times } from "./cut.ts";

const nameOf = (index) => `u${[...String(index * 7)].map((digit) => "ghijklmnop"[digit]).join("")}`;
const logWith = (lines) =>
  times(2000, (index) =>
    index === 1234 ? lines : `Mon 10:${index % 60} INFO user ${nameOf(index)} opened page ${index}`,
  ).join("\n");
const cutText = (text, budget, focus = undefined) => cutTo(text, budget, { format: "text", focus });

describe("a text", () => {
  it.each([
    [
      "Java's trace",
      "ERROR job died\njava.io.IOException: gone\n\tat a.B.run(B.java:7)\nCaused by: x.Y: disk\n\t... 3 more",
    ],
    ["Python's trace", "Traceback (most recent call last):\n  File \"a.py\", line 3, in f\n    g()\nKeyError: 'x'"],
    ["Go's trace", "panic: nil map\n\ngoroutine 1 [running]:\nmain.run()\n\t/app/main.go:12 +0x1d"],
    ["a coloured error", "\u001b[31mFAIL\u001b[0m cart.test.js"],
    ["a rare line in Russian", "Mon 10:07 соединение с базой потеряно"],
    ["a rare line in Chinese", "Mon 10:07 磁盘已满"],
    ["a line that differs in one word", "Mon 10:07 INFO user root dropped page 5"],
  ])("keeps %s, and its start and end", (_, lines) => {
    const { text } = cutText(logWith(lines), 220);
    expect(text).toContain(`\n${lines}\n`);
    expect(text).toMatch(/^Mon 10:0 .*page 1999$/s);
    expect(cutTo({ log: logWith(lines) }, 260).value.log).toContain(lines);
  });

  it("keeps its error where it is one of many cells", () => {
    const steps = times(5, (step) => ({ step, log: logWith(step === 3 ? "TypeError: x is undefined" : "done") }));
    expect(cutTo(steps, 300).value[3].log).toContain("\nTypeError: x is undefined\n");
  });

  it("counts the lines of one form", () => {
    expect(cutText(logWith("odd"), 300).text).toContain('most common in all 2000: "* INFO user * opened page *" ×1999');
  });

  it("keeps a rare status in an access log, and a rare error among many of another form", () => {
    const access = times(
      900,
      (index) => `10.0.0.${index} "GET /item/${index} HTTP/1.1" ${index === 555 ? 502 : 200} ${index}`,
    );
    expect(cutText(access.join("\n"), 200).text).toContain(access[555]);
    const errors = times(900, (index) => (index === 555 ? "ERROR out of memory" : `ERROR retry ${index} timed out`));
    expect(cutText(errors.join("\n"), 120).text).toContain(errors[555]);
  });

  it("keeps the line that a focus names", () => {
    expect(cutText(logWith("odd"), 120, `What did ${nameOf(777)} open?`).text).toContain("opened page 777\n");
  });

  it("quotes a part of a line that is too long to keep", () => {
    expect(cutText(logWith(`ERROR bad row ${"x, ".repeat(4000)}`), 300).text).toMatch(
      /^…1 line cut; in part: ERROR bad row/m,
    );
  });

  it("is cut by whole lines that its marks add up to, whatever they hold", async () => {
    const line = fc.oneof(
      fc.string({ unit: "grapheme", maxLength: 40 }),
      fc.constantFrom("", "\r", "  at f()", "ERROR x\r", "a ".repeat(700)),
    );
    const property = fc.property(
      fc.array(line, { minLength: 40, maxLength: 200 }),
      fc.integer({ min: 20, max: 500 }),
      (lines, budget) => {
        const { cuts } = cutText(lines.join("\n"), budget);
        expect(cuts.every(({ kind }) => kind === "lines")).toBe(true);
      },
    );
    await fc.assert(property, runs(60));
  });
});

/** The nearest line above `line` that is a heading. */
function headingAbove(text, line, heading) {
  const lines = text.split("\n");
  expect(lines).toContain(line);
  return lines.slice(0, lines.indexOf(line)).findLast((each) => heading.test(each));
}

describe("kinds of event", () => {
  const kinds = [
    (name) => `session opened for ${name} on the console`,
    (name) => `session closed for ${name} on the console`,
    (name) => `fetched https://example.com/${name}/avatar from the cache`,
    (name) => `mail for ${name} was queued behind other mail`,
    (name) => `lease renewed, host=${name}.example.net`,
    () => "compaction of the oldest segment has started",
    () => "compaction is over, and nothing was left to merge",
    () => "WARN the pool has no idle connection left",
    (name) => `ERROR could not write the profile of ${name}`,
    () => "ERROR the disk is full",
  ];
  const kindAt = (index) => (index % 97 === 50 ? (index % 7) + 3 : index % 3);
  const lines = times(2000, (index) => `2031-05-01 10:07:${10 + (index % 50)} ${kinds[kindAt(index)](nameOf(index))}`);
  const kindsIn = (text) =>
    text.split("\n").flatMap((line) => (lines.includes(line) ? kindAt(lines.indexOf(line)) : []));

  it("are each shown, given 1.5 times the tokens of one line for each", () => {
    const tokens = kinds.reduce((sum, _, kind) => sum + count(`${lines.find((_, at) => kindAt(at) === kind)}\n`), 0);
    expect(new Set(kindsIn(cutText(lines.join("\n"), Math.round(1.5 * tokens)).text)).size).toBe(kinds.length);
  });

  it("start with errors and warnings", () => {
    expect(kindsIn(cutText(lines.join("\n"), 220).text)).toEqual(expect.arrayContaining([7, 8, 9]));
  });
});

describe("a line of grouped output", () => {
  const body = (group, make) =>
    times(12, (row) => make(group === 23 && row === 7 ? "Error: no stock" : `step ${row}`, row));

  it.each([
    ["matches by file", (group) => `lib/part${group}.go`, (text, row) => `${row + 1}:${text}`, [""]],
    ["files with no blank between", (group) => `./part${group}.log:`, (text) => text, []],
    ["the output of tail", (group) => `==> part${group}.log <==`, (text) => `\n${text}`, []],
    ["commits", (group) => `commit abcdef${group}`, (text) => `\n    ${text}`, [""]],
    ["sections", (group) => `## Part ${group}`, (text) => `\n${text}`, [""]],
    ["indented blocks", (group) => `service ${group}:`, (text) => `  ${text}`, []],
    ["coloured files", (group) => `\u001b[35mlib/part${group}.go\u001b[0m`, (text) => `  ${text}`, [""]],
  ])("stands under its own heading: %s", (_, headingOf, lineOf, after) => {
    const groups = times(40, (group) => [headingOf(group), ...body(group, lineOf), ...after]);
    const original = groups.flat().join("\n").split("\n");
    const headings = new Set(groups.map(([heading]) => heading));
    for (const budget of [120, 300, 900]) {
      const { text } = cutText(original.join("\n"), budget);
      expect(text).toContain("Error: no stock");
      let [index, above] = [0, undefined];
      for (const line of text.split("\n")) {
        const missing = Number(/^…(\d+)/.exec(line)?.[1] ?? 0);
        if (headings.has(line)) above = line;
        index += missing || 1;
        if (missing === 0 && line !== "")
          expect(above).toBe(original.slice(0, index).findLast((each) => headings.has(each)));
      }
    }
  });
});

describe("a number in a common form", () => {
  it.each([
    ["a rare code", (index) => (index === 612 ? 2 : 0)],
    ["a rare code among several", (index) => (index === 612 ? 9 : 10 + (index % 3))],
    ["a quantity far out", (index) => (index === 612 ? "48000.5ms" : `${20 + (index % 37)}.5ms`)],
  ])("is kept where it is %s", (_, numberAt) => {
    const lines = times(
      1000,
      (index) => `10:${index % 60}:07 task ${index} on 10.0.0.${index % 9} gave ${numberAt(index)}`,
    );
    expect(cutText(lines.join("\n"), 170).text).toContain(`\n${lines[612]}\n`);
  });
});

describe("a line with carriage returns", () => {
  const meter = (message) => times(2000, (index) => (index === 700 ? message : `copied ${index} of 2000`)).join("\r");

  it.each(["fatal: the remote hung up", "磁盘已满"])("keeps %s, and how far the meter got", (message) => {
    for (const text of [meter(message), logWith(meter(message))]) {
      expect(cutText(text, 220).text).toMatch(new RegExp(`…${message}….*copied 1999 of 2000`));
    }
  });

  it("keeps the part that a focus names", () => {
    expect(cutText(meter("odd"), 60, "1234").text).toContain("…copied 1234 of 2000…");
  });
});

describe("a diff", () => {
  const context = (from) => times(8, (row) => ` const ${nameOf(from + row)} = fail(new Error("no"));`);
  const fileOf = (file, changes) => [
    `diff --git a/${nameOf(file)}.js b/${nameOf(file)}.js`,
    `--- a/${nameOf(file)}.js`,
    `+++ b/${nameOf(file)}.js`,
    `@@ -1,${16 + changes} +1,${16 + 2 * changes} @@`,
    ...context(0),
    ...times(changes, (row) => `--- retries ${file} ${row}`),
    ...times(2 * changes, (row) => `+++ retries ${file} ${row}`),
    ...context(8),
  ];
  const diff = times(6, (file) => fileOf(file, file === 0 ? 200 : 1)).flat();

  it("shows changes of every file under that file's name, before any context", () => {
    const { text } = cutText(diff.join("\n"), 520);
    for (const line of times(6, (file) => [`--- retries ${file} 0`, `+++ retries ${file} 0`]).flat()) {
      expect(headingAbove(text, line, /^diff/)).toContain(`a/${nameOf(Number(line.split(" ")[2]))}.js`);
    }
    expect(text).not.toContain(" const");
  });

  it("counts its added and removed lines, even those that look like a file's header", () => {
    expect(cutText(diff.join("\n"), 300).text).toContain("the whole diff adds 410 and removes 205");
  });

  it("gives the context next to its changes where all of those fit", () => {
    const { text } = cutText(times(6, (file) => fileOf(file, 1).join("\n")).join("\n"), 750);
    expect(text).toContain(`${context(0)[7]}\n--- retries 3 0`);
  });

  it("without hunks has its signs counted apart", () => {
    const lines = times(300, (index) => `${index % 3 === 0 ? "-" : "+"} size: ${index}`);
    expect(cutText(lines.join("\n"), 200).text).toContain('"+ size: *" ×200, "- size: *" ×100');
  });
});
