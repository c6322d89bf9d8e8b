/** Finds the lines whose number is unlike those at the same place in the other lines of their form. */
import type { Form } from "../../formats/lines/forms.ts";

/** With more values than this, a place holds a quantity or an id, and no code. */
const MAX_CODES = 8;
const MIN_LINES = 20;
const MAX_RARE_SHARE = 0.05;
/** A quantity is far out at this many times the mean of the others. */
const FAR_OUT_FACTOR = 10;
const MAX_FORMS = 4096;

interface RareNumber {
  line: number;
  /** Of the form's lines, those that have this number. */
  share: number;
}

/** The numbers at one place of a form. */
class NumbersAtPlace {
  private count = 0;
  private sum = 0;
  private greatest = { number: 0, line: -1 };
  private codes: { number: number; count: number; line: number }[] | undefined = [];
  /** Whether none is less than the one before, as with a day of the month. The newest is then no surprise. */
  private ascends = true;

  /** Gives whether the line may turn out to be rare. */
  add(number: number, line: number): boolean {
    const isGreatest = number > this.greatest.number;
    const isFarOut = isGreatest && number * this.count >= FAR_OUT_FACTOR * this.sum;
    if (number < this.greatest.number) this.ascends = false;
    if (isGreatest) this.greatest = { number, line };
    this.count++;
    this.sum += number;
    return this.addCode(number, line) || isFarOut;
  }

  rare(): RareNumber[] {
    const { count, codes, greatest } = this;
    if (count < MIN_LINES) return [];
    if (codes) {
      const isStep = (number: number): boolean => this.ascends && codes.some((code) => code.number === number - 1);
      const rare = codes.filter((code) => code.count <= MAX_RARE_SHARE * count && !isStep(code.number));
      return rare.map((code) => ({ line: code.line, share: code.count / count }));
    }
    const meanOfOthers = (this.sum - greatest.number) / (count - 1);
    return greatest.number >= FAR_OUT_FACTOR * meanOfOthers ? [{ line: greatest.line, share: MAX_RARE_SHARE }] : [];
  }

  private addCode(number: number, line: number): boolean {
    if (!this.codes) return false;
    const known = this.codes.find((code) => code.number === number);
    if (known) known.count++;
    else if (this.codes.push({ number, count: 1, line }) > MAX_CODES) this.codes = undefined;
    return !known && this.codes !== undefined;
  }
}

export class RareNumbers {
  private readonly byForm = new Map<Form, NumbersAtPlace[]>();

  /** Takes the first `count` of a line's numbers, and gives whether the line may turn out to be rare. */
  add(form: Form, numbers: Float64Array, count: number, line: number): boolean {
    if (count === 0) return false;
    if (this.byForm.size < MAX_FORMS && !this.byForm.has(form)) this.byForm.set(form, []);
    const places = this.byForm.get(form);
    let mayBeRare = false;
    for (let at = 0; places && at < count; at++) {
      places[at] ??= new NumbersAtPlace();
      if (places[at].add(numbers[at], line)) mayBeRare = true;
    }
    return mayBeRare;
  }

  /** The rarest line of each form comes before the second of any. */
  lines(): number[] {
    const ranked = [...this.byForm.values()].flatMap((places) => {
      const rare = places.flatMap((place) => place.rare()).sort((a, b) => a.share - b.share);
      return rare.map((number, turn) => ({ ...number, turn }));
    });
    return ranked.sort((a, b) => a.turn - b.turn || a.share - b.share).map(({ line }) => line);
  }
}
