import { LRUCache } from "lru-cache";
import { hmacSha256, randomBytes, toHex } from "#crypto";
import { LruMap } from "../conversation/lru-map.ts";
import type { Account } from "../conversation/memory-pool.ts";
import type { Traces } from "../conversation/write-back.ts";
import type { ErasedValues } from "../protect/known/erased-values.ts";
import { heapLimit } from "../value/heap.ts";
import type { JsonObject } from "../value/value.ts";
import type { ToolCall } from "./shape.ts";

const MAX_SENT_CHARACTERS = 32 * 1024 * 1024;
const MAX_ORIGINALS_CHARACTERS = 16 * 1024 * 1024;
const MAX_TURNS_CHARACTERS = 16 * 1024 * 1024;
const MAX_RETRIED_CHARACTERS = 8 * 1024 * 1024;
const MAX_READINGS_CHARACTERS = 16 * 1024 * 1024;
const MAX_DIGESTED_CHARACTERS = 16 * 1024 * 1024;
/** In a small heap, the digested texts have one character for this many of its bytes. */
const HEAP_BYTES_PER_DIGESTED = 64;
const MAX_COUNTED_TEXTS = 100_000;
const MAX_UNCHANGED_TEXTS = 100_000;
const DIGEST_BYTES = 16;
/** What an entry is taken to cost besides its text. */
const ENTRY_CHARACTERS = 200;

/** What a text that went to the model means for its replies. */
export interface Imprint {
  /** The pseudonyms and stand-ins that it held for values of its own. */
  pseudonyms: string[];
  traces?: Partial<Traces>;
}

/** What was sent in a place of a request. */
export interface Sent {
  /** One for each of its texts. Absent where they went unchanged. */
  texts?: string[];
  imprint?: Imprint;
}

/** A text as the model or `tamis_more` wrote it, which needs no protection. */
export interface Original {
  text: string;
  imprint: Imprint;
}

/** An attached file's text, with what that lacks of the file, or why it has none. */
export type FileReading = { text: string; gaps: string[] } | { cause: string };

export interface StoppedCall extends ToolCall {
  /** As the model wrote it. */
  item: JsonObject;
  reason: string;
}

/** What is known of a response, an item or a conversation that the provider holds. */
export interface Turn {
  /** The ids of the turns that it continues. */
  earlier: string[];
  imprints: Imprint[];
  calls: ToolCall[];
  /** The provider still waits for their results. */
  stopped: StoppedCall[];
  /** The id under which the provider holds it, where the client was given that of its first attempt. */
  lastAttemptId?: string;
}

/** A reply that was joined from several attempts. */
export interface RetriedTurn {
  /** The digest of the latest result or text that its request held. */
  follows: string;
  /** The stopped attempts with their calls' results, as they stood in the history. */
  entries: JsonObject[];
  /** How many of their parts the client got. */
  earlierParts: number;
  /** Of the last attempt, as the model wrote them. */
  lastParts: JsonObject[];
}

/** Entries are kept as copies, since a slice would keep the whole body that it came from alive. */
class BoundedMap<Entry extends object> extends LruMap<Entry> {
  override set(key: string, entry: Entry): void {
    const json = JSON.stringify([key, entry]);
    const [ownKey, copy] = JSON.parse(json);
    super.set(ownKey, copy, json.length + ENTRY_CHARACTERS);
  }
}

/** Keyed hashes of texts. All users of a wrapper share them, since what is cached changes no result. */
export class Digests {
  private key: Uint8Array = randomBytes(32);
  private readonly recent = new LRUCache<string, string>({
    maxSize: Math.min(MAX_DIGESTED_CHARACTERS, Math.ceil(heapLimit() / HEAP_BYTES_PER_DIGESTED)),
    sizeCalculation: (_, text) => text.length + ENTRY_CHARACTERS,
  });

  of(text: string): string {
    return toHex(hmacSha256(this.key, text).subarray(0, DIGEST_BYTES));
  }

  contents(): Uint8Array[] {
    return [this.key];
  }

  /** For a thread's new instance, which then gives the main thread's digests. */
  take(key: Uint8Array): void {
    this.key = key;
  }

  /** The texts are held in clear. */
  clear(): void {
    this.recent.clear();
  }

  /** `of` for what comes again at each turn. To compare a text takes a tenth of the time that hashing it does. */
  ofHistory(parts: string[]): string {
    // Joining copies, so no slice keeps a body alive.
    const text = parts.join("\n");
    const known = this.recent.get(text);
    if (known !== undefined) return known;
    const digest = this.of(text);
    this.recent.set(text, digest);
    return digest;
  }
}

/** All that is remembered of one user between requests. Each part forgets first what was used least recently. */
export class Memory {
  /** By the digest of a place and of all places before it. */
  readonly sent: BoundedMap<Sent>;
  /** By the digest of the text that the program got. */
  readonly originals: BoundedMap<Original>;
  /** The digests of the texts that the program got just as the provider wrote them. */
  readonly unchanged: LruMap<true>;
  /** By the provider's id. */
  readonly turns: BoundedMap<Turn>;
  /** By each id and signature of its last attempt. It is kept as JSON text, which keeps every number's digits. */
  readonly retried: LruMap<string>;
  /** Until then, no history has to be searched for such a reply. */
  hasRetried = false;
  /** By the digest of the file. */
  readonly readings: BoundedMap<FileReading>;
  /** The digests of the places that are in the totals. */
  readonly counted: LruMap<true>;

  constructor(
    readonly digests: Digests,
    account: Account,
  ) {
    this.sent = new BoundedMap(MAX_SENT_CHARACTERS, account);
    this.originals = new BoundedMap(MAX_ORIGINALS_CHARACTERS, account);
    this.unchanged = new LruMap(MAX_UNCHANGED_TEXTS, account);
    this.turns = new BoundedMap(MAX_TURNS_CHARACTERS, account);
    this.retried = new LruMap(MAX_RETRIED_CHARACTERS, account);
    this.readings = new BoundedMap(MAX_READINGS_CHARACTERS, account);
    this.counted = new LruMap(MAX_COUNTED_TEXTS, account);
  }

  /** The history is protected anew, so an erased value that a client still sends gets another pseudonym. */
  forget(erased: ErasedValues): void {
    this.digests.clear();
    this.sent.deleteWhere();
    this.readings.deleteWhere();
    this.originals.deleteWhere((original) => erased.areIn(JSON.stringify(original)));
    this.retried.deleteWhere((json) => erased.areIn(json));
  }
}
