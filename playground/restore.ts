// It runs in the page itself, so it needs neither a worker nor the server.
import { parseKey } from "../src/protect/cipher/cipher.ts";
import { decryptTextStage } from "../src/protect/cipher/decrypt-text.ts";
import { engineOf } from "../src/protect/engine.ts";
import { createProtector } from "../src/protect/protector.ts";
import { DOUBT_WARNINGS } from "../src/protect/restore/doubts.ts";
import { TextRestorer } from "../src/protect/restore/restore.ts";
import type { Pseudonyms } from "../src/protect/vault/pseudonyms.ts";
import { TamisError } from "../src/value/errors.ts";
import { collect } from "../src/value/sink.ts";
import type { VaultText } from "./vault.ts";
import { counted } from "./wording.ts";

export interface RestoreMeans {
  vault: VaultText;
  /** The part of `vault` that is more than a draft. */
  keptVault: VaultText;
  key: string | undefined;
}

export interface Restored {
  text: string;
  warnings: string[];
}

const UNKNOWN = "Not in the vault, and left as written";
const INSIDE_WORD = "A pseudonym inside a longer word, and left as written";
const DRAFT =
  "Restored from the output above, which you haven't copied. If the reply is to another output, load its vault";
/** In a Markdown table, a model puts a backslash before each bar. */
const ENCRYPTED = /ENCRYPTED(?:\\?\|[\da-f]*){1,3}/g;

const opened = new WeakMap<VaultText, Pseudonyms>();

function pseudonymsOf(vault: VaultText): Pseudonyms {
  return opened.getOrInsertComputed(vault, ({ text }) => engineOf(createProtector({ vault: text })).pseudonyms);
}

/** A value that can't be decrypted stays as it is, and doesn't hold up the others. */
function decrypted(reply: string, key: string | undefined): Restored {
  let left = 0;
  const text = reply.replace(ENCRYPTED, (value) => {
    try {
      const unescaped = value.replaceAll("\\", "");
      return collect("Decrypting", (end) => decryptTextStage(parseKey(key ?? ""), end).whole(unescaped)) as string;
    } catch (error) {
      if (!(error instanceof TamisError)) throw error;
      left++;
      return value;
    }
  });
  const cause = key === undefined ? "Enter the key under Vault and key." : "The key is wrong, or the text was changed.";
  return { text, warnings: left > 0 ? [`${counted(left, "encrypted value")} can't be decrypted. ${cause}`] : [] };
}

export function restored(reply: string, { vault, keptVault, key }: RestoreMeans): Restored {
  const noted = new Map<string, Set<string>>();
  const note = (reason: string, word: string): void => void noted.getOrInsert(reason, new Set()).add(word);
  const isKept = (word: string): boolean => pseudonymsOf(keptVault).vault.jsonOf(word) !== undefined;
  const restorer = new TextRestorer(pseudonymsOf(vault), {
    onUnknown: (word) => note(UNKNOWN, word),
    onInsideWord: (word) => note(INSIDE_WORD, word),
    onDoubt: (word, doubt) => note(DOUBT_WARNINGS[doubt], word),
    onRestored: (word) => isKept(word) || note(DRAFT, word),
  });
  const { text, warnings } = decrypted(restorer.push(reply, true), key);
  const lists = [...noted].map(([reason, words]) => `${reason}: ${[...words].join(", ")}.`);
  return { text, warnings: [...lists, ...warnings] };
}
