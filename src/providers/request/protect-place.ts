import { cutMarksIn } from "../../budget/marks.ts";
import type { Conversation } from "../../conversation/conversation.ts";
import { MORE } from "../../conversation/more/hint.ts";
import { type ResultText, resultText } from "../../conversation/results.ts";
import { maskTraces, type Traces } from "../../conversation/write-back.ts";
import { documentIn, repeatsKey } from "../../formats/json/in-text.ts";
import { writeJson } from "../../formats/json/write.ts";
import type { Rule } from "../../rules/rule.ts";
import { equal, type Value } from "../../value/value.ts";
import type { Imprint, Original, Sent } from "../memory.ts";
import { type Originals, originOf } from "../originals.ts";
import type { ArgumentsPlace, Place, ResultPlace } from "../shape.ts";
import { objectIn } from "./body.ts";
import { fixedTextAt } from "./fixed-texts.ts";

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

export const pageTraces = (text: string): Partial<Traces> => ({
  masks: maskTraces("", text),
  cutMarks: cutMarksIn(text),
});

export const isByModel = ({ kind }: Place): boolean => kind === "prose" || kind === "reasoning" || kind === "arguments";

/** What a place needs to know of its request. */
export interface PlaceContext {
  offersMore: boolean;
  /** All of the request's results, as their tools gave them. */
  resultsText(): string;
}

