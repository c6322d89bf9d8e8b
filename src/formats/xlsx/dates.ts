/** A sheet holds a date as a count of days, whose fraction is the time (ECMA-376 Part 1 §18.17.4). */
export type TimeKind = "date" | "datetime" | "time" | "duration";

const DAY_MS = 86_400_000;
const EPOCH_1900 = Date.UTC(1899, 11, 30);
const EPOCH_1904 = Date.UTC(1904, 0, 1);
/** Excel counts a 29 February 1900, which never was. */
const FALSE_LEAP_DAY = 60;
/** Under a format such as `h:mm`, a larger count is a date with a time, and a smaller one is a sum of times. */
const MAX_SUMMED_DAYS = 366;
const FIRST_MS = Date.parse("0001-01-01");
const END_MS = Date.UTC(10_000, 0, 1);

const twoDigits = (number: number): string => (number < 10 ? `0${number}` : String(number));

/** `09:30:00`, `36:00:00`, `-00:00:01.500` */
function clockText(ms: number): string {
  if (ms < 0) return `-${clockText(-ms)}`;
  const seconds = Math.floor(ms / 1000);
  const minutes = Math.floor(seconds / 60);
  const fraction = ms % 1000 === 0 ? "" : `.${String(ms % 1000).padStart(3, "0")}`;
  return `${twoDigits(Math.floor(minutes / 60))}:${twoDigits(minutes % 60)}:${twoDigits(seconds % 60)}${fraction}`;
}

function dayText(days: number, is1904: boolean): string | undefined {
  if (!is1904 && days === FALSE_LEAP_DAY) return "1900-02-29";
  const isBeforeLeapDay = days > 0 && days < FALSE_LEAP_DAY;
  const ms = is1904 ? EPOCH_1904 + days * DAY_MS : EPOCH_1900 + (isBeforeLeapDay ? days + 1 : days) * DAY_MS;
  if (ms < FIRST_MS || ms >= END_MS) return undefined;
  const date = new Date(ms);
  const year = String(date.getUTCFullYear()).padStart(4, "0");
  return `${year}-${twoDigits(date.getUTCMonth() + 1)}-${twoDigits(date.getUTCDate())}`;
}

/**
 * The ISO 8601 text of a count of days, to the millisecond. It has all that the count holds, whatever the format shows.
 * A count that no calendar has gives `undefined`.
 */
export function isoText(serial: number, kind: TimeKind, is1904: boolean): string | undefined {
  const ms = Math.round(serial * DAY_MS);
  if (!Number.isSafeInteger(ms)) return undefined;
  if (kind === "duration" || (kind === "time" && Math.abs(serial) < MAX_SUMMED_DAYS)) return clockText(ms);
  const days = Math.floor(ms / DAY_MS);
  const time = ms - days * DAY_MS;
  // Day 0 of 1900 is no date.
  if (days === 0 && !is1904) return kind === "date" && time === 0 ? undefined : clockText(time);
  const day = dayText(days, is1904);
  return day === undefined || (kind === "date" && time === 0) ? day : `${day}T${clockText(time)}`;
}
