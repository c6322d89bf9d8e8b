import { type Block, type Paragraph, paragraphOf } from "./blocks.ts";

/** Blocks as one item under a marker, such as a footnote's `[^1]:`. */
export function asItem(marker: string, blocks: Block[]): Block[] {
  const within = (block: Paragraph): Paragraph => ({ ...block, heading: undefined, depth: (block.depth ?? -1) + 1 });
  const inner = blocks.map((block) => (block.kind === "table" ? block : within(block)));
  const [first] = inner;
  if (first?.kind === "paragraph" && !first.marker) return inner.with(0, { ...first, marker });
  return [paragraphOf("", { marker, depth: 0 }), ...inner];
}

/** Under this label protection hides whatever the name looks like, also initials or a login. */
export function signedBy(author: string | undefined, comment: Block[]): Block[] {
  const name = author?.replace(/\s+/g, " ").trim();
  return name ? [paragraphOf(`Author name: ${name}`), ...comment] : comment;
}

/** Blocks after a line that says what they are, or nothing if there are none. */
export const labelled = (label: string, blocks: Block[]): Block[] =>
  blocks.length === 0 ? [] : [paragraphOf(`${label}:`, { startsGroup: true }), ...blocks];

/** The same blocks, with an empty line before them. */
export const setApart = (blocks: Block[]): Block[] =>
  blocks.map((block, at) => (at === 0 && block.kind === "paragraph" ? { ...block, startsGroup: true } : block));
