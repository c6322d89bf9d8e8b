import { TamisError } from "../value/errors.ts";
import { refuseUnknown } from "../value/suggest.ts";

/** Throws unless a value that was given suits its option. */
export type Check = (value: unknown, name: string) => void;

/** A check for each option of a type, so that the compiler tells of one that is missing. */
export type Checks<Options> = { readonly [Name in keyof Options]-?: Check };

/** For an option that the stage which takes it checks. */
export const CHECKED_LATER: Check = () => {};

export const mustBe =
  (what: string, fits: (value: unknown) => boolean): Check =>
  (value, name) => {
    if (!fits(value)) throw new TamisError("option", `${name} must be ${what}.`);
  };

export const BOOLEAN: Check = mustBe("true or false", (value) => typeof (value ?? true) === "boolean");
export const FUNCTION: Check = mustBe("a function", (value) => typeof value === "function");

export const namesOf = <Options>(checks: Checks<Options>): (keyof Options & string)[] =>
  Object.keys(checks) as (keyof Options & string)[];

/** The members of an object that are set, of those named. */
export function picked<T extends object, Key extends keyof T>(all: T, names: readonly Key[]): Pick<T, Key> {
  return Object.fromEntries(names.filter((name) => all[name] !== undefined).map((name) => [name, all[name]])) as Pick<
    T,
    Key
  >;
}

export function checkEach(what: string, options: object, checks: Record<string, Check>): void {
  refuseUnknown(what, options, Object.keys(checks));
  for (const [name, value] of Object.entries(options)) if (value !== undefined) checks[name](value, name);
}
