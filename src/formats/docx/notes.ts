import type { Block } from "../markdown/blocks.ts";
import { asItem, setApart, signedBy } from "../markdown/notes.ts";
import { childrenNamed, type Element } from "../office/elements.ts";
import type { Part } from "../office/part.ts";

/** Each kind of note, with the word that starts its labels. */
const LABELS = { footnote: "", endnote: "end", comment: "comment" };

export type NoteKind = keyof typeof LABELS;

interface NotesOfKind {
  part: Part;
  notes: Map<string | undefined, Element>;
  /** In the order in which the text refers to them. */
  labels: Map<Element, string>;
}

/** A document's footnotes, endnotes and comments, written as Markdown's footnotes. */
export class Notes {
  private readonly kinds = new Map<NoteKind, NotesOfKind>();

  constructor(main: Part) {
    for (const kind of Object.keys(LABELS) as NoteKind[]) {
      const [part] = main.related(`${kind}s`);
      if (!part) continue;
      const notes = new Map(childrenNamed(part.root(), `w:${kind}`).map((note) => [note.attributes["w:id"], note]));
      this.kinds.set(kind, { part, notes, labels: new Map() });
    }
  }

  /** The label of a note that the text refers to, or `undefined` if there is no such note. */
  refer(kind: NoteKind, id: string | undefined): string | undefined {
    const { notes, labels } = this.kinds.get(kind) ?? {};
    const note = notes?.get(id);
    return note && labels?.getOrInsert(note, `${LABELS[kind]}${labels.size + 1}`);
  }

  /** A footnote goes with the text that refers to it, but Word also shows a comment on deleted text. */
  blocks(read: (elements: Element[], part: Part) => Block[]): Block[] {
    const items: Block[][] = [];
    for (const [kind, { part, notes, labels }] of this.kinds) {
      if (kind === "comment") for (const id of notes.keys()) this.refer(kind, id);
      for (const [{ attributes, children }, label] of labels) {
        items.push(asItem(`[^${label}]:`, signedBy(attributes["w:author"], read(children, part))));
      }
    }
    return setApart(items.flat());
  }
}
