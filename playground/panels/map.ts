import type { Rule } from "../../src/rules/rule.ts";
import { byId, element, onClick, setDisabled } from "../dom.ts";
import type { PathNode } from "../messages.ts";
import { opsAt, PATH_OPS, type PathOp } from "../rules-text.ts";
import { contentOf, isSensitive, type Tile, tilesOf } from "../tiles.ts";
import { clipped, counted, countedKind, grouped } from "../wording.ts";

const STEPS: Record<string, number> = { ArrowRight: 1, ArrowDown: 1, ArrowLeft: -1, ArrowUp: -1 };
const SHADES = 3;
const TEXT_HINT = "Choose a tile to see it in the input. To shorten a text, give it a budget.";

const flattened = (part: PathNode): PathNode[] => [part, ...part.children.flatMap(flattened)];

/** The treemap, and the bar under it that turns a part into a rule. */
export class MapPanel {
  private readonly map = byId("map");
  private readonly picker = byId<HTMLSelectElement>("part");
  /** The root, and then each part before its children. */
  private parts: PathNode[] = [];
  private drawn = new Map<Element, PathNode>();
  /** There are none while the rules file is faulty. */
  private rules: Rule[] | undefined = [];
  private gone = new Set<string>();
  /** Paths, which outlive the parts when the input is edited. */
  private chosenPath: string | undefined;
  private zoomPaths: string[] = [];

  /** @param onStretch Hears where the chosen part of a plain text starts. */
  constructor(
    onToggle: (op: PathOp, path: string) => void,
    private readonly onStretch: (offset: number) => void,
  ) {
    for (const op of PATH_OPS) onClick(`op-${op}`, () => onToggle(op, this.chosenPath as string));
    onClick("zoom-in", () => this.zoomIn());
    onClick("zoom-out", () => this.zoomOut());
    this.picker.addEventListener("change", () => this.choose(this.parts[this.picker.selectedIndex]));
    this.map.addEventListener("click", ({ target }) => this.choose(this.drawn.get(target as Element)));
    this.map.addEventListener("dblclick", () => this.zoomIn());
    this.map.addEventListener("keydown", (event) => this.press(event));
    new ResizeObserver(() => this.draw()).observe(this.map);
  }

  get isEmpty(): boolean {
    return this.parts.length === 0;
  }

  show(root: PathNode | undefined): void {
    this.parts = root ? flattened(root) : [];
    if (!root) this.gone.clear();
    this.zoomPaths = this.zoomPaths.filter((path) => this.partAt(path));
    const label = ({ path, findings }: PathNode, index: number): string =>
      index === 0 ? "Choose a part…" : clipped(path) + (findings.length > 0 ? " ◆" : "");
    this.picker.replaceChildren(...this.parts.map((part, index) => new Option(label(part, index))));
    this.draw();
  }

  showRules(rules: Rule[] | undefined): void {
    this.rules = rules;
    this.refresh();
  }

  showGone(paths: string[]): void {
    this.gone = new Set(paths);
    this.refresh();
  }

  private get isText(): boolean {
    return this.parts[0]?.offset !== undefined;
  }

  private partAt(path: string | undefined): PathNode | undefined {
    return this.parts.find((part) => part.path === path);
  }

  private choose(part: PathNode | undefined): void {
    this.chosenPath = part === this.parts[0] ? undefined : part?.path;
    if (part?.offset !== undefined) this.onStretch(part.offset);
    this.refresh();
  }

  private canZoomIn(): boolean {
    const part = this.partAt(this.chosenPath);
    return part !== undefined && contentOf(part).length > 0 && part.path !== this.zoomPaths.at(-1);
  }

  private zoomIn(): void {
    if (!this.canZoomIn()) return;
    this.zoomPaths.push(this.chosenPath as string);
    this.draw();
  }

  private zoomOut(): void {
    this.zoomPaths.pop();
    this.draw();
  }

