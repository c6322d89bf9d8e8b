// biome-ignore-all lint/suspicious/noTemplateCurlyInString: this is the notation, not a slip
const OPENING = "# Dense JSON";

/** What a reader is told about each feature, in the order of telling. */
const SENTENCES = {
  shape: "Shape @s(a,b) makes s(1,2) mean {a:1,b:2}.",
  pattern: "Shape @t(a)={a,b:2} makes t(1) mean {a:1,b:2}.",
  bare: "Shape @v={a,b{c},d:3} makes v(1,2) mean {a:1,b:{c:2},d:3}.",
  text: '@u(a)="x/${a}" makes u(1) mean "x/1".',
  template: "${a} inserts the record's a.",
  insertion: "${a} inserts the record's a.",
  key: "${key} is the key that a record stands under.",
  key_end: "${key_end} is a record's key after its last /.",
  optional: "k? is absent unless a record gives k=value.",
  usual: "k?:v is v unless a record gives k=value.",
  label: "Values keep their order, labelled or not.",
  absent: "A lone - means absent.",
  list: "[N: opens N items, one per line.",
  table: "[N s: opens N records of shape s, one per line.",
  map: "{N s: opens N lines of key:record of shape s.",
  stray: "A line that starts with = is a plain item.",
  reference: "$1 stands for the value defined at $1=.",
} as const;

export type Feature = keyof typeof SENTENCES;

const SINCE_VERSION_2: readonly Feature[] = ["bare", "text", "insertion", "key", "key_end", "map"];

export const needsVersion2 = (features: ReadonlySet<Feature>): boolean =>
  SINCE_VERSION_2.some((feature) => features.has(feature));

/** One comment line that explains just these features. */
export function legendFor(features: ReadonlySet<string>): string {
  const sentences = Object.entries(SENTENCES).flatMap(([feature, sentence]) => (features.has(feature) ? sentence : []));
  return [`${OPENING}.`, ...new Set(sentences)].join(" ");
}

export const FULL_LEGEND: string = legendFor(new Set(Object.keys(SENTENCES)));

/** Whether a text opens with a dense legend, or with the version line of any release. */
export function looksDense(text: string): boolean {
  const start = text.trimStart();
  return start.startsWith(OPENING) || start.startsWith("!dense ");
}
