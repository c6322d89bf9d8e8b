import { CLUE, cluesIn } from "../../text/clues.ts";
import type { Vocabulary } from "../../text/labels/label.ts";
import { mayHaveLabel, scanLabels } from "../../text/labels/scan.ts";
import { LabelSearch } from "../../text/labels/search.ts";
import { base64Parts } from "../../text/mail-encodings.ts";
import { matchAt } from "../../text/patterns.ts";
import { forgetSharedText } from "../../text/phrase-starts.ts";
import { type Reading, Readings } from "../../text/readings.ts";
import { coversAll } from "../../text/spans.ts";
import type { Finding } from "../../value/marked.ts";
import type { ExactNumber } from "../../value/number.ts";
import { MAX_STRING_DEPTH } from "../json-context.ts";
import { isSecret, kindNamed } from "../kinds/index.ts";
import type { FindSettings, Kind } from "../kinds/kind.ts";
import { KINDS } from "../kinds/list.ts";
import { name as nameKind } from "../kinds/name.ts";
import { secret as secretKind } from "../kinds/secret.ts";
import { preparePhrasesFor } from "../kinds/text-phrases.ts";
import { REACH, reachOf } from "../known/reach.ts";
import { wordsOf } from "../languages/words.ts";
import { compilePattern, type ProtectSection } from "../options.ts";
import { findInEmbeddedJson, type ValueFinder } from "./embedded-json.ts";
import { merged, NO_FINDINGS } from "./finding.ts";
import { termOfKey } from "./key-translator.ts";
import { fits, isCertain, KeyReader, type Role } from "./keys.ts";
import { KindVocabulary } from "./labels.ts";
import { StringFollower } from "./string-follower.ts";

/** The commonest strings that have clues and are harmless: ISO 8601 times, and UUIDs. */
const HARMLESS =
  /^(?:\d{4}-\d\d-\d\d(?:[T ]\d\d:\d\d(?::\d\d(?:\.\d{1,9})?)?(?:Z|[+-]\d\d:?\d\d)?)?|[\da-f]{8}(?:-[\da-f]{4}){3}-[\da-f]{12})$/;

