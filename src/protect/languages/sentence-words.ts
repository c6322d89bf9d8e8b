/** The words by which a sentence says what a value is. */

/** Small words that several kinds need. */
export interface Grammar {
  /** "is", "was", "reads". */
  copulas?: string;
  /** Copulas that are other words in another language, such as Polish "to". They count after this language's cues. */
  ownCopulas?: string;
  /** The "as" of "use it as the password". */
  as?: string;
  /** "the", "my", "your". */
  determiners?: string;
  and?: string;
  or?: string;
  /** Words that show a text to be a sentence, and that no passphrase is likely to have. */
  functionWords?: string;
}

/** Names in a script without capitals, where only the words around a name show where it ends. */
export interface CaselessNameWords {
  /** What follows the speaker's name: "と申します". */
  introductionsAfter?: string;
  /** What ends a name and is never a part of one: copulas, pronouns, question words. */
  stops: string;
  /** Common names with which a full name starts or ends. */
  commonNames: string;
}

export interface PhoneWords {
  /** "phone", "mobile". A word of five letters may have an ending, and one of seven may end a compound. */
  nouns?: string;
  /** "call", "reach". A word of five letters may have an ending. */
  verbs?: string;
  /** "number", "no". */
  numbers?: string;
  possessives?: string;
  /** "me", "us". */
  pronouns?: string;
  prepositions?: string;
  /** The prepositions that announce a number after a pronoun, whatever the verb: "us at". */
  afterPronoun?: string;
  /** The prepositions that announce a number in uneven groups by themselves. */
  surePrepositions?: string;
  /** Whatever else may stand between a cue and its number, besides a copula. */
  fillers?: string;
  /** What labels a number in a signature: "office". */
  places?: string;
}

/** National numbers, the numbers of documents, and cards. */
export interface NumberWords {
  /** What announces such a number by itself: "passport". A phrase of six letters may have an ending. */
  documents?: string;
  /** The same for abbreviations. They count only as they are written here, mostly in capitals. */
  abbreviations?: string;
  /** What announces one together with a word for a number: "patient", "tax". */
  holders?: string;
  /** The words for a number that follow a holder, and those that come before one. */
  afterHolder?: string;
  beforeHolder?: string;
  /** What stands between a document's series and its number. */
  afterSeries?: string;
  /** A payment card. */
  cards?: string;
  /** What else has a number: "order", "invoice". A word of six letters may start a compound. */
  others?: string;
}

export interface BirthWords {
  /** "born". */
  verbs?: string;
  /** Those that may follow their date: "am 4. März geboren". */
  verbsAfter?: string;
  /** "date of birth". */
  nouns?: string;
  /** What has to stand before a date that its verb follows, if anything has to: "am". */
  beforeDate?: string;
  /** What may stand between the two. */
  beforeVerb?: string;
  /** What opens a place of birth between the two. */
  beforePlace?: string;
  /** What stands before a year alone: "in". */
  beforeYear?: string;
  /** In each form that a date has. Their first three or four letters count too. */
  months?: string;
  /** What may be attached to a day: "th". */
  dayEndings?: string;
  /** What may stand between a day, a month and a year: "of". */
  dateLinks?: string;
  /** What follows each number of a date that is written "1980年3月4日". */
  dateUnits?: string;
  /** What shows that a date is another event's: "died". */
  otherEvents?: string;
}

export interface SecretWords {
  /** In each inflected form. A word of six letters may end a compound. */
  passwords?: string;
  /** Words for a password that may also mean a key that opens nothing. */
  doubtfulPasswords?: string;
  /** What is mostly digits, and never a plain word: "security code". */
  codes?: string;
  /** A user with a password: "credentials". */
  pairs?: string;
  /** "key". A word of seven letters may end a compound. */
  keys?: string;
  /** "secret". */
  tokens?: string;
  /** Before or after a key or a token, these make it one that opens nothing: "public". */
  harmlessBefore?: string;
  harmlessAfter?: string;
  /** Before or after a key, these make it a credential: "licence". */
  namedBefore?: string;
  namedAfter?: string;
  /** What may stand between a copula and the secret: "now". */
  adverbs?: string;
  /** What may stand between the cue and the secret: "temporal". */
  qualifiers?: string;
  /** "changed", "reset". A word of five letters may be a part of a longer one. */
  changes?: string;
  /** What stands before the old or the new secret after a change: "to". */
  prepositions?: string;
  /** Right after a cue, these show that the sentence is about something else: "policy". */
  otherSubjects?: string;
  /** What is followed by whose secret it is, or where it is used: "for". */
  ownerPrepositions?: string;
  /** The same for nouns, which may end a compound: "user", "server". */
  owners?: string;
  /** How a secret is: "wrong", "expired". */
  states?: string;
  /** The endings of adjectives and participles, which are states too: "able". */
  stateEndings?: string;
  /** A participle's start and its endings, where it has both: "ge" and "t". */
  participleStarts?: string;
  participleEndings?: string;
}
