import type { Key, Role } from "../../find/keys.ts";
import type { Words } from "../../languages/words.ts";
import { address as addressKind } from "../address.ts";
import type { Kind } from "../kind.ts";
import { name as nameKind } from "../name.ts";
import { isUsername, username } from "../username.ts";
import { isCaselessName } from "./caseless-names.ts";
import { TRAIT, traitsOf } from "./lexicon.ts";
import { areNames } from "./name-likelihood.ts";
import { PERSON } from "./person-keys.ts";

/** An object here describes a person. */
const PERSON_KEY = new RegExp(`(?:^| )(?:${PERSON}|member)s?$`);
/** So does one here, but a string here is no name. */
const ACCOUNT_KEY = /(?:^| )(?:user|billing|shipping|(?:billing|customer) detail)s?$/;
/** These may be a person, a team or a company, and in a tool they are often an account. */
const PARTY_KEY =
  /(?:^| )(?:owner|author|committer|assignee|reporter|creator|sender|manager|reviewer|approver|requester|maintainer|contributor|member|participant|attendee|organi[sz]er|supervisor|assigned to|(?:\w+(?<!sort|order|group|filter|partition|power)ed|written|sent) by)s?(?: (?:display )?name)?$/;
/** These hold places and things as often as people. */
const LOOSE_PARTY_KEY =
  /(?:^| )(?:from|to|cc|bcc|by|client|agent|lead|rep|host|driver|doctor|teacher|speaker)s?(?: name)?$|^display name$/;
const PLACE_MEMBER = /^(?:location|geo|coords|coordinates|position|home|lat|latitude|lng|lon|longitude)$/;
const MIN_PARTY_LIKELIHOOD = 0.1;
const MIN_LOOSE_PARTY_LIKELIHOOD = 0.5;

/** The key whose value is a person's name only where its neighbours say so. */
const BARE_NAME = "name";

const isNameMember = (name: string): boolean => /^(?:display|full)?name$/.test(name);

/** The tagger passes over "May" as a word and "LI" as an acronym. */
function isShortName(text: string): boolean {
  return /^(?!NA$)\p{Lu}\p{L}{1,2}$/u.test(text) && (traitsOf(text) & TRAIT.popular) !== 0;
}

/** The role of a place whose coordinates, at any depth, tell where someone lives. */
function homeRole(address: Role | undefined): Role {
  const role: Role = {
    member({ name }) {
      if (!PLACE_MEMBER.test(name)) return undefined;
      return /^(?:lat|lng|lon|coord)/.test(name) ? address : role;
    },
  };
  return role;
}

/** What a value's place says about people, beyond the keys that name a kind outright. */
export class PeopleRoles {
  readonly seeksNames: boolean;
  private readonly address: Role | undefined;
  private readonly home: Role;
  private readonly account: Role;
  private readonly person: Role;
  private readonly party: Role;
  private readonly looseParty: Role;
  private readonly bareName: Role;

  /** @param roleOf The role of a value that is certainly of a kind, if that kind is looked for. */
  constructor(roleOf: (kind: Kind) => Role | undefined, words: Words) {
    const name = roleOf(nameKind);
    const isName = (text: string, least: number): boolean => isCaselessName(text, words) || areNames(text, least);
    const likelyName = name && { kind: nameKind, accepts: (text: string) => isName(text, MIN_LOOSE_PARTY_LIKELIHOOD) };
    const anyName = name && {
      kind: nameKind,
      accepts: (text: string) => isShortName(text) || isName(text, MIN_PARTY_LIKELIHOOD),
    };
    const nameOrAccount = roleOf(username) && {
      kind: username,
      accepts: (text: string) => isUsername(text) || areNames(text, MIN_PARTY_LIKELIHOOD),
    };
    const party = nameOrAccount ?? anyName;
    const ofPerson: Role["member"] = (key) => (isNameMember(key.name) ? name : this.home.member?.(key));
    const ofParty: Role["member"] = (key) => (isNameMember(key.name) ? party : undefined);
    this.seeksNames = name !== undefined;
    this.address = roleOf(addressKind);
    this.home = homeRole(this.address);
    this.account = { member: ofPerson };
    this.person = { ...anyName, member: ofPerson };
    this.party = { ...party, member: ofParty };
    this.looseParty = { ...likelyName, isLoose: true, member: ofParty };
    this.bareName = { member: name?.member };
  }

  /**
   * @param phrase A key's words, in lower case and with spaces between.
   * @param isTranslated Whether they are another language's. Programs are full of `name`, and not of its translations.
   */
  ofKey(phrase: string, isTranslated = false): Role | undefined {
    const isParty = PARTY_KEY.test(phrase);
    if (PERSON_KEY.test(phrase)) return isParty ? { ...this.party, member: this.person.member } : this.person;
    if (isParty) return this.party;
    if (ACCOUNT_KEY.test(phrase)) return this.account;
    if (/(?:^| )profiles?$/.test(phrase)) return { member: this.party.member };
    if (LOOSE_PARTY_KEY.test(phrase) || (isTranslated && phrase === BARE_NAME)) return this.looseParty;
    if (/^(?:home|residence)$/.test(phrase)) return this.home;
    return phrase === BARE_NAME ? this.bareName : undefined;
  }

  /** The role of a latitude or a longitude, which beside a street say where that is. */
  ofCoordinateAmong(neighbours: readonly Key[]): Role | undefined {
    return neighbours.some(({ role }) => role?.kind === addressKind) ? this.address : undefined;
  }
}
