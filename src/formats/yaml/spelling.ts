import { type ParsedNode, parseDocument, type Scalar } from "yaml";

export const CORE = "tag:yaml.org,2002:";

/** Protection doesn't read tags, so only one that is a name is written. */
const TAG_NAME = /^(?:!?(?:[A-Za-z][\w.:/-]{0,200})?|tag:[a-z.-]+,\d{4}[\w.:/-]{1,200})$/;
/** Plain within brackets, but a marker at the start of a line. */
const MARKER = /^(?:---|\.\.\.|[-?:]$)/;

/** A node's tag as it can be written with no `%TAG` directive. */
export function typedTag({ tag }: ParsedNode): string | undefined {
  if (tag === undefined || !TAG_NAME.test(tag)) return undefined;
  if (tag.startsWith(CORE)) return `!!${tag.slice(CORE.length)}`;
  return tag.startsWith("!") ? tag : `!<${tag}>`;
}

/** Puts a margin before each later line that isn't empty. */
export const indented = (text: string, margin: string): string => text.replace(/\n(?=[^\n])/g, `\n${margin}`);

function blockWithoutMargin(typed: string): string {
  const [first, ...lines] = typed.replace(/\n *$/, "").split("\n");
  // The first line may end in a comment, which protection has not read.
  const [header] = first.split(/[\s#]/);
  const margin = lines.find((line) => line.trim() !== "")?.search(/[^ ]/);
  return [header, ...lines.map((line) => line.slice(margin))].join("\n");
}

/** A scalar as it stands in the text, if it means the same at any indentation. */
export function typedText({ range, type, source }: Scalar.Parsed, text: string): string | undefined {
  const typed = text.slice(range[0], range[1]);
  const isBlock = type === "BLOCK_LITERAL" || type === "BLOCK_FOLDED";
  if (type === "PLAIN" && MARKER.test(typed)) return undefined;
  if (!isBlock && !typed.includes("\n")) return typed;
  const movable = isBlock ? blockWithoutMargin(typed) : typed.replace(/\n[ \t]+/g, "\n");
  const { contents, errors } = parseDocument(`${indented(`- ${movable}`, "  ")}\n`, { schema: "failsafe" });
  return errors.length === 0 && contents?.toJSON()[0] === source ? movable : undefined;
}
