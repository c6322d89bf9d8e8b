/**
 * The words of keys, of columns' headers, and of labels before a colon. Each list is named after the English key that
 * its words are read as, so `Geburtsdatum` means all that `birthdate` does. Where a list is called doubtful, its words
 * have other meanings too, and count only with a value that resembles the kind.
 */
export interface KeyWords {
  /** The name of a person or of a thing. Its neighbours and its value decide. */
  name?: string;
  /** A person's name, or a part of it. */
  personName?: string;
  /** Whom a record is about, also in the genitive: customers, patients, employees. */
  customer?: string;
  /** A person, a team or a firm: owners, authors, senders. */
  owner?: string;
  /** What few things but people have: an age, a sex, a salary. */
  age?: string;
  /** What is named after someone at most: products, brands, firms. */
  product?: string;
  email?: string;
  /** Doubtful words for an email address. */
  mail?: string;
  phone?: string;
  /** Doubtful words for a phone number. */
  mobile?: string;
  /** A street, or all of a postal address. */
  street?: string;
  /** Doubtful words for a postal address. */
  address?: string;
  /** A postcode or a house number. */
  postalCode?: string;
  /** Doubtful words for a postcode. */
  zip?: string;
  /** A town, a region or a country, which is hidden only as a part of an address. */
  city?: string;
  birthdate?: string;
  /** Doubtful words for a date or a year of birth. */
  born?: string;
  /** A national, tax, passport or insurance number. */
  idCardNumber?: string;
  /** Doubtful words for one, such as abbreviations and the names of documents. */
  idNumber?: string;
  /** Initials that mostly stand for something else, so that only a long number under them is an id. */
  idInitials?: string;
  password?: string;
  /** Words for a password that are everyday words too, so that a plain word under one is no password. */
  doubtfulPassword?: string;
  /** A code of digits, and abbreviations for a password. */
  pin?: string;
  apiKey?: string;
  username?: string;
  /** What holds the value beside a name: `{ "name": …, "value": … }`. */
  value?: string;
  /** What may follow a key's main word and leaves its meaning: "teléfono particular". */
  qualifiers?: string;
  /** What joins a key's main word to whose it is: "nombre del cliente". */
  links?: string;
}
