import type { Detector } from "../detectors/detector.ts";
import { address } from "./address.ts";
import { birthdateDetector } from "./birthdate.ts";
import { id } from "./id.ts";
import { nameDetector } from "./name.ts";
import { username } from "./username.ts";

/** The detectors of what tells who a person is. An address comes before a name, since streets are named after people. */
export function peopleDetectors(thorough: boolean): Detector[] {
  return [address, nameDetector(thorough), birthdateDetector(thorough), id, ...(thorough ? [username] : [])];
}
