import type { Language, WordLists } from "./language.ts";
import { LANGUAGES } from "./list.ts";
import { OTHER_WORDS } from "./others.ts";

type Lists<Section extends keyof WordLists> = {
  readonly [Name in keyof Required<WordLists>[Section]]-?: readonly string[];
};

/** The words or phrases of one list. */
export function splitList(list = ""): string[] {
  return list.split(/,\s*/).filter((entry) => entry !== "");
}

/** A program may have added any name to `Object.prototype`. */
const ownOf = (holder: unknown, name: string): unknown =>
  holder !== undefined && Object.hasOwn(holder as object, name) ? (holder as Record<string, unknown>)[name] : undefined;

/** The joined words of some languages. A list is split when it is first read. */
export class Words {
  readonly names = this.section("names");
  readonly caselessNames = this.section("caselessNames");
  readonly keys = this.section("keys");
  readonly grammar = this.section("grammar");
  readonly phones = this.section("phones");
  readonly numbers = this.section("numbers");
  readonly births = this.section("births");
  readonly secrets = this.section("secrets");
  readonly addresses = this.section("addresses");
  private parts: Words[] | undefined;

  constructor(
    readonly languages: readonly Language[],
    private readonly sources: readonly WordLists[] = languages,
  ) {}

  /** The words of each language by itself, for a cue that is read with those of its own language. */
  get byLanguage(): readonly Words[] {
    this.parts ??= this.languages.map((language) => new Words([language]));
    return this.parts;
  }

  private section<Section extends keyof WordLists>(section: Section): Lists<Section> {
    const join = (name: string): string[] => {
      const lists = this.sources.map((source) => ownOf(ownOf(source, section), name));
      return [...new Set(splitList(lists.join()))];
    };
    const joined: Record<string, string[]> = Object.create(null);
    return new Proxy({} as Lists<Section>, { get: (_, name: string) => (joined[name] ??= join(name)) });
  }
}

const byCodes = new Map<string | undefined, Words>();

/** The words of the languages with these codes, or of all. The same choice gives the same object. */
export function wordsOf(codes?: readonly string[]): Words {
  const languages = LANGUAGES.filter(({ code }) => codes?.includes(code) ?? true);
  const choice = codes && languages.map(({ code }) => code).join();
  const words = byCodes.get(choice) ?? new Words(languages, codes ? languages : [...languages, OTHER_WORDS]);
  byCodes.set(choice, words);
  return words;
}

/** Makes patterns or sets from words when they are first needed, once for each choice of languages. */
export function derived<Result extends object>(derive: (words: Words) => Result): (words: Words) => Result {
  const results = new WeakMap<Words, Result>();
  return (words) => {
    let result = results.get(words);
    if (result === undefined) {
      result = derive(words);
      results.set(words, result);
    }
    return result;
  };
}
