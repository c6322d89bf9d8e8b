import { parseJson } from "../../formats/json/parser.ts";
import { writeJson } from "../../formats/json/write.ts";
import { coversAll, replaced } from "../../text/spans.ts";
import { TamisError } from "../../value/errors.ts";
import type { Finding, Marked } from "../../value/marked.ts";
import { isNumberText } from "../../value/number.ts";
import { MASK, type ProtectMode } from "../../value/sealed.ts";
import { equal, isContainer, type Value } from "../../value/value.ts";
import { ENCRYPTED_PREFIX, encryptValue, isEncrypted } from "../cipher/cipher.ts";
import type { Finder } from "../find/finder.ts";
import { merged } from "../find/finding.ts";
import type { Role } from "../find/keys.ts";
import { escaped, JsonContext, unescaped } from "../json-context.ts";
import { isSecret, KIND_NAMES } from "../kinds/index.ts";
import { type Reach, reachOf } from "../known/reach.ts";
import type { ProtectSection } from "../options.ts";
import { canEndAt, canStartAt } from "../vault/pseudonym-syntax.ts";
import { LITERAL_KIND, mayHoldLookAlike, type Pseudonyms } from "../vault/pseudonyms.ts";
import type { Style } from "./in-strings.ts";

/** What keeps the masked keys of one object apart. */
export const keySuffix = (ordinal: number): string => (ordinal > 1 ? `#${ordinal}` : "");

export function missingKey(purpose: string): TamisError {
  const advice = 'Set TAMIS_KEY or --key-file, or pass the option "key". "tamis keygen" makes one.';
  return new TamisError("option", `${purpose} needs a key. ${advice}`);
}

const encryptsInPlace = ({ verbatim, isText }: Style): boolean => verbatim === true || isText === true;

/** What is done to a finding: a mask, a pseudonym or the cipher. */
export class Hider {
  private readonly mode: ProtectMode;
  private readonly modes: Map<string, ProtectMode>;
  private readonly encrypts: boolean;
  private pseudonymizes: boolean;

  constructor(
    { mode = "mask", modes = {} }: ProtectSection,
    private readonly finder: Finder,
    private readonly pseudonyms: Pseudonyms,
    private readonly key: Uint8Array | undefined,
  ) {
    const inUse = [mode, ...Object.values(modes)];
    this.mode = mode;
    const secrets = KIND_NAMES.filter(isSecret).map((kind) => [kind, mode === "encrypt" ? mode : "mask"] as const);
    this.modes = new Map([...secrets, ...Object.entries(modes)]);
    this.modes.set(LITERAL_KIND, "pseudonymize");
    this.pseudonymizes = inUse.includes("pseudonymize");
    this.encrypts = inUse.includes("encrypt");
    if (this.encrypts && !key) throw missingKey("Encrypting");
  }

  /** Announces that a rule pseudonymizes values as this kind. */
  expect(kind: string): void {
    this.pseudonymizes = true;
    this.pseudonyms.expect(kind);
  }

  /** Whether it writes anything that a text of the input could be taken for. */
  get hasLookAlikes(): boolean {
    return this.pseudonymizes || this.encrypts;
  }

  /** Whether a text has to pass through `text` even without findings, as it could be taken for a protected one. */
  mayMislead(text: string, style: Style): boolean {
    if (this.pseudonymizes && mayHoldLookAlike(text)) return true;
    return this.encrypts && (encryptsInPlace(style) ? text.includes(ENCRYPTED_PREFIX) : isEncrypted(text));
  }

  masks(spans: readonly Finding[]): boolean {
    return !this.has(spans, "encrypt") && this.has(spans, "mask");
  }

  /** What takes the place of a whole value. */
  value(value: Value, kind: string, { standIn }: Style, mode = this.modeOf({ kind }), reach?: Reach): string {
    if (mode === "mask") return standIn?.(typeof value === "string" ? value : writeJson(value)) ?? MASK;
    if (mode === "pseudonymize") return this.pseudonyms.of(kind, writeJson(value), reach);
    if (!this.key) throw missingKey("Encrypting");
    return encryptValue(value, this.key);
  }

  text(text: string, spans: readonly Finding[], style: Style, isKey = false): string {
    if (coversAll(spans, text)) return this.value(text, spans[0].kind, style, spans[0].mode, reachOf(spans[0]));
    if (this.encrypts && !encryptsInPlace(style) && (isEncrypted(text) || spans.some(this.encryptsAll))) {
      const masked = spans.filter((span) => this.modeOf(span) === "mask");
      return this.value(this.inPlace(text, masked, style), "", style, "encrypt");
    }
    let all = this.encrypts && encryptsInPlace(style) ? withEncryptedPrefixes(text, spans) : spans;
    if (this.pseudonymizes || this.has(spans, "pseudonymize")) all = this.widened(text, all);
    if (this.pseudonymizes && mayHoldLookAlike(text)) all = this.withLookAlikes(text, all, isKey);
    return this.inPlace(text, all, style);
  }

