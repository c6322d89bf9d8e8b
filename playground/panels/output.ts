import { lineEndOf } from "../../src/pipeline/write.ts";
import type { TokenizerName } from "../../src/tokens/tokenizer.ts";
import { byId, counted, cutNotices, element, grouped, notice, onClick, radios } from "../dom.ts";
import type { Failure } from "../failure.ts";
import type { Counts, LongText, Output, PrepareTask } from "../messages.ts";
import { copyOnClick, download } from "../transfer.ts";
import { Chart, FORMAT_NAMES } from "./chart.ts";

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

function savingText(after: number, before: number): string {
  const percent = Math.floor((100 * Math.abs(before - after)) / before);
  return percent === 0
    ? "about as many as the input"
    : `${percent}% ${after < before ? "fewer" : "more"} than the input`;
}

export class OutputPanel {
  private readonly chart = new Chart();
  private readonly budget = byId<HTMLInputElement>("budget");
  private readonly focus = byId<HTMLInputElement>("focus");
  private readonly tokenizer = byId<HTMLSelectElement>("tokenizer");
  private readonly text = byId("output");
  private readonly notices = byId("output-notices");
  private output: Output | undefined;

  /** @param onTaken Hears that the output was copied or downloaded. */
  constructor(onChange: (how: "typed" | "chosen") => void, onTaken: () => void) {
    byId("formats").addEventListener("change", () => onChange("chosen"));
    this.tokenizer.addEventListener("change", () => onChange("chosen"));
    for (const field of [this.budget, this.focus]) field.addEventListener("input", () => onChange("typed"));
    byId("views").addEventListener("change", () => this.draw());
    const take = (): Blob => {
      if (!this.showsPatch) onTaken();
      return (this.shown as LongText).blob;
    };
    this.text.addEventListener("copy", () => this.showsPatch || onTaken());
    copyOnClick("copy-output", take);
    onClick("download-output", () => {
      const { format } = this.output as Output;
      const blob = take();
      const name = this.showsPatch ? "patch.json" : `output.${EXTENSIONS[format] ?? format}`;
      download(name, blob, this.showsPatch ? "\n" : lineEndOf((this.shown as LongText).preview, format));
    });
  }

  get settings(): Pick<PrepareTask, "to" | "budget" | "focus" | "tokenizer"> {
    const digits = this.budget.value.trim().replace(/[ ,_](?=\d{3})/g, "");
    const budget = digits === "" ? undefined : /^\d{1,15}$/.test(digits) ? Number(digits) : 0;
    const focus = (budget !== undefined && this.focus.value.trim()) || undefined;
    return { to: this.chart.format, budget, focus, tokenizer: this.tokenizer.value as TokenizerName };
  }

  /** Why the settings can't be used, if they can't. */
  get obstacle(): string | undefined {
    return this.settings.budget === 0 ? "The budget must be a whole number of tokens, 1 or more." : undefined;
  }

  /** An output that is out of date may hide less than the settings say, so it can't be taken. */
  markStale(isStale = true): void {
    for (const id of ["copy-output", "download-output"]) byId<HTMLButtonElement>(id).disabled = isStale;
    this.focus.disabled = this.settings.budget === undefined;
    this.budget.ariaInvalid = String(this.obstacle !== undefined);
  }

  show(output: Output | undefined): void {
    this.output = output;
    this.markStale(!output);
    if (!output) this.showCounts({});
    byId("total").textContent = output ? counted(output.tokens, "token") : "";
    byId("operations").textContent = output ? grouped(output.operations) : "";
    this.draw();
  }

  showFailure(failure: Failure): void {
    this.show(undefined);
    this.notices.replaceChildren(notice("error", failure));
  }

  showCounts(counts: Counts): void {
    this.chart.show(counts);
    const [after, before] = [this.output?.tokens, counts.input];
    const saving = byId("saving");
    saving.textContent = after !== undefined && before ? savingText(after, before) : "";
    saving.classList.toggle("good", (after ?? 0) < (before ?? 0));
  }

  private get showsPatch(): boolean {
    return radios("view").value === "patch";
  }

  private get shown(): LongText | undefined {
    return this.showsPatch ? this.output?.patch : this.output?.text;
  }

  private draw(): void {
    const { output, shown } = this;
    const preview = shown?.preview ?? "";
    const hidesAny = output !== undefined && Object.keys(output.findings).length > 0;
    this.text.replaceChildren(...(hidesAny ? marked(preview, output.pseudonyms) : [preview]));
    this.text.classList.toggle("wrapped", !this.showsPatch && /^json-|^jsonl|^llm|^text/.test(output?.format ?? ""));
    this.notices.replaceChildren(...(output && shown ? [...this.remarksOn(output), ...cutNotices(shown)] : []));
  }

  private remarksOn({ findings, exposed, cuts, format }: Output): HTMLElement[] {
    if (this.showsPatch) {
      return [notice("plain", { message: "RFC 6902. Its paths may name private keys, so don't send it to a model." })];
    }
    const hidden = Object.entries(findings).map(([kind, count]) => `${grouped(count)} ${kind}`);
    const facts = [
      this.chart.format === "auto" ? `Auto chose ${FORMAT_NAMES[format]}.` : "",
      hidden.length > 0 ? `Hidden: ${hidden.join(", ")}.` : "",
      cuts > 0 ? `Cut to the budget in ${counted(cuts, "place")}; the bars count the whole.` : "",
    ].filter(Boolean);
    const warning = `Protection is off. It would hide ${counted(exposed, "sensitive value")}.`;
    return [
      ...(exposed > 0 ? [notice("warning", { message: warning })] : []),
      ...(facts.length > 0 ? [notice("good", { message: facts.join(" ") })] : []),
    ];
  }
}
