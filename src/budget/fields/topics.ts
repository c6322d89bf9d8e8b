/** Splits a key into words, and looks them up in words.ts. */
import { wordsOf } from "../vocabulary.ts";
import { STATUS_VALUES, TOPIC_WORDS } from "./words.ts";

export type Topic = keyof typeof TOPIC_WORDS | "unknown";

const wordsIn = (text: string): string[] => text.match(/\w+/g) ?? [];

const TOPICS = new Map<string, Topic>(
  Object.entries(TOPIC_WORDS).flatMap(([topic, lists]) => lists.flatMap(wordsIn).map((word) => [word, topic as Topic])),
);
const OFTEN_ASKED = new Set(Object.values(TOPIC_WORDS).flatMap(([often]) => wordsIn(often)));
const STATUSES = new Set(wordsIn(STATUS_VALUES));
/** These end a key without saying what it is about: `created_at`, `duration_ms`. */
const ENDINGS = new Set(
  "at on utc gmt iso str string in ms sec seconds minutes bytes kb mb gb cents usd eur".split(" "),
);
/** Shorter words stand at the end of others by chance. */
const MIN_JOINED_LETTERS = 4;

/** A listed word in the singular, or two words where it is run together with another: `jobstatus`. */
function plainWordsOf(word: string): string[] {
  const singular = [word, word.replace(/s$/, ""), word.replace(/es$/, ""), word.replace(/ies$/, "y")];
  const listed = singular.find((each) => TOPICS.has(each));
  if (listed) return [listed];
  for (let at = 2; at <= word.length - MIN_JOINED_LETTERS; at++)
    if (TOPICS.has(word.slice(at))) return [word.slice(0, at), word.slice(at)];
  return /^[a-z]{3,}(?<!pa|val|l|dro|br)id$/.test(word) ? [word.slice(0, -2), "id"] : [word];
}

/** The words of a key, up to the one that says what it is about. */
export function keyWordsOf(key: string): string[] {
  const words = wordsOf(key.replace(/([A-Z])([A-Z][a-z]{2})/g, "$1 $2"))
    .split(/[ \d#]+/)
    .filter(Boolean);
  while (words.length > 1 && ENDINGS.has(words.at(-1) as string)) words.pop();
  return words.flatMap(plainWordsOf);
}

export const topicOf = (word = ""): Topic => TOPICS.get(word) ?? "unknown";

/** How often readers ask about what a word names. */
export function demandFor(word = ""): "often asked" | "seldom asked" | "unlisted" {
  if (OFTEN_ASKED.has(word)) return "often asked";
  return TOPICS.has(word) ? "seldom asked" : "unlisted";
}

export const isStatusValue = (text: string): boolean => STATUSES.has(text.toLowerCase());

/** Whether a string under this key names the record that holds it. */
export const isTitleKey = (key: string): boolean => /^(?:name|title|summary|subject|text)$/i.test(key);

/** Whether an object under this key describes the record that holds it, and not some other thing. */
export const isContentKey = (key: string): boolean =>
  /^_?(?:data|fields|attributes|properties|source|spec|stats|statistics|metrics|metadata)$|info$|details?$/i.test(key);

/** `unit`, `ReadingUnits` or `currency_code`, but not `unit_price`. */
export const isUnitKey = (key: string): boolean =>
  /\b(?:units?|uom|currency)(?: (?:code|name|symbol|identifier|of measure))?$/.test(wordsOf(key));
