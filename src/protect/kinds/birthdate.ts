import { CLUE } from "../../text/clues.ts";
import { isIdentifier } from "../../text/value-forms.ts";
import { isData } from "./fitting.ts";
import type { Kind } from "./kind.ts";
import { dateForm } from "./normal-forms.ts";
import { findBirthdates } from "./people/births-in-prose.ts";

/** A date of birth looks like any other date, so a key or a word must say what it is. */
export const birthdate: Kind = {
  name: "birthdate",
  keys: {
    certain: "birth(?:date|day)(?:time)?|dateofbirth|datebirth|dob",
    possible: "born(?:on|at)?|birth|birthyear|yearofbirth",
    resembles: (text) => text.length <= 40 && /\d{4}|\d[./-]\d/.test(text),
    members: { certain: /^(?:year|month|day|date|value)$/ },
  },
  clues: CLUE.phrase,
  find: (text, report, _clues, settings) => findBirthdates(text, report, settings),
  normalForm: dateForm,
  hint: (date) => /(?<!\d)(?:19|20)\d\d(?=(?:[01]\d[0-3]\d)?(?!\d))/.exec(date)?.[0],
  fits: (value) => /\d/.test(value.text) && !isIdentifier(value.text) && isData(value),
  extent: "phrase",
  // It is also the date of other events.
  spreads: () => false,
  showsPerson: "beside",
};
