// Multiplies labelled text by putting other names in its places, and makes the texts that corpora lack.

import { allLocales } from "@faker-js/faker";
import { TRAIT, traitsOf } from "../../src/protect/kinds/people/lexicon.ts";
import { LANGUAGES } from "../../src/protect/languages/list.ts";
import { shifted } from "../../src/text/spans.ts";
import { ownWords } from "../words/index.mjs";
import { stringsIn } from "./impersonal.mjs";

const splitList = (list) => list.split(",").map((entry) => entry.trim());
const scriptOf = (text) => (/\p{sc=Cyrillic}/u.test(text) ? "Cyrillic" : "Latin");
const isName = (text) => /^\p{Lu}[\p{sc=Latin}\p{sc=Cyrillic}' -]+$/u.test(text);
const byScript = (list) => Object.groupBy(list.filter(isName), scriptOf);
const isNotAfterSomeone = (name) => !(name.includes(" ") && traitsOf(name.split(" ")[0]) & TRAIT.given);
const WITH_CAPITALS = LANGUAGES.filter(({ script, keys }) => keys && /Latin|Cyrillic/.test(script));
const BREAKS = ["\n", "\n", "\n", "\n\n", "\n\n", "\n- ", "\n  "];
const capitalized = (text) => text[0].toUpperCase() + text.slice(1);

export class MadeUp {
  /** @param texts Real texts, whose names are used too. */
  constructor(random, texts) {
    this.random = random;
    const own = ownWords();
    const people = Object.values(allLocales).map(({ person }) => ({
      given: stringsIn(person?.first_name).filter(isName),
      surnames: stringsIn(person?.last_name).filter(isName),
    }));
    for (const script of ["Latin", "Cyrillic"]) {
      const listed = {
        given: byScript([...own.given, ...own.popular])[script],
        surnames: byScript(own.surnames)[script],
      };
      if (listed.given && listed.surnames) people.push(...Array(script === "Latin" ? 25 : 3).fill(listed));
    }
    const hasBoth = ({ given, surnames }) => given.length > 20 && surnames.length > 20;
    this.people = Object.groupBy(people.filter(hasBoth), ({ given }) => scriptOf(given[0]));
    const labelled = (isWanted) =>
      texts.flatMap(({ text, labels }) => labels.filter(isWanted).map(({ start, end }) => text.slice(start, end)));
    const towns = Object.values(allLocales).flatMap(({ location }) =>
      stringsIn([location?.city_name, location?.state]),
    );
    this.things = byScript([
      ...new Set([...labelled(({ label }) => label !== "PER").filter(isNotAfterSomeone), ...own.things, ...own.places]),
    ]);
    this.brands = byScript(own.things).Latin.filter((name) => !name.includes(" "));
    this.places = byScript([...new Set([...own.places, ...towns])]);
  }

  person(script, wordCount) {
    const { random } = this;
    const { given, surnames } = random.pick(this.people[script]);
    const [first, last] = [random.pick(given), random.pick(surnames)];
    if (wordCount === 1) {
      const name = random.chance(0.4) ? first : last;
      return traitsOf(name) & TRAIT.everyday && random.chance(0.8) ? this.person(script, 1) : name;
    }
    const initial = `${random.pick(given)[0]}.`;
    const rare = [
      `${initial} ${last}`,
      `${first} ${initial} ${last}`,
      `${first} ${random.pick(given)} ${last}`,
      `${first} ${last} ${random.pick(surnames)}`,
      `${first} ${last}-${random.pick(surnames)}`,
      `${first}-${random.pick(given)} ${last}`,
    ];
    return random.chance(0.25) ? random.pick(rare) : `${first} ${last}`;
  }

  /** As forms and registers write a name. */
  registered(script) {
    const { random } = this;
    const { given, surnames } = random.pick(this.people[script]);
    const [first, last] = [random.pick(given), random.pick(surnames)];
    const upper = last.toUpperCase();
    const forms = [
      `${last}, ${first}`,
      `${last} ${first}`,
      `${first} ${upper}`,
      `${upper} ${first}`,
      `${last}, ${first[0]}.`,
    ];
    return random.pick([
      ...forms,
      `${upper}, ${first.toUpperCase()}`,
      `${first.toUpperCase()} ${upper}`,
      `${last}, ${first} ${random.pick(given)[0]}.`,
    ]);
  }

  substitute(label, written) {
    const { random } = this;
    const script = scriptOf(written);
    const wordCount = written.split(" ").length;
    if (label === "PER") {
      if (written === written.toLowerCase()) return this.person(script, wordCount).toLowerCase();
      return wordCount > 1 && random.chance(0.05)
        ? this.registered(script)
        : this.person(script, wordCount + random.chance(0.25));
    }
    if (written === written.toLowerCase() || random.chance(0.4)) return written;
    if (label === "PLACE" || (wordCount === 1 && random.chance(0.6))) return random.pick(this.places[script]);
    const brand = () => random.pick(this.brands);
    if (script === "Latin" && wordCount === 1) return brand();
    return script === "Latin" && random.chance(0.15) ? `${brand()} ${brand()}` : random.pick(this.things[script]);
  }

  /** The same text about other people and places. */
  swapped({ text, labels }) {
    const result = { text: "", labels: [] };
    let done = 0;
    for (const { label, start, end } of labels) {
      if (start < done) continue;
      const name = this.substitute(label, text.slice(start, end));
      result.text += text.slice(done, start);
      result.labels.push({ label, start: result.text.length, end: result.text.length + name.length });
      result.text += name;
      done = end;
    }
    result.text += text.slice(done);
    return result;
  }

  /** A text in which a cue of some language comes before one of its people. */
  announced({ text, labels }) {
    const { random } = this;
    const { start, end } = random.pick(labels.filter(({ label }) => label === "PER"));
    const script = scriptOf(text);
    const { names } = random.pick(WITH_CAPITALS.filter((language) => language.script === script));
    const list = random.pick([
      "titles",
      "titles",
      "titles",
      "introductions",
      "introductions",
      "weakIntroductions",
      "weakIntroductions",
      "greetings",
      "roles",
    ]);
    const cue = random.pick(splitList(names[list]));
    let name = this.person(script, random.pick([1, 1, 2]));
    let lead = list === "titles" ? capitalized(cue) + (cue.length < 5 && random.chance(0.6) ? "." : "") : cue;
    if (list !== "roles" && list !== "titles" && random.chance(0.3)) name = name.toLowerCase();
    else if (list !== "titles" && random.chance(0.4)) lead = capitalized(lead);
    const before = `${random.chance(0.3) ? "" : text.slice(0, start)}${lead} `;
    const after = text.slice(end).split(/\p{Lu}/u)[0];
    const own = { label: "PER", start: before.length, end: before.length + name.length };
    const kept = before.length > lead.length + 1 ? labels.filter((label) => label.end <= start) : [];
    return { text: before + name + after, labels: [...kept, own] };
  }

  /** One of the matches that no label covers. Words that are names too are the hard ones, and are preferred. */
  plainMatch({ text, labels }, pattern) {
    const isPlain = ({ index }) => !labels.some(({ start, end }) => index >= start && index < end);
    const plain = [...text.matchAll(pattern)].filter(isPlain);
    const isNameToo = (word) => word.length > 2 && traitsOf(word) & (TRAIT.given | TRAIT.surname);
    const hard = plain.filter(([words]) => words.split(" ").some(isNameToo));
    return this.random.pick(hard.length > 0 && this.random.chance(0.4) ? hard : plain);
  }

  /** A text from one of its plain words on, so that any word opens a sentence. */
  reopened(labelled) {
    const word = this.plainMatch(labelled, /(?<= )\p{Ll}{2,}/gu);
    const [opening] = /^.?(?:\P{Lu}{0,40}(?= |$))?/su.exec(labelled.text.slice(word?.index));
    return { text: capitalized(word ? opening : "."), labels: [] };
  }

  /** Corpora come in sentences, and real text in paragraphs and lines. */
  joined(texts) {
    const { random } = this;
    const joined = [];
    for (const { text, labels } of texts) {
      if (joined.length === 0 || random.chance(0.3)) joined.push({ text: "", labels: [] });
      const whole = joined.at(-1);
      if (whole.text !== "") whole.text += /[.!?]$/.test(whole.text) && random.chance(0.55) ? " " : random.pick(BREAKS);
      const offset = whole.text.length;
      whole.labels.push(...labels.map((label) => shifted(label, offset)));
      whole.text += text;
    }
    return joined;
  }

  /** Some lines of a program or a log, and a labelled text after them. */
  withRemark(passage, { text, labels }) {
    const before = `${passage.text}${this.random.pick(["\n// ", "\n# ", "\n * ", ' "', " msg=", ": "])}`;
    return { text: before + text, labels: labels.map((label) => shifted(label, before.length)) };
  }

  /** The tagger reads all scripts without capitals alike, so one sign stands for them. */
  amidOtherScript({ text, labels }) {
    const space = this.random.pick(["", " "]);
    return { text: `文文${space}${text}${space}文文`, labels: labels.map((label) => shifted(label, 2 + space.length)) };
  }

  /** A heading or a remark of a few plain words. */
  heading(labelled) {
    const { random } = this;
    const pattern = random.chance(0.4) ? /(?<= )\p{Ll}{3,}/gu : /(?<= )\p{Ll}{3,}(?: \p{Ll}{3,}){1,2}(?= )/gu;
    const words = (this.plainMatch(labelled, pattern)?.[0] ?? ".").split(" ");
    const inTitleCase = random.chance(0.7) ? words.map(capitalized) : words;
    return { text: capitalized(inTitleCase.join(" ")) + random.pick(["", "", "", ".", ":", "!"]), labels: [] };
  }

  /** A value that is one name and nothing else, as in a cell of a table. */
  value() {
    const { random } = this;
    const script = random.chance(0.1) ? "Cyrillic" : "Latin";
    if (random.chance(0.4)) return { text: random.pick(this.things[script]), labels: [] };
    const text = random.chance(0.1) ? this.registered(script) : this.person(script, random.pick([1, 1, 2]));
    return { text, labels: [{ label: "PER", start: 0, end: text.length }] };
  }

  /** A form or a table's header in some language, whose labels are no names. */
  form() {
    const { random } = this;
    const { keys, script } = random.pick(WITH_CAPITALS);
    const labelOf = (list) => capitalized(random.pick(splitList(list)));
    const [separator, inCapitals] = [random.pick([", ", "\n", "\n", "; ", " | "]), random.chance(0.15)];
    const form = { text: "", labels: [] };
    for (let count = random.pick([1, 2, 3, 4]); count > 0; count--) {
      const isPerson = random.chance(0.3);
      const lists = isPerson ? [keys.personName, keys.customer] : Object.values(keys);
      const label = labelOf(random.pick(lists.filter(Boolean)));
      form.text += inCapitals ? label.toUpperCase() : label;
      if (isPerson) {
        const name = random.chance(0.15) ? this.registered(script) : this.person(script, random.pick([1, 2]));
        form.labels.push({ label: "PER", start: form.text.length + 2, end: form.text.length + 2 + name.length });
        form.text += `: ${name}`;
      } else form.text += random.pick(["", ": 4711", ": ok"]);
      if (count > 1) form.text += separator;
    }
    return form;
  }
}
