import type { ExactNumber } from "../../value/number.ts";
import { MAX_STRING_DEPTH } from "../json-context.ts";
import { compilePattern, KINDS, type ProtectSection } from "../options.ts";
import { isCardNumber } from "./detectors/card.ts";
import { CLUE, cluesIn } from "./detectors/clues.ts";
import type { Detector } from "./detectors/detector.ts";
import { allDetectors } from "./detectors/index.ts";
import { findInEmbeddedJson, type ValueFinder } from "./embedded-json.ts";
import { coversAll, type Finding, merged, NO_FINDINGS } from "./finding.ts";
import { fits, KeyReader, type Role } from "./keys.ts";
import { findLabelledValues, mayHaveLabel } from "./labels/index.ts";
import { normalizedView, unescapedView, type View } from "./view.ts";

/** A URL in a URL's query is encoded twice, and a log may escape that once more. */
const MAX_ESCAPE_LAYERS = 3;
/** The commonest strings that have clues and are harmless: ISO 8601 times, and UUIDs. */
const HARMLESS =
  /^(?:\d{4}-\d\d-\d\d(?:[T ]\d\d:\d\d(?::\d\d(?:\.\d{1,9})?)?(?:Z|[+-]\d\d:?\d\d)?)?|[\da-f]{8}(?:-[\da-f]{4}){3}-[\da-f]{12})$/;
const MIN_CARD_NUMBER = 1e13;

/** In `scheme://user:password@host`, the password and the host only look like an email address. */
function withoutUserInfo(text: string, findings: Finding[]): Finding[] {
  if (findings.length < 2) return findings;
  const secretEnds = new Set(findings.filter(({ kind }) => kind === "secret").map(({ end }) => end));
  return findings.filter(({ kind, start, end }) => {
    const at = kind === "email" ? text.slice(start, end).indexOf("@") : -1;
    return at < 0 || !secretEnds.has(start + at);
  });
}

function isHarmless(text: string, clues: number): boolean {
  if (clues === CLUE.space) return !mayHaveLabel(text);
  return clues === 0 || HARMLESS.test(text);
}

function fitsNormalized(role: Role, text: string): boolean {
  const view = role.accepts && cluesIn(text) & CLUE.markup ? normalizedView(text) : undefined;
  return view !== undefined && fits(role, view.text);
}

/** Decides what is sensitive. It keeps nothing of what it is shown but a bounded cache of keys. */
export class Finder implements ValueFinder {
  readonly keys: KeyReader;
  /** Whether there is nothing to look for. */
  readonly isIdle: boolean;
  private readonly detectors: readonly Detector[];
  private readonly wholeValues: { kind: string; whole: RegExp; clues: number }[];
  private readonly patterns: { kind: string; pattern: RegExp }[];
  private readonly ignored: ReadonlySet<string>;
  private readonly findsCards: boolean;
  private nesting = 0;

  constructor({ detect = KINDS, thorough = false, patterns = {}, keys = {}, ignoreValues = [] }: ProtectSection) {
    this.detectors = allDetectors(thorough).filter(({ kind }) => detect.includes(kind));
    this.wholeValues = this.detectors.flatMap(({ kind, whole, clues = 0 }) => (whole ? [{ kind, whole, clues }] : []));
    this.patterns = Object.entries(patterns).flatMap(([kind, sources]) =>
      [sources].flat().map((source) => ({ kind, pattern: compilePattern(kind, source) })),
    );
    this.keys = new KeyReader(this.detectors, keys);
    this.ignored = new Set(ignoreValues.map((value) => String(value).toLowerCase()));
    this.findsCards = detect.includes("card");
    this.isIdle = this.detectors.length + this.patterns.length + Object.keys(keys).length === 0;
  }

  /** The sensitive spans of a string, in order and without overlaps. */
  inString(text: string, role: Role | undefined): readonly Finding[] {
    if (this.isIdle || this.isIgnored(text)) return NO_FINDINGS;
    const findings = this.byValue(text, role);
    if (role === undefined) return findings;
    const { kind, spares } = role;
    if (kind === undefined) {
      if (findings.length === 0) return findings;
      if (spares === "name") return findings.filter((finding) => finding.kind !== spares);
      const isSpared = coversAll(findings, text) && findings[0].kind === spares && /^[\d.]+$/.test(text);
      return isSpared ? NO_FINDINGS : findings;
    }
    // What the value is outranks what its key suggests, so that it has the same pseudonym under any key.
    if (kind !== "secret" && coversAll(findings, text) && !findings[0].isGuess) return findings;
    if (kind === "ip" && findings.length > 0) return findings;
    if (!/\S/.test(text) || !(fits(role, text) || fitsNormalized(role, text))) return findings;
    const holdsSecret = findings.some((finding) => finding.kind === "secret");
    return [{ kind: holdsSecret ? "secret" : kind, start: 0, end: text.length }];
  }

