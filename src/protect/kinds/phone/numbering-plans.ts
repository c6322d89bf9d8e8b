import metadata from "libphonenumber-js/min/metadata";

interface Plan {
  lengths: Set<number>;
  /** What is dialled before a number within the country, and often left in after the calling code. */
  nationalPrefixes: Set<string>;
}

/** The places in a plan of libphonenumber-js's metadata, version 4. Its classes don't give plans without a country. */
const FIELD = { callingCode: 0, lengths: 3, nationalPrefix: 5 } as const;

let plansByCallingCode: Map<string, Plan> | undefined;

function readPlans(): Map<string, Plan> {
  const plans = new Map<string, Plan>();
  for (const fields of [
    ...Object.values(metadata.countries),
    ...Object.values(metadata.nonGeographic),
  ] as unknown[][]) {
    const code = fields[FIELD.callingCode] as string;
    const plan = plans.get(code) ?? { lengths: new Set(), nationalPrefixes: new Set(["", "0"]) };
    for (const length of fields[FIELD.lengths] as number[]) plan.lengths.add(length);
    plan.nationalPrefixes.add((fields[FIELD.nationalPrefix] as string | 0 | undefined) || "");
    plans.set(code, plan);
  }
  return plans;
}

/**
 * Digits as a calling code and a number of a length that its plan has, less any national prefix. Whether the range is
 * in use is not asked: plans change faster than releases, and a mistyped number is as private as a right one.
 */
export function splitNumber(digits: string): [code: string, national: string] | undefined {
  plansByCallingCode ??= readPlans();
  for (let size = 1; size <= 3; size++) {
    const plan = plansByCallingCode.get(digits.slice(0, size));
    if (!plan) continue;
    const national = digits.slice(size);
    const fitsAfter = (prefix: string): boolean =>
      national.startsWith(prefix) && plan.lengths.has(national.length - prefix.length);
    const prefix = [...plan.nationalPrefixes].find(fitsAfter);
    return prefix === undefined ? undefined : [digits.slice(0, size), national.slice(prefix.length)];
  }
  return undefined;
}

export const fitsNumberingPlan = (digits: string): boolean => splitNumber(digits) !== undefined;
