import type { NameWords } from "./name-words.ts";

/**
 * All that tamis knows of one language. Each list is plain words or phrases in lower case and in their usual spelling,
 * with commas between them. The code derives its patterns from them.
 */
export interface Language {
  /** Its code in ISO 639-1, as the option `languages` takes it. */
  code: string;
  /** Its name in English. */
  name: string;
  /** Its main script, as `\p{Script=…}` names it. */
  script: string;
  names: NameWords;
}
