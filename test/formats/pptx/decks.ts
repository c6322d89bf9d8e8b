import { NAMESPACES } from "../docx/documents.ts";
import { packageParts, relationshipsOf } from "../office/packages.ts";

export const line = (text, properties = "") => `<a:p>${properties}<a:r><a:t>${text}</a:t></a:r></a:p>`;
export const shape = (lines, placeholder = "", identity = "") =>
  `<p:sp><p:nvSpPr><p:cNvPr ${identity}/><p:nvPr>${placeholder && `<p:ph ${placeholder}/>`}</p:nvPr></p:nvSpPr><p:txBody>${lines}</p:txBody></p:sp>`;
export const frame = (kind, content = "") =>
  `<p:graphicFrame><a:graphic><a:graphicData uri="x/${kind}">${content}</a:graphicData></a:graphic></p:graphicFrame>`;
export const cell = (text, attributes = "") => `<a:tc ${attributes}><a:txBody>${line(text)}</a:txBody></a:tc>`;
export const table = (...rows) => frame("table", `<a:tbl>${rows.map((row) => `<a:tr>${row}</a:tr>`).join("")}</a:tbl>`);

const page = (shapes, attributes = "", after = "") =>
  `<p:sld ${NAMESPACES} ${attributes}><p:cSld><p:spTree>${shapes}</p:spTree></p:cSld>${after}</p:sld>`;
const bullets = (bullet) => `<a:lvl1pPr>${bullet}</a:lvl1pPr><a:lvl2pPr>${bullet}</a:lvl2pPr>`;

/** The slides' parts are named against their order. The layout's second placeholder has no bullets. */
export function deckParts(slides, background = "") {
  const names = slides.map((_, at) => `s${slides.length - at}.xml`);
  const ids = names.map((_, at) => `<p:sldId r:id="rId${at + 2}"/>`).join("");
  const parts = {
    ...packageParts(
      "ppt/main.xml",
      "application/vnd.openxmlformats-officedocument.presentationml.presentation.main+xml",
    ),
    "ppt/main.xml": `<p:presentation ${NAMESPACES}><p:sldIdLst>${ids}</p:sldIdLst></p:presentation>`,
    "ppt/_rels/main.xml.rels": relationshipsOf(
      ["commentAuthors", "authors.xml"],
      ...names.map((name) => ["slide", name]),
    ),
    "ppt/authors.xml": `<p:cmAuthorLst ${NAMESPACES}><p:cmAuthor id="0" name="zq42"/></p:cmAuthorLst>`,
    "ppt/layout.xml": page(
      shape(line("Click"), 'idx="1"') +
        shape(`<a:lstStyle>${bullets("<a:buNone/>")}</a:lstStyle>${line("Click")}`, 'idx="2"'),
    ),
    "ppt/_rels/layout.xml.rels": relationshipsOf(["slideMaster", "master.xml"]),
    "ppt/master.xml": page(
      background,
      "",
      `<p:txStyles><p:bodyStyle>${bullets("<a:buChar/>")}</p:bodyStyle></p:txStyles>`,
    ),
  };
  for (const [at, { shapes = "", attributes, notes, comments }] of slides.entries()) {
    const name = names[at];
    parts[`ppt/${name}`] = page(shapes, attributes);
    parts[`ppt/_rels/${name}.rels`] = relationshipsOf(
      ["hyperlink", "https://a.test/b"],
      ["slideLayout", "layout.xml"],
      ["notesSlide", `notes-${name}`],
      ["comments", `comments-${name}`],
    );
    if (notes) parts[`ppt/notes-${name}`] = page(notes);
    if (comments) parts[`ppt/comments-${name}`] = `<p:cmLst ${NAMESPACES} xmlns:n="urn:newer">${comments}</p:cmLst>`;
  }
  return parts;
}
