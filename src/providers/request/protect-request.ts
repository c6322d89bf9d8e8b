/**
 * A prompt cache hits only if the history is sent as it was before, but protection learns values as it goes, and could
 * hide more the second time. So what was sent in each place is remembered, under the digest of that place and of all
 * before it. Of the places A B C D, after a request with A B, only C and D are protected, as one scope. After a request
 * with X B, all four are, since B may hold a value that A reveals. Prompts and tools' definitions stand outside this
 * chain, each under its own digest, since agents change them in the middle of a conversation.
 */
import type { Conversation } from "../../conversation/conversation.ts";
import { MORE } from "../../conversation/more/hint.ts";
import { parseJson } from "../../formats/json/parser.ts";
import { storeOf } from "../../pipeline/transaction.ts";
import { deleteMember } from "../../value/value.ts";
import { takeCall } from "../call-pairs.ts";
import type { Memory, Sent } from "../memory.ts";
import type { Originals } from "../originals.ts";
import type { Scope } from "../scope.ts";
import type { Contents, Place } from "../shape.ts";
import { fixedTextAt, productsOf } from "./fixed-texts.ts";
import { type Call, FreshPlaces } from "./fresh-places.ts";
import { holdsValue, isByModel, textsOf } from "./protect-place.ts";

interface Entry {
  place: Place;
  /** Of the place alone. */
  digest: string;
  /** Under which what is sent there is remembered. */
  key: string;
  sent: Sent | undefined;
}

/** Everything about a place that decides what is sent there. */
function identityOf(place: Place): string[] {
  const texts = textsOf(place);
  // Clients move a text from `content` into a block and back, as they move the cache's breakpoint.
  let traits: unknown[] = place.kind === "field" ? [place.slot.key] : [];
  if (place.kind === "text") traits = [fixedTextAt(place)];
  if (place.kind === "arguments") traits = [place.id, place.isJsonText, holdsValue(place)];
  if (place.kind === "result") traits = [place.callId, place.tool, place.isError, place.isForScript === true];
  return [JSON.stringify([place.kind, traits, texts.map(({ length }) => length)]), ...texts];
}

function put(place: Place, texts: string[]): void {
  const { slot } = place;
  if (place.kind !== "result") slot.set(holdsValue(place) ? parseJson(texts[0]) : texts[0]);
  else if (place.join && texts.includes("")) place.join(texts.filter(Boolean).join("\n"));
  else for (const [index, text] of texts.entries()) place.texts[index].set(text);
}

export class RequestProtector {
  private readonly fresh: FreshPlaces;

  constructor(
    private readonly conversation: Conversation,
    private readonly memory: Memory,
    private readonly originals: Originals,
  ) {
    this.fresh = new FreshPlaces(conversation, memory, originals);
  }

  /** Protects a body in place, and adds to the scope what the model will see. */
  async protect(contents: Contents, scope: Scope, isHistory: boolean, call: Call): Promise<void> {
    const { memory, conversation } = this;
    if (conversation.redactor.isActive) for (const { owner, key } of contents.parsedCopies) deleteMember(owner, key);
    const results = contents.places.filter((place) => place.kind === "result");
    for (const result of results) {
      takeCall(result, scope.callOf(result.callId));
      result.isForScript ||= contents.typedTools.has(result.tool ?? "");
    }
    const entries = this.entriesOf(contents, scope, isHistory);
    scope.prefill = contents.prefill;
    const latest = (kind: Place["kind"]): Entry | undefined => entries.findLast(({ place }) => place.kind === kind);
    scope.digests = entries.map(({ digest }) => digest);
    scope.latestDigest = (latest("result") ?? latest("text"))?.digest ?? "";
    const fresh = entries.filter(({ sent }) => !sent);
    const { erasures } = conversation;
    if (fresh.length > 0) await this.protectFresh(fresh, contents, isHistory, call);
    else if (storeOf(conversation.options)) await conversation.transact(() => {});
    // The vault has only now shown that what was sent before may name an erased value.
    if (conversation.erasures !== erasures) return this.protect(contents, scope, isHistory, call);
    for (const entry of isHistory ? fresh : []) {
      // A request that ran meanwhile has sent its own form already.
      const earlier = memory.sent.get(entry.key);
      if (earlier) entry.sent = earlier;
      else memory.sent.set(entry.key, entry.sent as Sent);
    }
    for (const { place, sent } of entries) {
      if (sent?.texts) put(place, sent.texts);
      if (sent?.imprint) scope.imprints.push(sent.imprint);
    }
    for (const { slot, text } of contents.offsets) {
      if (typeof slot.value === "number") slot.set(this.originals.writtenOffset(text, slot.value));
    }
  }

  /** The places that may change, each with what was sent there before. */
  private entriesOf({ places, offeredTools }: Contents, scope: Scope, isHistory: boolean): Entry[] {
    const { digests, sent } = this.memory;
    const lastByModel = places.findLastIndex(isByModel);
    let chain = scope.continued.join();
    return places.flatMap((place, index): Entry[] => {
      if (place.kind !== "result" && !this.conversation.redactor.isActive) return [];
      if (!isHistory) return [{ place, digest: "", key: "", sent: undefined }];
      const digest = digests.ofHistory(identityOf(place));
      if ("isFixed" in place) return [{ place, digest, key: digest, sent: sent.get(digest) }];
      chain = digests.ofHistory([chain, digest]);
      if (place.kind !== "result") return [{ place, digest, key: chain, sent: sent.get(chain) }];
      // Only a hint depends on whether `tamis_more` is offered. A result that the model has answered stays as it was.
      const [key, other] = offeredTools.has(MORE) ? [chain + MORE, chain] : [chain, chain + MORE];
      return [{ place, digest, key, sent: sent.get(key) ?? (index < lastByModel ? sent.get(other) : undefined) }];
    });
  }

  private async protectFresh(entries: Entry[], contents: Contents, isHistory: boolean, call: Call): Promise<void> {
    const results = contents.places.filter((place) => place.kind === "result");
    const facts = {
      offersMore: contents.offeredTools.has(MORE),
      products: productsOf(contents),
      resultsText: () => results.flatMap(textsOf).join("\n"),
      digests: isHistory ? entries.map(({ digest }) => digest) : [],
    };
    const places = entries.map(({ place }) => place);
    const sent = await this.fresh.protect(places, facts, call);
    for (const [index, entry] of entries.entries()) entry.sent = sent[index];
  }
}
