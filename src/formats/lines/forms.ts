/**
 * Sorts lines by their form: their words, without numbers and ids. Forms that differ in a word or two share a
 * template, and once a template has many forms, it counts as one form with `*` for those words. So "10:02 ann logged
 * in" and "10:07 bo logged in" come to be `*:* * logged in`, while "step 9 aborted" stays apart from `step * done`.
 * No word has to be known, so it works in any language. Lines that open with different signs of a diff never share a form.
 */

import { detached } from "../../value/detached.ts";
import { type Severity, severityOf } from "./severity.ts";

/** A line says what it is near its start. */
const MAX_READ_CHARACTERS = 400;
const MAX_WORDS = 48;
/** With more forms than this, a template is counted as one. */
const MAX_FORMS_PER_TEMPLATE = 8;
/** Once a text has this many forms, such a template no longer tells new ones apart. */
const MAX_FORMS = 2048;
/** A template that has seen this many lines takes no further `*`. */
const MAX_YOUNG_LINES = 16;
/** For one number of words. */
const MAX_TEMPLATES = 96;
const ANY_WORD = 0;
const MIN_STEM_LETTERS = 3;
const MAX_NUMBERS = 12;
const SIGNS = "+-<>";

const [GAP, LETTER, HEX_LETTER, DIGIT, WIDE] = [0, 1, 2, 4, 8];
const CLASSES = Uint8Array.from({ length: 128 }, (_, code) => {
  const character = String.fromCharCode(code);
  if (/[a-f]/i.test(character)) return HEX_LETTER;
  if (/\d/.test(character)) return DIGIT;
  return /\w/.test(character) ? LETTER : GAP;
});
const ESCAPE = 27;
/** From here on are symbols, and scripts whose words may touch a number. */
const FIRST_WIDE = 0x2000;

function classOf(code: number): number {
  if (code < 128) return CLASSES[code];
  return code < FIRST_WIDE ? LETTER : WIDE;
}

/** Whether three digits at `start` are an HTTP status, as in `"GET /" 502` and `status=502`. */
function isStatus(text: string, start: number): boolean {
  const before = text.charCodeAt(start - 2);
  if (before === 34 && text.charCodeAt(start - 1) === 32) return true;
  return (
    (before === 115 || before === 34 || before === 58) &&
    /status"?[=: ] ?$/.test(text.slice(Math.max(0, start - 9), start))
  );
}

/** Whether this character ties digits to those beyond it, as in a time, a date or an address: one of `-./:`. */
const isTie = (code: number, beyond: number): boolean =>
  ((code >= 45 && code <= 47) || code === 58) && beyond >= 48 && beyond <= 57;

/** The whole part of the number whose digits start at `from`, or -1 if they belong to something else. */
function numberAt(text: string, from: number): number {
  if (isTie(text.charCodeAt(from - 1), text.charCodeAt(from - 2))) return -1;
  let [at, number] = [from, 0];
  for (; classOf(text.charCodeAt(at)) === DIGIT; at++) number = 10 * number + text.charCodeAt(at) - 48;
  const next = text.charCodeAt(at);
  if (next === 46) for (at++; classOf(text.charCodeAt(at)) === DIGIT;) at++;
  return isTie(text.charCodeAt(at), text.charCodeAt(at + 1)) ? -1 : number;
}

/** Where the letters of a numbered name such as `eth0` or `job_12_3` end. For any other word it gives `from`. */
function endOfStem(text: string, from: number, to: number): number {
  let end = from;
  while (classOf(text.charCodeAt(end)) !== DIGIT) end++;
  if (end - from < MIN_STEM_LETTERS) return from;
  for (let at = end; at < to; at++) if (classOf(text.charCodeAt(at)) !== DIGIT && text[at] !== "_") return from;
  return end;
}

function hashOf(word: string): number {
  let hash = 0;
  for (let at = 0; at < word.length; at++) hash = (Math.imul(hash, 31) + word.charCodeAt(at)) | 0;
  return hash;
}

const DATE_WORDS = new Set(
  "Mon Tue Wed Thu Fri Sat Sun Jan Feb Mar Apr May Jun Jul Aug Sep Oct Nov Dec".split(" ").map(hashOf),
);

/** The words of one line, as hashes. One reader serves all lines, since this is the hot loop of a large text. */
class Words {
  readonly hashes = new Int32Array(MAX_WORDS);
  count = 0;
  /** Of the sign and all the words. */
  hash = 0;
  /** The place in `SIGNS` of the first character, from 1. */
  sign = 0;
  readonly numbers = new Float64Array(MAX_NUMBERS);
  numberCount = 0;

