import type { Detector } from "../detectors/detector.ts";

/** A date of birth looks like any other date, so it is found by key only. */
export const birthdate: Detector = {
  kind: "birthdate",
  keys: {
    certain:
      "birth(?:date|day)(?:time)?|dateofbirth|datebirth|dob|geburtsdatum|date(?:de)?naissance|fecha(?:de)?nacimiento",
    possible: "born(?:on|at)?|birth|birthyear|yearofbirth",
    resembles: (text) => text.length <= 40 && /\d{4}|\d[./-]\d/.test(text),
    members: { certain: /^(?:year|month|day|date|value)$/ },
  },
};
