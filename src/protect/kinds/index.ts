import { address } from "./address.ts";
import { birthdate } from "./birthdate.ts";
import { card } from "./card.ts";
import { email } from "./email.ts";
import { iban } from "./iban.ts";
import { id } from "./id.ts";
import { ip } from "./ip.ts";
import type { Kind } from "./kind.ts";
import { name } from "./name.ts";
import { phone } from "./phone.ts";
import { secret } from "./secret.ts";
import { ssn } from "./ssn.ts";
import { username } from "./username.ts";

/**
 * The built-in kinds. Where two report the same span, the earlier one names it: a checksum says more than a nearby
 * word, and a street may be named after a person.
 */
export const KINDS: readonly Kind[] = [
  secret,
  email,
  iban,
  card,
  ssn,
  ip,
  phone,
  address,
  name,
  birthdate,
  id,
  username,
];

export const KIND_NAMES: readonly string[] = KINDS.map((kind) => kind.name);

const BY_NAME = new Map(KINDS.map((kind) => [kind.name, kind]));

/** A built-in kind, or else one that the user has made up, of which nothing is known but its name. */
export function kindNamed(name: string): Kind {
  return BY_NAME.get(name) ?? { name, keys: { certain: "" }, fits: () => true, spreads: () => true, extent: "all" };
}

export const isSecret = (name: string): boolean => BY_NAME.get(name)?.isSecret === true;