  /** @param onWord Takes each word's place, and its position among the words or -1 if it is a variable. */
  read(text: string, start: number, end: number, onWord?: (from: number, to: number, position: number) => void): void {
    this.sign = start < end ? SIGNS.indexOf(text[start]) + 1 : 0;
    this.numberCount = 0;
    let [count, all] = [0, this.sign << 2];
    let at = start;
    while (at < end && count < MAX_WORDS) {
      let code = text.charCodeAt(at);
      const first = classOf(code);
      if (first === GAP) {
        if (code === ESCAPE) while (at < end && (classOf(text.charCodeAt(at)) & (LETTER | HEX_LETTER)) === 0) at++;
        at++;
        continue;
      }
      const from = at;
      const allowed = first === WIDE ? WIDE : LETTER | HEX_LETTER | DIGIT;
      let seen = 0;
      let hash = 0;
      for (let next = first; (next & allowed) !== 0; next = classOf(code)) {
        seen |= next;
        hash = (Math.imul(hash, 31) + code) | 0;
        code = ++at < end ? text.charCodeAt(at) : 32;
      }
      const isHex = seen === HEX_LETTER && (at - from >= 6 || code === 45 || text.charCodeAt(from - 1) === 45);
      const isNumeric = (seen & DIGIT) !== 0 && !(seen === DIGIT && at - from === 3 && isStatus(text, from));
      const stemEnd = isNumeric && (seen & LETTER) !== 0 ? endOfStem(text, from, at) : from;
      if (stemEnd > from) {
        hash = hashOf(text.slice(from, stemEnd));
        onWord?.(from, stemEnd, count);
        onWord?.(stemEnd, at, -1);
      } else {
        const isVariable = isHex || isNumeric || (at - from === 3 && DATE_WORDS.has(hash));
        onWord?.(from, at, isVariable ? -1 : count);
        // A unit may follow a number, but an id has letters among its digits.
        const isNumber = first === DIGIT && (seen === DIGIT || classOf(text.charCodeAt(at - 1)) === LETTER);
        if (isNumeric && isNumber) this.addNumber(numberAt(text, from));
        if (isVariable) continue;
      }
      this.hashes[count++] = hash || 1;
      all = Math.imul(all ^ hash, 0x9e3779b1) ^ (all >>> 15);
    }
    this.count = count;
    this.hash = all >> 2;
  }

  private addNumber(number: number): void {
    if (number >= 0 && this.numberCount < MAX_NUMBERS) this.numbers[this.numberCount++] = number;
  }
}

export interface Form {
  count: number;
  severity: Severity;
  /** The start of its first line. */
  example: string;
  /** Set where the form may come to be counted with others. */
  template?: Template;
}

interface Template extends Form {
  words: Int32Array;
  forms: Form[];
}

/** The form that a line of this form is counted under, as things stand. */
export function countedForm(form: Form): Form {
  return form.template && form.template.forms.length > MAX_FORMS_PER_TEMPLATE ? form.template : form;
}

/** How many other forms share a template with this one. */
export const siblingsOf = ({ template }: Form): number => (template ? template.forms.length - 1 : 0);

/** Whether the words fit a template, which a young one may be widened for. */
function fitInto({ words, count }: Template, hashes: Int32Array): boolean {
  let spare = count < MAX_YOUNG_LINES ? Math.floor((words.length + 1) / 3) : 0;
  for (let at = 0; at < words.length; at++) {
    const isSame = words[at] === ANY_WORD ? count >= MAX_YOUNG_LINES : words[at] === hashes[at];
    if (!isSame && --spare < 0) return false;
  }
  for (let at = 0; at < words.length; at++) if (words[at] !== hashes[at]) words[at] = ANY_WORD;
  return true;
}

export class LineForms {
  private readonly words = new Words();
  private readonly byHash = new Map<number, Form>();
  /** By severity, and then by sign and number of words. */
  private readonly templates: Record<Severity, Template[][]> = { error: [], mention: [], none: [] };
  /** The lines for which no template is left. */
  private readonly others: Record<Severity, Form> = {
    error: { count: 0, severity: "error", example: "" },
    mention: { count: 0, severity: "mention", example: "" },
    none: { count: 0, severity: "none", example: "" },
  };

  /** Counts the line from `start` to `end`, and gives its form. */
  add(text: string, start: number, lineEnd: number): Form {
    const end = Math.min(lineEnd, start + MAX_READ_CHARACTERS);
    this.words.read(text, start, end);
    const form = this.byHash.get(this.words.hash) ?? this.formOfNew(text.slice(start, end));
    form.count++;
    if (form.template) form.template.count++;
    return form;
  }

  /** The first numbers of the line that was added last, without its times, dates and addresses. */
  get latest(): { readonly numbers: Float64Array; readonly numberCount: number } {
    return this.words;
  }

  /** Where the words of a form's first line stand, without its numbers and ids. */
  wordsOf({ example }: Form): [from: number, to: number][] {
    const places: [number, number][] = [];
    this.words.read(example, 0, example.length, (from, to, position) => {
      if (position >= 0) places.push([from, to]);
    });
    return places;
  }

  /** The forms that have words, the most common first. */
  common(): Form[] {
    const templates = Object.values(this.templates).flat(2);
    const forms = new Set(templates.flatMap(({ forms }) => forms.map(countedForm)));
    return [...forms].filter(({ example }) => /\S/.test(example)).sort((a, b) => b.count - a.count);
  }

  /** A form's first line, with `*` for each word that varies. */
  patternOf(form: Form): string {
    const { example } = form;
    const words = "words" in form ? (form as Template).words : undefined;
    let [pattern, done] = ["", 0];
    this.words.read(example, 0, example.length, (from, to, position) => {
      if (position >= 0 && words?.[position] !== ANY_WORD) return;
      pattern += `${example.slice(done, from)}*`;
      done = to;
    });
    return (pattern + example.slice(done))
      .replace(/\*(?:[-:.,/ +]*\*)+/g, "*")
      .replace(/\s+/g, " ")
      .trim();
  }

  private formOfNew(line: string): Form {
    const { hashes, count, hash, sign } = this.words;
    const severity = severityOf(line);
    const shelf = count * (SIGNS.length + 1) + sign;
    this.templates[severity][shelf] ??= [];
    const templates = this.templates[severity][shelf];
    let template = templates.find((each) => fitInto(each, hashes));
    if (!template) {
      if (templates.length === MAX_TEMPLATES) return this.others[severity];
      template = { count: 0, severity, example: detached(line), words: hashes.slice(0, count), forms: [] };
      templates.push(template);
    }
    if (template.forms.length > MAX_FORMS_PER_TEMPLATE && this.byHash.size >= MAX_FORMS) return template;
    const form: Form = { count: 0, severity, example: detached(line), template };
    template.forms.push(form);
    this.byHash.set(hash, form);
    return form;
  }
}
