import type { Language } from "./language.ts";
import { LANGUAGES } from "./list.ts";
import type { NameWords } from "./name-words.ts";

type Lists<Section> = { readonly [Name in keyof Section]-?: readonly string[] };

/** The words or phrases of one list. */
export function splitList(list = ""): string[] {
  return list
    .split(",")
    .map((entry) => entry.trim())
    .filter((entry) => entry !== "");
}

/** The joined words of some languages. A list is split when it is first read. */
export class Words {
  readonly names: Lists<NameWords> = this.section((language) => language.names);

  constructor(readonly languages: readonly Language[]) {}

  private section<Section extends { [Name in keyof Section]?: string }>(
    of: (language: Language) => Section | undefined,
  ): Lists<Section> {
    const lists = new Map<keyof Section, readonly string[]>();
    const join = (name: keyof Section): string[] => [
      ...new Set(this.languages.flatMap((language) => splitList(of(language)?.[name]))),
    ];
    return new Proxy({} as Lists<Section>, {
      get(_, key) {
        const name = key as keyof Section;
        if (!lists.has(name)) lists.set(name, join(name));
        return lists.get(name);
      },
    });
  }
}

const byCodes = new Map<string, Words>();

/** The words of the languages with these codes, or of all. The same choice gives the same object. */
export function wordsOf(codes?: readonly string[]): Words {
  const languages = LANGUAGES.filter(({ code }) => codes?.includes(code) ?? true);
  const choice = languages.map(({ code }) => code).join();
  const words = byCodes.get(choice) ?? new Words(languages);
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
