import { expect } from "vitest";
import { cutMarksIn } from "../../src/budget/marks.ts";
import { writeJson } from "../../src/formats/json/write.ts";
import { pathText } from "../../src/value/pointer.ts";
import { isObject, keysOf } from "../../src/value/value.ts";

const firstCell = (value) => (isObject(value) ? firstCell(value[keysOf(value)[0]]) : value);

function missingBy(pattern, mark) {
  const cell = firstCell(mark);
  const missing = Number((typeof cell === "string" && pattern.exec(cell)?.[1]) || 0);
  if (missing > 0) expect(cutMarksIn(cell)).not.toEqual([]);
  return missing;
}

function auditLines(original, shown, path) {
  const linesOf = (text) => text.replace(/\n$/, "").split("\n");
  const lines = linesOf(original);
  let next = 0;
  const cuts = linesOf(shown).flatMap((line) => {
    const missing = missingBy(/^…(\d+) (?:of \d+ )?lines? cut/, line);
    if (missing === 0) expect(line).toBe(lines[next]);
    next += missing || 1;
    return missing === 0 ? [] : { path, kind: "lines", missing, firstLine: next - missing + 1 };
  });
  expect([next, shown.endsWith("\n")]).toEqual([lines.length, original.endsWith("\n")]);
  return cuts;
}

function auditCharacters(original, shown, path) {
  const characters = [...original];
  let next = 0;
  const cuts = shown.split(/…(\d+) chars? cut…?/).flatMap((piece, at) => {
    const length = at % 2 === 0 ? [...piece].length : Number(piece);
    if (at % 2 === 0) expect(piece).toBe(characters.slice(next, next + length).join(""));
    next += length;
    return at % 2 === 0 ? [] : { path, kind: "characters", missing: length };
  });
  expect(next).toBe(characters.length);
  return cuts;
}

/** Checks that a list's rows lack as many fields as its last mark says, and gives that cut. */
function fieldsCut(dropped, mark, path) {
  const missing = missingBy(/^(?:…|\d+ keys? cut.*; )?(\d+) fields? cut/s, mark);
  expect(dropped.size).toBe(missing);
  return missing > 0 ? [{ path: `${path}[*]`, kind: "keys", missing }] : [];
}

/**
 * Reads a cut document by its marks alone, as docs/budget.md describes them. Checks that all else in it is true to the
 * original, and gives the cuts that the marks declare.
 * @param row Within a row of a list: the fields that its rows lack with no mark of their own, and the path so far.
 */
export function audit(original, shown, steps = [], row = undefined) {
  const path = pathText(steps);
  if (original === shown) return [];
  if (typeof original === "string") {
    const isByLines = /^…\d+ (?:of \d+ )?lines? cut/m.test(shown);
    return (isByLines ? auditLines : auditCharacters)(original, shown, path);
  }
  const inner = (step) => row && { dropped: row.dropped, path: `${row.path}/${step}` };
  const ownRows = { dropped: new Set(), path: "" };
  if (Array.isArray(original)) {
    const last = missingBy(/^…(\d+) fields? cut/, shown.at(-1)) > 0 ? shown.at(-1) : undefined;
    let index = 0;
    const cuts = (last ? shown.slice(0, -1) : shown).flatMap((item) => {
      const missing = missingBy(/^…(\d+) (?:of \d+ )?items? cut/, item);
      const start = index;
      index += missing || 1;
      if (missing === 0) return audit(original[start], item, [...steps, start], last ? ownRows : inner("[]"));
      return { path: `${path}[${start}:${index}]`, kind: "items", missing };
    });
    expect(index).toBe(original.length);
    return [...cuts, ...fieldsCut(ownRows.dropped, last, path)];
  }
  if (!isObject(original)) return expect(writeJson(shown)).toBe(writeJson(original)) ?? [];
  const kept = keysOf(shown).filter((key) => Object.hasOwn(original, key));
  const [mark, ...others] = keysOf(shown).flatMap((key) => (Object.hasOwn(original, key) ? [] : [shown[key]]));
  const lacking = keysOf(original).filter((key) => !Object.hasOwn(shown, key));
  expect([kept, others]).toEqual([keysOf(original).filter((key) => Object.hasOwn(shown, key)), []]);
  if (mark === undefined && row) {
    for (const key of lacking) row.dropped.add(`${row.path}/${JSON.stringify(key)}`);
    return kept.flatMap((key) => audit(original[key], shown[key], [...steps, key], inner(JSON.stringify(key))));
  }
  expect(missingBy(/^(\d+) keys? cut/, mark)).toBe(lacking.length);
  const cuts = kept.flatMap((key) => audit(original[key], shown[key], [...steps, key], ownRows));
  const own = lacking.length > 0 ? [{ path, kind: "keys", missing: lacking.length }] : [];
  return [...own, ...cuts, ...fieldsCut(ownRows.dropped, mark, path)];
}
