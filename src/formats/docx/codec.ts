import type { BytesCodec, TextOutput } from "../format.ts";
import { LeftOut } from "../left-out.ts";
import type { Block } from "../markdown/blocks.ts";
import { labelled, setApart } from "../markdown/notes.ts";
import { writeMarkdown } from "../markdown/write.ts";
import { OfficePackage } from "../office/package.ts";
import { Part } from "../office/part.ts";
import { Notes } from "./notes.ts";
import { Numbering } from "./numbering.ts";
import { type DocumentContext, readStory, Story } from "./story.ts";
import { Styles } from "./styles.ts";

const PAGE_NUMBER = /^[\s-]{0,20}\d{0,3}[\s-]{0,20}$/;

/** Each header or footer that says more than a page's number, once. */
function pageMargins(main: Part, type: "header" | "footer", context: DocumentContext): Block[] {
  const stories = main.related(type).map((part) => readStory(part.root().children, part, context));
  const byText = new Map(stories.map((blocks) => [writeMarkdown(blocks), blocks]));
  return [...byText].flatMap(([text, blocks]) => (PAGE_NUMBER.test(text) ? [] : labelled(`Page ${type}`, blocks)));
}

export const docxCodec: BytesCodec<TextOutput> = {
  *read(file, output, { warn }) {
    const leftOut = new LeftOut();
    const main = Part.main(new OfficePackage(file, "docx"), leftOut);
    const styles = new Styles(main.related("styles")[0]?.root());
    const numbering = new Numbering(main.related("numbering")[0]?.root(), styles);
    const notes = new Notes(main);
    const context = { styles, numbering, notes };
    const body = new Story(main, context);
    for (const element of main.childrenOf("w:body")) {
      body.add(element);
      yield;
    }
    const blocks = [
      pageMargins(main, "header", context),
      setApart(body.finish()),
      pageMargins(main, "footer", context),
      notes.blocks((elements, part) => readStory(elements, part, context)),
    ];
    const text = writeMarkdown(blocks.flat());
    leftOut.report(warn);
    if (text === "") warn({ message: "The document has no text." });
    output.write(text);
  },
};
