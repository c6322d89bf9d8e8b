// biome-ignore-all lint/suspicious/noTemplateCurlyInString: this is the notation, not a slip
const OPENING = "# Dense JSON";
const TEXT_OPENING = "# Dense text";

const INSERTION = "${a} inserts field a.";

/** What a reader is told about each feature, in the order of telling. */
const SENTENCES = {
  shape: "s(1,2) fills the fields of @s in order.",
  pattern: "Its = shows the whole value.",
  bare: "If @s has no (), its fields are its keys without a value.",
  table: "[N s: has N such rows.",
  map: "{N s: has N such rows, each after its key.",
  list: "[N: has N items.",
  stray: "A row after = is a plain item.",
  template: INSERTION,
  insertion: INSERTION,
  text: INSERTION,
  key: "${key} is the key that a record stands under.",
  key_end: "${key_end} is a record's key after its last /.",
  optional: "k? is absent unless k=value.",
  usual: "k?:v is v unless k=value.",
  label: "Labelled values keep their place.",
  absent: "- means absent.",
  cellAbove: "^ is as in the row above.",
  run: "3×(a) is a,a,a.",
  reference: "$1 is defined above.",
  fence: "`N lines: opens a text, which ` ends.",
  lines:
    "@a(9)=x {} y {} is a template that 9 rows use: the row a 1 2 3 stands for the line x 1 y 2 3. " +
    "Rows keep the lines' order, and one that starts with a space is a line as it is.",
  above: "^ repeats that value from the last row of the same template.",
  time: "A time before a row fills {time}, and holds until the next such time.",
  date: "@date= fills {date} in the rows below it.",
  again: "{2} is the row's second value again.",
  named: "$a stands for the text defined at $a=.",
} as const;

export type Feature = keyof typeof SENTENCES;

const SINCE_VERSION_2: readonly Feature[] = ["bare", "text", "insertion", "key", "key_end", "map"];
const SINCE_VERSION_3: readonly Feature[] = ["lines", "cellAbove", "run"];

export const LINE_FEATURES: readonly Feature[] = ["lines", "above", "time", "date", "again", "named"];
/** About what explaining them costs. */
export const LINES_LEGEND_TOKENS = 110;

/** The line that names the oldest version with these features. Version 1 has none. */
export function versionLineFor(features: ReadonlySet<Feature>): string {
  if (SINCE_VERSION_3.some((feature) => features.has(feature))) return "!dense 3\n";
  return SINCE_VERSION_2.some((feature) => features.has(feature)) ? "!dense 2\n" : "";
}

/** One comment line that explains just these features. */
export function legendFor(features: ReadonlySet<string>, opening = OPENING): string {
  const sentences = Object.entries(SENTENCES).flatMap(([feature, sentence]) => (features.has(feature) ? sentence : []));
  return [`${opening}.`, ...new Set(sentences)].join(" ");
}

/** The same for a document that is one text. */
export const textLegendFor = (features: ReadonlySet<string>): string => legendFor(features, TEXT_OPENING);

export const FULL_LEGEND: string = legendFor(new Set(Object.keys(SENTENCES)));

/** Whether a text opens with a dense legend, or with the version line of any release. */
export function looksDense(text: string): boolean {
  const start = text.trimStart();
  return [OPENING, `${TEXT_OPENING}. @`, "!dense "].some((opening) => start.startsWith(opening));
}
