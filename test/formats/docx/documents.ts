import { packageParts, RELATIONSHIPS, relationshipsOf, zipOf } from "../office/packages.ts";

const SCHEMAS = "http://schemas.openxmlformats.org";
export const NAMESPACES = Object.entries({
  w: `${SCHEMAS}/wordprocessingml/2006/main`,
  p: `${SCHEMAS}/presentationml/2006/main`,
  a: `${SCHEMAS}/drawingml/2006/main`,
  pic: `${SCHEMAS}/drawingml/2006/picture`,
  m: `${SCHEMAS}/officeDocument/2006/math`,
  mc: `${SCHEMAS}/markup-compatibility/2006`,
  r: RELATIONSHIPS,
})
  .map(([prefix, uri]) => `xmlns:${prefix}="${uri}"`)
  .join(" ");

export const run = (text, properties = "") => `<w:r><w:rPr>${properties}</w:rPr><w:t>${text}</w:t></w:r>`;
/** Content that is no XML is one run's text. */
export const paragraph = (content, properties = "") =>
  `<w:p><w:pPr>${properties}</w:pPr>${content.startsWith("<") ? content : run(content)}</w:p>`;
export const cell = (text, properties = "") => `<w:tc><w:tcPr>${properties}</w:tcPr>${paragraph(text)}</w:tc>`;
export const table = (...rows) => `<w:tbl>${rows.map((row) => `<w:tr>${row}</w:tr>`).join("")}</w:tbl>`;
export const fieldMark = (type, content = "") => `<w:r><w:fldChar w:fldCharType="${type}">${content}</w:fldChar></w:r>`;
export const field = (instruction, result) =>
  `${fieldMark("begin")}<w:r><w:instrText>${instruction}</w:instrText></w:r>${fieldMark("separate")}${result}${fieldMark("end")}`;

/** The relationship rId1 is a link. @param others The content of other parts, by their type. */
export function documentParts(body, others = {}) {
  const types = Object.keys(others);
  const listed = types.map((type) => [type.replace(/\d/, ""), `${type}.xml`]);
  return {
    ...packageParts(
      "word/document.xml",
      "application/vnd.openxmlformats-officedocument.wordprocessingml.document.main+xml",
    ),
    "word/document.xml": `<w:document ${NAMESPACES}><w:body>${body}</w:body></w:document>`,
    "word/_rels/document.xml.rels": relationshipsOf(["hyperlink", "https://a.test/b"], ...listed),
    ...Object.fromEntries(
      types.map((type) => [`word/${type}.xml`, `<w:${type} ${NAMESPACES}>${others[type]}</w:${type}>`]),
    ),
  };
}

export const docx = (body, others) => zipOf(documentParts(body, others));

/** The same parts in the namespaces of strict OOXML. */
export function strict(parts) {
  const renamed = (xml) =>
    xml.replace(/schemas\.openxmlformats\.org\/(\w+ml|officeDocument)\/2006/g, "purl.oclc.org/ooxml/$1");
  return Object.fromEntries(Object.entries(parts).map(([name, xml]) => [name, renamed(xml)]));
}
