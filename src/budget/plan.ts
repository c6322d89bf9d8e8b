import { writeJson } from "../formats/json/write.ts";
import type { Column } from "../tokens/column.ts";
import type { Counter } from "../tokens/count.ts";
import type { Step } from "../value/pointer.ts";
import { isContainer, isObject, keysOf, type Value } from "../value/value.ts";
import { Excerpter } from "./excerpt.ts";
import { MARK } from "./marks.ts";
import type { Part } from "./part.ts";
import { Prices, type Pricing } from "./prices.ts";
import { PriceQueue } from "./queue.ts";
import { CHARACTERS_PER_TOKEN, type Sizer } from "./size.ts";
import { spread } from "./spread.ts";

/** What is known of a document before any choice is made. */
export interface Survey {
  root: Column;
  pins: Step[][];
  notable: Iterable<Step[]>;
  budget: number;
  /** Whether even short strings may be cut, and down to nothing. */
  isFineGrained: boolean;
  sizeOf: Sizer;
  count: Counter;
}

interface PricedPart extends Part, Pricing {}

/** A turn that costs more than this can't be made up for by leaving out a few others. */
export const LARGE_TURN = 24;
/** In tokens: an id, a hash, a link or a title. */
const SHORT_STRING = 40;
/** An excerpt grows by this many characters or by this factor, whichever is more. */
const EXCERPT_STEP = 8;
const EXCERPT_GROWTH = 1.03;
const LONGEST_COUNTED = 4096;

/**
 * Lays out the order in which a document is shown, one small turn at a time and only as far as it is asked to. Turn 0
 * shows the pins. Each later one adds a member or lengthens a string, whichever has the lowest price.
 */
export class Plan {
  readonly root: PricedPart;
  /** The estimated tokens after each turn. */
  readonly costs: number[] = [0];
  /** The turns after which no row or column is half done. */
  readonly rests: number[] = [];
  private readonly queue = new PriceQueue<() => void>();
  private readonly prices: Prices;
  /** A string of at most this many tokens is never cut, nor is a container of about half as many. */
  private readonly shortString: number;
  private level = 0;

  /** @param room Large turns that would take the cost to this or beyond are passed over. */
  constructor(
    private readonly survey: Survey,
    private readonly room = Number.POSITIVE_INFINITY,
  ) {
    this.prices = new Prices(survey.sizeOf, survey.budget, survey.isFineGrained);
    const share = Math.min(SHORT_STRING, Math.max(MARK.tokens, survey.budget / 16));
    this.shortString = survey.isFineGrained ? MARK.tokens / 2 : share;
    this.root = { value: survey.root.values[0], turn: 0, ...this.prices.ofRoot(survey.root) };
    const pins = survey.pins.toSorted((a, b) => a.length - b.length);
    if (pins[0]?.length === 0) return;
    this.open(this.root);
    for (const steps of pins) this.pin(steps);
    this.offerNotable(survey.notable[Symbol.iterator](), this.prices.firstNotable);
  }

  /** Plans turns until they cost more than `cost`, and number more than `turns`, or the document is complete. */
  extend(cost: number, turns: number): void {
    const { queue, costs, rests } = this;
    while (this.cost <= cost || costs.length <= turns) {
      this.level = Math.max(this.level, queue.lowestPrice);
      const task = queue.pop();
      if (!task) return;
      task();
      if (queue.lowestPrice > this.level && rests.at(-1) !== costs.length - 1) rests.push(costs.length - 1);
    }
  }

  private get cost(): number {
    return this.costs[this.costs.length - 1];
  }

  private takeTurn(tokens: number): number | undefined {
    const isBlocked = tokens > 2 * this.survey.budget || this.cost + tokens >= this.room;
    return tokens > LARGE_TURN && isBlocked ? undefined : this.costs.push(this.cost + tokens) - 1;
  }

  private tokensOf(text: string): number {
    return text.length > LONGEST_COUNTED ? text.length / CHARACTERS_PER_TOKEN : this.survey.count(text);
  }

  private isCuttable(value: Value): boolean {
    if (isContainer(value)) return this.survey.sizeOf(value) > Math.max(MARK.characters, 2 * this.shortString);
    return typeof value === "string" && this.tokensOf(value) > this.shortString;
  }

