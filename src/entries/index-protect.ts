export { countTokens } from "../pipeline/count-tokens.ts";
export { type Inspection, type InspectOptions, inspect } from "../pipeline/inspect.ts";
export type { ProtectorOptions } from "../protect/options.ts";
export type { Protected } from "../protect/protected-type.ts";
export { createProtector, type Protector } from "../protect/protector.ts";
export type { Recognizer } from "../protect/recognize/recognizer.ts";
export type { Vault } from "../protect/vault/vault.ts";
