import { engineOf } from "../protect/engine.ts";
import { isSecret } from "../protect/kinds/index.ts";
import { lastKeysOf } from "../rules/in-text.ts";
import { matchersOf } from "../rules/rule.ts";
import { wordsOfKey } from "../text/key-words.ts";
import type { Conversation } from "./conversation.ts";
import type { NumberTest } from "./loosen-schema.ts";

/** As long as a postcode, an account and a phone number. No detector takes these by their digits alone. */
const SAMPLE_NUMBERS = [48213, 482133779, 4821337790];

/** The words of a key, less a plural's ending, so that a list of `user_ids` counts as `user_id` does. */
const phraseOf = (key: string): string => ` ${wordsOfKey(key).join(" ")}`.replace(/s$/, "");

/**
 * Tells the names under which a number may get a pseudonym: those that protection knows, such as `phone`, and those
 * that end in the last key of a `pseudonymize` rule, as `user_id` ends in `id`. It rests on the options alone.
 */
export function hiddenNumberTest({ options, redactor }: Conversation): NumberTest {
  const engine = options.protector && options.restores ? engineOf(options.protector) : undefined;
  if (!engine?.hider.hasLookAlikes) return () => false;
  const { finder } = engine;
  const rules = redactor.ruleSets.all.filter(({ op }) => op === "pseudonymize");
  const endings = rules.flatMap(matchersOf).flatMap(lastKeysOf).map(phraseOf);
  return (name) => {
    if (endings.some((ending) => phraseOf(name).endsWith(ending))) return true;
    const { role } = finder.keys.read(name);
    if (role?.kind === undefined || isSecret(role.kind.name)) return false;
    return SAMPLE_NUMBERS.some((number) => finder.kindOfNumber(number, role) === role.kind?.name);
  };
}
