import { compileSelector, type Selector } from "../jsonpath/select.ts";
import { TamisError } from "../value/errors.ts";
import { parseKey } from "./cipher/cipher.ts";
import { Finder } from "./find/finder.ts";
import { Hider, missingKey } from "./hide/hider.ts";
import { checkProtectorOptions, KINDS } from "./options.ts";
import { Pseudonyms } from "./vault/pseudonyms.ts";
import { MemoryVault, parseVault } from "./vault/vault.ts";

/** The parts behind a protector. */
export interface Engine {
  finder: Finder;
  hider: Hider;
  pseudonyms: Pseudonyms;
  ignoredPaths: Selector[];
  key: Uint8Array | undefined;
}

/** Where a protector keeps its engine. Shared through the registry, so that either build takes the other's. */
export const ENGINE: unique symbol = Symbol.for("tamis.protector");

export function createEngine(given: unknown): Engine {
  const options = checkProtectorOptions(given);
  const key = options.key === undefined ? undefined : parseKey(options.key);
  if (options.keyed && !key) throw missingKey("Deriving keyed pseudonyms");
  const source = options.vault ?? new MemoryVault();
  const pseudonyms = new Pseudonyms({
    vault: source instanceof MemoryVault ? source : parseVault(source),
    key: options.keyed ? key : undefined,
    keeps: !options.keyed || options.vault !== undefined,
    kinds: [...KINDS, ...Object.keys({ ...options.patterns, ...options.keys })].filter((kind) => kind !== "secret"),
  });
  const finder = new Finder(options);
  const ignoredPaths = (options.ignorePaths ?? []).map((path) => compileSelector(path));
  return { finder, hider: new Hider(options, finder, pseudonyms, key), pseudonyms, ignoredPaths, key };
}

export function engineOf(protector: unknown): Engine {
  if (typeof protector === "object" && protector !== null && ENGINE in protector) return protector[ENGINE] as Engine;
  throw new TamisError("option", "protector must be the result of createProtector().");
}
