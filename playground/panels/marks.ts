import { KIND_NAMES } from "../../src/protect/kinds/index.ts";
import type { ProtectSection } from "../../src/protect/options.ts";
import { PLAIN_KIND } from "../../src/protect/vault/pseudonyms.ts";
import { button, byId, element, onClick } from "../dom.ts";
import { withHiddenValue, withVisibleValue } from "../listed-values.ts";
import type { Mark } from "../messages.ts";
import { selectedValue } from "../selected-value.ts";
import { clipped, countedKind, nounOf } from "../wording.ts";
import type { Input, WorkHistory } from "../work.ts";

type ChangeProtection = (label: string, change: (section: ProtectSection) => ProtectSection) => void;

const KINDS = [...KIND_NAMES, PLAIN_KIND];
/** A step round the colour wheel that keeps a dozen hues apart. */
const GOLDEN_ANGLE = 137.5;
const MAX_QUOTED_CHARACTERS = 32;
const HINT = "Select a value to hide it, or a marked one to leave it.";

function coloured(node: HTMLElement, kind: string): HTMLElement {
  node.dataset.kind = kind;
  node.style.setProperty("--hue", String(KINDS.indexOf(kind) * GOLDEN_ANGLE + 25));
  return node;
}

/**
 * Marks the hidden values in the input, and lets the user correct them. A text area can't colour its text, so the marks
 * are on a copy of it that lies behind.
 */
export class MarksLayer {
  private readonly editor = byId<HTMLTextAreaElement>("input");
  private readonly layer = byId("marks");
  private readonly kind = byId<HTMLSelectElement>("hide-kind");
  private marks: Mark[] = [];
  private input: Input | undefined;

  constructor(
    private readonly history: WorkHistory,
    changeProtection: ChangeProtection,
  ) {
    const { editor, layer, kind } = this;
    kind.append(...KINDS.map((name) => new Option(name === PLAIN_KIND ? "other value" : nounOf(name), name)));
    kind.value = "name";
    editor.addEventListener("scroll", () => layer.scrollTo(editor.scrollLeft, editor.scrollTop));
    editor.addEventListener("selectionchange", () => this.showChoice());
    onClick("hide-value", () => {
      changeProtection("Hide a value", (section) => withHiddenValue(section, kind.value, this.selection as string));
    });
    byId("leave-value").addEventListener("click", ({ detail: clicks }) => {
      // This button appears in the place of Hide, where the second half of a double click would land.
      if (clicks > 1) return;
      changeProtection("Leave a value", (section) => withVisibleValue(section, (this.chosenMark as Mark).value));
    });
  }

  showWork(): void {
    const { input } = this.history.state;
    if (input !== this.input) this.show([]);
    this.input = input;
  }

  show(marks: Mark[] | undefined): void {
    byId("unmarked").hidden = marks !== undefined;
    const text = this.editor.value;
    this.marks = marks?.filter(({ start }) => start < text.length) ?? [];
    const pieces = this.marks.flatMap(({ start, end, kind }, index) => [
      text.slice(this.marks[index - 1]?.end ?? 0, start),
      coloured(element("mark", "", text.slice(start, end)), kind),
    ]);
    // A text area has a line after its last line break, and other elements don't.
    this.layer.replaceChildren(...pieces, `${text.slice(this.marks.at(-1)?.end ?? 0)}\n`);
    this.layer.scrollTop = this.editor.scrollTop;
    const byKind = Map.groupBy(this.marks, ({ kind }) => kind);
    byId("kinds").replaceChildren(...[...byKind].map(([kind, its]) => this.legendFor(kind, its)));
    this.showChoice();
  }

  /** Scrolls the input to a place in it. */
  reveal(offset: number): void {
    const range = new Range();
    let rest = offset;
    for (const node of this.layer.childNodes) {
      const { length } = node.textContent as string;
      if (rest < length) {
        range.setStart(node.firstChild ?? node, rest);
        range.setEnd(node.firstChild ?? node, rest + 1);
        const top = range.getBoundingClientRect().top - this.layer.getBoundingClientRect().top;
        this.editor.scrollTop = this.layer.scrollTop + top - this.editor.clientHeight / 4;
        return;
      }
      rest -= length;
    }
  }

  /** The mark that holds the caret, or all of the selection. */
  private get chosenMark(): Mark | undefined {
    const { selectionStart, selectionEnd } = this.editor;
    return this.marks.find(({ start, end }) => start <= selectionStart && selectionEnd <= end);
  }

  private get selection(): string | undefined {
    const { value, selectionStart: start, selectionEnd: end } = this.editor;
    return selectedValue(value, { start, end }, byId<HTMLSelectElement>("from").value.startsWith("json"));
  }

  private legendFor(kind: string, marks: Mark[]): HTMLElement {
    const selectNext = (): void => {
      const { start, end } = marks.find((mark) => mark.start > this.editor.selectionStart) ?? marks[0];
      this.editor.setSelectionRange(start, end);
      this.reveal(start);
      this.showChoice();
    };
    const legend = button("", countedKind([kind, marks.length]), selectNext);
    legend.title = "Go to the next one";
    return coloured(legend, kind);
  }

  private showChoice(): void {
    const { chosenMark: mark, selection } = this;
    const quoted = `“${clipped(mark?.value ?? selection ?? "", MAX_QUOTED_CHARACTERS)}”`;
    const cause = mark?.isByRule ? "by a rule" : `(${nounOf(mark?.kind ?? "")})`;
    const text = mark ? `${quoted} is hidden ${cause}.` : selection ? `Hide ${quoted} as` : HINT;
    byId("choice-text").textContent = text;
    byId("choice").hidden = this.editor.value === "";
    byId("leave-value").hidden = !mark || mark.isByRule;
    for (const id of ["hide-kind", "hide-value"]) byId(id).hidden = mark !== undefined || !selection;
    const chosenIndex = mark ? this.marks.indexOf(mark) : -1;
    this.layer.querySelector(".chosen-mark")?.classList.remove("chosen-mark");
    this.layer.children[chosenIndex]?.classList.add("chosen-mark");
  }
}
