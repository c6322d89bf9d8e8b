import type { ExactNumber } from "../value/number.ts";

/**
 * What protection makes of a value of some type. It has the same members, but any string may be another, and a number
 * may have become a string. A key that is itself sensitive changes too, which no type can tell.
 */
export type Protected<T> = unknown extends T
  ? unknown
  : T extends string
    ? string
    : T extends number
      ? number | string
      : T extends bigint | ExactNumber
        ? number | ExactNumber | string
        : T extends { toJSON(): infer Json }
          ? Protected<Json>
          : T extends object
            ? { -readonly [Key in keyof T]: Protected<T[Key]> }
            : T;