  /**
   * The pseudonym of a value that a rule chose. A vault never holds a secret, so any secret in it is masked first.
   * @param masked The value, with the secrets that were marked in it masked.
   */
  chosen(value: Value, masked: Value, kind: string, role: Role | undefined, style: Style): string {
    if (isSecret(kind)) return this.value(value, kind, style, "mask");
    this.expect(kind);
    const text = typeof masked === "string" ? masked : writeJson(masked);
    const hasContent = typeof masked !== "boolean" && masked !== null;
    // `ignorePaths` keeps secrets from being marked.
    const safeText = hasContent ? this.withoutSecrets(text, this.finder.inString(text, role)) : text;
    let safe = masked;
    if (safeText !== text) safe = isContainer(value) ? parsedOr(String(safeText)) : safeText;
    // What is written back through a stand-in must not hold a mask.
    const isMasked = !equal(safe, value) && (safe === MASK || style.standIn !== undefined);
    return this.value(isMasked ? value : safe, kind, style, isMasked ? "mask" : "pseudonymize");
  }

  withoutSecrets(value: Marked["value"], spans: readonly Finding[]): Value {
    const masks = spans.filter(({ kind }) => isSecret(kind)).map((span): Finding => ({ ...span, mode: "mask" }));
    return masks.length === 0 ? value : this.inPlace(String(value), masks, {});
  }

  modeOf({ kind, mode }: Pick<Finding, "kind" | "mode">): ProtectMode {
    return mode ?? this.modes.get(kind) ?? this.mode;
  }

  private has(spans: readonly Finding[], mode: ProtectMode): boolean {
    return spans.some((span) => this.modeOf(span) === mode);
  }

  /** A finding to encrypt takes its whole string with it, as in @tsmx/json-tools. A span that a rule chose doesn't. */
  private readonly encryptsAll = (span: Finding): boolean => span.mode === undefined && this.modeOf(span) === "encrypt";

  /** Grows findings until their pseudonyms stand as words of their own, since only those are restored. */
  private widened(text: string, findings: readonly Finding[]): readonly Finding[] {
    const spans: Finding[] = [];
    let done = 0;
    for (const finding of findings) {
      const span = { ...finding };
      if (this.modeOf(span) === "pseudonymize" && span.end > done) {
        while (span.start > done && !canStartAt(text, span.start)) span.start--;
        while (!canEndAt(text, span.end)) span.end++;
        const touchesLast = spans.length > 0 && /^(?:\\*_)?$/.test(text.slice(done, Math.max(done, span.start)));
        if (touchesLast) span.start = done - 1;
      }
      spans.push(span);
      done = Math.max(done, span.end);
    }
    return merged(spans);
  }

  private withLookAlikes(text: string, spans: readonly Finding[], isKey: boolean): readonly Finding[] {
    const gaps = [0, ...spans.map(({ end }) => end)].map((start, index) =>
      this.pseudonyms.lookAlikesIn(text.slice(start, spans[index]?.start), start, isKey),
    );
    return merged(spans, gaps.flat());
  }

  /** Replaces each span where it stands and, unless the text is verbatim, keeps any JSON around it valid. */
  private inPlace(text: string, spans: readonly Finding[], style: Style): string {
    const context = !style.verbatim && /[[{]/.test(text) ? new JsonContext() : undefined;
    let done = 0;
    let index = 0;
    return replaced(text, spans, (span) => {
      const { kind, start, end, ordinal = 0 } = span;
      context?.read(text.slice(done, start));
      done = end;
      const found = text.slice(start, end);
      const levels = context?.levels ?? 0;
      const isNumber = context?.isAtValue && isNumberText(found) && /^[\s\\,\]}]/.test(text.charAt(end));
      const mode = this.modeOf(span);
      let value: Value = found;
      if (mode === "pseudonymize") value = isNumber ? parseJson(found) : unescaped(found, levels);
      const after = text.slice(end, spans[++index]?.start);
      let hidden =
        mode === "pseudonymize"
          ? this.pseudonyms.of(kind, writeJson(value), reachOf(span), after)
          : this.value(value, kind, style, mode);
      if (hidden === MASK && !style.verbatim) hidden += keySuffix(ordinal);
      if (isNumber && mode !== "encrypt") hidden = escaped(`"${hidden}"`, levels);
      context?.read(hidden);
      return hidden;
    });
  }
}

/** Adds each `ENCRYPTED|` that a text already has, so that decrypting gives it back and doesn't take it for its own. */
function withEncryptedPrefixes(text: string, spans: readonly Finding[]): readonly Finding[] {
  const prefixes: Finding[] = [];
  for (let start = text.indexOf(ENCRYPTED_PREFIX); start >= 0; start = text.indexOf(ENCRYPTED_PREFIX, start + 1)) {
    prefixes.push({ kind: LITERAL_KIND, mode: "encrypt", start, end: start + ENCRYPTED_PREFIX.length });
  }
  return merged(spans, prefixes);
}

/** JSON that was searched as plain text may have lost its form with its secrets. */
function parsedOr(text: string): Value {
  try {
    return parseJson(text);
  } catch {
    return text;
  }
}
