import { IN_MEMORY } from "../formats/reader.ts";
import { MemorySpool } from "../formats/spool.ts";
import { givesText } from "../formats/table.ts";
import { KnownValues } from "../protect/known/known-values.ts";
import { createProtector, type Protector } from "../protect/protector.ts";
import { addFindings, protectStages, scrub } from "../protect/stages.ts";
import { type Counter, loadCounter } from "../tokens/count.ts";
import { describeTypes, type TypeName } from "../tokens/describe-types.ts";
import { labelOf, type Tokenizer, type TokenizerLabel } from "../tokens/tokenizer.ts";
import { generalizer, heaviest, type Weight, weigh } from "../tokens/weights.ts";
import type { Warning } from "../value/errors.ts";
import { normalize } from "../value/normalize.ts";
import { MASK } from "../value/sealed.ts";
import { gather } from "../value/sink.ts";
import { refuseUnknown } from "../value/suggest.ts";
import { clone, type Value } from "../value/value.ts";
import { attachmentReader } from "./attachment.ts";
import { openInput, readAll } from "./input.ts";
import { checkOptions, READ_FIELDS, type ReadOptions, type TextFormat } from "./options.ts";
import { sourceOf } from "./prepare.ts";
import { redactError } from "./redact-error.ts";
import { render } from "./render.ts";
import { MAX_WARNINGS } from "./report.ts";

export interface InspectOptions extends ReadOptions {
  /** Default: `"o200k_base"`. */
  tokenizer?: Tokenizer;
}

export interface SensitivePath {
  path: string;
  kind: string;
  count: number;
}

/** What a document is made of. It quotes no value. */
export interface Inspection {
  /** Containers within containers: 0 for a lone value, 1 for `[1]`. */
  depth: number;
  /** How many values there are of each type. */
  types: Record<TypeName, number>;
  tokenizer: TokenizerLabel;
  /** The tokens of the whole document, by format. */
  tokens: Partial<Record<TextFormat, number>>;
  /** The paths that cost most. `tokens` and `share` (0 to 1) are those of minified JSON. */
  heaviest: { path: string; tokens: number; share: number }[];
  sensitive: SensitivePath[];
  warnings: Warning[];
}

const MAX_HEAVIEST_PATHS = 10;

/** Where the protector would hide something, by the paths that `weigh` gives. */
export function sensitivePaths(value: Value, protector: Protector): SensitivePath[] {
  const pathOf = generalizer(value);
  const paths = new Map<string, SensitivePath>();
  const stage = protectStages(
    protector,
    gather("Inspection", () => {}),
    {
      found(kind, steps) {
        const path = pathOf(steps());
        const entry = paths.get(`${kind} ${path}`) ?? { path, kind, count: 0 };
        entry.count++;
        paths.set(`${kind} ${path}`, entry);
      },
    },
  );
  stage.whole(clone(value));
  return [...paths.values()].sort((a, b) => b.count - a.count);
}

/** The tokens of a document in each format that keeps all of it. */
export function tokensByFormat(value: Value, count: Counter): Inspection["tokens"] {
  return {
    json: count(render(value, { to: "json" }, count).text),
    ...render(value, { to: "auto", stats: true }, count).formats,
  };
}

/** The whole document that an input holds. */
export async function documentOf(input: unknown, options: ReadOptions, warnings: Warning[]): Promise<Value> {
  checkOptions(options);
  const source = sourceOf(input, options);
  if (source === undefined) return normalize(input);
  let document: Value = null;
  const sink = gather("Inspection", (value) => {
    document = value;
  });
  const warn = (warning: Warning): void => void (warnings.length < MAX_WARNINGS && warnings.push(warning));
  const context = { sizes: IN_MEMORY, makeSpool: () => new MemorySpool(), warn, readAttachment: attachmentReader() };
  await readAll(await openInput(options, sink, context), source);
  return document;
}

/**
 * Shows where a document's tokens go, and where it is sensitive.
 *
 * @param input A JavaScript value or, with the `from` option, text or bytes.
 * @example (await inspect(orders)).heaviest[0] // { path: "$[*].customer", tokens: 1204, share: 0.31 }
 */
export async function inspect(input: unknown, options: InspectOptions = {}): Promise<Inspection> {
  refuseUnknown("The options object", options, [...READ_FIELDS, "tokenizer"]);
  const { tokenizer = "o200k_base" } = options;
  const protector = createProtector();
  const known = new KnownValues();
  const safe = (text: string): string => scrub(protector, text, { known });
  // A wildcard in the place of a sensitive key keeps the path usable.
  const safePath = (path: string): string =>
    path.replace(/\["(?:[^"\\]|\\.)*"\]|\.\w+/g, (step) => (safe(step) === step && !step.includes(MASK) ? step : ".*"));
  const warnings: Warning[] = [];
  const value = await documentOf(input, options, warnings).catch((error: unknown) => {
    throw redactError(error, safe);
  });
  addFindings(protector, clone(value), known);
  const count = await loadCounter(tokenizer);
  const tree = weigh(value, count);
  const { depth, counts } = describeTypes(value);
  const listed = ({ path, tokens }: Weight): Inspection["heaviest"][0] => ({
    path: safePath(path),
    tokens,
    share: Math.round((tokens / tree.tokens) * 1000) / 1000,
  });
  return {
    depth,
    types: counts,
    tokenizer: labelOf(tokenizer),
    tokens: { ...(givesText(options.from) && { text: count(value as string) }), ...tokensByFormat(value, count) },
    heaviest: heaviest(tree, MAX_HEAVIEST_PATHS).map(listed),
    sensitive: sensitivePaths(value, protector).map((entry) => ({ ...entry, path: safePath(entry.path) })),
    warnings: warnings.map((warning) => ({ ...warning, message: safe(warning.message) })),
  };
}
