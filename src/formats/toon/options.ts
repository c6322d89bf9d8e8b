import { TamisError, type Warn } from "../../value/errors.ts";
import type { ExactNumber } from "../../value/number.ts";
import { oneOf } from "../../value/suggest.ts";

export const DELIMITERS = { comma: ",", tab: "\t", pipe: "|" } as const;
export type Delimiter = (typeof DELIMITERS)[keyof typeof DELIMITERS];

interface CommonOptions {
  /** Spaces per level. Default: 2. */
  indent?: number;
  /** Another name for `indent`. */
  indentSize?: number;
  /** The TOON version: 4 (4.4, the default), or 3 (3.0) for older tools. */
  spec?: 3 | 4;
}

export interface LayoutOptions extends CommonOptions {
  /** Between the cells of a row. Default: a comma. */
  delimiter?: Delimiter;
  /** `"safe"` writes a chain of single-key objects as one dotted key. Default: `"off"`. */
  keyFolding?: "off" | "safe";
  /** The most segments in a folded key. Default: no limit. */
  flattenDepth?: number;
  /** `"#"` writes lengths as `[#3]`, as TOON 1 did. Needs `spec: 3`. */
  lengthMarker?: "#" | false;
}

export interface DecodeOptions extends CommonOptions {
  /** `false` tolerates wrong counts, repeated keys, blank lines and uneven indentation. Default: `true`. */
  strict?: boolean;
  /** `"safe"` turns unquoted dotted keys into nested objects. Default: `"off"`. */
  expandPaths?: "off" | "safe";
}

export interface Layout {
  indent: number;
  spec: 3 | 4;
  delimiter: Delimiter;
  /** The most segments in a folded key, or 0 without folding. */
  fold: number;
  lengthMarker: "#" | "";
}

export interface Reading {
  indent: number;
  spec: 3 | 4;
  strict: boolean;
  expand: boolean;
  /** Hears of what is read past without strict mode. */
  warn?: Warn;
  /** Gives what stands for a number that a double can't hold. */
  fromExact?: (number: ExactNumber) => number | ExactNumber;
}

const MODES = ["off", "safe"] as const;

function commonOf({ indent, indentSize, spec = 4 }: CommonOptions): Pick<Layout, "indent" | "spec"> {
  const spaces = indentSize ?? indent ?? 2;
  if (!Number.isInteger(spaces) || spaces < 1 || spaces > 100) {
    throw new TamisError("option", "TOON shows nesting by indentation, so indent must be from 1 to 100.");
  }
  return { indent: spaces, spec: oneOf("spec", spec, [3, 4]) };
}

export function layoutOf(options: Omit<LayoutOptions, "delimiter"> & { delimiter?: string } = {}): Layout {
  const { delimiter = ",", keyFolding = "off", flattenDepth = Number.POSITIVE_INFINITY, lengthMarker } = options;
  const common = commonOf(options);
  if (!(flattenDepth >= 0)) throw new TamisError("option", "flattenDepth must be a number, 0 or more.");
  if (lengthMarker && common.spec !== 3) throw new TamisError("option", "lengthMarker needs spec: 3.");
  return {
    ...common,
    delimiter: oneOf("delimiter", delimiter, Object.values(DELIMITERS)),
    fold: oneOf("keyFolding", keyFolding, MODES) === "safe" ? Math.max(1, flattenDepth) : 0,
    lengthMarker: lengthMarker ? "#" : "",
  };
}

export function readingOf(options: DecodeOptions = {}): Reading {
  const { strict = true, expandPaths = "off" } = options;
  return { ...commonOf(options), strict, expand: oneOf("expandPaths", expandPaths, MODES) === "safe" };
}
