import type { Rule } from "../rules/rule.ts";
import type { PrepareOptions } from "./options.ts";

interface StrictRules {
  rules?: readonly Rule[];
  tools?: Record<string, { rules: readonly Rule[] }>;
}

/**
 * Options in which TypeScript checks each rule, so that a misspelt `op` or a missing `target` doesn't compile. The
 * options' own types also take rules that were read from JSON, and so can't tell.
 *
 * @example await prepare(data, { rules: [{ op: "prune", matcher: "$" }] } satisfies StrictOptions);
 */
export type StrictOptions<Options = PrepareOptions> = Omit<Options, keyof StrictRules> &
  Pick<StrictRules, keyof StrictRules & keyof Options>;
