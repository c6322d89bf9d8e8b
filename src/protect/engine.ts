import { compileSelector, type Selector } from "../jsonpath/select.ts";
import { TamisError } from "../value/errors.ts";
import { parseKey } from "./cipher/cipher.ts";
import { detectionOf } from "./detection-copy.ts";
import { Finder } from "./find/finder.ts";
import { Hider, missingKey } from "./hide/hider.ts";
import { isSecret, KIND_NAMES } from "./kinds/index.ts";
import { matchingOfListed } from "./known/distinctive.ts";
import { VaultValues } from "./known/vault-values.ts";
import { WordIndex } from "./known/word-index.ts";
import { checkProtectorOptions, type ProtectorOptions, type ProtectSection } from "./options.ts";
import type { Recognition } from "./recognize/ask.ts";
import { digitsDerivedFrom, labelsOf, Pseudonyms } from "./vault/pseudonyms.ts";
import { type Forgetter, MemoryVault } from "./vault/vault.ts";
import { contentsIn } from "./vault/vault-data.ts";

/** The parts behind a protector. Each user has their own `hider`, `pseudonyms`, `vaultValues` and `recognition`. */
export interface Engine extends Forgetter {
  finder: Finder;
  hider: Hider;
  pseudonyms: Pseudonyms;
  ignoredPaths: Selector[];
  /** The index of the option `values`, if there are any. */
  listed: WordIndex[];
  /** Where what the vault holds is to be hidden. */
  vaultValues: VaultValues | undefined;
  /** Where there are recognizers. */
  recognition: Recognition | undefined;
  seeksNames: boolean;
  isKeyed: boolean;
  /** The options that decide what is hidden, and how. */
  settings: ProtectSection & { recognizers?: number };
  /** All that another thread needs to find the same. There is none where that would not pay, or can't be copied. */
  detection: ProtectSection | undefined;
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

/** Which kinds of a vault's values are hidden. Keyed pseudonyms must not depend on what one machine's vault holds. */
function soughtInVault(options: ProtectorOptions): ((kind: string) => boolean) | undefined {
  const { mode, modes = {}, keyed, detect = KIND_NAMES } = options;
  if (keyed || ![mode, ...Object.values(modes)].includes("pseudonymize")) return undefined;
  // A recognizer finds any kind, whatever `detect` says.
  if (options.recognizers?.length) return () => true;
  const leftOut: readonly string[] = KIND_NAMES.filter((kind) => !detect.includes(kind));
  return (kind) => !leftOut.includes(kind);
}

function vaultFrom(source: ProtectorOptions["vault"]): MemoryVault {
  if (source instanceof MemoryVault) return source;
  const vault = new MemoryVault();
  if (source === undefined || source === null) return vault;
  const { entries, erasures } = contentsIn(source);
  for (const [user, its] of entries) vault.of(user).merge(its);
  vault.mergeErasures(erasures);
  return vault;
}

function forgetErased(this: Engine): void {
  this.vaultValues?.forgetErased();
  this.recognition?.history?.clear();
}

/** Compiles the options once. Gives their vault, and the function that makes an engine for any user's vault. */
export function compileEngine(given: unknown): { vault: MemoryVault; engineFor(vault: MemoryVault): Engine } {
  const options = checkProtectorOptions(given);
  const key = options.key === undefined ? undefined : parseKey(options.key);
  if (options.keyed && !key) throw missingKey("Deriving keyed pseudonyms");
  const ownKinds = Object.keys({ ...options.patterns, ...options.keys, ...options.values, ...options.modes });
  const naming = {
    derived: options.keyed && key ? digitsDerivedFrom(key) : undefined,
    keeps: !options.keyed || options.vault !== undefined,
    unifies: options.unify === true,
    hinted: [...(options.hints ?? [])],
    labels: labelsOf([...KIND_NAMES, ...ownKinds].filter((kind) => !isSecret(kind))),
  };
  // A user who comes later gets the settings as they are now, whatever becomes of the caller's object.
  const settings = { mode: options.mode, modes: { ...options.modes } };
  const recognizers = [...(options.recognizers ?? [])];
  const isSought = soughtInVault(options);
  const finder = new Finder(options);
  const shared = {
    finder,
    ignoredPaths: (options.ignorePaths ?? []).map((path) => compileSelector(path)),
    listed: listedIn(options),
    seeksNames: finder.keys.people.seeksNames,
    isKeyed: options.keyed === true,
    settings: { ...options, key: undefined, vault: undefined, recognizers: recognizers.length || undefined },
    detection: recognizers.length === 0 ? detectionOf(options) : undefined,
    key,
  };
  const engineFor = (vault: MemoryVault): Engine => {
    const pseudonyms = new Pseudonyms(naming, vault);
    const hider = new Hider(settings, shared.finder, pseudonyms, key);
    const vaultValues = isSought && new VaultValues(pseudonyms, isSought);
    const recognition: Recognition | undefined = recognizers.length > 0 ? { recognizers } : undefined;
    const engine = { hider, pseudonyms, vaultValues, recognition, forget: forgetErased, ...shared };
    vault.addForgetter(engine);
    return engine;
  };
  return { vault: vaultFrom(options.vault), engineFor };
}

export function engineOf(protector: unknown): Engine {
  if (typeof protector === "object" && protector !== null && ENGINE in protector) return protector[ENGINE] as Engine;
  throw new TamisError("option", "protector must be the result of createProtector().");
}
