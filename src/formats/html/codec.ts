import { Parser } from "htmlparser2";
import type { Warn } from "../../value/errors.ts";
import type { TextCodec, TextOutput } from "../format.ts";
import { LeftOut } from "../left-out.ts";
import { writeMarkdown } from "../markdown/write.ts";
import { wholeReader } from "../reader.ts";
import { textWriter } from "../text.ts";
import { PageReader } from "./page.ts";

/** XHTML may close any element as `<script/>`, which in HTML would swallow the rest of the page. */
const isXhtml = (html: string): boolean => /^\s*<\?xml\s/.test(html);

/**
 * The text, tables and links of a page or of a piece of one, as Markdown.
 * @param leftOut Counts images, hidden elements and embedded objects.
 */
export function htmlToMarkdown(html: string, leftOut: LeftOut): string {
  const page = new PageReader(leftOut);
  new Parser(page, { recognizeSelfClosing: isXhtml(html) }).end(html.replace(/\r\n?/g, "\n"));
  return writeMarkdown(page.finish());
}

/** As a browser's scan of the first bytes finds it (HTML §13.2.3.2). */
function declaredEncoding(head: string): string | undefined {
  let declared: string | undefined;
  const onopentag = (name: string, attributes: Record<string, string | undefined>): void => {
    if (name !== "meta") return;
    const contentType = attributes["http-equiv"]?.toLowerCase() === "content-type" ? attributes.content : undefined;
    declared ??= attributes.charset?.trim() || /charset\s*=\s*["']?([\w.:-]+)/i.exec(contentType ?? "")?.[1];
  };
  new Parser({ onopentag }).end(head);
  return declared ?? /^\s*<\?xml\s[^>]*encoding\s*=\s*["']([\w.:-]+)/.exec(head)?.[1];
}

function readPage(html: string, warn: Warn): string {
  const leftOut = new LeftOut();
  const text = htmlToMarkdown(html, leftOut);
  leftOut.report(warn);
  if (text === "") warn({ message: "The page has no text. If its scripts write it, save the page from a browser." });
  return text;
}

export const htmlCodec: TextCodec<TextOutput> = {
  declaredEncoding,
  open: (output, { warn }) =>
    wholeReader(
      "HTML",
      (html) => readPage(html, warn),
      textWriter((text) => output.write(text)),
    ),
};
