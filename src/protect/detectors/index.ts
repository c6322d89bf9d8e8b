import { address } from "./address.ts";
import { birthdate } from "./birthdate.ts";
import { card } from "./card.ts";
import type { Detector } from "./detector.ts";
import { email } from "./email.ts";
import { iban } from "./iban.ts";
import { ip } from "./ip.ts";
import { name } from "./name.ts";
import { phone } from "./phone.ts";
import { secret } from "./secret.ts";
import { ssn } from "./ssn.ts";

/** Where two report the same span, the earlier one names it: a checksum says more than a nearby word. */
export const DETECTORS: readonly Detector[] = [secret, email, iban, card, ssn, ip, phone, name, address, birthdate];
