import type { Meaning, Vocabulary } from "../../text/labels/label.ts";
import { isExpression, isPlaceholder } from "../../text/value-forms.ts";
import { BARE_NAME } from "../kinds/people/roles.ts";
import { fits, type Key, type KeyReader, memberRole, type Role } from "./keys.ts";

/** JSON in a text is searched by itself, and blanked. */
const BLANKED_JSON = /^\[ +\]?$/;
/** In `customer=C-17 paid today`, the first word is all of the value. */
const CODE_IN_SENTENCE = /^\S*\d\S* +\p{Ll}/u;

/** What the keys of the kinds mean as labels in a text. */
export class KindVocabulary implements Vocabulary {
  readonly declared: Meaning | undefined;

  constructor(private readonly keys: KeyReader) {
    const kind = keys.secret?.kind;
    this.declared = kind && this.meaning(keys.read(kind.name), { kind });
  }

  meaningOf(label: string): Meaning | undefined {
    const key = this.keys.read(label);
    return this.meaning(key, key.role);
  }

  /** A bare `name` is a person's beside an email or a phone. */
  meaningsOf(headings: string[]): (Meaning | undefined)[] {
    const { keys } = this;
    const columns = headings.map((heading) => keys.read(heading));
    return columns.map((key) =>
      this.meaning(key, key.name === BARE_NAME ? keys.people.ofNameAmong(undefined, columns) : key.role),
    );
  }

  private meaning(key: Key, role: Role | undefined): Meaning | undefined {
    const kind = role?.kind;
    if (!kind) return undefined;
    const meaning: Meaning = {
      kind: kind.name,
      words: key.words,
      name: key.name,
      extent: kind.extent ?? "digits",
      isCertain: role.accepts === undefined,
      isPassword: kind.keys.passwords?.test(key.name) ?? false,
      fits(value) {
        const { text, syntax, via } = value;
        if (!fits(role, text) || isPlaceholder(text)) return false;
        if (!role.isOwn || via) return kind.fits(value, meaning);
        if (syntax === "field" || syntax === "quoted") return !BLANKED_JSON.test(text);
        return !isExpression(text) && !(syntax === "passing" && CODE_IN_SENTENCE.test(text));
      },
      member: (name) => {
        const inner = this.keys.read(name);
        const given = memberRole(role, inner);
        return given === inner.role ? undefined : this.meaning(key, given);
      },
    };
    return meaning;
  }
}
