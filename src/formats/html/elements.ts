/** What an element's name and attributes say about how a browser shows it (HTML §15.3). */

export type Attributes = Record<string, string | undefined>;

const setOf = (names: string): Set<string> => new Set(names.split(" "));

const BLOCKS = setOf(
  "address article aside blockquote body caption center dd details dialog dir div dl dt fieldset figcaption figure " +
    "footer form h1 h2 h3 h4 h5 h6 header hgroup hr legend li listing main menu nav ol p plaintext pre search " +
    "section summary table tbody td tfoot th thead tr ul xmp",
);

/** Their content is no text of the page. `xml` holds Office's settings, and `rt` a reading that would part a name. */
export const NO_TEXT = setOf("script style noframes noembed datalist annotation annotation-xml rp rt xml");
export const CODE = setOf("pre listing xmp plaintext");
export const LISTS = setOf("ul ol menu dir");
const STRUCK = setOf("s strike del");
const IMAGES = setOf("img svg canvas");
const EMBEDDED = setOf("iframe frame object embed video audio applet");

/** The value of one property in a `style` attribute. Style sheets are not applied. */
const styleReader = (property: string): ((attributes: Attributes) => string) => {
  const declaration = new RegExp(`(?:^|;)\\s*${property}\\s*:([^;!]*)`, "gi");
  return ({ style }) => (style ? ([...style.matchAll(declaration)].at(-1)?.[1].trim().toLowerCase() ?? "") : "");
};

const display = styleReader("display");
const visibility = styleReader("visibility");
const whiteSpace = styleReader("white-space");
const decoration = styleReader("text-decoration(?:-line)?");
const weight = styleReader("font-weight");

export function isHidden(name: string, attributes: Attributes): boolean {
  const isMarked = attributes.hidden !== undefined && attributes.hidden !== "until-found";
  return isMarked || name === "template" || display(attributes) === "none" || visibility(attributes) === "hidden";
}

export function isBlock(name: string, attributes: Attributes): boolean {
  const declared = display(attributes);
  if (name === "div" && declared === "inline") return false;
  return BLOCKS.has(name) || /^(?:block|flex|grid|list-item|table)/.test(declared);
}

export const keepsSpaces = (name: string, attributes: Attributes): boolean =>
  CODE.has(name) || /^(?:pre|break-spaces)/.test(whiteSpace(attributes));

export const isStruck = (name: string, attributes: Attributes): boolean =>
  STRUCK.has(name) || decoration(attributes).includes("line-through");

export const isBold = (name: string, attributes: Attributes): boolean =>
  name === "b" || name === "strong" || /^(?:bold|[6-9]00)/.test(weight(attributes));

/** What the element is called in the count of things that are left out. */
export function leftOutAs(name: string): string | undefined {
  if (IMAGES.has(name)) return "image";
  return EMBEDDED.has(name) ? "embedded object" : undefined;
}

export function integerIn(attribute: string | undefined): number | undefined {
  const digits = /^\s*([-+]?\d{1,15})/.exec(attribute ?? "");
  return digits ? Number(digits[1]) : undefined;
}
