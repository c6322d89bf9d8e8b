import { append, type Block, BULLET, type Cell, isVisible, type Run, type Table } from "../markdown/blocks.ts";
import { numberLabel } from "../markdown/numbers.ts";
import { child, childrenNamed, type Element, findAll, integerIn, isTrue } from "../office/elements.ts";
import { equationText } from "../office/equation.ts";
import type { Part } from "../office/part.ts";

const DEEPEST_LEVEL = 8;
const BULLETS = new Set(["a:buNone", "a:buChar", "a:buBlip", "a:buAutoNum"]);
const NUMBER_STYLES = new Map([
  ["alphaLc", "lowerLetter"],
  ["alphaUc", "upperLetter"],
  ["romanLc", "lowerRoman"],
  ["romanUc", "upperRoman"],
]);

function runOf(element: Element, part: Part): Run {
  if (element.name === "a:br") return { text: "\n" };
  if (element.name.startsWith("m:")) return { text: equationText(element) };
  const properties = child(element, "a:rPr");
  const { b, strike = "noStrike", baseline = "0" } = properties?.attributes ?? {};
  return {
    text: child(element, "a:t")?.text ?? "",
    link: part.linkAt(child(properties, "a:hlinkClick")?.attributes["r:id"]),
    isBold: isTrue(b),
    isStruck: strike !== "noStrike",
    isSuperscript: Number.parseFloat(baseline) > 0,
  };
}

function runsOf(paragraph: Element, part: Part): Run[] {
  const isRun = ({ name }: Element): boolean => /^(?:a:(?:r|fld|br)|m:oMath(?:Para)?)$/.test(name);
  return findAll(paragraph, isRun).map((element) => runOf(element, part));
}

/** @param scheme Such as `alphaLcParenR` (ECMA-376 Part 1 §20.1.10.61). */
function numbered(number: number, scheme: string): string {
  const label = numberLabel(number, NUMBER_STYLES.get(scheme.slice(0, "alphaLc".length)));
  if (scheme.endsWith("ParenBoth")) return `(${label})`;
  return scheme.endsWith("ParenR") ? `${label})` : `${label}.`;
}

/** Numbers the paragraphs of one shape. A level counts on until one of its paragraphs, or one above, is unlike it. */
class Markers {
  private readonly counts: ({ list: string; number: number } | undefined)[] = [];

  next(bullet: Element | undefined, level: number): string | undefined {
    const before = this.counts.splice(level)[0];
    if (bullet?.name !== "a:buAutoNum") return bullet && bullet.name !== "a:buNone" ? BULLET : undefined;
    const { type = "", startAt } = bullet.attributes;
    const start = integerIn(startAt) ?? 1;
    const list = `${type} ${start}`;
    const number = before?.list === list ? before.number + 1 : start;
    this.counts[level] = { list, number };
    return numbered(number, type);
  }
}

const bulletIn = (properties: Element | undefined): Element | undefined =>
  properties?.children.find(({ name }) => BULLETS.has(name));

/** The paragraphs of a `txBody`. @param inherited List styles, with the nearest first. */
export function readText(body: Element | undefined, part: Part, inherited: (Element | undefined)[] = []): Block[] {
  const styles = [child(body, "a:lstStyle"), ...inherited];
  const markers = new Markers();
  const blocks: Block[] = [];
  for (const paragraph of childrenNamed(body, "a:p")) {
    const properties = child(paragraph, "a:pPr");
    const level = Math.min(Math.max(integerIn(properties?.attributes.lvl) ?? 0, 0), DEEPEST_LEVEL);
    const bullet = [properties, ...styles.map((style) => child(style, `a:lvl${level + 1}pPr`))]
      .map(bulletIn)
      .find(Boolean);
    const runs = runsOf(paragraph, part);
    const marker = runs.some(isVisible) ? markers.next(bullet, level) : undefined;
    append(blocks, { kind: "paragraph", runs, marker, depth: marker === undefined ? undefined : level });
  }
  return blocks;
}

/** Each row lists a cell for every column, also for those that a merged one covers. */
export function readTable(table: Element, part: Part): Table {
  const span = (value: string | undefined): number => Math.max(integerIn(value) ?? 1, 1);
  const hasHeader = isTrue(child(table, "a:tblPr")?.attributes.firstRow);
  const cellsOf = (row: Element, index: number): Cell[] =>
    childrenNamed(row, "a:tc").flatMap((cell) => {
      const { gridSpan, rowSpan, hMerge, vMerge } = cell.attributes;
      const blocks = readText(child(cell, "a:txBody"), part);
      const isCovered = isTrue(hMerge) || isTrue(vMerge);
      if (isCovered && blocks.length > 0) part.leftOut.add("hidden cell");
      return isCovered
        ? []
        : { blocks, columns: span(gridSpan), rows: span(rowSpan), isHeading: hasHeader && index === 0 };
    });
  return { kind: "table", rows: childrenNamed(table, "a:tr").map(cellsOf) };
}
