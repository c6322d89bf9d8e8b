import { detached } from "../../value/detached.ts";

const DATE_CHARACTERS = "2026-01-01".length;
const OFFSET = /[+-]\d\d:?\d\d$/;

/** A time with no zone is taken as UTC, so that the machine's own zone changes nothing. */
function instantOf(time: string): number {
  if (time.length === DATE_CHARACTERS) return Date.parse(time);
  const iso = `${time.slice(0, DATE_CHARACTERS)}T${time.slice(DATE_CHARACTERS + 1).replace(" ", "")}`;
  return Date.parse(iso.endsWith("Z") || OFFSET.test(iso) ? iso : `${iso}Z`);
}

/** Negative if `a` is earlier. Times that are written alike, in one zone, compare as text. */
function compareTimes(a: string, b: string): number {
  const areAlike =
    a.length === b.length &&
    (a.length === DATE_CHARACTERS || a[DATE_CHARACTERS] === b[DATE_CHARACTERS]) &&
    (a.endsWith("Z") ? b.endsWith("Z") : !b.endsWith("Z") && OFFSET.exec(a)?.[0] === OFFSET.exec(b)?.[0]);
  const difference = areAlike ? 0 : instantOf(a) - instantOf(b);
  return difference || (a < b ? -1 : Number(a > b));
}

/** The range of the ISO 8601 times in one column. */
export class Times {
  count = 0;
  earliest: string;
  latest: string;

  constructor(first: string) {
    this.earliest = detached(first);
    this.latest = this.earliest;
  }

  add(time: string): void {
    this.count++;
    if (compareTimes(time, this.latest) > 0) this.latest = time;
    else if (compareTimes(time, this.earliest) < 0) this.earliest = time;
  }
}
