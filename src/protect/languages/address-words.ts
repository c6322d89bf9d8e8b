/** The words of postal addresses. A language needs only the lists of the forms that its addresses have. */
export interface AddressWords {
  /** What says that an address follows: "lives at". */
  announcements?: string;
  /** What announces one only before a number: "ship to". */
  deliveries?: string;
  /** "address", which announces one before a colon or a copula. It may end a compound. */
  nouns?: string;
  /** What shows that an address may be near: "resident". It may be a part of a longer word. */
  hints?: string;
  /**
   * The words for streets, districts and flats in a language whose forms are none of those below. After an
   * announcement, an address is then whatever has such words and a number.
   */
  parts?: string;

  /** The types of street in "12 Elm Street". */
  typesLast?: string;
  /** Those that end the names of other things too, so that the address must go on after them. */
  weakTypesLast?: string;
  /** Those that count in lower case too, as people type in a hurry. The weak ones need a town. */
  casualTypesLast?: string;
  weakCasualTypesLast?: string;
  /** The types in "12 rue Lafayette", and those of them that count with a name in lower case. */
  typesAfterNumber?: string;
  casualTypesAfterNumber?: string;
  /** The types in "Calle Mayor 12", and those of them that count with a name in lower case. */
  typesFirst?: string;
  casualTypesFirst?: string;
  /** Those that are English words too in lower case, and those that are in any case. */
  doubtfulTypesFirst?: string;
  alwaysDoubtfulTypesFirst?: string;
  /** The prepositions after which they are streets all the same. */
  beforeDoubtfulTypes?: string;
  /** Streets that have no name beside their type, after their number or before it. */
  streetsAfterNumber?: string;
  streetsFirst?: string;
  /** What ends the one word of "Hauptstraße 12". */
  endings?: string;
  weakEndings?: string;
  /** Words with such an ending that are no street. */
  notStreets?: string;
  /** The adjectives and titles that may open such a street: "alte", "dr.". */
  streetAdjectives?: string;
  /** What joins the name of a person to such a street: the "van" of "Jan van Galenstraat". */
  nameLinks?: string;
  /** What makes a street of the name after it: "platz der". */
  streetOpenings?: string;
  /** What may do so: "am", "an der". */
  weakStreetOpenings?: string;
  /** The words with which such a name starts, so that nothing before them belongs to it. */
  firstWords?: string;
  /** The types of streets that are named after a year: "plein". */
  typesBeforeYear?: string;

  /** What stands before a house number, and what follows one: "nr", "bis". */
  numberSigns?: string;
  numberSuffixes?: string;
  /** What stands in the place of a house number: "s/n". */
  noNumber?: string;
  /** A part of a building, which has a number or a letter. */
  units?: string;
  /** Those that follow a house number after a slash. */
  unitsAfterSlash?: string;
  /** Those that show a home. */
  flats?: string;
  /** A floor that has a name in the place of its number. */
  floors?: string;
  /** What is attached to an ordinal number: "th", "ème". */
  ordinals?: string;
  /** A part of a building that needs no number. */
  sides?: string;
  boxes?: string;
  /** What opens the name of a building, an estate or a hamlet, and what ends one. */
  sitesBefore?: string;
  sitesAfter?: string;
  /** The articles with which a hamlet's name starts. */
  hamletArticles?: string;
  /** Types, units and sites that are everyday words in lower case. */
  everyday?: string;
  /** What has a dot inside the name of a street or a town, given without it: "st". */
  shortTitles?: string;
  /** Abbreviations of more than four letters, whose dot ends no sentence. */
  abbreviations?: string;

  /** What stands in lower case inside the name of a street: "de", "van". */
  links?: string;
  /** What stands only between two of its names: the "y" of "Ortega y Gasset". */
  innerLinks?: string;
  /** What else may, once the street is known to be one. */
  weakLinks?: string;
  /** The same inside the name of a town: "am", "upon". */
  townLinks?: string;
  /** What starts the name of a town, and what stands in one between hyphens. */
  townStarts?: string;
  townInfixes?: string;
  /** What stands between a street and its town: "in". */
  beforeTown?: string;
  /** What may stand there after a comma. */
  beforeTownAfterComma?: string;
  /** What may follow a town, with or without a number: "cedex". */
  districts?: string;
  countries?: string;

  /** What stands before a street that has a town, and before one that has none. */
  beforeStreet?: string;
  beforeLoneStreet?: string;
  /** Nouns that stand before a street and are no part of it: "standort". */
  labels?: string;
  /** The articles after which a capital shows only a noun. */
  beforeNoun?: string;
  /** What follows a number that is an amount, and no postcode. */
  quantities?: string;
  /** What opens the next line of a letterhead, and is no town: "tel". */
  afterAddress?: string;
  /** Days and months that are never a part of an address, months that may be, and what shows one to be a month. */
  dates?: string;
  doubtfulDates?: string;
  beforeDate?: string;
}
