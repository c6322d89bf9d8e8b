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
