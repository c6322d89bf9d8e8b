import type { AddressWords } from "./address-words.ts";
import type { KeyWords } from "./key-words.ts";
import type { NameWords } from "./name-words.ts";
import type { BirthWords, CaselessNameWords, Grammar, NumberWords, PhoneWords, SecretWords } from "./sentence-words.ts";

/**
 * A language's words. Each list is plain words or phrases in lower case and in their usual spelling, with commas
 * between them. The code derives its patterns from them. What a language leaves out is not found in it.
 */
export interface WordLists {
  names?: NameWords;
  /** Only for a script without capitals. */
  caselessNames?: CaselessNameWords;
  keys?: KeyWords;
  grammar?: Grammar;
  phones?: PhoneWords;
  numbers?: NumberWords;
  births?: BirthWords;
  secrets?: SecretWords;
  addresses?: AddressWords;
}

/** All that tamis knows of one language. */
export interface Language extends WordLists {
  /** Its code in ISO 639-1, as the option `languages` takes it. */
  code: string;
  /** Its name in English. */
  name: string;
  /** Its main script, as `\p{Script=…}` names it. */
  script: string;
  names: NameWords;
}
