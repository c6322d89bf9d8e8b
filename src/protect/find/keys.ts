import { HINT, MAX_KEY_CHARS, wordsOfKey } from "../../text/key-words.ts";
import { normalizedView } from "../../text/markup.ts";
import { fitsAt } from "../../text/patterns.ts";
import { oneLine } from "../../text/value-forms.ts";
import { BoundedCache } from "../../value/bounded-cache.ts";
import type { Judgement } from "../../value/marked.ts";
import { kindNamed } from "../kinds/index.ts";
import type { Kind } from "../kinds/kind.ts";
import { KINDS } from "../kinds/list.ts";
import { PeopleRoles } from "../kinds/people/roles.ts";
import { plainFormOf } from "../known/search.ts";
import type { Words } from "../languages/words.ts";
import { translateAbbreviated, translateKey } from "./key-translator.ts";
import type { Catalogue } from "./structure/columns/catalogue.ts";
import { partsOfKey } from "./structure/parts.ts";

/** What a value's place says about it. An array's items have the role of the array. */
export interface Role {
  /** The kind of a string or number here, if `accepts` agrees or is absent. */
  kind?: Kind;
  accepts?: (text: string) => boolean;
  /** Values that are never of the kind, such as a placeholder where a secret would be. */
  rejects?: (text: string) => boolean;
  /** Where only the look of the values speaks for the kind, and no key. */
  judgement?: Judgement;
  /** The user has named the key, so its values needn't look like anything. */
  isOwn?: boolean;
  /** A kind that a value here may look like by chance: an id like a card, a version like an IP address. */
  suppresses?: Kind;
  /** The key is as often that of places and things, so it says nothing where the other cells are those. */
  isLoose?: boolean;
  /** Its column, if that names many things and next to no one. */
  catalogue?: Catalogue;
  /** The role that an object here gives to a member. */
  member?: (key: Key) => Role | undefined;
}

/** All that is known of one key. */
export interface Key {
  /** Its words in English, joined, in lower case and without a trailing number. */
  name: string;
  /** All its words in English, in lower case. */
  words: readonly string[];
  role: Role | undefined;
  /** What it is to the members around it, as the bits of `PART`. */
  parts: number;
  /** Whether the key's own text has no finding, once that has been asked. */
  isClean: boolean | undefined;
}

const MAY_DIFFER = /[^ -~]|[\\<*]|^ | $| {2}/;
const MAX_TERM_WORDS = 4;
/** Within the expression of all terms, these would have V8 compile it three times over. */
const PLURAL_ENDINGS = ["", "s", "es"];
/** Last words that leave the meaning to those before them: `password_hash`, `phone2`. */
const PADDING =
  /^(?:\d{1,3}|value|hash|digest|list|string|raw|plain|plaintext|confirm|confirmation|repeat|again|old|new|current|primary|secondary|prod|production|staging|dev|hashed|encrypted|enc|encoded|b|base|v)$/;
/** `/api/token` and `POST /login/password` name an address, under which there are mostly figures. */
const ROUTE = /^(?:[A-Z]{3,7} +)?(?:https?:\/)?\//;
/** A header that offers a choice, as `CPF/CNPJ` and `Straße / Hausnr.` do. A path has lower case or further signs. */
const ALTERNATIVES = /^[\p{Lu}\p{Lo}][\p{L}\p{M} .'-]*(?:[/／&+] ?[\p{Lu}\p{Lo}][\p{L}\p{M} .'-]*){1,2}$/u;
/** `has_password` and `max_tokens` are about a value, and don't hold one. */
const ABOUT = /^(?:is|has|use|show|hide|enable|require|allow|send|include|max|min|num|total) /;

function withoutPadding(words: string[]): string[] {
  return words.slice(0, Math.max(1, words.findLastIndex((word) => !PADDING.test(word)) + 1));
}

/** The role of a key that is an everyday word too. */
function doubted(role: Role | undefined): Role | undefined {
  const keys = role?.kind?.keys;
  return keys ? { kind: role.kind, accepts: keys.plainlyResembles ?? keys.resembles, rejects: keys.rejects } : role;
}

/** The joined endings of a key, longest first. */
function endingsOf(words: string[]): string[] {
  const endings = words.length > MAX_TERM_WORDS ? [words.join("")] : [];
  for (let count = Math.min(words.length, MAX_TERM_WORDS); count > 0; count--)
    endings.push(words.slice(-count).join(""));
  return endings;
}

/** Whether any string or number in this role is sensitive. */
export function isCertain(role: Role | undefined): boolean {
  return role?.kind !== undefined && role.accepts === undefined;
}

