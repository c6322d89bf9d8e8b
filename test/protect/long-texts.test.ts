import { describe, expect, it } from "vitest";
import { prepare } from "../../src/pipeline/prepare.ts";
import { findInWindows } from "../../src/protect/mark/text-windows.ts";
import { createProtector } from "../../src/protect/protector.ts";

const lines = (count, lineOf) => Array.from({ length: count }, (_, index) => `${lineOf(index)}\n`).join("");
const log = (count) =>
  lines(count, (index) => `2026-03-01 10:00:00,123 INFO job ${index}, "done" for desk@example.com`);

function windowsOf(text) {
  const lengths = [];
  findInWindows(text, (window) => lengths.push(window.length) && []);
  return lengths;
}

describe("a long text that is all there", () => {
  it("is searched in windows, whose findings have their places in the text", () => {
    const text = log(20_000);
    const find = (part) =>
      Array.from(part.matchAll(/desk@example\.com/g), ({ index }) => ({
        kind: "email",
        start: index,
        end: index + 16,
      }));
    expect(findInWindows(text, find)).toEqual(find(text));
    expect(Math.max(...windowsOf(text))).toBeLessThan(300_000);
  });

  it.each([
    ["CSV", (index) => `2026-03-01 10:00:00 AM,two words ${index},three more words`],
    ["aligned columns", (index) => `2026-03-01 10:00:00 two words ${index}   three more words`],
    ["JSON", (index) => `  "key ${index}": "10:00:00 and some more words",`],
  ])("is not cut within %s", (_name, lineOf) => {
    expect(windowsOf(lines(30_000, lineOf))).toHaveLength(1);
  });

  it("has a table's last row hidden by a header far above it, and a value hidden before its label", async () => {
    const table = `| id | password | note |\n|---|---|---|\n${lines(12_000, (index) => `| ${index} | made-up-${index} | nothing to say |`)}`;
    const input = `tried Fake-word-77\n${log(12_000)}\n${table}\n${log(100)}password: Fake-word-77\n`;
    const { text } = await prepare(input, { from: "text", protector: createProtector() });
    expect(text.match(/made-up-\d+|Fake-word|desk@/g)).toBeNull();
    expect(text).toContain("| 11999 | *** | nothing to say |");
  });
});