  /** A number is sensitive as a whole or not at all. */
  kindOfNumber(number: number | ExactNumber, role: Role | undefined): string | undefined {
    const isSmall = typeof number === "number" && number < MIN_CARD_NUMBER;
    if (isSmall && role?.kind === undefined && this.patterns.length === 0) return undefined;
    const text = String(number);
    if (this.isIgnored(text)) return undefined;
    if (role !== undefined && fits(role, text)) return role.kind;
    if (this.findsCards && role?.spares !== "card" && isCardNumber(text)) return "card";
    const findings: Finding[] = [];
    this.findPatterns(text, findings);
    return findings[0]?.kind;
  }

  /** Searches text without regard to any JSON in it. */
  inPlainText(text: string, clues = cluesIn(text)): readonly Finding[] {
    const findings = withoutUserInfo(text, this.scan(text, clues, MAX_ESCAPE_LAYERS));
    if (this.ignored.size === 0) return merged(findings);
    return merged(findings.filter(({ start, end }) => !this.isIgnored(text.slice(start, end))));
  }

  private isIgnored(text: string): boolean {
    return this.ignored.size > 0 && this.ignored.has(text.toLowerCase());
  }

  private byValue(text: string, role: Role | undefined): readonly Finding[] {
    // A key mostly tells the truth.
    for (const { kind, whole } of this.wholeValues) {
      if (kind === role?.kind && whole.test(text)) return [{ kind, start: 0, end: text.length }];
    }
    // Only names are known by their capitals.
    const clues = role?.spares === "name" ? cluesIn(text) & ~CLUE.capital : cluesIn(text);
    for (const { kind, whole, clues: needed } of this.wholeValues) {
      if (clues & needed && whole.test(text)) return [{ kind, start: 0, end: text.length }];
    }
    if (this.patterns.length === 0 && isHarmless(text, clues)) return NO_FINDINGS;
    if (this.nesting === MAX_STRING_DEPTH || !text.includes('"')) return this.inPlainText(text, clues);
    this.nesting++;
    try {
      return findInEmbeddedJson(this, text, role) ?? this.inPlainText(text, clues);
    } finally {
      this.nesting--;
    }
  }

  /** Searches the normalized view of a text, and what that view leaves out. */
  private scan(text: string, clues: number, layers: number): Finding[] {
    const view = clues & CLUE.markup ? normalizedView(text) : undefined;
    if (!view) return this.scanNormalized(text, clues, layers);
    const findings = this.scanNormalized(view.text, cluesIn(view.text), layers).map((found) => view.toSource(found));
    for (const [offset, end] of view.omitted) {
      const omitted = text.slice(offset, end);
      for (const found of this.scanNormalized(omitted, cluesIn(omitted), layers))
        findings.push({ ...found, start: offset + found.start, end: offset + found.end });
    }
    this.findPatterns(text, findings);
    return findings;
  }

  private scanNormalized(text: string, clues: number, layers: number): Finding[] {
    const view = clues & CLUE.escape && layers > 0 ? unescapedView(text) : undefined;
    const findings = view ? this.scanUnescaped(view, layers - 1) : [];
    this.findPatterns(text, findings);
    for (const { kind, clues: needed = 0, find } of this.detectors) {
      // Unescaped, a password's %2F or \" would end it too soon. So secrets and labels are sought in both forms.
      if (clues & needed && (!view || kind === "secret"))
        find?.(text, (start, end, isGuess) => findings.push({ kind, start, end, isGuess }), clues);
    }
    findLabelledValues(text, clues, this.keys, findings);
    return findings;
  }

  private scanUnescaped(view: View, layers: number): Finding[] {
    return this.scan(view.text, cluesIn(view.text), layers).map((found) => view.toSource(found));
  }

  private findPatterns(text: string, findings: Finding[]): void {
    for (const { kind, pattern } of this.patterns) {
      for (const { 0: match, index } of text.matchAll(pattern)) {
        if (match !== "") findings.push({ kind, start: index, end: index + match.length });
      }
    }
  }
}
