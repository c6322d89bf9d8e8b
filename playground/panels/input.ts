import { READ_FORMATS, readFormat } from "../../src/formats/table.ts";
import { formatOf } from "../../src/pipeline/extensions.ts";
import type { InputFormat } from "../../src/pipeline/options.ts";
import type { Warning } from "../../src/value/errors.ts";
import { button, byId, counted, notice, onClick } from "../dom.ts";
import { exampleText } from "../example.ts";
import { type Failure, failureOf } from "../failure.ts";
import { PREVIEW_CHARACTERS } from "../messages.ts";
import { contentOf, textOf } from "../source.ts";

export interface Input {
  id: number;
  blob: Blob;
  /** The name of the file or, for other text, the one to save it under. */
  name: string;
  isFile: boolean;
  from: InputFormat;
}

/** A browser takes seconds to lay out a text area of megabytes. */
const MAX_EDITABLE_BYTES = 100_000;
const MAX_WARNINGS = 3;
const NOT_TEXT = "This file isn't text, so it can't be shown or edited here.";

/** The text to show of an input. An Office file or a PDF has none, and its reader tells of any fault in it. */
function previewOf(blob: Blob): Promise<string | undefined> {
  return textOf(blob, blob.size > MAX_EDITABLE_BYTES ? PREVIEW_CHARACTERS : blob.size).catch(() => undefined);
}

function sizeText(bytes: number): string {
  if (bytes < 1000) return counted(bytes, "byte");
  return bytes < 1e6 ? `${(bytes / 1e3).toFixed(1)} KB` : `${(bytes / 1e6).toFixed(1)} MB`;
}

export class InputPanel {
  private readonly editor = byId<HTMLTextAreaElement>("input");
  private readonly format = byId<HTMLSelectElement>("from");
  private readonly notices = byId("input-notices");
  private blob: Blob | undefined;
  private fileName: string | undefined;
  private id = 0;
  private openings = 0;

  /** @param onChange Hears whether the user typed, chose a format, or put another document in. */
  constructor(private readonly onChange: (how: "typed" | "chosen" | "replaced") => void) {
    this.format.append(...READ_FORMATS.map(({ name, title }) => new Option(title, name)));
    const picker = byId<HTMLInputElement>("file");
    onClick("open", () => picker.click());
    onClick("clear", () => this.open(new Blob([])));
    for (const id of ["example", "start"]) onClick(id, () => this.open(new Blob([exampleText()]), undefined, "json"));
    picker.addEventListener("change", () => {
      if (picker.files?.[0]) this.openFile(picker.files[0]);
      picker.value = "";
    });
    this.format.addEventListener("change", () => {
      this.describe();
      onChange("chosen");
    });
    this.editor.addEventListener("input", () => {
      this.hold(this.editor.value === "" ? undefined : new Blob([this.editor.value]), undefined);
      onChange("typed");
    });
    this.editor.addEventListener("paste", (event) => this.paste(event));
    this.takeDrops();
  }

  get input(): Input | undefined {
    const { id, blob, fileName } = this;
    const from = this.format.value as InputFormat;
    return (
      blob && {
        id,
        blob,
        from,
        name: fileName ?? `input.${readFormat(from).extensions[0]}`,
        isFile: fileName !== undefined,
      }
    );
  }

  showWarnings(warnings: Warning[]): void {
    const more = warnings.length > MAX_WARNINGS ? [{ message: "There are more warnings." }] : [];
    const shown = [...warnings.slice(0, MAX_WARNINGS), ...more];
    this.notices.replaceChildren(...shown.map((warning) => notice("warning", warning)));
  }

  showFailure(failure: Failure): void {
    const message = notice("error", failure);
    for (const [, format] of failure.message.matchAll(/--from (\w+)/g)) {
      const option = [...this.format.options].find(({ value }) => value === format);
      const choose = (): void => {
        this.format.value = format;
        this.format.dispatchEvent(new Event("change"));
      };
      if (option) message.append(button("", `Read as ${option.text}`, choose));
    }
    this.notices.replaceChildren(message);
  }

  private openFile(file: File): void {
    void this.open(file, file.name, formatOf(file.name) ?? "json");
  }

  private async open(source: Blob, name?: string, format = this.format.value): Promise<void> {
    const opening = ++this.openings;
    try {
      const blob = await contentOf(source);
      const text = await previewOf(blob);
      if (opening !== this.openings) return;
      this.format.value = format;
      this.replace(text, blob.size > 0 || name !== undefined ? blob : undefined, name);
    } catch (error) {
      if (opening !== this.openings) return;
      this.replace("", undefined, undefined);
      this.showFailure(failureOf(error));
    }
  }

  private replace(text: string | undefined, blob: Blob | undefined, name: string | undefined): void {
    this.editor.value = text ?? NOT_TEXT;
    this.editor.scrollTo(0, 0);
    this.editor.readOnly = text === undefined || (blob?.size ?? 0) > MAX_EDITABLE_BYTES;
    this.notices.replaceChildren();
    this.hold(blob, name);
    this.onChange("replaced");
  }

  private hold(blob: Blob | undefined, name: string | undefined): void {
    this.id++;
    this.blob = blob;
    this.fileName = name;
    this.describe();
  }

  private describe(): void {
    const { input } = this;
    byId("input-name").textContent = input ? `${input.name} · ${sizeText(input.blob.size)}` : "";
    byId("input-cut").hidden = !this.editor.readOnly || this.editor.value === NOT_TEXT;
    byId<HTMLButtonElement>("clear").disabled = !input;
  }

  /** A file or a long text takes the place of the whole input, and never enters the text area. */
  private paste(event: ClipboardEvent): void {
    const text = event.clipboardData?.getData("text/plain") ?? "";
    const file = event.clipboardData?.files[0];
    const isDocument = file !== undefined && !file.type.startsWith("image/");
    if (!isDocument && text.length <= MAX_EDITABLE_BYTES && !this.editor.readOnly) return;
    event.preventDefault();
    if (isDocument) this.openFile(file);
    else void this.open(new Blob([text]), undefined, this.editor.value === NOT_TEXT ? "json" : this.format.value);
  }

  private takeDrops(): void {
    const showTarget = (isShown: boolean): boolean => document.body.classList.toggle("dropping", isShown);
    document.addEventListener("dragover", (event) => {
      if (showTarget(event.dataTransfer?.types.includes("Files") ?? false)) event.preventDefault();
    });
    document.addEventListener("dragleave", (event) => event.relatedTarget ?? showTarget(false));
    document.addEventListener("drop", (event) => {
      showTarget(false);
      const file = event.dataTransfer?.files[0];
      if (!file) return;
      event.preventDefault();
      this.openFile(file);
    });
  }
}
