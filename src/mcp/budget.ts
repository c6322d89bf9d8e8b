import { type Cut, type Fitted, fitBudget } from "../budget/fit.ts";
import { createSizer } from "../budget/size.ts";
import { measureWhole } from "../budget/whole.ts";
import { type Selector, stepsOf } from "../jsonpath/select.ts";
import { TamisError } from "../value/errors.ts";
import { pathText, type Step } from "../value/pointer.ts";
import { isObject, type Value } from "../value/value.ts";
import { withMembers } from "./json-rpc.ts";
import { callOf, MORE } from "./more.ts";
import type { Piece, PieceWriter, Written } from "./piece.ts";
import type { Store } from "./store.ts";

/** Room for a hint and a little of the result. */
export const SMALLEST_BUDGET = 64;
/** What a hint may spend on the path of a cut. */
const PATH_TOKENS = 12;
/** With less than this for each, texts are cut as one list and not one by one. */
const SMALLEST_SHARE = 50;

export interface FittedTexts {
  /** One for each piece, but none for a document that was joined to the first. */
  texts: ((Written & { isJoined?: boolean }) | undefined)[];
  /** Says how to get what was cut. */
  hint?: Written;
}

const hintFor = (id: string, path: string): string => `For the cut parts, call ${MORE} ${callOf({ id, path })}`;

/** Holds whole results to a number of tokens, and keeps what it cuts. */
export class Budget {
  constructor(
    readonly tokens: number,
    private readonly pins: Selector[],
    private readonly writer: PieceWriter,
    private readonly store: Store,
  ) {}

  /**
   * Fits the JSON of a result. Plain text is neither cut nor counted.
   * @param room Tokens for all the JSON, the hint, and a line break between any two.
   */
  fitTexts(pieces: Piece[], room: number): FittedTexts {
    const { texts, hint } = this.fitDocuments(
      pieces.filter(({ form }) => form !== "text"),
      room,
    );
    let next = 0;
    return { texts: pieces.map((piece) => (piece.form === "text" ? this.writer.write(piece) : texts[next++])), hint };
  }

  private fitDocuments(pieces: Piece[], room: number): FittedTexts {
    const whole = this.uncut(pieces, room);
    if (whole) return { texts: whole };
    const isList = pieces.length > 1;
    const places = pieces.map(({ uri }, index): Step[] => (!isList ? [] : uri ? [index, "text"] : [index]));
    const root = isList ? pieces.map(({ value, uri }) => (uri ? { uri, text: value } : value)) : pieces[0].value;
    const id = this.store.add(root);
    const hintRoom = this.writer.count(hintFor(id, "$")) + PATH_TOKENS;
    const left = room - hintRoom - 1;
    const { texts, cuts } =
      isList && left / pieces.length < SMALLEST_SHARE
        ? this.together(pieces, places, root, left)
        : this.apart(pieces, places, left);
    const largest = cuts.sort(
      (a, b) => Number(b.kind === "items") - Number(a.kind === "items") || b.missing - a.missing,
    );
    if (largest.length === 0) return { texts };
    const hint = this.writer.text(hintFor(id, largest[0].path));
    return { texts, hint: hint.tokens() <= hintRoom ? hint : this.writer.text(hintFor(id, "$")) };
  }

  /** Structured content carries a hint of its own, since a client may show it in place of the text. */
  fitStructured(value: Value, room: number): { value: Value; tokens: number } {
    const piece: Piece = { value, form: "json" };
    const whole = this.uncut([piece], room);
    if (whole) return { value, tokens: whole[0].tokens() };
    const call = { id: this.store.add(value), path: "$" };
    const hinted = (cut: Value): Value => (isObject(cut) ? withMembers(cut, { [MORE]: call }) : cut);
    const measure = (cut: Value): number => this.writer.write({ value: hinted(cut), form: "json" }).tokens();
    const fitted = fitBudget(value, { budget: room, pins: this.pinsIn(value), count: this.writer.count, measure });
    return { value: hinted(fitted.value), tokens: measure(fitted.value) };
  }

  private uncut(pieces: Piece[], room: number): Written[] | undefined {
    const texts: Written[] = [];
    let left = room + 1;
    for (const piece of pieces) {
      let last: Written | undefined;
      left -= 1;
      left -= measureWhole(piece.value, left, createSizer(), (value) => {
        last = this.writer.write({ ...piece, value });
        return last.tokens();
      });
      if (left < 0) return undefined;
      texts.push(last as Written);
    }
    return texts;
  }

  /** The smallest go first, and leave to the others what they don't need of an equal share. */
  private apart(pieces: Piece[], places: Step[][], room: number): { texts: Written[]; cuts: Cut[] } {
    const sizeOf = createSizer();
    const order = [...pieces.keys()].sort((a, b) => sizeOf(pieces[a].value) - sizeOf(pieces[b].value));
    const texts: Written[] = [];
    const cuts: Cut[] = [];
    let left = room - (pieces.length - 1);
    for (const [done, index] of order.entries()) {
      const piece = pieces[index];
      const fitted = this.fit(piece, this.pinsIn(piece.value), Math.floor(left / (pieces.length - done)));
      texts[index] = this.writer.write({ ...piece, value: fitted.value });
      left -= texts[index].tokens();
      for (const cut of fitted.cuts) cuts.push({ ...cut, path: pathText(places[index]) + cut.path.slice(1) });
    }
    return { texts, cuts };
  }

  private together(pieces: Piece[], places: Step[][], list: Value, room: number): FittedTexts & { cuts: Cut[] } {
    const pins = pieces.flatMap(({ value }, index) => this.pinsIn(value).map((steps) => places[index].concat(steps)));
    const { value, cuts } = this.fit({ value: list, form: "document" }, pins, room);
    return { texts: [{ ...this.writer.write({ value, form: "document" }), isJoined: true }], cuts };
  }

  private fit(piece: Piece, pins: Step[][], budget: number): Fitted {
    const measure = (value: Value): number => this.writer.write({ ...piece, value }).tokens();
    try {
      return fitBudget(piece.value, { budget, pins, count: this.writer.count, measure });
    } catch (error) {
      if (!(error instanceof TamisError) || error.code !== "budget") throw error;
      const what = pins.length > 0 ? "What is pinned" : "Its barest outline";
      throw new TamisError(
        "budget",
        `${what} doesn't fit in ${this.tokens} tokens. Ask for less, or raise the budget.`,
      );
    }
  }

  private pinsIn(value: Value): Step[][] {
    return this.pins.flatMap((pin) => pin.select(value).map(stepsOf));
  }
}
