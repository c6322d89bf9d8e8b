import { sensitivePaths } from "../../src/pipeline/inspect.ts";
import { createProtector } from "../../src/protect/protector.ts";
import type { Counter } from "../../src/tokens/count.ts";
import type { PathNode } from "../messages.ts";
import { grouped } from "../wording.ts";

const MAX_PARTS = 16;

/** A text has no paths, so its parts are runs of lines or, if it is one line, of sentences. */
export function textPartsOf(text: string, count: Counter): PathNode {
  const hasLines = text.trim().includes("\n");
  const noun = hasLines ? "Line" : "Sentence";
  const units = text.split(hasLines ? /(?<=\n)/ : /(?<=[.!?] )/);
  const perPart = Math.ceil(units.length / MAX_PARTS);
  const protector = createProtector();
  const children: PathNode[] = [];
  for (let first = 0, offset = 0; first < units.length; first += perPart) {
    const last = Math.min(first + perPart, units.length);
    const part = units.slice(first, last).join("");
    if (part.trim() !== "") {
      const path = last - first === 1 ? `${noun} ${grouped(last)}` : `${noun}s ${grouped(first + 1)}–${grouped(last)}`;
      children.push({
        path,
        label: path,
        tokens: count(part),
        occurrences: 1,
        children: [],
        findings: sensitivePaths(part, protector).map(({ kind, count: found }) => [kind, found]),
        offset,
      });
    }
    offset += part.length;
  }
  const tokens = children.reduce((sum, part) => sum + part.tokens, 0);
  return { path: "$", label: "Text", tokens, occurrences: 1, children, findings: [], offset: 0 };
}
