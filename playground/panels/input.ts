import { READ_FORMATS, readFormat } from "../../src/formats/table.ts";
import { formatOf } from "../../src/pipeline/extensions.ts";
import type { InputFormat } from "../../src/pipeline/options.ts";
import type { Warning } from "../../src/value/errors.ts";
import { button, byId, notice, onClick, onFilePicked, setDisabled, showText } from "../dom.ts";
import { exampleText } from "../example.ts";
import { type Failure, failureOf } from "../failure.ts";
import { type LongText, MAX_EDITABLE_BYTES, PREVIEW_CHARACTERS } from "../messages.ts";
import { contentOf, textOf, withLineFeeds } from "../source.ts";
import type { VaultText } from "../vault.ts";
import { counted, formatsNamedIn } from "../wording.ts";
import type { Input, WorkHistory } from "../work.ts";

const MAX_WARNINGS = 3;
const TOO_LONG = "Too long to edit here. Its start is shown, and all of it is used.";
const READING = "This is what tamis has read from the file. It can't be edited here.";

let lastId = 0;

/** An Office file or a PDF has no text to show, and its reader tells of any fault in it. */
async function inputOf(blob: Blob, fileName: string | undefined): Promise<Input> {
  const isLong = blob.size > MAX_EDITABLE_BYTES;
  const text = await textOf(blob, isLong ? PREVIEW_CHARACTERS : blob.size).catch(() => undefined);
  const id = ++lastId;
  const isEditable = text !== undefined && !isLong;
  return { documentId: id, id, blob, text: withLineFeeds(text ?? ""), isEditable, fileName };
}

function sizeText(bytes: number): string {
  if (bytes < 1000) return counted(bytes, "byte");
  return bytes < 1e6 ? `${(bytes / 1e3).toFixed(1)} KB` : `${(bytes / 1e6).toFixed(1)} MB`;
}

export class InputPanel {
  private readonly editor = byId<HTMLTextAreaElement>("input");
  private readonly format = byId<HTMLSelectElement>("from");
  private readonly notices = byId("input-notices");
  private shown: Input | undefined;
  /** The format that the document was last read as. */
  private from: InputFormat | undefined;
  /** The document that is being typed from its first character, whose format may yet change. */
  private typedDocumentId: number | undefined;
  private replacesAll = false;
  private openings = 0;

  /** @param vaultSoFar Gives the vault with the pseudonyms of the output that is shown. */
  constructor(
    private readonly history: WorkHistory,
    private readonly vaultSoFar: () => VaultText,
  ) {
    const { editor } = this;
    const undecided = Object.assign(new Option("Detect", ""), { hidden: true });
    this.format.append(undecided, ...READ_FORMATS.map(({ name, title }) => new Option(title, name)));
    this.format.addEventListener("change", () => this.readAs(this.format.value as InputFormat));
    onFilePicked("open", "file", (file) => this.openFile(file));
    onClick("clear", () => this.replace("Clear the input", undefined));
    for (const id of ["example", "start"]) onClick(id, () => this.open("Open the example", new Blob([exampleText()])));
    editor.addEventListener("beforeinput", () => {
      this.replacesAll = editor.selectionEnd - editor.selectionStart === editor.value.length;
    });
    editor.addEventListener("input", () => this.takeEdit());
    editor.addEventListener("paste", (event) => this.paste(event));
    this.takeDrops();
    this.describe(undefined);
  }

  showWork(): void {
    const { input } = this.history.state;
    if (input === this.shown) return;
    const isOtherDocument = input?.documentId !== this.shown?.documentId;
    this.shown = input;
    if (isOtherDocument) this.from = undefined;
    this.describe(undefined);
    if (isOtherDocument) this.editor.scrollTo(0, 0);
  }

  showFormat(from: InputFormat, reading: LongText | undefined): void {
    this.from = from;
    this.describe(reading);
  }

  showWarnings(warnings: Warning[]): void {
    const more = warnings.length > MAX_WARNINGS ? [{ message: "There are more warnings." }] : [];
    const shown = [...warnings.slice(0, MAX_WARNINGS), ...more];
    this.notices.replaceChildren(...shown.map((warning) => notice("warning", warning)));
  }

  showFailure(failure: Failure): void {
    const formats = new Set(formatsNamedIn(failure.message));
    if (this.shown?.text && this.from !== "text") formats.add("text");
    const offer = (from: InputFormat): HTMLElement =>
      button("", `Read as ${readFormat(from).title}`, () => this.readAs(from));
    this.notices.replaceChildren(notice("error", failure, ...[...formats].map(offer)));
  }

  private describe(reading: LongText | undefined): void {
    const { shown: input, editor } = this;
    showText(editor, reading ? withLineFeeds(reading.preview) : (input?.text ?? ""));
    editor.readOnly = reading !== undefined || input?.isEditable === false;
    const isCut = reading ? reading.isCut : editor.readOnly && editor.value !== "";
    byId("input-note").textContent = isCut ? TOO_LONG : reading ? READING : "";
    this.format.value = input?.from ?? this.from ?? "";
    this.format.disabled = !input;
    byId("detected").hidden = !this.from || input?.from !== undefined || this.from === formatOf(input?.fileName);
    byId("input-name").textContent = input ? [input.fileName ?? [], sizeText(input.blob.size)].flat().join(" · ") : "";
    setDisabled("clear", !input);
  }

  private readAs(from: InputFormat): void {
    const input = { ...(this.shown as Input), from };
    this.history.change(`Read as ${readFormat(from).title}`, { input });
  }

  /** A reply to the document before may still come, so its pseudonyms stay. */
  private replace(label: string, input: Input | undefined): void {
    this.openings++;
    this.history.change(label, { input, vault: this.vaultSoFar() });
  }

  private takeEdit(): void {
    const { shown } = this;
    const text = this.editor.value;
    const id = ++lastId;
    const typed: Input = { documentId: id, id, blob: new Blob([text]), text, isEditable: true };
    if (text === "") this.replace("Clear the input", undefined);
    else if (!shown || this.replacesAll) {
      if (text.length === 1) this.typedDocumentId = id;
      this.replace("Replace the input", typed);
    } else {
      // A slip in a table is to give an error, and not plain text, which the rules' paths would pass over.
      const from = shown.from ?? (shown.documentId === this.typedDocumentId ? undefined : this.from);
      this.history.type("Edit the input", { input: { ...typed, documentId: shown.documentId, from } });
    }
  }

  private openFile(file: File): void {
    void this.open(`Open ${file.name}`, file, file.name);
  }

  private async open(label: string, source: Blob, fileName?: string): Promise<void> {
    const opening = ++this.openings;
    try {
      const input = await inputOf(await contentOf(source), fileName);
      if (opening === this.openings) this.replace(label, input);
    } catch (error) {
      const message = `${fileName ?? "The text"} was not opened. ${failureOf(error).message}`;
      if (opening === this.openings) this.notices.replaceChildren(notice("error", { message }));
    }
  }

  /** A file or a long text takes the place of the whole input, and never enters the text area. */
  private paste(event: ClipboardEvent): void {
    const text = event.clipboardData?.getData("text/plain") ?? "";
    const file = event.clipboardData?.files[0];
    const isDocument = file !== undefined && !file.type.startsWith("image/");
    if (!isDocument && text.length <= MAX_EDITABLE_BYTES && !this.editor.readOnly) return;
    event.preventDefault();
    if (isDocument) this.openFile(file);
    else if (text !== "") void this.open("Replace the input", new Blob([text]));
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
