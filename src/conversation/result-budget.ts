import type { Cut, Fitted } from "../budget/fit.ts";
import { type FormatTraits, traitsOf } from "../budget/format.ts";
import { createSizer } from "../budget/size.ts";
import { remembered } from "../budget/survey/survey.ts";
import { measureWhole } from "../budget/whole.ts";
import type { Fitter } from "../pipeline/fit.ts";
import { TamisError } from "../value/errors.ts";
import { pathText, type Step } from "../value/pointer.ts";
import { isObject, type Value, withMembers } from "../value/value.ts";
import { hintFor, hintRoom, MORE } from "./more/hint.ts";
import { missingLinesHint } from "./more/missing-lines.ts";
import type { Store } from "./more/store.ts";
import type { Part, PartWriter, Written } from "./part.ts";

/** Room for a hint and a little of the result. */
export const MIN_BUDGET_TOKENS = 64;
/** With less than this for each, parts are cut as one list and not one by one. */
const MIN_SHARE_TOKENS = 50;

export interface FittedTexts {
  /** One for each text, but none for those that were joined to the first. */
  texts: ((Written & { isJoined?: boolean }) | undefined)[];
  hint?: Written;
  isCut?: boolean;
}

/** The tokens of texts with a line break between any two. */
export const tokensOf = (texts: FittedTexts["texts"]): number =>
  texts.reduce((sum, written) => sum + (written ? written.tokens() + 1 : 0), -1);

/** Holds whole results to a number of tokens, and stores those that it cuts. */
export class ResultBudget {
  private readonly traits = new Map<Part["form"], FormatTraits>();

  constructor(
    readonly tokens: number,
    private readonly fitter: Fitter,
    private readonly writer: PartWriter,
    private readonly store: Store,
  ) {}

  /**
   * @param groups The parts of each text.
   * @param room Tokens for all the texts, the hint, and a line break between any two.
   * @param restBy With what the hint tells the model to get the rest.
   */
  fitTexts(groups: Part[][], room: number, restBy: typeof MORE | "own tools" | "nothing"): FittedTexts {
    const parts = groups.flat();
    const whole = this.uncut(parts, room);
    const uncut = whole && this.regrouped(groups, whole);
    if (uncut && tokensOf(uncut) <= room) return { texts: uncut };

    const isList = parts.length > 1;
    const places = parts.map(({ uri }, index): Step[] => (isList ? [index, ...(uri ? ["text"] : [])] : []));
    const root = isList ? parts.map(({ value, uri }) => (uri ? { uri, text: value } : value)) : parts[0].value;
    const id = restBy === MORE ? this.store.add(root) : undefined;
    const limit = id === undefined ? room : room - hintRoom(id, this.writer) - 1;
    const pins = parts.map(({ value, form }) => (form === "text" ? [] : this.fitter.pinsIn(value)));
    // Joined parts may take a token more than they do apart, so the result is measured, and fitted again if it is over.
    for (let left = limit; ;) {
      const { texts, cuts } =
        isList && left / parts.length < MIN_SHARE_TOKENS
          ? this.fitAsOneList(
              root,
              places.flatMap((place, index) => pins[index].map((steps) => place.concat(steps))),
              left,
            )
          : this.fitEach(groups, places, pins, left);
      const ownHint = restBy === "own tools" && cuts.length > 0 ? this.ownToolsHint(parts, places, cuts) : undefined;
      const excess = tokensOf([...texts, ownHint]) - limit;
      if (excess > 0) left -= excess;
      else if (cuts.length === 0) return { texts };
      else return { texts, hint: id === undefined ? ownHint : hintFor(id, cuts, this.writer), isCut: true };
    }
  }

  holds(text: string): boolean {
    return this.uncut([{ value: text, form: "text" }], this.tokens) !== undefined;
  }

