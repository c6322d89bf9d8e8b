import * as fc from "fast-check";
import { describe, expect, it } from "vitest";
import { runs } from "../support/arbitraries.ts";
import { cutTo, times } from "./cut.ts";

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
