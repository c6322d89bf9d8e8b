import type { Conversation } from "../../conversation/conversation.ts";
import { MORE } from "../../conversation/more/hint.ts";
import { type ResultText, resultText } from "../../conversation/results.ts";
import { maskTraces, type Traces } from "../../conversation/write-back.ts";
import { documentIn, repeatsKey } from "../../formats/json/in-text.ts";
import { writeJson } from "../../formats/json/write.ts";
import type { Rule } from "../../rules/rule.ts";
import { equal, type Value } from "../../value/value.ts";
import type { Imprint, Original, Sent } from "../memory.ts";
import type { Origin, Originals } from "../originals.ts";
import type { ArgumentsPlace, Place, ResultPlace } from "../shape.ts";
import { objectIn } from "./body.ts";

/** Whether a place holds a value, which is handled as its JSON text. */
export const holdsValue = (place: Place): boolean =>
  place.kind === "data" || (place.kind === "arguments" && typeof place.slot.value !== "string");

export function textsOf(place: Place): string[] {
  if (place.kind === "result") return place.texts.map(({ value }) => value as string);
  return [holdsValue(place) ? writeJson(place.slot.value) : (place.slot.value as string)];
}

/** As the detectors read it, with its escapes undone. */
const plainly = (text: string): string => (text.includes("\\u") ? writeJson(documentIn(text) ?? text) : text);

/** A key under which a full name is hidden, and a team's or an agent's is not. */
const SPEAKER_KEY = "from";

/** A message's `name` can't have spaces, so programs write "Ann_Okafor". */
function spacedName({ kind, slot }: Place): string | undefined {
  const name = kind === "field" && slot.key === "name" ? (slot.value as string) : "";
  return /^\p{Lu}[\p{L}'-]*(?:[_.][\p{L}'-]+){1,3}$/u.test(name) ? name.replace(/[_.]/g, " ") : undefined;
}

function imprintOf(pseudonyms: string[], traces: Partial<Traces> = {}): Imprint | undefined {
  if (Object.values(traces).some(({ length }) => length > 0)) return { pseudonyms, traces };
  return pseudonyms.length > 0 ? { pseudonyms } : undefined;
}

/** A result is read once, though it is learnt and then protected. */
const read = new WeakMap<Place, ResultText[]>();

function readTexts(place: Place): ResultText[] {
  const texts = read.get(place) ?? textsOf(place).map(resultText);
  read.set(place, texts);
  return texts;
}

/** Works out what is sent in one place of a request. */
export class PlaceProtector {
  constructor(
    private readonly conversation: Conversation,
    private readonly originals: Originals,
  ) {}

  /** Notes a place's sensitive values, so that they are hidden in the places before it too. */
  learn(place: Place): void {
    if (this.pageIn(place)) return;
    const key = place.kind === "field" ? place.slot.key : undefined;
    try {
      this.learnSpeaker(place);
      for (const { text, document } of readTexts(place)) this.conversation.redactor.learn(document ?? text, key);
    } catch (error) {
      // A result that is over a limit is withheld alone, once its turn comes.
      if (place.kind !== "result") throw error;
    }
  }

  /** What `learn` and `protect` are going to read of a place. */
  readsOf(place: Place): Value[] {
    if (this.pageIn(place)) return [];
    const name = spacedName(place);
    return [
      ...textsOf(place),
      ...(place.kind === "field" ? [place.slot.key] : []),
      ...(name ? [name, SPEAKER_KEY] : []),
    ];
  }

  protect(place: Place, offersMore: boolean): Sent {
    const sources = textsOf(place);
    const { texts, imprint } = place.kind === "result" ? this.result(place, offersMore) : this.other(place, sources[0]);
    return { texts: texts.every((text, index) => text === sources[index]) ? undefined : texts, imprint };
  }

  /** Once a speaker's name is known, it is hidden in any spelling. */
  private learnSpeaker(place: Place): void {
    const name = spacedName(place);
    if (name) this.conversation.redactor.learn(name, SPEAKER_KEY);
  }

