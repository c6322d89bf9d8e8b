import { TamisError } from "../value/errors.ts";
import { normalize } from "../value/normalize.ts";
import { MASK } from "../value/sealed.ts";
import { collect, type Sink } from "../value/sink.ts";
import { refuseUnknown } from "../value/suggest.ts";
import { clone, type Value } from "../value/value.ts";
import { compileEngine, ENGINE, type Engine, engineOf } from "./engine.ts";
import { missingKey } from "./hide/hider.ts";
import type { ProtectorOptions } from "./options.ts";
import type { Protected } from "./protected-type.ts";
import { decryptStage } from "./restore/decrypt-stage.ts";
import { type RestoreOptions, TextRestorer } from "./restore/restore.ts";
import { restoreValue } from "./restore/restore-value.ts";
import { protectStages, scrub } from "./stages.ts";
import { checkUser, otherUser } from "./vault/user.ts";
import type { Vault } from "./vault/vault.ts";

export type { RestoreOptions };

/** Hides sensitive values and puts them back. No method changes its argument. */
export interface Protector {
  /** The pseudonyms issued so far, with their real values. Keep it private. */
  readonly vault: Vault;
  /** A protector with the same settings, and with this user's own pseudonyms and known values. */
  forUser(id: string): Protector;
  /** A protected copy of a text or a JSON value. With `recognizers` it throws: use `prepare`. */
  protect(text: string): string;
  /** With its type named, as in `protect<User>(user)`, the copy has that type's members. */
  protect<T = never>(value: NoInfer<T>): NoInfer<Protected<T>>;
  protect(value: unknown): Value;
  /** Puts real values in place of pseudonyms. JSON in a text stays valid. */
  restore(text: string, options?: RestoreOptions): string;
  restore(value: unknown, options?: RestoreOptions): Value;
  /** Restores a text that comes in chunks, such as a streamed reply. */
  restoreStream(options?: RestoreOptions): TransformStream<string, string>;
  /** A copy with every encrypted value and key decrypted, to its own type. */
  decrypt(value: unknown): Value;
}

const PATH = /\$(?:\.[^\s.[]+|\[(?:\d+|"(?:[^"\\]|\\.)*")\])+/g;

/** An error about a value names its place, whose keys may be sensitive. */
export function withoutSensitiveKeys(protector: Protector, error: unknown): unknown {
  if (!(error instanceof TamisError)) return error;
  // Recognizers have not seen these keys.
  const message = engineOf(protector).recognition ? error.message.replace(PATH, MASK) : error.message;
  return new TamisError(error.code, scrub(protector, message));
}

/** A copy within the data model. */
function copyFor(protector: Protector, value: unknown): Value {
  try {
    return clone(normalize(value));
  } catch (error) {
    throw withoutSensitiveKeys(protector, error);
  }
}

function through(stage: (next: Sink) => Sink, value: Value): Value {
  return collect("Protection", (end) => stage(end).whole(value));
}

function checked(options: RestoreOptions = {}): RestoreOptions {
  refuseUnknown("The options object of restore", options, ["onUnknown"]);
  return options;
}

function streamOf(restorer: TextRestorer): TransformStream<string, string> {
  const send = (text: string, controller: TransformStreamDefaultController<string>): void => {
    if (text !== "") controller.enqueue(text);
  };
  return new TransformStream({
    transform(chunk, controller) {
      if (typeof chunk !== "string") {
        throw new TamisError("input", "restoreStream takes text. Pipe bytes through a TextDecoderStream first.");
      }
      send(restorer.push(chunk, false), controller);
    },
    flush: (controller) => send(restorer.push("", true), controller),
  });
}

function protectorOf(engine: Engine, forUser: Protector["forUser"]): Protector {
  const { pseudonyms, key } = engine;
  const protector = {
    vault: pseudonyms.vault,
    forUser(id) {
      checkUser(id, "forUser");
      if (pseudonyms.vault.user === undefined) return forUser(id);
      // Otherwise "ann" of one customer and "ann" of another would silently be the same user.
      if (id !== pseudonyms.vault.user) throw otherUser("forUser");
      return protector;
    },
    protect(value: unknown): Value {
      pseudonyms.vault.requireEntries();
      return through((next) => protectStages(protector, next), copyFor(protector, value));
    },
    restore(value: unknown, restoreOptions?: RestoreOptions): Value {
      pseudonyms.vault.requireEntries();
      return typeof value === "string"
        ? new TextRestorer(pseudonyms, checked(restoreOptions)).push(value, true)
        : restoreValue(pseudonyms, normalize(value), checked(restoreOptions));
    },
    restoreStream(restoreOptions) {
      pseudonyms.vault.requireEntries();
      return streamOf(new TextRestorer(pseudonyms, checked(restoreOptions)));
    },
    decrypt(value) {
      if (!key) throw missingKey("Decrypting");
      return through((next) => decryptStage(key, next), copyFor(protector, value));
    },
  } as Protector;
  return Object.defineProperty(protector, ENGINE, { value: engine });
}

/**
 * Makes a protector, which finds sensitive values and masks, pseudonymizes or encrypts them.
 *
 * @example
 * const protector = createProtector({ mode: "pseudonymize" });
 * protector.protect({ to: "ann@example.com" }); // { to: "EMAIL_1" }
 * protector.restore("Write to EMAIL_1."); // "Write to ann@example.com."
 */
export function createProtector(options: ProtectorOptions = {}): Protector {
  const { vault, engineFor } = compileEngine(options);
  const users = new Map<string, Protector>();
  const forUser = (id: string): Protector => {
    if (!users.has(id)) users.set(id, protectorOf(engineFor(vault.of(id)), forUser));
    return users.get(id) as Protector;
  };
  return protectorOf(engineFor(vault), forUser);
}
