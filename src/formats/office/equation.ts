import { child, childrenNamed, type Element } from "./elements.ts";

const joined = (elements: Element[], separator = ""): string => elements.map(equationText).join(separator);
const grouped = (text: string): string => (/^[\p{L}\p{N}.]*$/u.test(text) ? text : `(${text})`);

/** An equation (ECMA-376 Part 1 §22.1) on one line. Its text alone would make 12 of one half. */
export function equationText(element: Element): string {
  const { name, children } = element;
  const part = (partName: string): string => grouped(joined(childrenNamed(element, partName)));
  const sign = (path: string, usual: string): string => child(element, `${name}Pr`, path)?.attributes["m:val"] ?? usual;
  const after = (mark: string): string => joined(children).replace(/^.+/s, (text) => mark + grouped(text));
  switch (name) {
    case "m:t":
      return element.text;
    case "w:del":
      return "";
    case "m:f":
      return `(${part("m:num")}/${part("m:den")})`;
    case "m:sup":
      return after("^");
    case "m:sub":
    case "m:lim":
      return after("_");
    case "m:rad":
      return `${part("m:deg").replace(/^.+/s, "[$&]")}√${part("m:e")}`;
    case "m:d":
      return (
        sign("m:begChr", "(") + joined(childrenNamed(element, "m:e"), sign("m:sepChr", "|")) + sign("m:endChr", ")")
      );
    case "m:nary":
      return `${sign("m:chr", "∫")}${joined(children.filter((inner) => inner.name !== "m:e"))} ${part("m:e")}`;
    case "m:func":
      return joined(children, " ").trim();
    case "m:mr":
      return joined(children, ", ");
    case "m:m":
    case "m:eqArr":
    case "m:oMathPara":
      return joined(
        children.filter((inner) => !inner.name.endsWith("Pr")),
        "; ",
      );
    default:
      return joined(children);
  }
}