/** A short line with no JSON in it, and nothing that may stand for a line break. */
const PLAIN_LINE = /^(?=\S)[^"\r\n<=%&\\]{1,200}$/;

const REST_OF_HEADING = /((?: \p{Ll}{1,20}){0,3}) ?[:：;|\t]/uy;

function withoutMisread(text: string, findings: readonly Finding[]): readonly Finding[] {
  if (findings.length < 2) return findings;
  const secretEnds = new Set(findings.filter(({ kind }) => isSecret(kind)).map(({ end }) => end));
  return secretEnds.size === 0
    ? findings
    : findings.filter((finding) => !kindNamed(finding.kind).misreads?.(text, finding, secretEnds));
}

/** The kind that a value in this role can only look like. */
function unlikeKindOf(role: Role | undefined, text: string): Kind | undefined {
  return role?.suppresses?.keys.unlike?.values.test(text) ? role.suppresses : undefined;
}

/** Decides what is sensitive. It keeps nothing of what it is shown but a bounded cache of keys. */
export class Finder implements ValueFinder {
  readonly keys: KeyReader;
  /** Whether there is nothing to look for. */
  readonly isIdle: boolean;
  private readonly kinds: readonly Kind[];
  private readonly wholeValues: { kind: Kind; whole: RegExp; clues: number }[];
  private readonly patterns: { kind: string; pattern: RegExp }[];
  private readonly vocabulary: Vocabulary;
  private readonly ignored: ReadonlySet<string>;
  private readonly settings: FindSettings;
  /** Whether a text without clues may hold something. */
  private readonly readsEveryText: boolean;
  /** No smaller number is sensitive by its digits alone. */
  private readonly leastNumber: number;
  private readonly readings = new Readings(this.search.bind(this));
  private nesting = 0;
  /** The kind whose detector is left out for the moment. */
  private skipped: Kind | undefined;

  constructor({ detect, languages, thorough = false, patterns = {}, keys = {}, ignoreValues = [] }: ProtectSection) {
    this.settings = { isThorough: thorough, words: wordsOf(languages) };
    this.kinds = KINDS.filter(({ name, isOptional }) => detect?.includes(name) ?? (thorough || !isOptional));
    this.wholeValues = this.kinds.flatMap((kind) =>
      kind.whole ? { kind, whole: kind.whole, clues: kind.clues ?? -1 } : [],
    );
    this.patterns = Object.entries(patterns).flatMap(([kind, sources]) =>
      [sources].flat().map((source) => ({ kind, pattern: compilePattern(kind, source) })),
    );
    this.keys = new KeyReader(this.kinds, keys, this.settings.words);
    this.vocabulary = new KindVocabulary(this.keys);
    this.ignored = new Set(ignoreValues.map((value) => String(value).normalize().toLowerCase()));
    this.readsEveryText = this.patterns.length > 0 || this.kinds.some(({ find, clues }) => find && clues === undefined);
    this.leastNumber = Math.min(...this.kinds.map(({ numbers }) => numbers?.least ?? Number.POSITIVE_INFINITY));
    this.isIdle = this.kinds.length + this.patterns.length + Object.keys(keys).length === 0;
  }

  /** The sensitive spans of a string, in order and without overlaps. */
  inString(text: string, role: Role | undefined): readonly Finding[] {
    if (this.isIdle || this.isIgnored(text)) return NO_FINDINGS;
    const findings = this.inRole(text, role);
    forgetSharedText();
    const catalogue = role?.catalogue;
    if (!catalogue || findings.length === 0 || this.settings.isThorough) return findings;
    return findings.flatMap((finding) =>
      finding.kind === nameKind.name ? (catalogue.weigh(text, finding) ?? []) : finding,
    );
  }

  /**
   * A value that fits its key's kind is hidden whole, so most need no search for that kind. What else is found in it
   * matters only if that is a secret, or starts the value and so may be all of it.
   */
  private isPlainlyOf(kind: Kind, text: string, role: Role): boolean {
    if (!kind.find || kind.whole || kind.isSecret || kind.keys.mayHoldMore) return false;
    if (!PLAIN_LINE.test(text) || !fits(role, text)) return false;
    this.skipped = kind;
    try {
      return this.byValue(text, role).every((finding) => finding.start > 0 && !isSecret(finding.kind));
    } finally {
      this.skipped = undefined;
    }
  }

  private inRole(text: string, role: Role | undefined): readonly Finding[] {
    if (role?.kind && this.isPlainlyOf(role.kind, text, role))
      return [{ kind: role.kind.name, start: 0, end: text.length, ...role.judgement }];
    const findings = this.byValue(text, role);
    if (role === undefined) return findings;
    const { kind } = role;
    if (kind === undefined) {
      const unlike = findings.length > 0 && unlikeKindOf(role, text);
      return unlike ? findings.filter((finding) => finding.kind !== unlike.name) : findings;
    }
    // What the value is outranks what its key suggests, so that it has the same pseudonym under any key.
    const isOtherKind = coversAll(findings, text) && findings[0].kind !== kind.name;
    if (!kind.isSecret && isOtherKind && reachOf(findings[0]) > REACH.guess) return findings;
    if (kind.keys.mayHoldMore && findings.length > 0) return findings;
    if (!/\S/.test(text) || !fits(role, text)) return findings;
    const secret = findings.find((finding) => isSecret(finding.kind));
    const whole = { kind: secret?.kind ?? kind.name, start: 0, end: text.length };
    return [secret || !role.judgement ? whole : { ...whole, ...role.judgement }];
  }

  /** A number is sensitive as a whole or not at all. */
  kindOfNumber(number: number | ExactNumber, role: Role | undefined): string | undefined {
    const isSmall = typeof number === "number" && number < this.leastNumber;
    if (isSmall && role?.kind === undefined && this.patterns.length === 0) return undefined;
    const text = String(number);
    if (this.isIgnored(text)) return undefined;
    if (role !== undefined && fits(role, text)) return role.kind?.name;
    const byDigits = this.kinds.find((kind) => kind !== role?.suppresses && kind.numbers?.fits(text));
    if (byDigits) return byDigits.name;
    return this.findPatterns(text)[0]?.kind;
  }

  follow(): StringFollower {
    return new StringFollower(this.kinds.find(({ follow }) => follow));
  }

  /** Searches text without regard to any JSON in it. */
  inPlainText(text: string, clues = cluesIn(text)): readonly Finding[] {
    const all = withoutMisread(text, this.readings.all(text, clues));
    const findings = all.length === 0 ? all : all.filter((finding) => !this.isHeading(text, finding));
    if (this.ignored.size === 0) return merged(findings);
    return merged(findings.filter(({ start, end }) => !this.isIgnored(text.slice(start, end))));
  }

  isIgnored(text: string): boolean {
    return this.ignored.size > 0 && this.ignored.has(text.normalize().toLowerCase());
  }

  /** A label, or its first word, may look like a name: "Adı Soyadı", "Nazwisko;", "Phone number:". */
  private isHeading(text: string, { kind, start, end }: Finding): boolean {
    const written = text.slice(start, end);
    const rest = matchAt(REST_OF_HEADING, text, end)?.[1];
    const isOneWord = !written.includes(" ");
    if ((rest === undefined && isOneWord) || isSecret(kind) || /[\d@]/.test(written)) return false;
    const hasKind = (key: string): boolean => this.keys.read(key).role?.kind !== undefined;
    const heading = written + (rest ?? "");
    if (termOfKey(heading, this.settings.words) !== undefined) return hasKind(heading);
    return Boolean(rest) && isOneWord && isCertain(this.keys.read(written).role) && hasKind(heading);
  }

  private isHarmless(text: string, clues: number, role: Role | undefined): boolean {
    if (clues !== CLUE.space) return clues === 0 || HARMLESS.test(text);
    const mayStandIn = (kind: Kind): boolean =>
      (clues & (kind.clues ?? 0)) !== 0 &&
      kind !== this.skipped &&
      kind !== unlikeKindOf(role, text) &&
      kind.mayStandInWords?.(text, this.settings) !== false;
    return !mayHaveLabel(text) && !this.kinds.some(mayStandIn);
  }

  private byValue(text: string, role: Role | undefined): readonly Finding[] {
    // A key mostly tells the truth.
    for (const { kind, whole } of this.wholeValues) {
      if (kind === role?.kind && whole.test(text)) return [{ kind: kind.name, start: 0, end: text.length }];
    }
    const clues = cluesIn(text) & ~(role?.suppresses?.keys.unlike?.clues ?? 0);
    for (const { kind, whole, clues: needed } of this.wholeValues) {
      if (clues & needed && whole.test(text)) return [{ kind: kind.name, start: 0, end: text.length }];
    }
    if (!this.readsEveryText && this.isHarmless(text, clues, role)) return NO_FINDINGS;
    if (this.nesting === MAX_STRING_DEPTH || !text.includes('"')) return this.inPlainText(text, clues);
    this.nesting++;
    try {
      const inLines = (lines: string, its: number): readonly Finding[] =>
        findInEmbeddedJson(this, lines, role) ?? this.inPlainText(lines, its);
      return merged(this.readings.lines(text, clues, inLines));
    } finally {
      this.nesting--;
    }
  }

  private search(text: string, clues: number, reading: Reading): Finding[] {
    let findings = this.findPatterns(text);
    if (reading === "source") return findings;
    preparePhrasesFor(text, this.settings.words);
    if (clues & CLUE.lines) for (const part of base64Parts(text)) findings.push({ kind: secretKind.name, ...part });
    for (const { name: kind, clues: needed, find, isSecret } of reading === "layout" ? [] : this.kinds) {
      if (
        (needed === undefined || clues & needed) &&
        (reading !== "escaped" || isSecret) &&
        kind !== this.skipped?.name
      )
        find?.(
          text,
          (start, end, judgement) =>
            findings.push(
              judgement
                ? { kind, start, end, score: judgement.score, isAnnounced: judgement.isAnnounced }
                : { kind, start, end },
            ),
          clues,
          this.settings,
        );
    }
    // Lines that may not belong together are no ground for a guess.
    if (reading === "prose") findings = findings.filter((finding) => reachOf(finding) > REACH.guess);
    if (!(clues & (CLUE.setting | CLUE.space))) return findings;
    const search = new LabelSearch(text, this.vocabulary, (kind, { start, end }) =>
      findings.push({ kind, start, end }),
    );
    if (reading !== "prose") scanLabels(search, clues);
    for (const kind of this.kinds) kind.findLabelled?.(search, clues, this.settings.words);
    return findings;
  }

  private findPatterns(text: string): Finding[] {
    const findings: Finding[] = [];
    for (const { kind, pattern } of this.patterns) {
      for (const { 0: match, index } of text.matchAll(pattern)) {
        if (match !== "" && !this.isIgnored(match)) findings.push({ kind, start: index, end: index + match.length });
      }
    }
    return findings;
  }
}
