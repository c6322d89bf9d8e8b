import { BULLET } from "../markdown/blocks.ts";
import { numberLabel } from "../markdown/numbers.ts";
import { child, childrenNamed, type Element, integerIn } from "../office/elements.ts";
import { numberAt, settingAt, switchAt } from "./properties.ts";
import type { Formatting, Styles } from "./styles.ts";

const LEVELS = 9;
const MAX_PATTERN_CHARACTERS = 60;

interface Level {
  start: number;
  format: string | undefined;
  /** Such as `%1.%2)`. */
  pattern: string;
  /** Whether it shows the levels above it in decimal. */
  isLegal: boolean;
  /** It starts again after an item of any level before this one. */
  restartsBefore: number;
  styleId: string | undefined;
}

interface List {
  levels: (Level | undefined)[];
  /** The last number of each level. Lists of one definition count on from each other. */
  counts: (number | undefined)[];
  /** Where levels start, the first time that this list uses them. */
  restarts: (number | undefined)[];
}

function byAttribute(elements: Element[], attribute: string): Map<string | undefined, Element> {
  return new Map(elements.map((element) => [element.attributes[attribute], element]));
}

function levelOf(element: Element, index: number): Level {
  return {
    start: numberAt(element, "w:start") ?? 0,
    format: settingAt(element, "w:numFmt"),
    pattern: (settingAt(element, "w:lvlText") ?? `%${index + 1}.`).slice(0, MAX_PATTERN_CHARACTERS),
    isLegal: switchAt(element, "w:isLgl") ?? false,
    restartsBefore: numberAt(element, "w:lvlRestart") ?? index,
    styleId: settingAt(element, "w:pStyle"),
  };
}

/** For each level, the child of this name that is about it. */
function byLevel(parent: Element | undefined, name: string): (Element | undefined)[] {
  const elements = Array.from({ length: LEVELS }, (): Element | undefined => undefined);
  for (const element of childrenNamed(parent, name)) {
    const index = integerIn(element.attributes["w:ilvl"]) ?? -1;
    if (index in elements) elements[index] = element;
  }
  return elements;
}

/** Counts list items as Word does (ECMA-376 Part 1 §17.9), since the file holds no numbers. */
export class Numbering {
  private readonly instances: Map<string | undefined, Element>;
  private readonly definitions: Map<string | undefined, Element>;
  private readonly lists = new Map<string | undefined, List>();
  private readonly defined = new Map<Element | undefined, Pick<List, "levels" | "counts">>();

  constructor(
    root: Element | undefined,
    private readonly styles: Styles,
  ) {
    this.instances = byAttribute(childrenNamed(root, "w:num"), "w:numId");
    this.definitions = byAttribute(childrenNamed(root, "w:abstractNum"), "w:abstractNumId");
  }

  /** The place of the next paragraph in its list, if it is in one. */
  next(formatting: Formatting, styleId: string | undefined): { depth: number; marker?: string } | undefined {
    const { listId, listLevel, listDepth = 0 } = formatting;
    if (listId === undefined || listId === "0") return undefined;
    const list = this.lists.getOrInsertComputed(listId, () => this.listOf(listId));
    const { levels, counts, restarts } = list;
    const index =
      listLevel ??
      Math.max(
        0,
        levels.findIndex((level) => styleId && level?.styleId === styleId),
      );
    const depth = Math.max(index, listDepth);
    const level = levels[index];
    if (!level) return { depth, marker: BULLET };
    counts[index] = restarts[index] ?? (counts[index] ?? level.start - 1) + 1;
    restarts[index] = undefined;
    for (const [other, deeper] of levels.entries()) {
      if (other < index) counts[other] ??= deeper?.start;
      else if (other > index && index < (deeper?.restartsBefore ?? other)) counts[other] = undefined;
    }
    const marker = markerOf(level, list);
    return marker === "" ? undefined : { depth, marker };
  }

  private definitionOf(listId: string | undefined): Element | undefined {
    return this.definitions.get(settingAt(this.instances.get(listId ?? ""), "w:abstractNumId"));
  }

  private listOf(listId: string): List {
    const own = this.definitionOf(listId);
    const linked = this.definitionOf(this.styles.style(settingAt(own, "w:numStyleLink")).listId);
    const { levels, counts } = this.defined.getOrInsertComputed(linked ?? own, (definition) => ({
      levels: byLevel(definition, "w:lvl").map((element, index) => element && levelOf(element, index)),
      counts: [],
    }));
    const overrides = byLevel(this.instances.get(listId), "w:lvlOverride");
    const overridden = (level: Level | undefined, index: number): Level | undefined => {
      const element = child(overrides[index], "w:lvl");
      return element ? levelOf(element, index) : level;
    };
    const restarts = overrides.map((override) => numberAt(override, "w:startOverride"));
    return { levels: levels.map(overridden), counts, restarts };
  }
}

function markerOf({ format, pattern, isLegal }: Level, { levels, counts }: List): string {
  if (format === "bullet") return /^[☐☑☒]$/.test(pattern) ? `${BULLET} ${pattern}` : BULLET;
  const numberOf = (_: string, digit: string): string => {
    const index = Number(digit) - 1;
    const level = levels[index];
    if (level?.format === "none") return "";
    return numberLabel(counts[index] ?? level?.start ?? 1, isLegal ? undefined : level?.format);
  };
  return pattern
    .replace(/%([1-9])/g, numberOf)
    .replace(/\s+/g, " ")
    .trim();
}
