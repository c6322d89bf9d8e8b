import type { TokenizerName } from "../../src/tokens/count.ts";
import { byId, counted, element, grouped, notice, onClick, radios } from "../dom.ts";
import type { Failure } from "../failure.ts";
import { type Counts, type LongText, type Output, PREVIEW, type PrepareTask } from "../messages.ts";
import { copyOnClick, download } from "../transfer.ts";
import { Chart, FORMAT_NAMES } from "./chart.ts";

const EXTENSIONS: Partial<Record<Output["format"], string>> = { "json-compact": "json", llm: "txt" };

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

export const cutNotices = ({ isCut }: LongText): HTMLElement[] =>
  isCut ? [notice("plain", { message: `The first ${grouped(PREVIEW)} characters are shown. Copy takes all.` })] : [];

export class OutputPanel {
  private readonly chart = new Chart();
  private readonly budget = byId<HTMLInputElement>("budget");
  private readonly tokenizer = byId<HTMLSelectElement>("tokenizer");
  private readonly text = byId("output");
  private readonly notices = byId("output-notices");
  private output: Output | undefined;
  private exposed = 0;

  /** @param onTaken Hears that the output was copied or downloaded. */
  constructor(onChange: (how: "typed" | "chosen") => void, onTaken: () => void) {
    byId("formats").addEventListener("change", () => onChange("chosen"));
    this.tokenizer.addEventListener("change", () => onChange("chosen"));
    this.budget.addEventListener("input", () => onChange("typed"));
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
      download(name, blob, blob.size === 0 && format === "jsonl" ? "" : "\n");
    });
  }

  get settings(): Pick<PrepareTask, "to" | "budget" | "tokenizer"> {
    const digits = this.budget.value.trim().replace(/[ ,_](?=\d{3})/g, "");
    const budget = digits === "" ? undefined : /^\d{1,15}$/.test(digits) ? Number(digits) : 0;
    return { to: this.chart.format, budget, tokenizer: this.tokenizer.value as TokenizerName };
  }

  /** Why the settings can't be used, if they can't. */
  get obstacle(): string | undefined {
    return this.settings.budget === 0 ? "The budget must be a whole number of tokens, 1 or more." : undefined;
  }

  /** An output that is out of date may hide less than the settings say, so it can't be taken. */
  markStale(isStale = true): void {
    for (const id of ["copy-output", "download-output"]) byId<HTMLButtonElement>(id).disabled = isStale;
    this.budget.ariaInvalid = String(this.obstacle !== undefined);
  }

  /** @param exposed The number of sensitive values that nothing is set to hide. */
  show(output: Output | undefined, exposed = 0): void {
    this.output = output;
    this.exposed = exposed;
    this.markStale(!output);
    this.showCounts({});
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
    const [after, before] = [this.output?.tokens ?? 0, counts.input ?? 0];
    const percent = Math.floor((100 * Math.abs(before - after)) / before);
    const saving = byId("saving");
    saving.classList.toggle("good", after < before);
    saving.textContent = before > 0 ? `${percent}% ${after <= before ? "fewer" : "more"} than the input` : "";
  }

  private get showsPatch(): boolean {
    return radios("view").value === "patch";
  }

  private get shown(): LongText | undefined {
    return this.showsPatch ? this.output?.patch : this.output?.text;
  }

  private draw(): void {
    const { output, shown } = this;
    this.text.replaceChildren(...marked(shown?.preview ?? "", output?.pseudonyms ?? []));
    this.text.classList.toggle("wrapped", !this.showsPatch && /^json-|^jsonl|^llm/.test(output?.format ?? ""));
    this.notices.replaceChildren(...(output && shown ? [...this.remarksOn(output), ...cutNotices(shown)] : []));
  }

  private remarksOn({ findings, cuts, format }: Output): HTMLElement[] {
    if (this.showsPatch) {
      return [notice("plain", { message: "RFC 6902. Its paths may name private keys, so don't send it to a model." })];
    }
    const hidden = Object.entries(findings).map(([kind, count]) => `${grouped(count)} ${kind}`);
    const facts = [
      this.chart.format === "auto" ? `Auto chose ${FORMAT_NAMES[format]}.` : "",
      hidden.length > 0 ? `Hidden: ${hidden.join(", ")}.` : "",
      cuts > 0 ? `Cut to the budget in ${counted(cuts, "place")}.` : "",
    ].filter(Boolean);
    const exposed = `Protection is off, and the output may show ${counted(this.exposed, "sensitive value")}.`;
    return [
      ...(this.exposed > 0 ? [notice("warning", { message: exposed })] : []),
      ...(facts.length > 0 ? [notice("good", { message: facts.join(" ") })] : []),
    ];
  }
}
