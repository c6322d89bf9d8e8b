import { countedForm, type Form } from "../../formats/lines/forms.ts";
import { estimateText, MARK_TOKENS } from "../estimate.ts";
import { TIME_OF_DAY } from "../survey/headings.ts";
import type { Entry, TextSurvey } from "../survey/text.ts";
import { lineTotalsOf } from "../totals.ts";
import { byNovelty } from "./kinds.ts";

/** A form is rare if at most this share of the lines have it, or this few. */
const MAX_RARE = { share: 0.01, lines: 3 };
/** From which novelty a form is a kind of event of its own. Below both, it is an earlier kind with another value. */
const NOVELTY = { sure: 0.9, likely: 0.3 };

/** What a text has to show, whatever the room. */
export interface LineRanking {
  totals: string[];
  matches: Entry[];
  weakMatches: Entry[];
  /** The first line of each kind: of errors, of lines that mention trouble, and of all others. */
  errors: Entry[];
  mentions: Entry[];
  kinds: Entry[];
  /** About what it takes to show those that are surely kinds of their own. */
  kindTokens: number;
  /** The first line of each form that is much like one of those. */
  variants: Entry[];
  /** The lines of each form that could stand for it. */
  examples: Map<Form, Entry[]>;
  /** All the lines that tell of trouble or have a rare form. */
  unusual: Entry[];
  rareNumbers: number[];
  /** Of a diff. Removed lines stand with those that replace them. */
  changes: number[][];
  context: number[];
}

/** In prose and source code most lines have a form of their own, which then says nothing. */
function isLog({ forms, length }: TextSurvey): boolean {
  const events = forms.common().filter(({ count, example }) => count > MAX_RARE.lines || TIME_OF_DAY.test(example));
  return 2 * events.reduce((sum, { count }) => sum + count, 0) >= length;
}

const linesAlike = ({ form }: Entry): number => countedForm(form).count;
const isPlain = ({ form }: Entry): boolean => form.severity === "none";

export function rankLines(text: TextSurvey): LineRanking {
  const { entries, length, lines, diff } = text;
  const byLine = new Map(entries.map((entry) => [entry.line, entry]));
  const { best, others } = text.matches.rank(length);
  const hasEvents = isLog(text);
  const candidates = entries
    .filter((entry) => (hasEvents || !isPlain(entry)) && /\S/.test(lines.get(entry.line) as string))
    .sort((a, b) => Number(isPlain(a)) - Number(isPlain(b)) || linesAlike(a) - linesAlike(b));
  const examples = Map.groupBy(candidates, ({ form }) => form);
  const firstOf = ({ form }: { form: Form }): Entry => (examples.get(form) as Entry[])[0];

  const { error = [], mention = [], none = [] } = Object.groupBy(examples.keys(), ({ severity }) => severity);
  const ranked = [error, mention, none].map((forms) => byNovelty(forms, text.forms));
  // An indented line mostly goes on with the event above it.
  const isIndented = ({ line }: Entry): number => Number(/^\s/.test(lines.get(line) as string));
  const [errors, mentions, kinds] = ranked.map((forms) => {
    const firsts = forms.filter(({ novelty }) => novelty >= NOVELTY.sure).map(firstOf);
    return firsts.sort((a, b) => isIndented(a) - isIndented(b));
  });
  const unsure = ranked.flat().filter(({ novelty }) => novelty < NOVELTY.sure);
  const likely = unsure.filter(({ novelty }) => novelty >= NOVELTY.likely).map(firstOf);
  const variants = unsure.filter(({ novelty }) => novelty < NOVELTY.likely);
  const maxRare = Math.max(MAX_RARE.lines, MAX_RARE.share * length);
  const tokensOf = ({ line }: Entry): number => estimateText(lines.get(line) as string) + MARK_TOKENS;
  return {
    totals: lineTotalsOf(text),
    matches: best.flatMap((line) => byLine.get(line) ?? []),
    weakMatches: others.flatMap((line) => byLine.get(line) ?? []),
    examples,
    errors,
    mentions,
    kinds: [...kinds, ...likely],
    kindTokens: [...errors, ...mentions, ...kinds].reduce((sum, entry) => sum + tokensOf(entry), 0),
    variants: variants.sort((a, b) => b.novelty - a.novelty).map(firstOf),
    unusual: candidates.filter((entry) => !isPlain(entry) || linesAlike(entry) <= maxRare),
    rareNumbers: hasEvents ? text.numbers.lines() : [],
    changes: diff.changes(),
    context: diff.context(),
  };
}
