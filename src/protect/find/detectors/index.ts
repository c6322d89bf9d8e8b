import { peopleDetectors } from "../people/index.ts";
import { card } from "./card.ts";
import type { Detector } from "./detector.ts";
import { email } from "./email.ts";
import { iban } from "./iban.ts";
import { ip } from "./ip.ts";
import { phone } from "./phone.ts";
import { secret } from "./secret.ts";
import { ssn } from "./ssn.ts";

/** Where two report the same span, the earlier one names it: a checksum says more than a nearby word. */
export function allDetectors(thorough: boolean): Detector[] {
  return [secret, email, iban, card, ssn, ip, phone, ...peopleDetectors(thorough)];
}