  /** Structured content carries a hint of its own, since a client may show it in place of the text. */
  fitStructured(value: Value, room: number): { value: Value; tokens: number } {
    const whole = this.uncut([{ value, form: "json" }], room);
    if (whole) return { value, tokens: whole[0].tokens() };
    const call = { id: this.store.add(value), path: "$" };
    const hinted = (cut: Value): Value => (isObject(cut) ? withMembers(cut, { [MORE]: call }) : cut);
    const measure = (cut: Value): number => this.writer.write({ value: hinted(cut), form: "json" }).tokens();
    const fitted = this.fit(value, this.fitter.pinsIn(value), room, measure);
    return { value: hinted(fitted.value), tokens: measure(fitted.value) };
  }

  private ownToolsHint(parts: Part[], places: Step[][], cuts: Cut[]): Written {
    const value = parts.find((_, index) => cuts.every(({ path }) => path === pathText(places[index])))?.value;
    return this.writer.text(missingLinesHint(typeof value === "string" ? value : undefined, cuts));
  }

  private regrouped(groups: Part[][], written: Written[]): Written[] {
    let done = 0;
    return groups.map(({ length }) => {
      done += length;
      return this.writer.joined(written.slice(done - length, done));
    });
  }

  private uncut(parts: Part[], room: number): Written[] | undefined {
    const texts: Written[] = [];
    let left = room;
    for (const part of parts) {
      let last: Written | undefined;
      left -= measureWhole(part.value, left, createSizer(), (value) => {
        last = this.writer.write({ ...part, value });
        return last.tokens();
      });
      if (left < 0) return undefined;
      texts.push(last as Written);
    }
    return texts;
  }

  /** The smallest go first, and leave to the others what they don't need of an equal share. */
  private fitEach(groups: Part[][], places: Step[][], pins: Step[][][], room: number): FittedTexts & { cuts: Cut[] } {
    const parts = groups.flat();
    const sizeOf = createSizer();
    const order = [...parts.keys()].sort((a, b) => sizeOf(parts[a].value) - sizeOf(parts[b].value));
    const texts: Written[] = [];
    const cuts: Cut[] = [];
    let left = room - (groups.length - 1);
    for (const [done, index] of order.entries()) {
      const write = (value: Value): Written => this.writer.write({ ...parts[index], value });
      const share = Math.floor(left / (parts.length - done));
      const measure = (value: Value): number => write(value).tokens();
      const { value, form } = parts[index];
      const traits = (): FormatTraits => remembered(this.traits, form, () => traitsOf(measure));
      // A lone part is known not to fit.
      const fitted =
        parts.length === 1
          ? this.explained(pins[index], () =>
              this.fitter.cut(value, { budget: share, pins: pins[index], measure, traits }),
            )
          : this.fit(value, pins[index], share, measure);
      texts[index] = write(fitted.value);
      left -= texts[index].tokens();
      for (const cut of fitted.cuts) cuts.push({ ...cut, path: pathText(places[index]) + cut.path.slice(1) });
    }
    return { texts: this.regrouped(groups, texts), cuts };
  }

  private fitAsOneList(list: Value, pins: Step[][], room: number): FittedTexts & { cuts: Cut[] } {
    const write = (value: Value): Written => this.writer.write({ value, form: "document" });
    const { value, cuts } = this.fit(list, pins, room, (cut) => write(cut).tokens());
    return { texts: [{ ...write(value), isJoined: true }], cuts };
  }

  private fit(value: Value, pins: Step[][], budget: number, measure: (value: Value) => number): Fitted {
    return this.explained(pins, () => this.fitter.fit(value, budget, measure, pins));
  }

  private explained(pins: Step[][], run: () => Fitted): Fitted {
    try {
      return run();
    } catch (error) {
      if (!(error instanceof TamisError) || error.code !== "budget") throw error;
      const what = pins.length > 0 ? "What is pinned" : "Its barest outline";
      throw new TamisError(
        "budget",
        `${what} doesn't fit in ${this.tokens} tokens. Ask for less, or raise the budget.`,
      );
    }
  }
}