interface Protected {
  texts: string[];
  imprint?: Imprint;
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
    if (this.originalsAt(place)) return;
    const key = place.kind === "field" ? place.slot.key : undefined;
    try {
      this.learnSpeaker(place);
      this.learnRestored(place);
      for (const { text, document } of readTexts(place)) this.conversation.redactor.learn(document ?? text, key);
    } catch (error) {
      // A result that is over a limit is withheld alone, once its turn comes.
      if (place.kind !== "result") throw error;
    }
  }

  /** What `learn` and `protect` are going to read of a place. */
  readsOf(place: Place): Value[] {
    if (this.originalsAt(place)) return [];
    const name = spacedName(place);
    return [
      ...textsOf(place),
      ...(place.kind === "field" ? [place.slot.key] : []),
      ...(name ? [name, SPEAKER_KEY] : []),
    ];
  }

  protect(place: Place, context: PlaceContext): Sent {
    const sources = textsOf(place);
    const { redactor } = this.conversation;
    const anew = (): Protected => this.anew(place, sources, context);
    const { texts, imprint } =
      this.asWritten(place, sources) ?? (isByModel(place) ? redactor.withShortValuesIn(sources[0], anew) : anew());
    return { texts: texts.every((text, index) => text === sources[index]) ? undefined : texts, imprint };
  }

  /** Once a speaker's name is known, it is hidden in any spelling. */
  private learnSpeaker(place: Place): void {
    const name = spacedName(place);
    if (name) this.conversation.redactor.learn(name, SPEAKER_KEY);
  }

  private learnRestored(place: Place): void {
    if (isByModel(place)) this.conversation.redactor.learnFromVault(textsOf(place)[0]);
  }

  /** What the provider or `tamis_more` wrote goes back as it was. */
  private asWritten(place: Place, sources: string[]): Protected | undefined {
    const found = this.originalsAt(place);
    if (!found) return undefined;
    const texts = found.map(({ text }) => text);
    if (this.pageIn(place)) return { texts, imprint: found[0].imprint };
    for (const source of sources) this.conversation.redactor.reserveLookAlikes(source);
    return { texts, imprint: imprintOf(this.pseudonymsFor(sources.join("\n"), texts.join("\n"), found)) };
  }

  private anew(place: Place, sources: string[], context: PlaceContext): Protected {
    const { redactor, hasLastingPseudonyms } = this.conversation;
    const [source] = sources;
    // Where pseudonyms are numbered anew, one in an old page may by now stand for another value.
    const isPaging = (place.kind === "result" || place.kind === "arguments") && place.tool === MORE;
    this.learnRestored(place);
    if (place.kind === "result") {
      return isPaging && hasLastingPseudonyms ? this.oldPage(sources, context) : this.result(place, context);
    }
    if (place.kind === "reasoning" || (isPaging && hasLastingPseudonyms)) {
      return this.protectedText(source, redactor.textWithPseudonyms(source));
    }
    if (place.kind === "arguments") return this.arguments(place, source);
    const { kind, slot } = place;
    this.learnSpeaker(place);
    const hidden = kind === "field" ? redactor.text(source, [], slot.key) : redactor.data(slot.value);
    const text = holdsValue(place) ? writeJson(hidden) : (hidden as string);
    const masks = maskTraces(slot.value, hidden, kind === "text" && fixedTextAt(place) === undefined);
    return { texts: [text], imprint: imprintOf(this.pseudonymsFor(source, text), { masks }) };
  }

  private protectedText(source: string, text: string): Protected {
    return { texts: [text], imprint: imprintOf(this.pseudonymsFor(source, text), { masks: maskTraces(source, text) }) };
  }

  private pseudonymsFor(source: string, sent: string, used: Original[] = []): string[] {
    return this.originals.issuedFor(plainly(source), sent).concat(used.flatMap(({ imprint }) => imprint.pseudonyms));
  }

  private arguments(place: ArgumentsPlace, source: string): Protected {
    const parsed = place.isJsonText ? objectIn(source) : undefined;
    const given = parsed ?? place.slot.value;
    const used: Original[] = [];
    const sent = this.originals.putBack(`call ${place.id}`, given, this.conversation.redactor.data(given), used);
    let text = parsed || holdsValue(place) ? writeJson(sent) : (sent as string);
    // Of a key that stands twice, only the last value was read.
    if (equal(sent, given) && !(parsed && repeatsKey(source, parsed))) text = source;
    const imprint = imprintOf(this.pseudonymsFor(source, text, used), { masks: maskTraces(given, sent) });
    return { texts: [text], imprint };
  }

  private result(place: ResultPlace, { offersMore }: PlaceContext): Protected {
    const { conversation, originals } = this;
    const { results, redactor } = conversation;
    const sources = textsOf(place);
    try {
      const rules = place.tool === MORE ? [] : redactor.ruleSets.of(place.tool, place.isError);
      const given = this.asRulesSee(place, rules);
      const written = place.isForScript
        ? results.forScript(given, rules)
        : results.write(results.protect(given, rules), { offersMore });
      const texts = written.texts.map((text) => text?.text ?? "");
      if (written.hint) texts[texts.findLastIndex(Boolean)] += `\n${written.hint.text}`;
      const pseudonyms = originals.issuedFor(sources.map(plainly).join("\n"), texts.join("\n"));
      return { texts: sources.map((_, index) => texts[index] ?? ""), imprint: imprintOf(pseudonyms, written.traces) };
    } catch (error) {
      return { texts: sources.map((_, index) => (index === 0 ? conversation.withhold(error) : "")) };
    }
  }

  /**
   * An answer of `tamis_more` that another process gave. Anyone who writes the history can make one up, so a pseudonym in
   * it is restored only if a result of the request has its value.
   */
  private oldPage(sources: string[], { resultsText }: PlaceContext): Protected {
    const texts = sources.map((source) => this.conversation.redactor.textWithPseudonyms(source));
    const page = texts.join("\n");
    return { texts, imprint: imprintOf(this.originals.issuedFor(resultsText(), page), pageTraces(page)) };
  }

  /** One for each text of a place, if the program has edited none of them. */
  private originalsAt(place: Place): Original[] | undefined {
    const page = this.pageIn(place);
    if (page) return [page];
    if (place.kind === "text" || place.kind === "data") return undefined;
    const found: Original[] = [];
    for (const source of textsOf(place)) {
      const parsed = place.kind === "arguments" && place.isJsonText ? objectIn(source) : undefined;
      const given = parsed ?? (holdsValue(place) ? place.slot.value : source);
      const original = this.originals.find(originOf(place), given, source);
      if (!original || (parsed && repeatsKey(source, parsed))) return undefined;
      found.push(original);
    }
    return found;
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
