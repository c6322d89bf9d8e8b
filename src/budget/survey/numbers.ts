import { ExactSum } from "../../value/exact-sum.ts";
import type { Value } from "../../value/value.ts";

const MAX_EXTREMES = 16;
const MAX_SAMPLE_NUMBERS = 512;
/** Tukey's fence for a value that is "far out", in interquartile ranges. */
const FENCE = 3;

/** The greatest numbers so far, in descending order, each with its row. */
class Greatest {
  readonly numbers: number[] = [];
  readonly rows: number[] = [];
  private bar = Number.NEGATIVE_INFINITY;

  add(number: number, row: number): void {
    if (number <= this.bar) return;
    const { numbers, rows } = this;
    let at = Math.min(numbers.length, MAX_EXTREMES - 1);
    for (; at > 0 && numbers[at - 1] < number; at--) {
      numbers[at] = numbers[at - 1];
      rows[at] = rows[at - 1];
    }
    numbers[at] = number;
    rows[at] = row;
    if (numbers.length === MAX_EXTREMES) this.bar = numbers[MAX_EXTREMES - 1];
  }

  rowsAbove(limit: number): number[] {
    return this.rows.filter((_, at) => this.numbers[at] > limit);
  }
}

/** The numbers of one column, those written as strings included. */
export class Numbers {
  readonly exact = new ExactSum();
  count = 0;
  areWhole = true;
  /** Whether each is greater than the one before, as ids and times often are. */
  ascend = true;
  private previous = Number.NEGATIVE_INFINITY;
  private readonly high = new Greatest();
  private readonly low = new Greatest();
  /** Evenly spaced. When it is full, every other number goes. */
  private sample: number[] = [];
  private stride = 1;
  private nextSampled = 0;

  /** @param number `value` as the nearest double. */
  add(value: Value, number: number, row: number): void {
    this.exact.add(value);
    this.areWhole &&= Number.isInteger(number);
    this.ascend &&= number > this.previous;
    this.previous = number;
    this.high.add(number, row);
    this.low.add(-number, row);
    if (this.count++ < this.nextSampled) return;
    if (this.sample.push(number) === MAX_SAMPLE_NUMBERS) {
      this.sample = this.sample.filter((_, at) => at % 2 === 0);
      // An odd stride is less often in step with the data.
      this.stride = 2 * this.stride + 1;
    }
    this.nextSampled += this.stride;
  }

  get least(): number {
    return -this.low.numbers[0];
  }

  get greatest(): number {
    return this.high.numbers[0];
  }

  /** The rows with the greatest and the least numbers. */
  get extremeRows(): number[] {
    return [...this.high.rows, ...this.low.rows];
  }

  /** The rows far above the rest, and those far below. The furthest come first. */
  outliers(): [high: number[], low: number[]] {
    const sorted = Float64Array.from(this.sample).sort();
    const quarter = sorted.length >> 2;
    const [lower, upper] = [sorted[quarter], sorted[sorted.length - 1 - quarter]];
    const margin = FENCE * (upper - lower);
    return [this.high.rowsAbove(upper + margin), this.low.rowsAbove(margin - lower)];
  }
}
