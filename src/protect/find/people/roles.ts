import type { Key, Role } from "../keys.ts";
import { isPersonalName, PERSON } from "./name.ts";

const PERSON_KEY = new RegExp(`(?:^| )(?:${PERSON}|user|member|billing|shipping|(?:billing|customer) detail)s?$`);
/** These may be a person, a team or a company. */
const PARTY_KEY = /(?:^| )(?:owner|assignee|reporter|creator|sender|manager|profile|from|to|by)s?$/;
const CONTACT_KINDS = ["email", "phone", "birthdate", "ssn"];

/** The role of an object whose `name` has the given role. */
function namedAs(role: Role | undefined): Role {
  return { member: ({ name }) => (/^(?:display|full)?name$/.test(name) ? role : undefined) };
}

/** What a value's place says about people, beyond the keys that name a kind outright. */
export class PeopleRoles {
  private readonly person: Role;
  private readonly party: Role;
  private readonly bareName: Role;

  /** @param nameRole The role of a person's name, if names are looked for. */
  constructor(
    private readonly nameRole: Role | undefined,
    _thorough: boolean,
  ) {
    this.person = namedAs(nameRole);
    this.party = namedAs(nameRole && { kind: "name", accepts: isPersonalName });
    this.bareName = { member: nameRole?.member };
  }

  /** @param phrase A key's words, in lower case and with spaces between. */
  ofKey(phrase: string): Role | undefined {
    if (PERSON_KEY.test(phrase)) return this.person;
    if (PARTY_KEY.test(phrase)) return this.party;
    return phrase === "name" ? this.bareName : undefined;
  }

  /** The role of a bare `name` that reads like a person's, given the keys around it. */
  ofNameAmong(parent: Role | undefined, neighbours: readonly Key[]): Role | undefined {
    const hasContact =
      parent?.kind === "card" || neighbours.some(({ role }) => CONTACT_KINDS.includes(role?.kind ?? ""));
    return hasContact ? this.nameRole : undefined;
  }
}