/** Whether a string or a number's digits are of a role's kind, however it is spaced, spelled or marked up. */
export function fits({ kind, accepts, rejects }: Role, text: string): boolean {
  if (kind === undefined || rejects?.(text)) return false;
  if (accepts === undefined || accepts(text)) return true;
  if (!MAY_DIFFER.test(text)) return false;
  const plain = plainFormOf(normalizedView(text)?.text ?? text);
  return (
    accepts(oneLine(plain)) ||
    plain
      .trim()
      .split(/\s*[\n\t]\s*/)
      .every(accepts)
  );
}

/** A member's own key decides if it is certain. Otherwise the parent's role wins. */
export function memberRole(parent: Role | undefined, key: Key): Role | undefined {
  const { role } = key;
  if (parent?.member === undefined || isCertain(role)) return role;
  const given = parent.member(key);
  return given === undefined || (given.accepts !== undefined && role?.kind !== undefined) ? role : given;
}

/** The roles that the keys of one kind give. */
class KindRoles {
  readonly certain: Role;
  readonly possible: Role;
  readonly cued: Role;
  readonly ofRoute: Role;
  private readonly ofRecord: Role;
  private readonly certainTerms: RegExp;
  private readonly possibleTerms: RegExp;

  constructor(readonly kind: Kind) {
    const { keys } = kind;
    const member = ({ name }: Key): Role | undefined => {
      if (keys.members?.certain?.test(name)) return this.certain;
      return keys.members?.possible?.test(name) ? this.possible : undefined;
    };
    const { rejects, records } = keys;
    this.certain = { kind, rejects, member };
    // Under `auth` or `pass` there may be anything.
    this.possible = { kind, accepts: keys.resembles, rejects, member: kind.isSecret ? undefined : member };
    this.cued = { kind, accepts: keys.cue?.accepts, rejects };
    this.ofRoute = { kind, accepts: (text) => !/^[\d.]+$/.test(text) && keys.resembles?.(text) !== false, rejects };
    const memberOfRecord = ({ name, role }: Key): Role | undefined => {
      if (records?.holds.test(name)) return this.possible;
      return role !== undefined || records?.never.test(name) ? undefined : this.cued;
    };
    const rejectsOfRecord = (text: string): boolean => Boolean(rejects?.(text) || records?.status.test(text));
    this.ofRecord = { kind, rejects: rejectsOfRecord, member: memberOfRecord };
    this.certainTerms = new RegExp(`^(?:${keys.certain})(?:e?s)?$`);
    this.possibleTerms = new RegExp(`^(?:${keys.possible ?? "(?!)"})(?:e?s)?$`);
  }

  roleOf(ending: string, phrase: string): Role | undefined {
    const { except, records } = this.kind.keys;
    const isCertainTerm = this.certainTerms.test(ending);
    if ((!isCertainTerm && !this.possibleTerms.test(ending)) || except?.test(phrase)) return undefined;
    if (!isCertainTerm || ABOUT.test(phrase)) return this.possible;
    return records?.terms.test(ending) ? this.ofRecord : this.certain;
  }
}

type OwnKeys = Readonly<Record<string, string | readonly string[]>>;

/** Tells what keys mean, in any letter case or separator style. Each distinct key is read once. */
class KeyMeanings {
  readonly people: PeopleRoles;
  readonly secret: Role | undefined;
  readonly keys = new BoundedCache((text) => this.classify(text));
  private readonly byKind: KindRoles[];
  private readonly ownKeys = new Map<string, Role>();
  /** Spares most keys the search through each kind's terms. It reads backwards from a key's end. */
  private readonly anyTerm: RegExp;

  constructor(
    kinds: readonly Kind[],
    ownKeys: OwnKeys,
    private readonly words: Words,
  ) {
    this.byKind = kinds.map((kind) => new KindRoles(kind));
    this.secret = this.byKind.find(({ kind }) => kind.isSecret)?.certain;
    const terms = kinds.flatMap(({ keys }) => [keys.certain, keys.possible ?? []].flat()).join("|");
    this.anyTerm = new RegExp(`(?<=${terms.replaceAll("[a-z]*", "")})`, "y");
    this.people = new PeopleRoles((kind) => this.byKind.find((roles) => roles.kind === kind)?.certain, words);
    for (const [kind, names] of Object.entries(ownKeys)) {
      const role: Role = { kind: kindNamed(kind), isOwn: true, member: () => role };
      for (const name of [names].flat()) this.ownKeys.set(wordsOfKey(name).join(""), role);
    }
  }

  private classify(text: string): Key {
    const hintStart = text.length > MAX_KEY_CHARS * 2 ? -1 : text.search(HINT);
    const withoutHint = hintStart < 0 ? undefined : this.classify(text.slice(0, hintStart));
    if (withoutHint?.role?.kind !== undefined) return withoutHint;
    const key = this.byLastWords(text);
    return key.role?.kind === undefined ? (this.byAlternatives(text) ?? key) : key;
  }

