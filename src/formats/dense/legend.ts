const OPENING = "# Dense JSON";

/** What a reader is told about each feature, in the order of telling. */
const SENTENCES = {
  shape: "@s(a,b) declares a shape: s(1,2) is {a:1,b:2}.",
  pattern: "After its = comes the whole object, with values that hold for every record.",
  // biome-ignore lint/suspicious/noTemplateCurlyInString: this is the notation, not a slip
  template: "`${a}` inserts the record's a.",
  optional: "k? is absent unless a record gives k=value.",
  usual: "k?:v is v unless a record gives k=value.",
  label: "a=1 in a record names the field.",
  absent: "A lone - is an absent key.",
  list: "[N: lists N items, one per line, up to ].",
  table: "[N s: lists N s records, one per line, up to ].",
  stray: "There, a line starting with = is an ordinary item.",
  reference: "$1 stands for the value defined at $1=.",
} as const;

export type Feature = keyof typeof SENTENCES;

/** One comment line that explains just these features. */
export function legendFor(features: ReadonlySet<string>): string {
  const sentences = Object.entries(SENTENCES).flatMap(([feature, sentence]) => (features.has(feature) ? sentence : []));
  return [`${OPENING}, quotes optional.`, ...sentences].join(" ");
}

export const FULL_LEGEND: string = legendFor(new Set(Object.keys(SENTENCES)));

/** Whether a text opens with a dense legend, or with the version line of any release. */
export function looksDense(text: string): boolean {
  const start = text.trimStart();
  return start.startsWith(OPENING) || start.startsWith("!dense ");
}