  private memberOf(parent: PricedPart, step: Step): PricedPart {
    return { value: (parent.value as Record<Step, Value>)[step], turn: 0, ...this.prices.ofMember(parent, step) };
  }

  private pin(steps: Step[]): void {
    let part = this.root;
    for (const [index, step] of steps.entries()) {
      if (!part.members) return;
      if (!part.members.has(step)) {
        const member = this.memberOf(part, step);
        part.members.set(step, member);
        if (index < steps.length - 1) this.open(member);
      }
      part = part.members.get(step) as PricedPart;
    }
  }

  /** Shows a member in a turn of its own, unless it is shown already or too large. */
  private show(parent: PricedPart, step: Step): void {
    if (!parent.members || parent.members.has(step)) return;
    const part = this.memberOf(parent, step);
    const key = typeof step === "string" ? 1 + this.tokensOf(step) : 0;
    const isCut = this.isCuttable(part.value);
    const turn = this.takeTurn(key + (isCut ? MARK.tokens / 2 : 1 + this.tokensOf(writeJson(part.value))));
    if (turn === undefined) return;
    part.turn = turn;
    parent.members.set(step, part);
    if (isCut) this.open(part);
  }

  /** Makes a part empty, and offers what it holds. */
  private open(part: PricedPart): void {
    const { value } = part;
    if (typeof value === "string") {
      part.excerpts = { excerpter: new Excerpter(value), stages: [{ turn: part.turn, head: 0, tail: value.length }] };
      this.offerExcerpt(part, EXCERPT_STEP);
    } else if (isContainer(value)) {
      part.members = new Map();
      if (isObject(value)) part.keys = keysOf(value);
      if (!part.keys || part.column.children.holdsMaps) this.offerItems(part, (part.keys ?? (value as Value[])).length);
      else for (const key of part.keys) this.queue.push(this.prices.ofField(part, key), () => this.show(part, key));
    }
  }

  private offerItems(part: PricedPart, length: number): void {
    const { stride, run } = this.prices.ofItems(part, length);
    const order = spread(length, run);
    let rank = 0;
    const showNext = (): void => {
      for (let next = order.next(); !next.done; next = order.next()) {
        const step = part.keys ? part.keys[next.value] : next.value;
        if (part.members?.has(step)) continue;
        // The last item costs no more than the first.
        this.queue.push(part.base + stride * rank++, showNext);
        this.show(part, step);
        return;
      }
    };
    this.queue.push(part.base, showNext);
  }

  private offerExcerpt(part: PricedPart, length: number): void {
    const { excerpter, stages } = part.excerpts as NonNullable<Part["excerpts"]>;
    const { text } = excerpter;
    this.queue.push(this.prices.ofExcerpt(part, length), () => {
      const last = stages[stages.length - 1];
      const isWhole = length + MARK.characters / 2 >= text.length;
      const ends = isWhole ? { head: last.tail, tail: last.tail } : excerpter.ends(length);
      const [head, tail] = [Math.max(ends.head, last.head), Math.min(ends.tail, last.tail)];
      const added = text.slice(last.head, head) + text.slice(tail, last.tail);
      if (added !== "") {
        const turn = this.takeTurn(this.tokensOf(added));
        if (turn === undefined) return;
        stages.push({ turn, head, tail });
      }
      if (!isWhole) this.offerExcerpt(part, Math.max(length + EXCERPT_STEP, Math.ceil(length * EXCERPT_GROWTH)));
    });
  }

  private offerNotable(paths: Iterator<Step[]>, price: number): void {
    this.queue.push(price, () => {
      const next = paths.next();
      if (next.done) return;
      let part: PricedPart | undefined = this.root;
      let outermost: Part | undefined;
      for (const step of next.value) {
        if (!part?.members) break;
        const isNew: boolean = !part.members.has(step);
        this.show(part, step);
        part = part.members.get(step) as PricedPart | undefined;
        if (isNew) outermost ??= part;
      }
      this.offerNotable(paths, price + (outermost ? this.prices.ofNotable(outermost.value) : 0));
    });
  }
}
