import { areNames } from "../name.ts";

/** How likely a whole value is to be one person's name, from 0 to 1, by its own words alone. */
export function nameLikelihood(value: string): number {
  if (areNames(value, 7)) return 0.9;
  return areNames(value, 4) ? 0.4 : 0.05;
}
