import { child, childrenNamed, type Element, isTrue } from "../office/elements.ts";
import { numberAt, settingAt, switchAt } from "./properties.ts";

/** What a style, a paragraph or a run says of its text. Whatever it leaves open is absent. */
export interface Formatting {
  /** From 0. The level 9 is body text. */
  outlineLevel?: number;
  listId?: string;
  listLevel?: number;
  /** Word's styles "List Bullet 2" and the like are lists of their own, which only look nested. */
  listDepth?: number;
  isHidden?: boolean;
  isBold?: boolean;
  isStruck?: boolean;
  isSuperscript?: boolean;
}

const MAX_ANCESTORS = 50;
/** LibreOffice saves some superscripts as text that is raised. */
const MIN_RAISE_HALF_POINTS = 6;

function stated(formatting: Formatting): Formatting {
  return Object.fromEntries(Object.entries(formatting).filter(([, value]) => value !== undefined));
}

function ofParagraph(properties: Element | undefined): Formatting {
  return stated({
    outlineLevel: numberAt(properties, "w:outlineLvl"),
    listId: settingAt(properties, "w:numPr", "w:numId"),
    listLevel: numberAt(properties, "w:numPr", "w:ilvl"),
  });
}

function ofRun(properties: Element | undefined): Formatting {
  const alignment = settingAt(properties, "w:vertAlign");
  const isRaised = (numberAt(properties, "w:position") ?? 0) >= MIN_RAISE_HALF_POINTS;
  return stated({
    isHidden: switchAt(properties, "w:vanish"),
    isBold: switchAt(properties, "w:b"),
    isStruck: switchAt(properties, "w:dstrike") || switchAt(properties, "w:strike"),
    isSuperscript: isRaised || (alignment === undefined ? undefined : alignment === "superscript"),
  });
}

/** Built-in styles are stored under their English names, whichever language Word shows. */
function ofName(name: string): Formatting {
  const [, heading, depth] = /^heading ?([1-9])$|^list ?(?:bullet|number) ?([2-9])$/i.exec(name) ?? [];
  if (depth) return { listDepth: Number(depth) - 1 };
  if (heading) return { outlineLevel: Number(heading) - 1 };
  return /^title$/i.test(name) ? { outlineLevel: 0 } : {};
}

/** A document's styles, each with what it inherits (ECMA-376 Part 1 §17.7). */
export class Styles {
  private readonly styles: Map<string | undefined, Element>;
  private readonly resolved = new Map<string | undefined, Formatting>();
  private readonly defaultId: string | undefined;

  constructor(root: Element | undefined) {
    const styles = childrenNamed(root, "w:style").filter(({ attributes }) => attributes["w:styleId"]);
    const isDefault = ({ attributes }: Element): boolean =>
      attributes["w:type"] === "paragraph" && isTrue(attributes["w:default"]);
    this.styles = new Map(styles.map((style) => [style.attributes["w:styleId"], style]));
    this.defaultId = styles.findLast(isDefault)?.attributes["w:styleId"];
  }

  /** @param properties A paragraph's `w:pPr`. */
  paragraph(properties: Element | undefined): Formatting {
    return { ...this.style(settingAt(properties, "w:pStyle") ?? this.defaultId), ...ofParagraph(properties) };
  }

  /** @param properties A run's `w:rPr`. */
  run(properties: Element | undefined, paragraph: Formatting): Formatting {
    if (!properties) return paragraph;
    return { ...paragraph, ...this.style(settingAt(properties, "w:rStyle")), ...ofRun(properties) };
  }

  style(id: string | undefined): Formatting {
    return this.resolved.getOrInsertComputed(id, () => {
      let formatting: Formatting = {};
      let style = this.styles.get(id);
      // Some writers use a heading's style without defining it.
      if (!style) return ofName(id ?? "");
      for (let step = 0; style && step < MAX_ANCESTORS; step++) {
        const own = { ...ofParagraph(child(style, "w:pPr")), ...ofRun(child(style, "w:rPr")) };
        formatting = { ...ofName(settingAt(style, "w:name") ?? ""), ...own, ...formatting };
        style = this.styles.get(settingAt(style, "w:basedOn"));
      }
      return formatting;
    });
  }
}
