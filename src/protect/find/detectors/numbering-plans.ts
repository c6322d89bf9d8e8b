import { getCountries, getCountryCallingCode, Metadata } from "libphonenumber-js/core";
import metadata from "libphonenumber-js/min/metadata";

let lengthsByCallingCode: Map<string, Set<number>> | undefined;

function readPlans(): Map<string, Set<number>> {
  const result = new Map<string, Set<number>>();
  const plans = new Metadata(metadata);
  for (const country of getCountries(metadata)) {
    plans.selectNumberingPlan(country);
    const code = getCountryCallingCode(country, metadata);
    result.set(code, new Set([...(result.get(code) ?? []), ...(plans.numberingPlan?.possibleLengths() ?? [])]));
  }
  return result;
}

/**
 * Whether digits are a calling code and a number of a length that its country has. Whether the range is in use is not
 * asked: plans change faster than releases, and a mistyped number is as private as a right one.
 */
export function fitsNumberingPlan(digits: string): boolean {
  lengthsByCallingCode ??= readPlans();
  for (let size = 1; size <= 3; size++) {
    const lengths = lengthsByCallingCode.get(digits.slice(0, size));
    if (!lengths) continue;
    const length = digits.length - size;
    const hasTrunkPrefix = digits[size] === "0";
    return lengths.has(length) || (hasTrunkPrefix && lengths.has(length - 1));
  }
  return false;
}
