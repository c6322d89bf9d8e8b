import { parseJson } from "../../formats/json/parser.ts";
import { writeJson } from "../../formats/json/write.ts";
import type { JsonObject } from "../../value/value.ts";
import type { Memory, RetriedTurn } from "../memory.ts";
import type { Scope } from "../scope.ts";
import type { RetriedPart, Retrying } from "./retrying.ts";

/**
 * A client's history holds a joined reply, but the last attempt's signed reasoning and the provider's cache belong to
 * the attempts as they were. These are remembered, and take the joined reply's place in later requests.
 */
export class RetriedTurns {
  constructor(
    private readonly memory: Memory,
    private readonly retrying: Retrying,
    private readonly scope: Scope,
  ) {}

  remember(entries: JsonObject[], earlierParts: number, lastParts: JsonObject[]): void {
    const json = writeJson({ follows: this.scope.latestDigest, entries, earlierParts, lastParts });
    this.memory.hasRetried = true;
    for (const key of lastParts.flatMap(this.retrying.keysOf))
      this.memory.retried.set(key, json, key.length + json.length);
  }

  putBack(request: JsonObject): void {
    const { memory, retrying, scope } = this;
    if (!memory.hasRetried) return;
    const used = new Set<string>();
    retrying.putBack(request, (part): RetriedPart | undefined => {
      for (const key of retrying.keysOf(part)) {
        const json = used.has(key) ? undefined : memory.retried.get(key);
        const turn = json && (parseJson(json) as unknown as RetriedTurn);
        // Some servers number their calls from 0, so an id alone may be that of another conversation.
        if (!turn || !scope.digests.includes(turn.follows)) continue;
        for (const own of turn.lastParts.flatMap(retrying.keysOf)) used.add(own);
        return { turn, index: turn.lastParts.findIndex((last) => retrying.keysOf(last).includes(key)) };
      }
      return undefined;
    });
  }
}
