const OPENING = "# Dense JSON";

/** What a reader is told about each feature, in the order of telling. */
const SENTENCES = {
  shape: "Shape @s(a,b) makes s(1,2) mean {a:1,b:2}.",
  pattern: "Shape @t(a)={a,b:2} makes t(1) mean {a:1,b:2}.",
  // biome-ignore lint/suspicious/noTemplateCurlyInString: this is the notation, not a slip
  template: "`${a}` inserts the record's a.",
  optional: "k? is absent unless a record gives k=value.",
  usual: "k?:v is v unless a record gives k=value.",
  label: "Values keep their order, labelled or not.",
  absent: "A lone - means absent.",
  list: "[N: opens N items, one per line.",
  table: "[N s: opens N records of shape s, one per line.",
  stray: "A line that starts with = is a plain item.",
  reference: "$1 stands for the value defined at $1=.",
} as const;

export type Feature = keyof typeof SENTENCES;

/** One comment line that explains just these features. */
export function legendFor(features: ReadonlySet<string>): string {
  const sentences = Object.entries(SENTENCES).flatMap(([feature, sentence]) => (features.has(feature) ? sentence : []));
  return [`${OPENING}.`, ...sentences].join(" ");
}

export const FULL_LEGEND: string = legendFor(new Set(Object.keys(SENTENCES)));

/** Whether a text opens with a dense legend, or with the version line of any release. */
export function looksDense(text: string): boolean {
  const start = text.trimStart();
  return start.startsWith(OPENING) || start.startsWith("!dense ");
}