  /** Only some of the values may be what the first of the alternatives names, so they have to resemble that. */
  private byAlternatives(text: string): Key | undefined {
    if (text.length > MAX_KEY_CHARS || !ALTERNATIVES.test(text)) return undefined;
    const first = this.byLastWords(text.split(/[/／&+]/)[0].trimEnd());
    return first.role?.kind?.keys.resembles ? { ...first, role: doubted(first.role) } : undefined;
  }

  private byLastWords(text: string): Key {
    const all = wordsOfKey(text);
    const words = withoutPadding(all);
    const ownRole = this.ownRole(all) ?? this.ownRole(words);
    const english = this.keyOf(all, ownRole ?? this.roleOf(all, text, false));
    if (ownRole || isCertain(english.role)) return english;
    const translation = translateKey(words, this.words) ?? translateAbbreviated(text, this.words);
    if (!translation || translation.words.join() === words.join()) return english;
    const translated = [...translation.words, ...all.slice(words.length)];
    const role = this.roleOf(translated, text, true);
    // `lon` is a longitude before it is a Swedish salary.
    if (role?.kind === undefined && (english.role?.kind !== undefined || english.parts !== 0)) return english;
    return this.keyOf(translated, translation.isDoubtful ? doubted(role) : role);
  }

  private keyOf(all: string[], role: Role | undefined): Key {
    const name = (all[0] === "value" ? all : withoutPadding(all)).join("");
    return { name, words: all, role, parts: partsOfKey(all), isClean: undefined };
  }

  private roleOf(all: string[], text: string, isTranslated: boolean): Role | undefined {
    const words = withoutPadding(all);
    return (
      this.builtInRole(words, ROUTE.test(text)) ??
      this.cuedRole(words.join(" ")) ??
      this.otherRole(all.join(" "), isTranslated)
    );
  }

  private ownRole(words: string[]): Role | undefined {
    if (this.ownKeys.size === 0) return undefined;
    const ending = endingsOf(words).find((candidate) => this.ownKeys.has(candidate));
    return ending === undefined ? undefined : this.ownKeys.get(ending);
  }

  private builtInRole(words: string[], isRoute: boolean): Role | undefined {
    const joined = words.join("");
    const endsInTerm = (plural: string): boolean =>
      joined.endsWith(plural) && fitsAt(this.anyTerm, joined, joined.length - plural.length);
    if (!PLURAL_ENDINGS.some(endsInTerm)) return undefined;
    const phrase = words.join(" ");
    for (const ending of endingsOf(words)) {
      for (const roles of this.byKind) {
        const role = roles.roleOf(ending, phrase);
        if (role) return isRoute ? roles.ofRoute : role;
      }
    }
    return undefined;
  }

  private cuedRole(phrase: string): Role | undefined {
    return this.byKind.find(({ kind }) => kind.keys.cue?.fits(phrase))?.cued;
  }

  private otherRole(phrase: string, isTranslated: boolean): Role | undefined {
    const suppresses = KINDS.find(({ keys }) => keys.unlike?.keys.test(phrase));
    if (!suppresses) return this.people.ofKey(phrase, isTranslated);
    const role: Role = { suppresses };
    if (suppresses.keys.unlike?.isInherited) role.member = (key) => (key.role ? undefined : role);
    return role;
  }
}

/** The meanings that were last asked for in some languages. Keys may be data, so they are held only weakly. */
const lastMeanings = new WeakMap<Words, { settings: string; meanings: WeakRef<KeyMeanings> }>();

/** Many a program makes a protector for each call, with the same settings and much the same keys. */
function meaningsFor(kinds: readonly Kind[], ownKeys: OwnKeys, words: Words): KeyMeanings {
  const settings = JSON.stringify([kinds.map(({ name }) => name), ownKeys]);
  const last = lastMeanings.get(words);
  const meanings = (last?.settings === settings && last.meanings.deref()) || new KeyMeanings(kinds, ownKeys, words);
  lastMeanings.set(words, { settings, meanings: new WeakRef(meanings) });
  return meanings;
}

/** The keys of one protector. Their meanings may be shared with others, but not whether they are clean. */
export class KeyReader {
  readonly people: PeopleRoles;
  /** The role of a password, if secrets are among the kinds to look for. */
  readonly secret: Role | undefined;
  private readonly keys: BoundedCache<Key>;

  constructor(
    kinds: readonly Kind[],
    ownKeys: OwnKeys,
    readonly words: Words,
  ) {
    const meanings = meaningsFor(kinds, ownKeys, words);
    this.people = meanings.people;
    this.secret = meanings.secret;
    this.keys = new BoundedCache((text) => ({ ...meanings.keys.get(text) }));
  }

  read(text: string): Key {
    return this.keys.get(text);
  }
}
