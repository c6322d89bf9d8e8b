import { givesText } from "../../src/formats/table.ts";
import { OUTPUT_FORMATS, type TextFormat } from "../../src/pipeline/options.ts";
import { render } from "../../src/pipeline/render.ts";
import { loadWriter } from "../../src/pipeline/write.ts";
import type { Counter } from "../../src/tokens/count.ts";
import { TamisError } from "../../src/value/errors.ts";
import type { Value } from "../../src/value/value.ts";
import { isLoadError } from "../failure.ts";
import type { Counts, Update } from "../messages.ts";
import { Memo } from "./memo.ts";
import { type Policy, type Source, written } from "./run.ts";

export interface Counted {
  source: Source;
  policy: Policy;
  /** The document after rules and protection. */
  value: Value;
  count: Counter;
}

const formatCounts = new Memo<number | null>();

/** As `--stats` does, counts leave out the final line break. */
export const withoutLineEnd = (text: string): string => text.replace(/\r?\n$/, "");

/** These writers depend on how the input was written or on the rules, so only a whole run gives their text. */
function needsRun(to: TextFormat, { from }: Source): boolean {
  return to === "csv" || to === "tsv" || (to === "yaml" && from === "yaml") || (to === "dense" && givesText(from));
}

async function tokensAs(to: TextFormat, { source, policy, value, count }: Counted): Promise<number | null> {
  try {
    await loadWriter(to);
    const { text } = needsRun(to, source) ? await written(source, policy, { to }) : render(value, { to }, count);
    return count(withoutLineEnd(text));
  } catch (error) {
    if (error instanceof TamisError) return null;
    throw error;
  }
}

/** @param inputs What the counts depend on. */
export async function* countInSteps(counted: Counted, inputs: unknown[]): AsyncGenerator<Update> {
  const counts: Counts = {};
  for (const to of OUTPUT_FORMATS) {
    if (to === "auto") continue;
    yield { type: "progress" };
    try {
      counts[to] = await formatCounts.get(inputs, () => tokensAs(to, counted), to);
    } catch (error) {
      // A writer that can't be loaded has no bar, which is no reason to withhold the output.
      if (!isLoadError(error)) throw error;
    }
  }
  const isText = givesText(counted.source.from);
  const candidates = isText ? [counts.text] : [counts["json-compact"], counts.toon, counts.dense];
  counts.auto = Math.min(...candidates.map((tokens) => tokens ?? Infinity));
  yield { type: "counts", counts };
}
