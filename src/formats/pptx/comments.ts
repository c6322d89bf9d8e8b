import { type Block, BULLET, paragraphOf } from "../markdown/blocks.ts";
import { asItem, signedBy } from "../markdown/notes.ts";
import { child, childrenNamed, type Element } from "../office/elements.ts";
import type { Part } from "../office/part.ts";
import { readText } from "./text.ts";

/** Comments come in the standard's form, and in Microsoft's newer one with replies, whose names get the prefix `?`. */
export class Comments {
  private readonly authors: Map<string | undefined, string | undefined>;

  constructor(presentation: Part) {
    const lists = [...presentation.related("commentAuthors"), ...presentation.related("authors")];
    const authors = lists.flatMap((part) => part.root().children);
    this.authors = new Map(authors.map(({ attributes }) => [attributes.id, attributes.name]));
  }

  on(slide: Part): Block[] {
    return slide.related("comments").flatMap((part) => {
      const comments = part.root().children.filter(({ name }) => name.endsWith(":cm"));
      const replies = (comment: Element): Element[] => childrenNamed(child(comment, "?:replyLst"), "?:reply");
      return comments.flatMap((comment) => [comment, ...replies(comment)]).flatMap((one) => this.item(one, part));
    });
  }

  private item(comment: Element, part: Part): Block[] {
    const plain = child(comment, "p:text");
    const blocks = plain ? [paragraphOf(plain.text)] : readText(child(comment, "?:txBody"), part);
    const author = part.repeated(this.authors.get(comment.attributes.authorId) ?? "");
    return asItem(BULLET, signedBy(author, blocks));
  }
}
