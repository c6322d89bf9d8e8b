import { compareNumbers, ExactNumber, isNumberText, numberFrom } from "./number.ts";
import type { Value } from "./value.ts";

/** Beyond this many digits on either side of the point, a number is no quantity that anyone adds up. */
const MAX_DIGITS = 400;
/** A decimal of at most 15 digits is the only one that rounds to its double. */
const MAX_SCALED = 1e15;
const MAX_FAST_DECIMALS = 9;
/** A mean that doesn't end sooner is rounded to this many more decimals than its terms have. */
const MEAN_DECIMALS = 6;

type Quantity = number | ExactNumber;

/** `units × 10^-decimals`, where `decimals` is at least 0. */
interface Scaled {
  units: bigint;
  decimals: number;
}

/** The number that a value is, or that a string spells as JSON would: "12.50" does, and "007" and "1,5" don't. */
export function quantityOf(value: Value | undefined): Quantity | undefined {
  if (typeof value === "number" || value instanceof ExactNumber) return value;
  if (typeof value !== "string" || !isNumberText(value)) return undefined;
  return value.length <= 15 && !/[eE]/.test(value) ? Number(value) : numberFrom(value);
}

function scaledOf(quantity: Quantity): Scaled | undefined {
  const [mantissa, exponent = "0"] = String(quantity).toLowerCase().split("e");
  const [whole, fraction = ""] = mantissa.split(".");
  const decimals = fraction.length - Number(exponent);
  if (Math.abs(decimals) > MAX_DIGITS || whole.length > MAX_DIGITS) return undefined;
  const units = BigInt(whole + fraction);
  return decimals < 0 ? { units: units * 10n ** BigInt(-decimals), decimals: 0 } : { units, decimals };
}

function digitsOf({ units, decimals }: Scaled): string {
  const digits = String(units < 0n ? -units : units).padStart(decimals + 1, "0");
  const point = digits.length - decimals;
  const fraction = digits.slice(point).replace(/0+$/, "");
  return `${units < 0n ? "-" : ""}${digits.slice(0, point)}${fraction === "" ? "" : "."}${fraction}`;
}

/** A number with no exponent: 1e21 as 1000000000000000000000. One of over 400 digits keeps its text. */
export function plainDigits(quantity: Quantity): string {
  const scaled = scaledOf(quantity);
  return scaled ? digitsOf(scaled) : String(quantity);
}

/**
 * Adds numbers as the decimals that they are written as, so that 0.1 and 0.2 make 0.3. All results are in plain digits.
 * Most terms are added as whole numbers of one small unit, such as cents, in a double. The others go to BigInts.
 */
export class ExactSum {
  /** How many terms were added. */
  count = 0;
  private low: Quantity | undefined;
  private high: Quantity | undefined;
  private fastUnits = 0;
  private fastDecimals = 0;
  private fastScale = 1;
  private readonly unitsByDecimals = new Map<number, bigint>();

  /** Adds a number, an `ExactNumber` or a numeric string. For anything else it adds nothing and gives false. */
  add(value: Value | undefined): boolean {
    const term = typeof value === "number" ? value : quantityOf(value);
    if (term === undefined || !((typeof term === "number" && this.addFast(term)) || this.addSlowly(term))) return false;
    if (this.low === undefined || compareNumbers(term, this.low) < 0) this.low = term;
    if (this.high === undefined || compareNumbers(term, this.high) > 0) this.high = term;
    this.count++;
    return true;
  }

  /** "0" where there are no terms. */
  get sum(): string {
    return digitsOf(this.total());
  }

  get least(): string | undefined {
    return this.low === undefined ? undefined : plainDigits(this.low);
  }

  get greatest(): string | undefined {
    return this.high === undefined ? undefined : plainDigits(this.high);
  }

  /** Rounded, half away from zero, to six more decimals than the terms have. */
  get mean(): string | undefined {
    if (this.count === 0) return undefined;
    const { units, decimals } = this.total();
    const count = BigInt(this.count);
    const doubled = 2n * units * 10n ** BigInt(MEAN_DECIMALS) + (units < 0n ? -count : count);
    return digitsOf({ units: doubled / (2n * count), decimals: decimals + MEAN_DECIMALS });
  }

  private addFast(term: number): boolean {
    const units = Math.round(term * this.fastScale);
    if (units / this.fastScale !== term || Math.abs(units) >= MAX_SCALED) return false;
    if (Math.abs(this.fastUnits) >= MAX_SCALED) this.settle();
    this.fastUnits += units;
    return true;
  }

  private addSlowly(term: Quantity): boolean {
    const scaled = scaledOf(term);
    if (!scaled) return false;
    this.addScaled(scaled);
    if (scaled.decimals > this.fastDecimals && scaled.decimals <= MAX_FAST_DECIMALS) {
      this.settle();
      this.fastDecimals = scaled.decimals;
      this.fastScale = Number(`1e${scaled.decimals}`);
    }
    return true;
  }

  private addScaled({ units, decimals }: Scaled): void {
    this.unitsByDecimals.set(decimals, (this.unitsByDecimals.get(decimals) ?? 0n) + units);
  }

  private settle(): void {
    this.addScaled({ units: BigInt(this.fastUnits), decimals: this.fastDecimals });
    this.fastUnits = 0;
  }

  private total(): Scaled {
    this.settle();
    const decimals = Math.max(...this.unitsByDecimals.keys());
    let units = 0n;
    for (const [own, part] of this.unitsByDecimals) units += part * 10n ** BigInt(decimals - own);
    return { units, decimals };
  }
}
