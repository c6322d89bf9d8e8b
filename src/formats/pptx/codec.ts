import type { BytesCodec, TextOutput } from "../format.ts";
import { LeftOut } from "../left-out.ts";
import { MarkdownWriter } from "../markdown/write.ts";
import { child, childrenNamed } from "../office/elements.ts";
import { damaged } from "../office/errors.ts";
import { OfficePackage } from "../office/package.ts";
import { Part } from "../office/part.ts";
import { SlideReader } from "./slide.ts";

export const pptxCodec: BytesCodec<TextOutput> = {
  *read(file, output, { warn }) {
    const leftOut = new LeftOut();
    const main = Part.main(new OfficePackage(file, "pptx"), leftOut);
    const slides = new SlideReader(main);
    const writer = new MarkdownWriter();
    // The names of the slides' parts say nothing of their order.
    const listed = childrenNamed(child(main.root(), "p:sldIdLst"), "p:sldId");
    for (const [index, { attributes }] of listed.entries()) {
      const part = main.partAt(attributes["r:id"]);
      if (!part) throw damaged(`slide ${index + 1} is missing`);
      const text = writer.write(slides.read(part, index + 1));
      if (text !== "") output.startPlace(`slide ${index + 1}`);
      output.write(text);
      yield;
    }
    leftOut.report(warn);
    if (listed.length === 0) warn({ message: "The presentation has no slides." });
  },
};
