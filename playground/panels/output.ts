import type { TokenizerName } from "../../src/tokens/tokenizer.ts";
import { byId, cutNotices, element, notice, onClick, radios, setDisabled, showText } from "../dom.ts";
import type { Failure } from "../failure.ts";
import type { Counts, LongText, Output, Task } from "../messages.ts";
import { copyOnClick, download } from "../transfer.ts";
import { counted, countedKind, grouped, titleOf } from "../wording.ts";
import type { WorkHistory } from "../work.ts";
import { Chart } from "./chart.ts";

const EXTENSIONS: Partial<Record<Output["format"], string>> = { "json-compact": "json", llm: "txt", text: "txt" };

/** The text in pieces, with what stands for a hidden value marked. */
function marked(text: string, pseudonyms: string[]): (Node | string)[] {
  const issued = new Set(pseudonyms);
  const pieces: (Node | string)[] = [];
  let end = 0;
  for (const { 0: word, index } of text.matchAll(/ENCRYPTED\|[\da-f|]+|\*\*\*|\w+/g)) {
    if (!issued.has(word) && /^\w+$/.test(word)) continue;
    pieces.push(text.slice(end, index), element("mark", "", word));
    end = index + word.length;
  }
  return [...pieces, text.slice(end)];
}

function warningsOn({ exposed, doubtfulRules, warnings }: Output): Failure[] {
  const exposure = `Protection is off. It would hide ${counted(exposed, "sensitive value")}.`;
  const doubts = doubtfulRules.map(({ op, matcher, matchCount }) => ({
    message: `The ${op} rule for ${matcher} ${matchCount === 0 ? "matches nothing" : "has a warning"}. See Rules.`,
  }));
  return [...(exposed > 0 ? [{ message: exposure }] : []), ...doubts, ...warnings];
}

export class OutputPanel {
  /** The output that is shown, while it is up to date. */
  current: Output | undefined;
  private readonly chart = new Chart();
  private readonly budget = byId<HTMLInputElement>("budget");
  private readonly focus = byId<HTMLInputElement>("focus");
  private readonly tokenizer = byId<HTMLSelectElement>("tokenizer");
  private readonly text = byId("output");
  private readonly notices = byId("output-notices");
  private output: Output | undefined;

  /** @param onTaken Hears that the output was copied, downloaded or selected. */
  constructor(
    private readonly history: WorkHistory,
    onTaken: () => void,
  ) {
    const { chart, budget, focus, tokenizer } = this;
    byId("formats").addEventListener("change", () => {
      history.change(`Write ${titleOf(chart.format)}`, { to: chart.format });
    });
    tokenizer.addEventListener("change", () => {
      history.change("Choose a tokenizer", { tokenizer: tokenizer.value as TokenizerName });
    });
    budget.addEventListener("input", () => history.type("Type the budget", { budget: budget.value }));
    focus.addEventListener("input", () => history.type("Type the focus", { focus: focus.value }));
    byId("views").addEventListener("change", () => this.draw());
    // Selected text can leave by the clipboard, a drag or a middle click.
    document.addEventListener("selectionchange", () => {
      const selection = document.getSelection();
      if (selection?.type === "Range" && selection.containsNode(this.text, true)) onTaken();
    });
    const take = (): Blob => {
      onTaken();
      return (this.shown as LongText).blob;
    };
    copyOnClick("copy-output", take);
    onClick("download-output", () => {
      const { format } = this.output as Output;
      download(this.showsPatch ? "patch.json" : `output.${EXTENSIONS[format] ?? format}`, take());
    });
  }

  get settings(): Pick<Task, "to" | "budget" | "focus" | "tokenizer"> {
    const { to, tokenizer, ...typed } = this.history.state;
    const digits = typed.budget.trim().replace(/[ ,_](?=\d{3})/g, "");
    const budget = digits === "" ? undefined : /^\d{1,15}$/.test(digits) ? Number(digits) : 0;
    const focus = (budget !== undefined && typed.focus.trim()) || undefined;
    return { to, budget, focus, tokenizer };
  }

  /** Why the settings can't be used, if they can't. */
  get obstacle(): string | undefined {
    return this.settings.budget === 0 ? "The budget must be a whole number of tokens, 1 or more." : undefined;
  }

  showWork(): void {
    const { to, budget, focus, tokenizer } = this.history.state;
    this.chart.format = to;
    this.tokenizer.value = tokenizer;
    showText(this.budget, budget);
    showText(this.focus, focus);
    this.focus.disabled = this.settings.budget === undefined;
    this.budget.ariaInvalid = String(this.obstacle !== undefined);
  }

  /** An output that is out of date may hide less than the settings say, so it can't be taken. */
  markStale(): void {
    this.offer(undefined);
  }

  show(output: Output | undefined): void {
    this.output = output;
    this.offer(output);
    if (!output) this.showCounts({});
    byId("operations").textContent = output ? grouped(output.operations) : "";
    this.draw();
  }

  showFailure(failure: Failure, ...remedies: HTMLElement[]): void {
    this.notices.replaceChildren(notice("error", failure, ...remedies));
  }

  showCounts(counts: Counts): void {
    this.chart.show(counts);
  }

  private get showsPatch(): boolean {
    return radios("view").value === "patch";
  }

  private get shown(): LongText | undefined {
    return this.showsPatch ? this.output?.patch : this.output?.text;
  }

  private offer(output: Output | undefined): void {
    this.current = output;
    for (const id of ["copy-output", "download-output"]) setDisabled(id, !output);
  }

  private draw(): void {
    const { output, shown } = this;
    const isText = output?.format === "text" && !this.showsPatch;
    const preview = (isText ? shown?.preview : shown?.preview.replace(/\r?\n$/, "")) ?? "";
    const hidesAny = output !== undefined && Object.keys(output.findings).length > 0;
    this.text.replaceChildren(...(hidesAny ? marked(preview, output.pseudonyms) : [preview]));
    this.text.classList.toggle("wrapped", !this.showsPatch && /^json-|^jsonl|^llm|^text/.test(output?.format ?? ""));
    this.notices.replaceChildren(...(output && shown ? [...this.remarksOn(output), ...cutNotices(shown)] : []));
  }

  private remarksOn(output: Output): HTMLElement[] {
    if (this.showsPatch) {
      return [notice("plain", { message: "RFC 6902. Its paths may name private keys, so don't send it to a model." })];
    }
    const { findings, cuts, format } = output;
    const hidden = Object.entries(findings).map(countedKind);
    const facts = [
      this.history.state.to === "auto" ? `Auto chose ${titleOf(format)}.` : "",
      hidden.length > 0 ? `Hidden: ${hidden.join(", ")}.` : "",
      cuts > 0 ? `Cut to the budget in ${counted(cuts, "place")}; the bars count the whole.` : "",
    ].filter(Boolean);
    return [
      ...warningsOn(output).map((warning) => notice("warning", warning)),
      ...(facts.length > 0 ? [notice("plain", { message: facts.join(" ") })] : []),
    ];
  }
}
