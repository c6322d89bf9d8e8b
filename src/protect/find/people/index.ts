import type { Detector } from "../detectors/detector.ts";
import { address } from "./address.ts";
import { birthdate } from "./birthdate.ts";
import { name } from "./name.ts";

/** The detectors of what tells who a person is. */
export function peopleDetectors(_thorough: boolean): Detector[] {
  return [name, address, birthdate];
}
