/** Protects the places of a request that have not been sent before, as one scope: here or, if they are large, in a thread. */
import type { Activity } from "../../conversation/activity.ts";
import { Conversation, type ConversationOptions } from "../../conversation/conversation.ts";
import { MORE } from "../../conversation/more/hint.ts";
import type { CopiedTask, WorkState } from "../../conversation/workers.ts";
import { engineOf } from "../../protect/engine.ts";
import { HomeFolders } from "../../protect/known/home-folders.ts";
import { inRequest } from "../../protect/known/request-context.ts";
import type { Value } from "../../value/value.ts";
import { Digests, Memory, type Sent } from "../memory.ts";
import { Originals } from "../originals.ts";
import type { Place } from "../shape.ts";
import { fixedTextAt } from "./fixed-texts.ts";
import { type PlainPlace, placeFrom, plainPlace } from "./plain-place.ts";
import { type PlaceContext, PlaceProtector, textsOf } from "./protect-place.ts";

/** What one call of `fetch` brings besides its body. */
export interface Call {
  signal: AbortSignal | undefined;
  activity: Activity;
}

/** What holds for all places of a request. */
export interface RequestFacts extends PlaceContext {
  products: ReadonlySet<string>;
  /** One for each place, where they are a history that will come again. */
  digests: string[];
}

/** The places and the facts, as a thread gets them. */
interface PlacesInput extends Omit<RequestFacts, "resultsText"> {
  places: PlainPlace[];
  resultsText: string;
  wereCounted: boolean[];
}

function inputOf(places: Place[], facts: RequestFacts, wereCounted: boolean[]): PlacesInput {
  const hasPage = places.some((place) => place.kind === "result" && place.tool === MORE);
  return { ...facts, places: places.map(plainPlace), resultsText: hasPage ? facts.resultsText() : "", wereCounted };
}

export class FreshPlaces {
  private readonly protector: PlaceProtector;
  private readonly homes = new HomeFolders();

  constructor(
    private readonly conversation: Conversation,
    private readonly memory: Memory,
    originals: Originals,
  ) {
    this.protector = new PlaceProtector(conversation, originals);
  }

  get state(): WorkState {
    const { memory, homes } = this;
    return { given: [memory.digests, memory.originals, memory.unchanged, homes], returned: [homes, memory.counted] };
  }

  /** Gives what is to be sent in each place. */
  async protect(places: Place[], facts: RequestFacts, { signal, activity }: Call): Promise<Sent[]> {
    const { conversation } = this;
    const { workers } = conversation.options;
    let known: boolean[] | undefined;
    // A run that has to be repeated marks places as counted too.
    const wereCounted = (): boolean[] => (known ??= facts.digests.map((digest) => this.memory.counted.has(digest)));
    if (!workers?.isLarge(places.flatMap(textsOf).reduce((sum, { length }) => sum + length, 0))) {
      const reads = (): Value[] => this.readsOf(places);
      return conversation.transact(() => this.protectNow(places, facts, wereCounted()), reads, signal, activity);
    }
    conversation.redactor.expectModelTexts();
    const input = (): PlacesInput => inputOf(places, facts, wereCounted());
    return workers.run(conversation, { input, state: this.state, signal, activity });
  }

  readsOf(places: Place[]): Value[] {
    return places.flatMap((place) => this.protector.readsOf(place));
  }

  /** The work of one transaction. @param wereCounted Which places are in the totals already. */
  protectNow(places: Place[], facts: RequestFacts, wereCounted: boolean[]): Sent[] {
    const { conversation, homes } = this;
    const { protector } = conversation.options;
    const { products, digests } = facts;
    const at = <T>(place: Place, work: () => T): T =>
      protector ? inRequest(engineOf(protector), { products, homes, fixed: fixedTextAt(place) }, work) : work();
    // The first is protected before the others, and so they learn its values then.
    for (const place of places.slice(1)) at(place, () => this.protector.learn(place));
    return places.map((place, index) => {
      const protect = (): Sent => at(place, () => this.protector.protect(place, facts));
      const sent = wereCounted[index] ? conversation.totals.unchangedBy(protect) : protect();
      if (index < digests.length) this.memory.counted.set(digests[index], true);
      return sent;
    });
  }
}

export function copyPlacesTask(options: ConversationOptions, input: PlacesInput): CopiedTask<Sent[]> {
  const conversation = new Conversation(options);
  const memory = new Memory(new Digests(), conversation.account);
  const originals = new Originals(memory, options.protector && engineOf(options.protector).pseudonyms);
  const fresh = new FreshPlaces(conversation, memory, originals);
  const places = input.places.map(placeFrom);
  const facts = { ...input, resultsText: () => input.resultsText };
  const work = (): Sent[] => fresh.protectNow(places, facts, input.wereCounted);
  return { conversation, state: fresh.state, work, reads: () => fresh.readsOf(places) };
}
