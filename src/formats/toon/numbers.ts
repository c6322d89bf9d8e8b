/** The numbers that `tamis/toon` gives to a program which was written for doubles. */

import type { ExactNumber } from "../../value/number.ts";
import { type NumberOption, wantsDoubles } from "../../value/number-option.ts";
import { type DecodeOptions, type Reading, readingOf } from "./options.ts";

export type LibraryDecodeOptions = DecodeOptions & NumberOption;

/** `+` can't tell adding from joining. A long integer is mostly an id to be joined, and any other number is added. */
function addable(number: ExactNumber): ExactNumber {
  const double = Number(number.text);
  const isAdded = /[.eE]/.test(number.text) && Number.isFinite(double);
  return isAdded ? Object.defineProperty(number, "valueOf", { value: () => double }) : number;
}

export function libraryReadingOf(options?: LibraryDecodeOptions): Reading {
  return { ...readingOf(options), fromExact: wantsDoubles(options) ? Number : addable };
}
