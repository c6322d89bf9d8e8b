// biome-ignore-all lint/suspicious/noTemplateCurlyInString: this is the notation, not a slip
import { SPACED_LINE } from "./syntax.ts";

const OPENING = "# Dense JSON";
const TEXT_OPENING = "# Dense text";

/** What a reader is told about each feature, in the order of telling. */
const SENTENCES = {
  shape: "Values fill their @shape in order.",
  bare: "Without (), its keys that lack a value take them.",
  stray: "= starts a plain item.",
  key: "${key} is the key that a record stands under.",
  key_end: "${key_end} is a record's key after its last /.",
  optional: "? means optional.",
  usual: "?: gives a default.",
  label: "Labelled values keep their place.",
  absent: "- means absent.",
  cellAbove: "^ repeats the cell above.",
  run: "3×(a) is a,a,a.",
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

/** A reader knows these from programming languages, or sees them at a glance. Only the full legend spends tokens on them. */
const EVIDENT_SENTENCES = {
  pattern: "A shape's = shows the whole value, and k=value gives a field by name.",
  table: "[N s: has N rows of shape s.",
  map: "{N s: has N such rows, each after its key.",
  list: "[N: has N items.",
  template: "${a} in a template inserts field a.",
  text: "A shape may stand for a text.",
  insertion: "${a} alone is the value of field a.",
  reference: "$1 is the value defined at $1=.",
  spaced: `After ${SPACED_LINE}, spaces separate values.`,
} as const;

export type Feature = keyof typeof SENTENCES | keyof typeof EVIDENT_SENTENCES;

const SINCE_VERSION_2: readonly Feature[] = ["bare", "text", "insertion", "key", "key_end", "map"];
const SINCE_VERSION_3: readonly Feature[] = ["lines", "cellAbove", "run"];

export const LINE_FEATURES: readonly Feature[] = ["lines", "above", "time", "date", "again", "named"];
/** About what explaining them costs. */
export const LINES_LEGEND_TOKENS = 110;

/** The line that names the oldest version with these features. Version 1 has none. */
export function versionLineFor(features: ReadonlySet<Feature>): string {
  if (features.has("spaced")) return `${SPACED_LINE}\n`;
  if (SINCE_VERSION_3.some((feature) => features.has(feature))) return "!dense 3\n";
  return SINCE_VERSION_2.some((feature) => features.has(feature)) ? "!dense 2\n" : "";
}

/** One comment line that explains these features, where they need it. */
export function legendFor(features: ReadonlySet<string>, opening = OPENING): string {
  const sentences = Object.entries(SENTENCES).flatMap(([feature, sentence]) => (features.has(feature) ? sentence : []));
  return [`${opening}.`, ...sentences].join(" ");
}

/** The same for a document that is one text. */
export const textLegendFor = (features: ReadonlySet<string>): string => legendFor(features, TEXT_OPENING);

export const FULL_LEGEND: string = [
  legendFor(new Set(Object.keys(SENTENCES))),
  ...Object.values(EVIDENT_SENTENCES),
].join(" ");

/** Whether a text opens with a dense legend, or with the version line of any release. */
export function looksDense(text: string): boolean {
  const start = text.trimStart();
  return [OPENING, `${TEXT_OPENING}. @`, "!dense "].some((opening) => start.startsWith(opening));
}
