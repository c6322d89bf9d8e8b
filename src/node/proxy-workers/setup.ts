/** A conversation's options as plain data, from which a thread makes its own. */
import type { ConversationOptions } from "../../conversation/conversation.ts";
import { parseJson } from "../../formats/json/parser.ts";
import { writeJson } from "../../formats/json/write.ts";
import { picked } from "../../pipeline/option-checks.ts";
import { WRITE_FIELDS } from "../../pipeline/options.ts";
import { loadWriter } from "../../pipeline/write.ts";
import { engineOf } from "../../protect/engine.ts";
import type { ProtectorOptions } from "../../protect/options.ts";
import { createProtector, type Protector } from "../../protect/protector.ts";
import { loadCounter } from "../../tokens/count.ts";
import type { TokenizerName } from "../../tokens/tokenizer.ts";
import { isObject, type JsonObject, keysOf, setMember, type Value } from "../../value/value.ts";
import { recognizersAt } from "../presidio/recognizers.ts";
import { tokenizerIn } from "../tokenizer-file.ts";

/** What the functions among the options were made from. */
export interface Sources {
  tokenizer?: TokenizerName | { json: string };
  recognizerUrls?: string[];
}

type Settings = Omit<ConversationOptions, "count" | "warn" | "protector">;

export interface Setup extends Sources {
  /** The settings and the protector's options, as JSON, which keeps the digits and the order of keys of a rule's value. */
  json: string;
  /** Whether pseudonyms are kept in a vault. */
  keeps: boolean;
}

function withoutUndefined(value: unknown): Value {
  if (Array.isArray(value)) return value.map(withoutUndefined);
  if (!isObject(value)) return value as Value;
  const copy: JsonObject = {};
  for (const key of keysOf(value)) if (value[key] !== undefined) setMember(copy, key, withoutUndefined(value[key]));
  return copy;
}

export function setupOf(options: ConversationOptions, sources: Sources): Setup {
  const engine = options.protector && engineOf(options.protector);
  const settings = picked(options, [...WRITE_FIELDS, "rules", "tools", "restores", "editing", "withoutVault"]);
  const key = engine?.key && Buffer.from(engine.key).toString("hex");
  const protect = engine && { ...engine.settings, key, recognizers: undefined };
  return {
    ...sources,
    json: writeJson(withoutUndefined({ settings, protect })),
    keeps: engine?.pseudonyms.keeps === true,
  };
}

export interface LoadedSetup {
  options: Omit<ConversationOptions, "warn">;
  /** Each has an empty vault of its own. */
  newProtector(): Protector | undefined;
}

export async function loadSetup({ json, keeps, tokenizer, recognizerUrls }: Setup): Promise<LoadedSetup> {
  const { settings, protect } = parseJson(json) as unknown as { settings: Settings; protect?: ProtectorOptions };
  await loadWriter(settings.to);
  const count = await loadCounter(typeof tokenizer === "object" ? await tokenizerIn(tokenizer.json) : tokenizer);
  const recognizers = recognizerUrls && (await recognizersAt(recognizerUrls, protect?.languages?.[0]));
  return {
    options: { ...settings, count },
    newProtector: () =>
      protect && createProtector({ ...protect, recognizers, vault: keeps ? createProtector().vault : undefined }),
  };
}
