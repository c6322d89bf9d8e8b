import { TamisError, type Warn } from "../../value/errors.ts";
import { LIMITS } from "../../value/limits.ts";
import type { BytesCodec, Steps, TextOutput } from "../format.ts";
import { LeftOut } from "../left-out.ts";
import { textOf } from "../spool.ts";
import { counted } from "../toon/errors.ts";
import { annotationText } from "./annotations.ts";
import { damaged, PdfDocument } from "./document.ts";
import { pageText } from "./layout.ts";
import { surveyStreams } from "./streams.ts";

/** How far from the file's ends its first and last marks may lie. */
const MARK_BYTES = 2048;
const MAX_LISTED_PAGES = 20;
const OCR_ADVICE = "Run text recognition (OCR) on it first, for example with ocrmypdf.";
const UNMAPPED_FONT = "font that doesn't say which characters it draws";
/** What a glyph becomes where its font names no character for it. */
const UNKNOWN_CHARACTERS = /[^\P{Cc}\t\n]|\ufffd/gu;

interface Content {
  /** Each page's text. */
  pages: string[];
  damagedPages: number[];
  unknownCharacters: number;
}

function pageList(numbers: number[]): string {
  const more = numbers.length > MAX_LISTED_PAGES ? ", …" : "";
  return `${counted(numbers.length, "page")} (${numbers.slice(0, MAX_LISTED_PAGES).join(", ")}${more})`;
}

async function contentOf(document: PdfDocument, leftOut: LeftOut): Promise<Content> {
  if (document.pageCount > LIMITS.pdfPages) {
    throw new TamisError("limit", "The PDF has more than the limit of 100,000 pages.");
  }
  const content: Content = { pages: [], damagedPages: [], unknownCharacters: 0 };
  const markUnknown = (): string => {
    content.unknownCharacters++;
    return "\ufffd";
  };
  let length = 0;
  for (let number = 1; number <= document.pageCount; number++) {
    const { drawn, annotations, isDamaged } = await document.page(number);
    const own = pageText(drawn);
    const text = [own, annotationText(annotations, own, leftOut)].filter(Boolean).join("\n\n");
    content.pages.push(text.replace(UNKNOWN_CHARACTERS, markUnknown));
    if (isDamaged) content.damagedPages.push(number);
    length += text.length;
    if (length > LIMITS.memory) throw new TamisError("limit", "The PDF's text is over the limit of 256 MB.");
  }
  leftOut.add("embedded file", await document.embeddedFiles());
  return content;
}

function withoutText({ damagedPages }: Content, document: PdfDocument, images: number): TamisError {
  if (document.lacksCharacterMap)
    return new TamisError("input", `The PDF's text is in a ${UNMAPPED_FONT}. ${OCR_ADVICE}`);
  if (damagedPages.length > 0) return damaged("its pages can't be read");
  const cause = images > 0 ? "is a scan: it has images, but no text" : "has no text: it is blank, a drawing or a scan";
  return new TamisError("input", `The PDF ${cause}. ${OCR_ADVICE}`);
}

function reportGaps({ pages, damagedPages, unknownCharacters }: Content, document: PdfDocument, warn: Warn): void {
  const empty = pages.flatMap((text, index) => (text === "" ? [index + 1] : []));
  if (empty.length > 0) warn({ message: `There is no text on ${pageList(empty)}. A scanned page needs OCR first.` });
  if (document.lacksCharacterMap) warn({ message: `Some text is missing, since it is in a ${UNMAPPED_FONT}.` });
  else if (damagedPages.length > 0) {
    warn({ message: `The PDF is damaged, so text may be missing from ${pageList(damagedPages)}.` });
  }
  if (unknownCharacters > 0) {
    warn({ message: `The text has ${counted(unknownCharacters, "unknown character")}, from a ${UNMAPPED_FONT}.` });
  }
}

function* writePages(pages: string[], output: TextOutput): Steps {
  let separator = "";
  for (const [index, text] of pages.entries()) {
    if (text === "") continue;
    output.startPlace(`page ${index + 1}`);
    yield output.write(`${separator}## Page ${index + 1}\n\n${text}\n`);
    separator = "\n";
  }
}

export const pdfCodec: BytesCodec<TextOutput> = {
  async read(file, output, { warn }) {
    const bytes = file.read(0, file.size);
    if (bytes.length === 0) throw new TamisError("input", "The input is empty.");
    if (!textOf(bytes.subarray(0, MARK_BYTES)).includes("%PDF-")) {
      const advice = "A download may have given an error page. If it has another format, name that with --from.";
      throw new TamisError("input", `The input is no PDF: it doesn't start with %PDF. ${advice}`);
    }
    const { images } = surveyStreams(bytes);
    const leftOut = new LeftOut();
    leftOut.add("image", images);
    const document = await PdfDocument.open(bytes);
    try {
      const content = await contentOf(document, leftOut);
      if (content.pages.every((text) => text === "")) throw withoutText(content, document, images);
      if (!textOf(bytes.subarray(-MARK_BYTES)).includes("%%EOF")) {
        warn({ message: "The PDF has no end mark, so it may be cut off, and text may be missing." });
      }
      if (await document.isXfaForm()) leftOut.add("XFA form");
      reportGaps(content, document, warn);
      leftOut.report(warn);
      return writePages(content.pages, output);
    } finally {
      await document.close();
    }
  },
};
