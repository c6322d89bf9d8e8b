import { CLUE } from "../../text/clues.ts";
import { digitsOf, eachMatch, leadIn } from "../../text/patterns.ts";
import { isNumberLike } from "./fitting.ts";
import type { Kind, Report } from "./kind.ts";
import { ungroupedForm } from "./normal-forms.ts";

const CANDIDATE = /(?<![A-Za-z\d]|\d[.-])\d{3}([- .]?)\d{2}\1\d{4}(?![A-Za-z\d]|[.-]\d)/g;
/** No number is issued with a group of zeros, or in area 666. Those from 900 up are taxpayer numbers. */
const NEVER_ISSUED = /^(?:000|666)|^\d{3}-00|0000$/;
const CONTEXT = /(?:\b(?:ssn|ss#|itin|tax ?(?:payer )?id)|social[ _-]?sec)\D{0,32}$/i;

function find(text: string, report: Report): void {
  eachMatch(CANDIDATE, text, ({ 0: number, 1: separator, index }, end) => {
    const hasItsShape = /[^ .]/.test(separator) && !NEVER_ISSUED.test(number);
    if (hasItsShape || CONTEXT.test(leadIn(text, index))) report(index, end);
  });
}

export const ssn: Kind = {
  name: "ssn",
  keys: {
    certain: "(?:ssn|socialsecurity|socialinsurance|nationalinsurance)(?:number|num|no)?|itin",
    possible: "(?:tax|taxpayer|national)id(?:number)?",
    resembles: (text) => /^[\dA-Z][\dA-Z ./-]{4,24}$/i.test(text) && digitsOf(text).length >= 4,
    members: { possible: /^(?:number|value)$/ },
  },
  normalForm: ungroupedForm,
  fits: isNumberLike,
  spreads: () => true,
  showsPerson: "beside",
  isLong: true,
  clues: CLUE.digits,
  find,
};
