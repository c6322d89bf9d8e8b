/** A PDF of one page with this content stream. It has no table of objects, so PDF.js has to search for them. */
export function pdfWith(content, dictionary = "") {
  const stream = Buffer.from(content, "latin1");
  const head = [
    "%PDF-1.4",
    "1 0 obj <</Type/Catalog/Pages 2 0 R>> endobj",
    "2 0 obj <</Type/Pages/Kids[3 0 R]/Count 1>> endobj",
    "3 0 obj <</Type/Page/Parent 2 0 R/MediaBox[0 0 600 800]/Contents 5 0 R/Resources<</Font<</F 4 0 R>>>>>> endobj",
    "4 0 obj <</Type/Font/Subtype/Type1/BaseFont/Helvetica>> endobj",
    `5 0 obj <</Length ${stream.length}${dictionary}>> stream\n`,
  ];
  return Buffer.concat([
    Buffer.from(head.join("\n")),
    stream,
    Buffer.from("\nendstream endobj\ntrailer <</Root 1 0 R>>\n%%EOF\n"),
  ]);
}

/** The commands that draw each `[x, y, text]`, in 10 points. */
export const drawing = (texts, matrix = "1 0 0 1") =>
  texts.map(([x, y, text]) => `BT /F 10 Tf ${matrix} ${x} ${y} Tm (${text}) Tj ET`).join("\n");
