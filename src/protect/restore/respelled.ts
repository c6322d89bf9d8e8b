/** Recognizes the pseudonyms that a model has respelled in prose: `EMAIL-1`, `NAME 1`, `NOMBRE_1`, `NAME_1s`. */
import { matchAt } from "../../text/patterns.ts";
import { BoundedCache } from "../../value/bounded-cache.ts";
import { KEYED_DIGITS, spellingOf, type WordSyntax } from "../vault/pseudonym-syntax.ts";
import type { MemoryVault } from "../vault/vault.ts";

/** What a model may translate a label to. The lists are model-written. */
const TRANSLATIONS: Record<string, string> = {
  NAME: "NOMBRE NOM NOME NAAM NAMN NAVN IMIĘ NAZWISKO JMÉNO İSİM ISIM ИМЯ ІМʼЯ",
  EMAIL: "E-MAIL E_MAIL MAIL CORREO CORREO_ELECTRÓNICO COURRIEL E-POST EPOST E-POSTA ПОЧТА ПОШТА",
  PHONE: "TELEPHONE TELEFON TELÉFONO TELEFONO TELEFONE TÉLÉPHONE TELEFOON ТЕЛЕФОН",
  ADDRESS: "ADRESSE ADRESS ADRES ADRESA ANSCHRIFT DIRECCIÓN DIRECCION INDIRIZZO ENDEREÇO АДРЕС АДРЕСА",
  CARD: "KARTE TARJETA CARTE CARTA CARTÃO KAART KORT KARTA KART КАРТА",
  USERNAME: "USER_NAME BENUTZERNAME USUARIO USUÁRIO UTILISATEUR UTENTE GEBRUIKERSNAAM",
  BIRTHDATE: "BIRTH_DATE GEBURTSDATUM GEBOORTEDATUM FECHA_DE_NACIMIENTO DATE_DE_NAISSANCE DATA_DI_NASCITA",
};
/** Labels that ordinary text has in capitals too, as in "the row with ID 1". */
const ABBREVIATIONS = new Set(["ID", "IP", "IBAN", "SSN"]);
/** Endings of the genitive, the plural and the dative. */
const ENDINGS = "s|es|ns|n|en|em|owi|ovi";
const SEPARATOR = String.raw`(?:\\?_|[-‐‑– \u00a0])`;
const DIGITS = String.raw`\d{1,${KEYED_DIGITS}}`;
const START = String.raw`(?<![\p{Script=Latin}\p{Script=Cyrillic}\p{N}_/\\-])`;
/** A number that goes on is a quantity, a date or a telephone number. */
const END = String.raw`(?![\p{Script=Latin}\p{N}_]|[-.,:/ ]\d)`;
const PARTS = new RegExp(String.raw`^(.+?)(${SEPARATOR})(${DIGITS})(\D*)$`, "su");
const MAX_CHARACTERS = 128;

export interface Respelling {
  pseudonym: string;
  ending: string;
  /** False if the words may as well be the model's own. */
  isSure: boolean;
}

/** Most users have the same labels. */
const SYNTAXES = new BoundedCache((labels) => new RespelledSyntax(labels.match(/\S+/g) ?? []));

/** Matches each start of a word. */
const beginningsOf = (word: string): string =>
  [...word].reduceRight((rest, char) => `${RegExp.escape(char)}${rest && `(?:${rest})?`}`, "");

export class RespelledSyntax implements WordSyntax {
  /** The labels that each word may stand for. */
  private readonly labels = new Map<string, string[]>();
  private readonly complete: RegExp;
  private readonly unfinished: RegExp;

  constructor(labels: readonly string[]) {
    for (const label of labels) {
      const words = [
        label,
        label.replaceAll("_", " "),
        label.replaceAll("_", "-"),
        ...(TRANSLATIONS[label]?.split(" ") ?? []),
      ];
      for (const word of new Set(words)) this.labels.set(word, [...(this.labels.get(word) ?? []), label]);
    }
    const words = [...this.labels.keys()];
    const any = words.map((word) => RegExp.escape(word)).join("|") || "(?!)";
    const begun = words.map(beginningsOf).join("|") || "(?!)";
    const rest = String.raw`\\|${SEPARATOR}(?:${DIGITS}[a-z]{0,3}[-.,:/ ]?)?`;
    this.complete = new RegExp(`${START}(?:${any})${SEPARATOR}${DIGITS}(?:${ENDINGS})?${END}`, "giu");
    this.unfinished = new RegExp(`${START}(?:${begun}|(?:${any})(?:${rest}))$`, "giu");
  }

  static of({ labels }: Pick<MemoryVault, "labels">): RespelledSyntax {
    return SYNTAXES.get(labels.join(" "));
  }

  next(text: string, from: number): RegExpExecArray | null {
    return matchAt(this.complete, text, from);
  }

  undecidedFrom(text: string, from: number): number {
    return matchAt(this.unfinished, text, Math.max(from, text.length - MAX_CHARACTERS))?.index ?? text.length;
  }

  /** The respellings of a whole text that can mean only one pseudonym. */
  sureIn(text: string, isIssued: (pseudonym: string) => boolean): { written: string; pseudonym: string }[] {
    const found = [];
    for (let match = this.next(text, 0); match; match = this.next(text, match.index + match[0].length)) {
      const written = spellingOf(match[0]);
      const respelling = this.read(written, isIssued);
      if (respelling?.isSure && respelling.pseudonym !== written)
        found.push({ written, pseudonym: respelling.pseudonym });
    }
    return found;
  }

  /**
   * What a match may mean, or `undefined` if it is ordinary words, such as "Address 1".
   * @param isIssued Whether a pseudonym can be restored.
   */
  read(written: string, isIssued: (pseudonym: string) => boolean): Respelling | undefined {
    const [, word, separator, digits, ending] = PARTS.exec(written) as RegExpExecArray;
    const capitals = word.toUpperCase();
    const pseudonyms = (this.labels.get(capitals) ?? []).map((label) => `${label}_${digits}`).filter(isIssued);
    const hasUnderscore = separator.endsWith("_");
    const isOrdinary = word !== capitals || (ABBREVIATIONS.has(word) && !hasUnderscore);
    if (pseudonyms.length === 0 || (isOrdinary && /\s/.test(separator))) return undefined;
    const isSure = !isOrdinary && pseudonyms.length === 1 && ending === ending.toLowerCase();
    return { pseudonym: pseudonyms[0], ending, isSure };
  }
}

/** A cheap test that every text passes which holds a pseudonym in any spelling. */
export const mayHoldAnySpelling = (text: string): boolean => /_\d|\p{L}[-‐‑– \u00a0]\d/u.test(text);

/** The pseudonyms that a text has in other spellings, as far as those are restored. */
export function respelledIn(vault: MemoryVault, text: string): string[] {
  if (!mayHoldAnySpelling(text)) return [];
  const found = RespelledSyntax.of(vault).sureIn(text, (pseudonym) => vault.jsonOf(pseudonym) !== undefined);
  return found.filter(({ written }) => !vault.isLiteral(written)).map(({ pseudonym }) => pseudonym);
}
