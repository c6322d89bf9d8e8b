import { parseJson } from "../../formats/json/parser.ts";
import { writeJson } from "../../formats/json/write.ts";
import { TamisError } from "../../value/errors.ts";
import { isNumberText } from "../../value/number.ts";
import { MASK, type ProtectMode } from "../../value/sealed.ts";
import { isContainer, type Value } from "../../value/value.ts";
import { encryptValue, isEncrypted } from "../cipher/cipher.ts";
import type { Finder } from "../find/finder.ts";
import { coversAll, type Finding, merged, replaced } from "../find/finding.ts";
import type { Role } from "../find/keys.ts";
import { escaped, JsonContext, unescaped } from "../json-context.ts";
import type { ProtectSection } from "../options.ts";
import { canEndAt, canStartAt } from "../vault/pseudonym-syntax.ts";
import { LITERAL_KIND, mayHoldPseudonym, type Pseudonyms } from "../vault/pseudonyms.ts";

/** What keeps the masked keys of one object apart. */
export const keySuffix = (ordinal: number): string => (ordinal > 1 ? `#${ordinal}` : "");

export function missingKey(purpose: string): TamisError {
  const advice = 'Set TAMIS_KEY or --key-file, or pass the option "key". "tamis keygen" makes one.';
  return new TamisError("option", `${purpose} needs a key. ${advice}`);
}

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
    this.modes = new Map(Object.entries({ secret: mode === "encrypt" ? mode : "mask", ...modes }));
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

  /** Whether a text has to pass through `text` even without findings, as it could be taken for a protected one. */
  mayMislead(text: string): boolean {
    return (this.pseudonymizes && mayHoldPseudonym(text)) || (this.encrypts && isEncrypted(text));
  }

  masks(findings: readonly Finding[]): boolean {
    return !this.has(findings, "encrypt") && this.has(findings, "mask");
  }

  /** The stand-in for a whole value. */
  value(value: Value, kind: string, mode = this.modeOf(kind)): string {
    if (mode === "mask") return MASK;
    if (mode === "pseudonymize") return this.pseudonyms.of(kind, writeJson(value));
    if (!this.key) throw missingKey("Encrypting");
    return encryptValue(value, this.key);
  }

  text(text: string, findings: readonly Finding[], isKey = false): string {
    if (coversAll(findings, text)) return this.value(text, findings[0].kind);
    if (this.encrypts && (isEncrypted(text) || this.has(findings, "encrypt"))) {
      const masked = findings.filter(({ kind }) => this.modeOf(kind) === "mask");
      return this.value(this.spans(text, masked), "", "encrypt");
    }
    if (!this.pseudonymizes) return this.spans(text, findings);
    const spans = this.widened(text, findings);
    return this.spans(text, mayHoldPseudonym(text) ? this.withLookAlikes(text, spans, isKey) : spans);
  }

  /** The pseudonym of a value that a rule chose. Any secret in it is masked first, since a vault never holds one. */
  chosen(value: Value, kind: string, role: Role | undefined): string {
    if (kind === "secret") return MASK;
    this.expect(kind);
    if (typeof value === "boolean" || value === null) return this.value(value, kind, "pseudonymize");
    const text = typeof value === "string" ? value : writeJson(value);
    const secrets = this.finder.inString(text, role).filter((finding) => finding.kind === "secret");
    if (secrets.length === 0) return this.value(value, kind, "pseudonymize");
    if (coversAll(secrets, text)) return MASK;
    const masked = this.spans(text, secrets, "mask");
    return this.value(isContainer(value) ? parsedOr(masked) : masked, kind, "pseudonymize");
  }

  private modeOf(kind: string): ProtectMode {
    return this.modes.get(kind) ?? this.mode;
  }

  private has(findings: readonly Finding[], mode: ProtectMode): boolean {
    return findings.some(({ kind }) => this.modeOf(kind) === mode);
  }

  /** Grows findings until their pseudonyms stand as words of their own, since only those are restored. */
  private widened(text: string, findings: readonly Finding[]): Finding[] {
    const spans: Finding[] = [];
    let done = 0;
    for (const finding of findings) {
      const span = { ...finding };
      if (this.modeOf(span.kind) === "pseudonymize" && span.end > done) {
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

  private withLookAlikes(text: string, spans: Finding[], isKey: boolean): Finding[] {
    const gaps = [0, ...spans.map(({ end }) => end)].map((start, index) =>
      this.pseudonyms.lookAlikesIn(text.slice(start, spans[index]?.start), start, isKey),
    );
    return merged(spans.concat(gaps.flat()));
  }

  /** Replaces each finding where it stands, and keeps any JSON around it valid. */
  private spans(text: string, findings: readonly Finding[], forced?: ProtectMode): string {
    const context = /[[{]/.test(text) ? new JsonContext() : undefined;
    let done = 0;
    return replaced(text, findings, ({ kind, start, end, ordinal = 0 }) => {
      context?.read(text.slice(done, start));
      done = end;
      const found = text.slice(start, end);
      const levels = context?.levels ?? 0;
      const isNumber = context?.isAtValue && isNumberText(found) && /^[\s\\,\]}]/.test(text.charAt(end));
      let standIn = MASK + keySuffix(ordinal);
      if ((forced ?? this.modeOf(kind)) === "pseudonymize") {
        standIn = this.pseudonyms.of(
          kind,
          isNumber ? writeJson(parseJson(found)) : JSON.stringify(unescaped(found, levels)),
        );
      }
      if (isNumber) standIn = escaped(`"${standIn}"`, levels);
      context?.read(standIn);
      return standIn;
    });
  }
}

/** JSON that was searched as plain text may have lost its form with its secrets. */
function parsedOr(text: string): Value {
  try {
    return parseJson(text);
  } catch {
    return text;
  }
}
