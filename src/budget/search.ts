import type { Value } from "../value/value.ts";
import { LARGE_TURN, Plan, type Survey } from "./plan.ts";
import { type MarkStyle, Rendering } from "./render.ts";

export interface Candidate {
  rendering: Rendering;
  /** The plan's estimate. */
  cost: number;
  /** The measured size. */
  tokens: number;
}

/** Shares of the budget. */
const AIM = 0.99;
const FULL = 0.97;
const FULL_ENOUGH_FOR_WHOLE_ROWS = 0.9;
const MOST_PLANS = 3;

/** The last index below `length` whose value is at most `limit`, or -1. The values ascend. */
function lastAtMost(length: number, valueAt: (index: number) => number, limit: number): number {
  let [low, high] = [-1, length];
  while (high - low > 1) {
    const middle = (low + high) >> 1;
    if (valueAt(middle) <= limit) low = middle;
    else high = middle;
  }
  return low;
}

/** Finds a late turn of a plan that fits the budget, measuring few candidates and none much larger than the budget. */
export class Search {
  private plan: Plan;
  private smallestOver: Candidate | undefined;
  /** Measured tokens for each estimated one. */
  private slope = 1;

  constructor(
    private readonly survey: Survey,
    private readonly style: MarkStyle,
    private readonly measure: (value: Value) => number,
  ) {
    this.plan = new Plan(survey);
  }

  /** The smallest candidate: the pins and the marks around them. */
  outline(): Candidate {
    return this.measured(this.render(0));
  }

  /** The last rendering that ends on whole rows and costs at most this by the estimate. It is not measured. */
  restingAt(cost: number): Rendering {
    this.plan.extend(cost, 0);
    return this.render(this.plan.rests[this.lastRest(cost)] ?? 0);
  }

  measured(rendering: Rendering): Candidate {
    return { rendering, cost: this.plan.costs[rendering.turn], tokens: this.measure(rendering.value) };
  }

  /** The best candidate from `start` on, or `start` itself if that is over the budget. */
  grow(start: Candidate): Candidate {
    const { budget } = this.survey;
    let best = start;
    for (let plans = 1; ; plans++) {
      while (best.tokens < FULL * budget) {
        const turn = this.nextTurn(best);
        if (turn === undefined) break;
        const candidate = this.measured(this.render(turn));
        this.slope = (candidate.tokens - best.tokens) / (candidate.cost - best.cost);
        if (candidate.tokens <= budget) best = candidate;
        else this.smallestOver = candidate;
      }
      const over = this.smallestOver;
      const isBlocked = over && best.tokens < FULL_ENOUGH_FOR_WHOLE_ROWS * budget && over.cost - best.cost > LARGE_TURN;
      if (!isBlocked || plans === MOST_PLANS) return best;
      // Something that can't be cut is in the way. The new plan is the same up to there, and then goes round it.
      const share = (FULL_ENOUGH_FOR_WHOLE_ROWS * budget - best.tokens) / (over.tokens - best.tokens);
      this.plan = new Plan(this.survey, best.cost + share * (over.cost - best.cost));
      this.smallestOver = undefined;
      this.slope = 1;
    }
  }

  private render(turn: number): Rendering {
    return new Rendering(this.plan.root, turn, this.style);
  }

  private lastRest(cost: number): number {
    const { costs, rests } = this.plan;
    return lastAtMost(rests.length, (index) => costs[rests[index]], cost);
  }

  /** The estimate at which the budget should be reached, kept off the bounds so that each try narrows the range. */
  private nextCost(best: Candidate): number {
    const { budget } = this.survey;
    const wanted = AIM * budget - best.tokens;
    const over = this.smallestOver;
    if (!over) return best.cost + Math.min(wanted / Math.max(this.slope, 1e-6), Math.max(budget, 2 * best.cost));
    const share = Math.min(0.9, Math.max(0.2, wanted / (over.tokens - best.tokens)));
    return best.cost + share * (over.cost - best.cost);
  }

  /** A turn between the best and the smallest that is over: one that ends on whole rows, as long as there is any. */
  private nextTurn(best: Candidate): number | undefined {
    const low = best.rendering.turn;
    const cost = this.nextCost(best);
    this.plan.extend(cost * 1.25, low + 1);
    const { costs, rests } = this.plan;
    const high = this.smallestOver?.rendering.turn ?? costs.length;
    const near = this.lastRest(cost);
    const rest = [rests[near], rests[near + 1]].find((turn) => turn > low && turn < high);
    if (rest !== undefined) return rest;
    if (high - low < 2 || best.tokens >= FULL_ENOUGH_FOR_WHOLE_ROWS * this.survey.budget) return undefined;
    return Math.min(
      high - 1,
      Math.max(
        low + 1,
        lastAtMost(costs.length, (turn) => costs[turn], cost),
      ),
    );
  }
}
