/**
 * Marks a sentence that XML has cut into text and elements. Its parts are searched as one text, so that the date in
 * `["born on ", { "date": "4 May 1981" }]` has its cue. Each part then takes its share of what was found.
 */
import { placesIn } from "../../jsonpath/places.ts";
import type { Span } from "../../text/spans.ts";
import { Marked, mark, unmarked } from "../../value/marked.ts";
import { type Container, isContainer, type JsonObject, keysOf, type Value } from "../../value/value.ts";
import { merged, NO_FINDINGS } from "../find/finding.ts";
import type { Ignored } from "../hide/ignored-paths.ts";
import type { Scope } from "./scope.ts";

/** A string of the sentence: where it stands in that, and in the document. */
interface Part extends Span {
  holder: JsonObject;
  key: string;
}

class Sentence {
  text = "";
  readonly parts: Part[] = [];

  add(container: Container, ignored: Ignored): void {
    const isList = Array.isArray(container);
    const holder = container as JsonObject;
    for (const key of isList ? Object.keys(container) : keysOf(container)) {
      const ignoredHere = placesIn(ignored, isList ? Number(key) : key);
      const value = unmarked(holder[key]);
      if (ignoredHere === true || key.startsWith("@")) continue;
      if (isContainer(value)) this.add(value, ignoredHere);
      if (typeof value !== "string") continue;
      this.parts.push({ holder, key, start: this.text.length, end: this.text.length + value.length });
      this.text += value;
    }
  }
}

export function markMixedText(items: Value[], ignored: Ignored, scope: Scope): void {
  const sentence = new Sentence();
  sentence.add(items, ignored);
  const { text, parts } = sentence;
  let first = 0;
  // Recognizers are asked about each part alone.
  for (const finding of scope.detect(text, undefined, NO_FINDINGS)) {
    scope.add(text, finding, "");
    while (parts[first].end <= finding.start) first++;
    for (let index = first; parts[index]?.start < finding.end; index++) {
      const { holder, key, start, end } = parts[index];
      const share = {
        ...finding,
        start: Math.max(finding.start, start) - start,
        end: Math.min(finding.end, end) - start,
      };
      const part = text.slice(start, end);
      if (part.slice(share.start, share.end).trim() === "") continue;
      const before: unknown = holder[key];
      holder[key] = mark(part, merged(before instanceof Marked ? before.spans : [], [share]));
    }
  }
}
