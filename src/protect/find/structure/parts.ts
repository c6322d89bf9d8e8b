import { isCoordinateKey } from "../../kinds/address.ts";

/** The parts that a key can play for the members around it, as bits. */
export const PART = {
  /** Its string may say what a value is: `name`, `OutputKey`. */
  label: 1,
  /** Its string can only be a field's name: `field`, `path`. */
  fieldLabel: 2,
  /** Its string may say what sort of value it is: `type`, `system`. */
  typeLabel: 4,
  /** It holds what a label speaks of: `value`, `OutputValue`, `old`. */
  value: 8,
  /** It does so only beside a field's name: `from`, `to`. */
  change: 16,
  /** It may list the names of columns. */
  header: 32,
  /** It may hold rows or a secret's content: `rows`, `data`. */
  content: 64,
  /** `true` under it declares a value secret. */
  secretFlag: 128,
  /** It repeats the shape of a value, with `true` where that is secret: `after_sensitive`. */
  secretMap: 256,
  /** A bare `name`, which may be a person's. */
  name: 512,
  /** A latitude or a longitude, which may be a home's. */
  coordinate: 1024,
  /** In a JSON Web Key, it holds a private part (RFC 7518 §6). */
  keyMaterial: 2048,
  /** It may hold a part of a person's name: `first`, `last`. */
  namePart: 4096,
} as const;

/** The keys whose values get their meaning from the members around them. */
export const DEPENDENT_PARTS = PART.value | PART.change | PART.content | PART.name | PART.coordinate | PART.keyMaterial;

const SUBJECT =
  "param(?:eter)?|attr(?:ibute)?|option|(?:custom )?field|setting|prop(?:erty)?|var(?:iable)?|config|env|header|meta|tag|column|claim|input|output|secret|form";
const VERSION = "old|new|before|after|previous|prev|current|original|initial|default";

/** Each is tested on a key's words, in lower case and with spaces between. */
const PHRASES: [part: number, phrase: RegExp][] = [
  [PART.label, /^(?:name|key|label|title|id|code|url|question|prompt|k)$/],
  [
    PART.label | PART.fieldLabel,
    new RegExp(`^(?:(?:${SUBJECT})(?: (?:name|key|label|id|path))?|fieldname|path|pointer)$`),
  ],
  [PART.typeLabel, /^(?:(?:\w+ )?type|system|kind)$/],
  [PART.value, new RegExp(`(?:^| )(?:values?|val)$|^value |^(?:${VERSION}|v|answers?|(?:from|to) string|[lr]hs)$`)],
  [PART.change, /^(?:from|to|was|now)$/],
  [
    PART.header,
    /(?:^| )(?:columns?|cols|head(?:er|ing)s?|fields?|keys|names|labels|schema|meta(?: ?data)?|manifest)(?: |$)/,
  ],
  [PART.header, /^(?:row ?type|description)$/],
  [PART.content, /^(?:(?:string |binary )?data(?: array)?|rows?|records?|results?|items|tuples|cells|body)$/],
  [PART.secretFlag, /^(?:is )?(?:sensitive|secret|secured|masked|concealed|no echo|no log)$/],
  [PART.secretMap, /^(?:(?:before|after) sensitive|sensitive values)$/],
  [PART.name, /^name$/],
  [PART.namePart, /^(?:first|middle|last|given|family)$/],
  [PART.keyMaterial, /^(?:[dpqk]|d[pq]|qi)$/],
];

const ANY_PHRASE = new RegExp(PHRASES.map(([, { source }]) => source).join("|"));

/** The `PART` bits of a key with these words. */
export function partsOfKey(words: readonly string[]): number {
  const phrase = words.join(" ");
  let parts: number = isCoordinateKey(words.join("")) ? PART.coordinate : 0;
  if (!ANY_PHRASE.test(phrase)) return parts;
  for (const [part, pattern] of PHRASES) if (pattern.test(phrase)) parts |= part;
  return parts;
}

/** Whether two keys are a pair by their own words, as `TagName` and `TagValue` are. */
export function isLabelOf(label: readonly string[], value: readonly string[]): boolean {
  const last = label.length - 1;
  if (last < 1 || value.length !== label.length || !/^(?:name|key|label|id)$/.test(label[last])) return false;
  return label.every((word, index) => index === last || word === value[index]);
}
