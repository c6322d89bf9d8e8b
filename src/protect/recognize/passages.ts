/**
 * Cuts a text into the passages that recognizers are shown, and maps their findings back to the text.
 *
 * JSON in the text gives a passage for each key and string, without its escapes, so that no finding can break the JSON.
 * What is left comes in overlapping windows. So `sent {"to":"Jos\u00e9"}` gives `sent `, `to` and `José`.
 */

import { jsonStringView, unescapedView } from "../../text/escapes.ts";
import { type JsonNode, jsonIn, nodeOf } from "../../text/json.ts";
import { normalizedView } from "../../text/markup.ts";
import { MAX_ESCAPE_LAYERS } from "../../text/readings.ts";
import { shifted } from "../../text/spans.ts";
import type { View } from "../../text/view.ts";
import { isInsideCharacter } from "../../value/code-at.ts";
import type { Finding } from "../../value/marked.ts";
import { merged, NO_FINDINGS } from "../find/finding.ts";
import { MAX_STRING_DEPTH } from "../json-context.ts";

export type PassageSearch = (passage: string) => readonly Finding[];

const WINDOW_CHARACTERS = 10_000;
/** A value up to this length stands whole in some window. */
const OVERLAP_CHARACTERS = 500;
/** How far a window's edge moves to get between two lines or words. */
const EDGE_CHARACTERS = 200;
/** Deeper JSON is shown as plain text, which keeps the stack short. */
const MAX_JSON_DEPTH = 64;
const HAS_WORD = /[\p{L}\p{N}]/u;
/** A colour code, or a character that has no width. */
const PARTS_WORDS = /\[[\d;]+m|[\xad\u200b\u2060]/;

/** A place at or shortly before another: between lines or words if it can be, and never inside a character. */
function edgeBefore(text: string, at: number): number {
  const from = Math.max(0, at - EDGE_CHARACTERS);
  const near = text.slice(from, at);
  const edge = near.lastIndexOf("\n") + 1 || near.lastIndexOf(" ") + 1;
  if (edge > 0) return from + edge;
  return isInsideCharacter(text, at) ? at - 1 : at;
}

/** The end of a text that the next window repeats. */
export function overlapOf(text: string): string {
  return text.length <= OVERLAP_CHARACTERS ? text : text.slice(edgeBefore(text, text.length - OVERLAP_CHARACTERS));
}

/** Searches a window without its escapes and colour codes. Finds nothing in one that has none. */
function searchDecoded(window: string, search: PassageSearch): readonly Finding[] {
  const views: View[] = [];
  let text = window;
  while (views.length < MAX_ESCAPE_LAYERS) {
    const view = (PARTS_WORDS.test(text) ? normalizedView(text) : undefined) ?? unescapedView(text);
    if (!view) break;
    views.push(view);
    text = view.text;
  }
  if (views.length === 0 || !HAS_WORD.test(text)) return NO_FINDINGS;
  return search(text).map((finding) => views.reduceRight((span, view) => view.toSource(span), finding));
}

class Passages {
  readonly findings: Finding[] = [];

  /** @param depth How many strings of JSON lie around the text. */
  constructor(
    private readonly text: string,
    private readonly search: PassageSearch,
    private readonly depth: number,
  ) {}

  searchAll(): void {
    const { text } = this;
    const read = (json: string): JsonNode | undefined =>
      json.includes('"') ? nodeOf(json, MAX_JSON_DEPTH) : undefined;
    const mayHoldJson = this.depth < MAX_STRING_DEPTH && text.includes('"');
    let done = 0;
    for (const { start, end, value: node } of mayHoldJson ? jsonIn(text, read) : []) {
      this.searchWindows(done, start);
      this.searchNode(node, start);
      done = end;
    }
    this.searchWindows(done, text.length);
  }

  private searchWindows(from: number, to: number): void {
    for (let start = from; ;) {
      const end = to - start > WINDOW_CHARACTERS ? edgeBefore(this.text, start + WINDOW_CHARACTERS) : to;
      const window = this.text.slice(start, end);
      // What looks like an escape may be none, as in `C:\temp\nadia`, so the window is shown both ways.
      const found = HAS_WORD.test(window) ? this.search(window).concat(searchDecoded(window, this.search)) : [];
      for (const finding of found) this.findings.push(shifted(finding, start));
      if (end === to) return;
      start = end - overlapOf(window).length;
    }
  }

  /** @param offset Where the node's JSON starts in the text. */
  private searchNode(node: JsonNode, offset: number): void {
    if (typeof node.value === "string") this.searchString(node, offset);
    let hiddenKeys = 0;
    for (const member of node.members ?? []) {
      const count = this.findings.length;
      if (member.key) this.searchNode(member.key, offset);
      if (this.findings.length > count) this.findings[count].ordinal = ++hiddenKeys;
      this.searchNode(member, offset);
    }
  }

  private searchString({ value, start, end }: JsonNode, offset: number): void {
    const found = searchPassages(value as string, this.search, this.depth + 1);
    if (found.length === 0) return;
    const literal = jsonStringView(this.text.slice(offset + start + 1, offset + end - 1));
    for (const finding of found) this.findings.push(shifted(literal.toSource(finding), offset + start + 1));
  }
}

/** What a search finds in the passages of a text, as spans of that text: sorted, and without overlaps. */
export function searchPassages(text: string, search: PassageSearch, depth = 0): readonly Finding[] {
  const passages = new Passages(text, search, depth);
  passages.searchAll();
  return merged(passages.findings);
}
