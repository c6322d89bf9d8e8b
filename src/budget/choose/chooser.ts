import type { Step } from "../../value/pointer.ts";
import { type Container, isContainer, type JsonObject, type Value } from "../../value/value.ts";
import { MARK_TOKENS } from "../estimate.ts";
import type { FormatTraits } from "../format.ts";
import { type Pins, WHOLE } from "../pins.ts";
import type { List } from "../survey/list.ts";
import type { Survey } from "../survey/survey.ts";
import type { TextSurvey } from "../survey/text.ts";
import { chooseBeginning } from "./beginning.ts";
import { chooseCharacters } from "./characters.ts";
import { type LineRanking, rankLines } from "./line-ranking.ts";
import { chooseLines } from "./lines.ts";
import { chooseMembers } from "./members.ts";
import { chooseParallel } from "./parallel.ts";
import { type ListRanking, rankList } from "./ranking.ts";
import { chooseRows } from "./rows.ts";
import type { Chooser, Shown } from "./shown.ts";

/** With less room than this, the marks between lines would take most of it. An error is worth that sooner. */
const MIN_LINES_TOKENS = { plain: 64, withError: 4 * MARK_TOKENS };
const MAX_DEPTH = 24;

/** Hands each value to the choice for its kind: record, list, text or string. */
export class DocumentChooser implements Chooser {
  /** The least factor by which a list that lost rows would need more room to show them all. */
  shortfall = Number.POSITIVE_INFINITY;
  widthShare = 1;
  private depth = 0;
  private readonly lists = new Map<List, ListRanking>();
  private readonly choices = new Map<Container, Map<number, Shown>>();
  private readonly texts = new Map<TextSurvey, LineRanking>();

  constructor(
    private readonly document: Value,
    readonly survey: Survey,
    readonly format: FormatTraits,
  ) {}

  startTry(widthShare: number): void {
    if (widthShare !== this.widthShare) this.choices.clear();
    this.widthShare = widthShare;
    this.shortfall = Number.POSITIVE_INFINITY;
  }

  choose(value: Value, room: number, pins?: Pins): Shown {
    if (pins === WHOLE) return { kind: "whole", tokens: 0, value };
    const tokens = this.survey.tokensOf(value);
    if (tokens <= Math.max(room, MARK_TOKENS) || !(isContainer(value) || typeof value === "string")) {
      return { kind: "whole", tokens, value };
    }
    // A cell is chosen again as its row grows, which would multiply at each level of nesting.
    const known =
      pins || typeof value === "string" ? new Map() : this.choices.getOrInsertComputed(value, () => new Map());
    const wholeRoom = Math.max(0, Math.floor(room));
    this.depth++;
    const shown = known.getOrInsertComputed(wholeRoom, () => this.cut(value, wholeRoom, pins));
    this.depth--;
    return shown;
  }

  private cut(value: Container | string, room: number, pins: Map<Step, Pins> | undefined): Shown {
    const { survey } = this;
    const isDocument = value === this.document;
    const text = room >= MIN_LINES_TOKENS.withError || isDocument ? survey.textOf(value) : undefined;
    if (text) {
      const ranking = this.texts.getOrInsertComputed(text, () => rankLines(text));
      if (isDocument || room >= MIN_LINES_TOKENS.plain || ranking.errors.length > 0)
        return chooseLines(text, ranking, room, survey);
    }
    if (typeof value === "string") return chooseCharacters(value, room, survey);
    if (this.depth > MAX_DEPTH && !survey.holdsStandIn(value)) return chooseBeginning(value, room, pins, this);
    if (Array.isArray(value) && value.length === 1 && (pins?.size || room > 2 * MARK_TOKENS)) {
      const item = this.choose(value[0], room - 1, pins?.get(0));
      return { kind: "items", tokens: item.tokens + 1, items: [item] };
    }
    const list = survey.listOf(value);
    return list
      ? chooseRows(this.rankingOf(list), room, pins, this)
      : chooseMembers(value as JsonObject, room, pins, this);
  }

  chooseGroup(object: JsonObject, keys: string[], room: number, pins?: Map<unknown, Pins>): Shown[] {
    const tokens = keys.reduce((sum, key) => sum + this.survey.tokensOf(object[key]), 0);
    if (keys.length === 1 || tokens <= room) return keys.map((key) => this.choose(object[key], room, pins?.get(key)));
    const rankings = keys.map((key) => this.rankingOf(this.survey.listOf(object[key] as Value[]) as List));
    return chooseParallel(
      rankings,
      room,
      keys.map((key) => pins?.get(key)),
      this,
    );
  }

  noteShortfall(factor: number): void {
    this.shortfall = Math.min(this.shortfall, factor);
  }

  rankingOf(list: List): ListRanking {
    return this.lists.getOrInsertComputed(list, () => rankList(list, this.survey));
  }
}
