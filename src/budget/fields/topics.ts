/** What the English words of a key are about. The lists are model-written, and weights.ts says what each is worth. */
import { wordsOf } from "../vocabulary.ts";

const WORDS = {
  name: `name title subject headline label caption summary nickname hostname filename symbol ticker login username
    display heading question term domain`,
  prose: `message msg text comment body content note review description desc reason detail info overview excerpt answer
    query statement command phrase explanation`,
  id: "id key number no num nr sku identifier isbn pk code pid",
  hash: "uuid guid uid hash sha checksum etag fingerprint digest token signature arn urn ref reference slug cursor oid",
  status: `status state phase result outcome conclusion health severity level condition verdict stage resolution
    lifecycle error`,
  standing: `ready active enabled available online healthy success successful ok passed failed completed done closed
    cancelled canceled resolved running paid reachable connected disabled deprecated merged open locked`,
  class: `type kind category method action event operation op class role priority rule check protocol direction side
    channel genre plan tier model brand product service engine platform os`,
  party: `author user owner creator assignee customer actor artist player reporter
    reviewer buyer seller merchant vendor company team patient employee member`,
  addressee: "to from recipient receiver addressee sender email mail payee destination dst src",
  time: "date time datetime timestamp ts dt day year when period",
  start: `created creation create published publish start started begin issued sent received posted released release
    opened submitted placed occurred occurrence effective recorded added launch departure due scheduled`,
  change: "updated update modified changed edited last seen accessed synced refreshed",
  end: "end ended finished finish expires expiration expiry deleted until stop completion",
  money: "price amount total balance cost salary revenue spend profit subtotal",
  value: "value reading quantity qty score rating temperature temp percent percentage pct usage progress",
  size: "size duration length elapsed latency distance weight volume memory ram cpu vcpu disk capacity speed age",
  count: "count download view star like vote follower hit replica restart point population stock sale",
  rate: "rate ratio average avg mean fee tax discount change factor",
  version: "version ver tag branch commit",
  place: "city country region location address namespace host ip zone site station room node cluster project repo",
  file: "path file line component package module feature table database resource endpoint repository",
  link: "url uri href link self permalink homepage website",
  position:
    "lat latitude lon lng longitude coordinate x y offset column col zip postal timezone tz locale lang language",
  unit: "unit currency uom",
  picture: "icon color colour thumbnail avatar logo picture photo image width height font theme style template html",
  setting: `policy timeout limit max min maximum minimum default mode config configuration setting option threshold
    interval retention grace ttl precision scale format encoding schema strategy flag permission capability`,
  order: "index idx sort position order sequence seq rank revision generation",
  ability: "can allow allowed is has should use show enable support supported require required editable visible",
  variant: `raw normalized original orig previous prev old next short long local internal external parent root alt
    alternate formatted estimated expected base sub other extra custom meta api`,
};
export type Topic = keyof typeof WORDS | "unknown";

const TOPICS = new Map<string, Topic>(
  Object.entries(WORDS).flatMap(([topic, words]) => words.split(/\s+/).map((word) => [word, topic as Topic])),
);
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

/** Whether a string under this key names the record that holds it. */
export const isTitleKey = (key: string): boolean => /^(?:name|title|summary|subject|text)$/i.test(key);

/** Whether an object under this key describes the record that holds it, and not some other thing. */
export const isContentKey = (key: string): boolean =>
  /^_?(?:data|fields|attributes|properties|source|spec|stats|statistics|metrics|metadata|info)$/i.test(key);

/** `unit`, `ReadingUnits` or `currency_code`, but not `unit_price`. */
export const isUnitKey = (key: string): boolean =>
  /\b(?:units?|uom|currency)(?: (?:code|name|symbol|identifier|of measure))?$/.test(wordsOf(key));
