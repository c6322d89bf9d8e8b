/** How strongly a column's key and its neighbours suggest people, before its own cells are read. */

import { name as nameKind } from "../../../kinds/name.ts";
import type { Key, Role } from "../../keys.ts";
import { PART } from "../parts.ts";
import { distinctCells, likelihoodOfCell, sampleOf } from "./cells.ts";

/**
 * - `certain`: `last` beside given names, or beside `first` and an email. Any word is a name there.
 * - `expected`: `name` beside someone's email.
 * - `probable`: `name` beside an age, or `first` beside `last`.
 * - `possible`: `name` alone, or `author`.
 * - `goods`: `name` beside what no person has.
 * - `none`: any other key.
 */
export type Expectation = "certain" | "expected" | "probable" | "possible" | "goods" | "none";

/** A column, as its neighbours see it. */
export interface ColumnFacts {
  /** There is none for a list at the root, or for a table without a header. */
  readonly key: Key | undefined;
  /** What its key and the keys above it say. */
  readonly role: Role | undefined;
  readonly cells: readonly string[];
}

/** No person has these. */
const GOODS_PROPERTY =
  /^(?:sku|ean|gtin|upc|isbn|brand|manufacturer|stock|ingredients|iata(?:code)?|icao|population|elevation)$/;
/** Things have these more often, but so does the record of a customer's order. */
const THING_PROPERTY = /^(?:(?:unit|list)?price|version|licen[cs]e|instock|values?)$/;
/** Few things but people have these. */
const PERSON_PROPERTY =
  /^(?:age|gender|sex|salary|wage|jobtitle|occupation|profession|department|hiredate|employee(?:id|number)|nationality|maritalstatus|diagnosis)$/;
const NAME_PART = /^(?:person|first|given|last|sur|family)name$/;
/** Whose address it is, in `support_email` and in `support@`, if not that of the record's subject. */
const DESK = /^(?:support|help(?:desk)?|service|sales|info|orders|team|vendor|supplier|no-?reply)$/i;
const EMAIL = /^([^\s@]+)@[^\s@]+\.\p{L}+$/u;
const CONTACTS_ASKED = 4;
const MIN_PARTNER_LIKELIHOOD = 0.5;

/** Whether a key means a person's name, or not, by the keys around it. */
export const mayBeName = (key: Key | undefined): boolean => ((key?.parts ?? 0) & (PART.name | PART.namePart)) !== 0;

/** Whether a column is a way to reach or identify someone, and if so whether each record has its own. */
function contactIn({ key, cells }: ColumnFacts): "own" | "shared" | undefined {
  const isByKey = key?.role?.kind?.showsPerson === "beside";
  if (!isByKey && !cells.at(-1)?.includes("@")) return undefined;
  const mailboxes = distinctCells(cells, CONTACTS_ASKED).map((cell) => EMAIL.exec(cell)?.[1]);
  if (!isByKey && (mailboxes.length === 0 || mailboxes.includes(undefined))) return undefined;
  const isOfDesk = mailboxes.length > 0 && mailboxes.every((mailbox) => DESK.test(mailbox ?? ""));
  return isOfDesk || key?.words.some((word) => DESK.test(word)) ? "shared" : "own";
}

const hasKey = (columns: readonly ColumnFacts[], pattern: RegExp): boolean =>
  columns.some(({ key }) => key !== undefined && pattern.test(key.name));

/** Whether each name has its contact. That of a logger has many, and in a list of several sorts some have none. */
function goesWithNames({ cells }: ColumnFacts, names: readonly string[]): boolean {
  // A contact that is a number has no cells.
  if (cells.length > 0 && cells.length * 2 <= names.length) return false;
  const isOneName = names.length >= CONTACTS_ASKED && names.every((name) => name === names[0]);
  return !isOneName || distinctCells(cells, CONTACTS_ASKED).length < CONTACTS_ASKED;
}

function ofBareName(column: ColumnFacts, neighbours: readonly ColumnFacts[], parent: Role | undefined): Expectation {
  if (parent?.kind?.showsPerson === "within") return "expected";
  // `name` is the other half beside a given name or a surname, and something else's beside both.
  const nameParts = neighbours.filter(({ key }) => NAME_PART.test(key?.name ?? ""));
  if (nameParts.length === 1 && !hasKey(neighbours, GOODS_PROPERTY)) return "expected";
  const contacts = neighbours.map(contactIn);
  const ownContacts = neighbours.filter((_, index) => contacts[index] === "own");
  const hasGoods = hasKey(neighbours, GOODS_PROPERTY);
  const hasThings = hasGoods || hasKey(neighbours, THING_PROPERTY);
  if (!hasThings && ownContacts.some((contact) => goesWithNames(contact, column.cells))) return "expected";
  if (ownContacts.length > 0) return "probable";
  if (hasGoods) return "goods";
  if (hasKey(neighbours, PERSON_PROPERTY) || (contacts.includes("shared") && !hasThings)) return "probable";
  // Beside a value, a name is mostly its label.
  return neighbours.some(({ key }) => key !== undefined && key.parts & PART.value) ? "none" : "possible";
}

function holdsNames({ role, cells }: ColumnFacts): boolean {
  if (role?.kind === nameKind && role.accepts === undefined) return true;
  const sample = sampleOf(cells);
  const names = sample.filter((cell) => (likelihoodOfCell(cell) ?? 0) >= MIN_PARTNER_LIKELIHOOD);
  return names.length > 0 && names.length * 2 >= sample.length;
}

/** `first` and `last` are also pages, days and ranks. */
function ofNamePart(neighbours: readonly ColumnFacts[]): Expectation {
  const partners = neighbours.filter(({ key, role }) => (key && key.parts & PART.namePart) || role?.kind === nameKind);
  const hasContact = neighbours.some((neighbour) => contactIn(neighbour) === "own");
  if (partners.length === 0) return hasContact ? "probable" : "none";
  return hasContact || partners.some(holdsNames) ? "certain" : "probable";
}

/**
 * @param columns All those of its records, itself included.
 * @param parent The role of those records.
 */
export function expectationOf(
  column: ColumnFacts,
  columns: Iterable<ColumnFacts>,
  parent: Role | undefined,
): Expectation {
  const { key, role } = column;
  const parts = key?.parts ?? 0;
  if (mayBeName(key)) {
    const neighbours = [...columns].filter((other) => other !== column);
    return parts & PART.name ? ofBareName(column, neighbours, parent) : ofNamePart(neighbours);
  }
  // `from` and `to` hold towns as often, and towns are called what people are.
  return role?.kind === nameKind && !(parts & PART.change) ? "possible" : "none";
}