  private press(event: KeyboardEvent): void {
    const tiles = [...this.drawn.keys()] as HTMLElement[];
    if (Object.hasOwn(STEPS, event.key)) {
      const next = tiles[tiles.indexOf(event.target as HTMLElement) + STEPS[event.key]];
      next?.focus();
      next?.click();
    } else if (event.key === "Enter" && this.drawn.get(event.target as Element)?.path === this.chosenPath)
      this.zoomIn();
    else if (event.key === "Escape") this.zoomOut();
    else return;
    event.preventDefault();
  }

  private tileFor({ part, depth, isOpen, x, y, width, height }: Tile): HTMLElement {
    const name = element("span", "name", clipped(part.label, 80));
    const tile = element("button", `tile shade-${depth % SHADES}`, name, element("span", "size", grouped(part.tokens)));
    const isMarked = isOpen ? part.findings.length > 0 : isSensitive(part);
    tile.type = "button";
    tile.title = `${clipped(part.path)}, ${counted(part.tokens, "token")}${isMarked ? ", sensitive" : ""}`;
    tile.ariaLabel = tile.title;
    tile.classList.toggle("open", isOpen);
    tile.classList.toggle("sensitive", isMarked);
    tile.classList.toggle("low", height < 40);
    tile.classList.toggle("tiny", width < 26 || height < 17);
    Object.assign(tile.style, { left: `${x}px`, top: `${y}px`, width: `${width}px`, height: `${height}px` });
    return tile;
  }

  private draw(): void {
    const hadFocus = this.map.contains(document.activeElement);
    const top = this.partAt(this.zoomPaths.at(-1)) ?? this.parts[0];
    const tiles = top ? tilesOf(top, this.map.clientWidth, this.map.clientHeight) : [];
    this.drawn = new Map(tiles.map((tile) => [this.tileFor(tile), tile.part]));
    this.map.replaceChildren(...this.drawn.keys());
    setDisabled("zoom-out", this.zoomPaths.length === 0);
    const whole = this.isText ? "Counted as plain text" : "Counted as minified JSON";
    const scope = this.zoomPaths.length > 0 ? `${counted(top.tokens, "token")} in ${clipped(top.path)}` : whole;
    byId("map-total").textContent = top ? scope : "";
    this.map.classList.toggle("of-text", this.isText);
    this.refresh();
    if (hadFocus) this.map.querySelector<HTMLElement>("[tabindex='0']")?.focus();
  }

  /** Shows the choice and the rules on the tiles that are there. */
  private refresh(): void {
    const chosen = this.partAt(this.chosenPath);
    const visible = [...this.drawn.values()];
    const tabStop = visible.find((part) => part === chosen) ?? visible[0];
    for (const [tile, part] of this.drawn) {
      tile.ariaPressed = String(part === chosen);
      tile.setAttribute("tabindex", part === tabStop ? "0" : "-1");
      tile.classList.toggle("gone", this.gone.has(part.path));
      tile.lastElementChild?.setAttribute("data-rule", opsAt(this.rules ?? [], part.path).join(", "));
    }
    this.picker.selectedIndex = chosen ? this.parts.indexOf(chosen) : 0;
    const ops = chosen ? opsAt(this.rules ?? [], chosen.path) : [];
    for (const op of PATH_OPS) {
      const control = byId<HTMLButtonElement>(`op-${op}`);
      control.disabled = !chosen || !this.rules;
      control.ariaPressed = String(ops.includes(op));
    }
    setDisabled("zoom-in", !this.canZoomIn());
    const hint = this.isText ? TEXT_HINT : "Choose a tile to add a rule.";
    byId("part-facts").textContent = chosen ? this.factsOf(chosen) : hint;
  }

  private factsOf({ tokens, occurrences, findings }: PathNode): string {
    if (!this.rules) return "Correct the rules file to add a rule.";
    const share = ((100 * tokens) / this.parts[0].tokens).toFixed(1);
    const found = findings.map(countedKind).join(", ");
    const places = this.isText ? "" : ` in ${counted(occurrences, "place")}`;
    return `${counted(tokens, "token")} (${share}%)${places}${found && ` · found ${found}`}`;
  }
}
