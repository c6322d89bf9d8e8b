import { Activity } from "../conversation/activity.ts";
import { WriteBackGuard } from "../conversation/write-back.ts";
import type { JsonObject } from "../value/value.ts";
import type { Imprint, Memory, StoppedCall, Turn } from "./memory.ts";
import { type Reference, stringOr, type ToolCall } from "./shape.ts";

/** Keyed pseudonyms and stand-ins have more digits. */
const NUMBERED = /_\d{1,9}$/;

/** What the model has been shown in one request, and in the turns that it continues. It rules the reply. */
export class Scope {
  /** What is done to the reply. */
  readonly activity = new Activity();
  /** Of the request's own texts. */
  readonly imprints: Imprint[] = [];
  /** Of the request's places. */
  digests: string[] = [];
  /** That of its latest result, or else of its latest text. */
  latestDigest = "";
  /** The words with which the request has the model begin. */
  prefill = "";
  /** The ids that the request continues, known or not. */
  readonly continued: string[];
  /** Those of them that are forgotten, wholly or in part. */
  readonly expired: string[] = [];
  /** Whether it names an item that is not known, whose pseudonyms may have stood for other values. */
  hasUnknownItem = false;
  private readonly earlier = new Map<string, Turn>();
  private readonly verdicts = new Map<string, boolean>();
  private cachedGuard: WriteBackGuard | undefined;

  constructor(
    private readonly memory: Memory,
    references: Reference[],
  ) {
    this.continued = references.filter(({ use }) => use === "continued").map(({ id }) => id);
    for (const id of this.continued) if (!this.takeIn(id)) this.expired.push(id);
    for (const { id, use } of references) {
      const turn = use === "continued" ? undefined : memory.turns.get(id);
      if (!turn && use === "alone") this.hasUnknownItem = true;
      for (const imprint of turn?.imprints ?? []) this.imprints.push(imprint);
      if (turn) this.earlier.set(id, { ...turn, imprints: [] });
    }
  }

  /** A history may hold thousands of pseudonyms and a reply uses few, so searching beats building a set. */
  readonly allows = (pseudonym: string): boolean => {
    const isHeld =
      this.verdicts.get(pseudonym) ?? this.allImprints().some(({ pseudonyms }) => pseudonyms.includes(pseudonym));
    this.verdicts.set(pseudonym, isHeld);
    return isHeld;
  };

  /** Another process may have given the same number to another value. */
  get hasNumberedPseudonyms(): boolean {
    return this.holdsAny((pseudonym) => NUMBERED.test(pseudonym));
  }

  holdsAny(test: (pseudonym: string) => boolean): boolean {
    return this.allImprints().some(({ pseudonyms }) => pseudonyms.some(test));
  }

  /** Whether anything was masked, cut or rewritten. */
  get hasTraces(): boolean {
    return this.allImprints().some(({ traces }) => traces);
  }

  get guard(): WriteBackGuard {
    if (this.cachedGuard) return this.cachedGuard;
    this.cachedGuard = new WriteBackGuard();
    for (const { traces = {} } of this.allImprints()) this.cachedGuard.add(traces);
    return this.cachedGuard;
  }

  /** The calls that were stopped in the turn that this request continues. */
  get unansweredCalls(): StoppedCall[] {
    return this.continued.flatMap((id) => this.earlier.get(id)?.stopped ?? []);
  }

  /** A turn that the request names, or one that lies behind such a turn. */
  turnOf(id: string): Turn | undefined {
    return this.earlier.get(id);
  }

  /** Where a member names a streamed reply by its first attempt, has it name the last one. */
  nameLastAttempt(owner: JsonObject, key: string): void {
    const id = this.earlier.get(stringOr(owner[key]))?.lastAttemptId;
    if (id) owner[key] = id;
  }

  /** A call of an earlier turn, unless calls of several tools have its id there. */
  callOf(callId: string): ToolCall | undefined {
    for (const { calls } of this.earlier.values()) {
      const [call, ...others] = calls.filter(({ id }) => id === callId);
      if (call) return others.every(({ tool }) => tool === call.tool) ? call : undefined;
    }
    return undefined;
  }

  allImprints(): Imprint[] {
    return [...this.earlier.values()].flatMap(({ imprints }) => imprints).concat(this.imprints);
  }

  /** Gives whether all of the chain behind an id is known. */
  private takeIn(last: string): boolean {
    const ids = new Set([last]);
    for (const id of ids) {
      const turn = this.memory.turns.get(id);
      if (!turn) return false;
      this.earlier.set(id, turn);
      for (const earlier of turn.earlier) ids.add(earlier);
    }
    return true;
  }
}
