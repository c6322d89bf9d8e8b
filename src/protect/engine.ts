import { compileSelector, type Selector } from "../jsonpath/select.ts";
import { TamisError } from "../value/errors.ts";
import { parseKey } from "./cipher/cipher.ts";
import { Finder } from "./find/finder.ts";
import { Hider, missingKey } from "./hide/hider.ts";
import { isSecret, KIND_NAMES } from "./kinds/index.ts";
import { matchingOfListed } from "./known/distinctive.ts";
import { VaultValues } from "./known/vault-values.ts";
import { WordIndex } from "./known/word-index.ts";
import type { ProtectSection } from "./options.ts";
import { checkProtectorOptions } from "./options.ts";
import { Pseudonyms } from "./vault/pseudonyms.ts";
import { MemoryVault, parseVault } from "./vault/vault.ts";

/** The parts behind a protector. */
export interface Engine {
  finder: Finder;
  hider: Hider;
  pseudonyms: Pseudonyms;
  ignoredPaths: Selector[];
  /** In lower case. */
  ignoredValues: ReadonlySet<string>;
  /** The index of the option `values`, if there are any. */
  listed: WordIndex[];
  /** Where what the vault holds is to be hidden. */
  vaultValues: VaultValues | undefined;
  isKeyed: boolean;
  key: Uint8Array | undefined;
}

/** Where a protector keeps its engine. Shared through the registry, so that either build takes the other's. */
export const ENGINE: unique symbol = Symbol.for("tamis.protector");

function listedIn({ values = {} }: ProtectSection): WordIndex[] {
  const index = new WordIndex();
  for (const [kind, list] of Object.entries(values)) {
    for (const value of list) {
      const text = String(value);
      index.add({ text, kind, matching: matchingOfListed(kind, text), mode: undefined });
    }
  }
  return index.isEmpty ? [] : [index];
}

/** Keyed pseudonyms must not depend on what one machine's vault happens to hold. */
function vaultValuesFor(options: ProtectSection, pseudonyms: Pseudonyms): VaultValues | undefined {
  const { mode, modes = {}, keyed, detect = KIND_NAMES } = options;
  if (keyed || ![mode, ...Object.values(modes)].includes("pseudonymize")) return undefined;
  const leftOut: readonly string[] = KIND_NAMES.filter((kind) => !detect.includes(kind));
  return new VaultValues(pseudonyms, (kind) => !leftOut.includes(kind));
}

export function createEngine(given: unknown): Engine {
  const options = checkProtectorOptions(given);
  const key = options.key === undefined ? undefined : parseKey(options.key);
  if (options.keyed && !key) throw missingKey("Deriving keyed pseudonyms");
  const source = options.vault ?? new MemoryVault();
  const pseudonyms = new Pseudonyms({
    vault: source instanceof MemoryVault ? source : parseVault(source),
    key: options.keyed ? key : undefined,
    keeps: !options.keyed || options.vault !== undefined,
    kinds: [...KIND_NAMES, ...Object.keys({ ...options.patterns, ...options.keys, ...options.values })].filter(
      (kind) => !isSecret(kind),
    ),
  });
  const finder = new Finder(options);
  return {
    finder,
    hider: new Hider(options, finder, pseudonyms, key),
    pseudonyms,
    ignoredPaths: (options.ignorePaths ?? []).map((path) => compileSelector(path)),
    ignoredValues: new Set(options.ignoreValues?.map((value) => String(value).toLowerCase())),
    listed: listedIn(options),
    vaultValues: vaultValuesFor(options, pseudonyms),
    isKeyed: options.keyed === true,
    key,
  };
}

export function engineOf(protector: unknown): Engine {
  if (typeof protector === "object" && protector !== null && ENGINE in protector) return protector[ENGINE] as Engine;
  throw new TamisError("option", "protector must be the result of createProtector().");
}
