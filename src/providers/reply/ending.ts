/**
 * A reply that is cut after "EMAIL_1" may have meant EMAIL_12. So the digits at the end of a text wait while they may be
 * the start of another pseudonym's, and if the reply turns out to be cut, that word is left as it is.
 */
import { added } from "../../value/counts.ts";
import type { JsonObject, Value } from "../../value/value.ts";
import type { Originals } from "../originals.ts";
import type { EventRestorer, Protocol } from "../protocol.ts";
import type { Scope } from "../scope.ts";

/** Holds any pseudonym, and what decides whether it is a word. */
export const TAIL_CHARACTERS = 128;
const CUT_WARNING = "A reply was cut in what may be a longer pseudonym, which was not restored.";

/** How a reply has ended, as far as that is known. */
export class Ending {
  /** The streams whose last digits wait. */
  readonly waiting = new Set<object>();
  private isCut = false;
  /** Texts that ended before any cut. A stream may repeat them at its end. */
  private readonly whole = new Set<string>();

  constructor(
    private readonly scope: Scope,
    private readonly originals: Originals,
    private readonly finished: Protocol["finished"],
    private readonly warn: (message: string) => void,
  ) {}

  /** Takes the provider's reason for ending, before the texts that it concerns are ended. */
  finish(reason: Value | undefined): void {
    this.isCut = typeof reason === "string" && reason !== "" && !this.finished?.test(reason);
  }

  breakOff(): void {
    this.isCut = true;
  }

  /** The digits that end a text, if they are a pseudonym's and more of them would give another one of this request. */
  openDigits(text: string): string {
    const tail = text.slice(-TAIL_CHARACTERS);
    const [digits] = /\d+$/.exec(tail) ?? [""];
    if (digits === "") return "";
    const before = this.originals.anySpellingsIn(tail.slice(0, -digits.length));
    const [last] = added(before, this.originals.anySpellingsIn(tail));
    const isLonger = (other: string): boolean => other.length > last.length && other.startsWith(last);
    return last !== undefined && this.scope.holdsAny(isLonger) ? digits : "";
  }

  /** The digits of a text that has ended, which have to stay out of restoring. */
  cutDigits(text: string): string {
    const digits = this.openDigits(text);
    if (digits === "") return "";
    if (!this.isCut) this.whole.add(text);
    if (this.whole.has(text)) return "";
    this.warn(CUT_WARNING);
    return digits;
  }
}

/** An event ends a text without saying why, or shows that the reply goes on, or that it is cut, or gives its reason. */
export type Sign = "closes" | "continues" | "cut" | { reason: Value | undefined };

/** For a stream that ends its texts before it says why. Where that matters, events wait until it does. */
export function awaitingReason(
  restorer: EventRestorer,
  ending: Ending,
  signOf: (event: JsonObject) => Sign | undefined,
): EventRestorer {
  const held: JsonObject[] = [];
  const release = (): JsonObject[] => held.splice(0).flatMap((event) => restorer.push(event));
  return {
    push(event) {
      const sign = signOf(event);
      const waits = sign === "closes" ? ending.waiting.size > 0 : sign === undefined && held.length > 0;
      held.push(event);
      if (waits) return [];
      if (sign === "cut") ending.breakOff();
      else if (sign === "continues") ending.finish(undefined);
      else if (typeof sign === "object") ending.finish(sign.reason);
      return release();
    },
    end() {
      ending.breakOff();
      return release().concat(restorer.end());
    },
  };
}
