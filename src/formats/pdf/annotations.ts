import type { LeftOut } from "../left-out.ts";

/** The members of PDF.js's annotations that hold text. */
export interface Annotation {
  subtype?: string;
  fieldName?: string;
  /** A field's name for people. */
  alternativeText?: string;
  fieldValue?: string | string[] | null;
  titleObj?: { str: string };
  contentsObj?: { str: string };
  url?: string;
}

const oneLine = (text: string): string => text.trim().split(/\s+/).join(" ");

function fieldLine({ fieldName = "", alternativeText, fieldValue }: Annotation): string | undefined {
  const value = oneLine([fieldValue ?? ""].flat().join(", "));
  if (value === "" || value === "Off") return undefined;
  // A full name is a path, such as `form[0].page1[0].surname[0]`.
  const label =
    alternativeText ||
    fieldName
      .replace(/\[\d+\]/g, "")
      .split(".")
      .at(-1) ||
    "Field";
  return `${oneLine(label).replace(/:$/, "")}: ${value}`;
}

function commentLines({ contentsObj, titleObj }: Annotation): string | undefined {
  const comment = oneLine(contentsObj?.str ?? "");
  const author = oneLine(titleObj?.str ?? "");
  if (comment === "") return undefined;
  return author === "" ? `Comment: ${comment}` : `Comment: ${comment}\nAuthor: ${author}`;
}

/** A page's filled fields and comments, which are no part of its own text. */
export function annotationText(annotations: readonly Annotation[], pageText: string, leftOut: LeftOut): string {
  const lines = new Set<string | undefined>();
  for (const annotation of annotations) {
    const { subtype, url } = annotation;
    if (subtype === "FileAttachment") leftOut.add("embedded file");
    if (subtype === "Widget") lines.add(fieldLine(annotation));
    else if (subtype !== "Link" && subtype !== "Popup") lines.add(commentLines(annotation));
    else if (url !== undefined && !pageText.includes(url.replace(/^\w+:\/*|\/$/g, ""))) leftOut.add("link target");
  }
  lines.delete(undefined);
  return [...lines].join("\n");
}
