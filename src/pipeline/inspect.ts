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
import { NOWHERE } from "../value/nowhere.ts";
import type { Step } from "../value/pointer.ts";
import { MASK } from "../value/sealed.ts";
import { gather } from "../value/sink.ts";
import { refuseUnknown } from "../value/suggest.ts";
import { clone, type Value } from "../value/value.ts";
import { attachmentReader } from "./attachment.ts";
import { openInput, readAll } from "./input.ts";
import { checkOptions, READ_FIELDS, type ReadOptions, type TextFormat } from "./options.ts";
import { sourceOf } from "./prepare.ts";
import { type Policy, type Preview, preview } from "./preview.ts";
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

function countedByPath({ document, findings }: Pick<Preview, "document" | "findings">): SensitivePath[] {
  const pathOf = generalizer(document);
  const paths = new Map<string, SensitivePath>();
  for (const { kind, steps } of findings) {
    const path = pathOf(steps);
    paths.getOrInsert(`${kind} ${path}`, { path, kind, count: 0 }).count++;
  }
  return [...paths.values()].sort((a, b) => b.count - a.count);
}

/** Where the protector would hide something, by the paths that `weigh` gives. */
export function sensitivePaths(document: Value, protector: Protector): SensitivePath[] {
  const findings: Preview["findings"] = [];
  const found = (kind: string, steps: () => Step[]): void => void findings.push({ kind, steps: steps() });
  protectStages(protector, NOWHERE, { found }).whole(clone(document));
  return countedByPath({ document, findings });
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
export function inspect(input: unknown, options: InspectOptions = {}): Promise<Inspection> {
  return inspectUnder(undefined, input, options);
}

/** `inspect`, which lists as sensitive what a policy would hide. The tokens are those of the input all the same. */
export async function inspectUnder(
  policy: Policy | undefined,
  input: unknown,
  options: InspectOptions,
): Promise<Inspection> {
  refuseUnknown("The options object", options, [...READ_FIELDS, "tokenizer"]);
  const { tokenizer = "o200k_base" } = options;
  const protector = createProtector();
  const known = new KnownValues();
  let previewed: Preview | undefined;
  const scrubByPolicy = (text: string): string =>
    previewed?.scrub(text) ?? (policy ? scrub(policy.protector, text) : text);
  const safe = (text: string): string => scrub(protector, scrubByPolicy(text), { known });
  // A wildcard in the place of a sensitive key keeps the path usable.
  const safePath = (path: string): string =>
    path.replace(/\["(?:[^"\\]|\\.)*"\]|\.\w+/g, (step) => (safe(step) === step && !step.includes(MASK) ? step : ".*"));
  const warnings: Warning[] = [];
  const value = await documentOf(input, options, warnings).catch((error: unknown) => {
    throw redactError(error, safe);
  });
  addFindings(protector, clone(value), known);
  previewed = policy && (await preview(value, options.from, policy));
  for (const message of previewed?.warnings ?? []) warnings.push({ message });
  const sensitive = previewed ? countedByPath(previewed) : sensitivePaths(value, protector);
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
    sensitive: sensitive.map((entry) => ({ ...entry, path: safePath(entry.path) })),
    warnings: warnings.map((warning) => ({ ...warning, message: safe(warning.message) })),
  };
}