  private other(place: Exclude<Place, ResultPlace>, source: string): { texts: string[]; imprint?: Imprint } {
    const { redactor } = this.conversation;
    const { value, key } = place.slot;
    if (place.kind === "arguments") return this.arguments(place, source);
    if (place.kind === "prose") return this.byModel("prose", source, redactor.document(source), source, String);
    this.learnSpeaker(place);
    const hidden = place.kind === "field" ? redactor.text(source, [], key) : redactor.data(value);
    const text = holdsValue(place) ? writeJson(hidden) : (hidden as string);
    const pseudonyms = this.originals.issuedFor(plainly(source), text);
    return { texts: [text], imprint: imprintOf(pseudonyms, { masks: maskTraces(value, hidden) }) };
  }

  private arguments(place: ArgumentsPlace, source: string): { texts: string[]; imprint?: Imprint } {
    const parsed = place.isJsonText ? objectIn(source) : undefined;
    const given = parsed ?? place.slot.value;
    const write = (hidden: Value): string => {
      // Of a key that stands twice, only the last value was read.
      if (equal(hidden, given) && !(parsed && repeatsKey(source, parsed))) return source;
      return parsed || holdsValue(place) ? writeJson(hidden) : (hidden as string);
    };
    return this.byModel(`call ${place.id}`, given, this.conversation.redactor.data(given), source, write);
  }

  private byModel(
    origin: Origin,
    given: Value,
    hidden: Value,
    source: string,
    write: (value: Value) => string,
  ): { texts: string[]; imprint?: Imprint } {
    const { originals } = this;
    const used: Original[] = [];
    const sent = originals.putBack(origin, given, hidden, used);
    const text = write(sent);
    const pseudonyms = originals.issuedFor(plainly(source), text);
    for (const { imprint } of used) pseudonyms.push(...imprint.pseudonyms);
    return { texts: [text], imprint: imprintOf(pseudonyms, { masks: maskTraces(given, sent) }) };
  }

  private result(place: ResultPlace, offersMore: boolean): { texts: string[]; imprint?: Imprint } {
    const { conversation, originals } = this;
    const sources = textsOf(place);
    const page = this.pageIn(place);
    if (page) return { texts: [page.text], imprint: page.imprint };
    try {
      const rules = place.tool === MORE ? [] : conversation.redactor.ruleSets.of(place.tool, place.isError);
      const hidden = conversation.results.protect(this.asRulesSee(place, rules), rules);
      const written = conversation.results.write(hidden, { offersMore });
      const texts = written.texts.map((text) => text?.text ?? "");
      if (written.hint) texts[texts.findLastIndex(Boolean)] += `\n${written.hint.text}`;
      const pseudonyms = originals.issuedFor(sources.map(plainly).join("\n"), texts.join("\n"));
      return { texts: sources.map((_, index) => texts[index] ?? ""), imprint: imprintOf(pseudonyms, written.traces) };
    } catch (error) {
      return { texts: sources.map((_, index) => (index === 0 ? conversation.withhold(error) : "")) };
    }
  }

  /** A member such as `result` may be the tool's own, and is taken to be where a rule matches only by way of it. */
  private asRulesSee(place: ResultPlace, rules: Rule[]): ResultText[] {
    const { wrapped } = place;
    const texts = readTexts(place);
    if (wrapped === undefined) return texts;
    const { redactor } = this.conversation;
    const [{ text, document = text }] = texts;
    const needsMember = (rule: Rule): boolean => redactor.matches(wrapped, rule) && !redactor.matches(document, rule);
    return rules.some(needsMember) ? [{ text: writeJson(wrapped), document: wrapped }] : texts;
  }

  /** An answer of `tamis_more` is protected already. A tool loop may have written it as a JSON string. */
  private pageIn(place: Place): Original | undefined {
    if (place.kind !== "result" || place.texts.length > 1 || (place.tool ?? MORE) !== MORE) return undefined;
    const [text] = textsOf(place);
    const unquoted = text.startsWith('"') ? objectIn(`{"text":${text}}`)?.text : undefined;
    return this.originals.find("page", text) ?? this.originals.find("page", unquoted ?? text);
  }
}
