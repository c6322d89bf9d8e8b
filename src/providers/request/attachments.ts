/**
 * A PDF or an Office file can't be protected where it stands, so its text takes its place, and is then protected like any
 * other. The file comes again with every later request, and so what it gave is remembered.
 */

import type { Conversation } from "../../conversation/conversation.ts";
import type { AttachmentReader } from "../../formats/format.ts";
import { TamisError } from "../../value/errors.ts";
import type { FileReading, Memory } from "../memory.ts";
import type { AttachedFile, Attachment } from "../shape.ts";
import { bytesOfBase64, isPdf, isPlainText } from "./file-bytes.ts";
import type { Call } from "./fresh-places.ts";

const NO_READER = { cause: "Send its text." };

async function readFile({ base64, mediaType, name }: AttachedFile, read: AttachmentReader): Promise<FileReading> {
  const bytes = bytesOfBase64(base64);
  if (!bytes) return { cause: "It is not valid base64." };
  try {
    const document = await read(bytes, isPdf(bytes) ? { mediaType: "application/pdf" } : { mediaType, name });
    if (!document || !isPlainText(document.text)) return NO_READER;
    return { text: document.text, gaps: document.warnings.map(({ message }) => message) };
  } catch (error) {
    if (error instanceof TamisError) return { cause: error.message };
    throw error;
  }
}

/** Tells the model what it has in the file's place, and what that lacks. */
function headingOf(name: string, gaps: string[]): string {
  return `[${[`The text of ${name === "" ? "an attached file" : `the attached file ${name}`}.`, ...gaps].join(" ")}]`;
}

export class Attachments {
  constructor(
    private readonly conversation: Conversation,
    private readonly memory: Memory,
  ) {}

  /** Puts a text in each file's place. @throws If a user's own file can't be read. */
  async replace(attachments: Attachment[], { signal, activity }: Call): Promise<void> {
    const { readings, digests } = this.memory;
    const read = (await import("../../pipeline/attachment.ts")).attachmentReader();
    for (const attachment of attachments) {
      signal?.throwIfAborted();
      const { file } = attachment;
      const digest = digests.of([file.mediaType, file.name, file.base64].join("\n"));
      const known = readings.get(digest);
      const reading = known ?? (await readFile(file, read));
      if (!known) readings.set(digest, reading);
      if ("text" in reading) this.putText(attachment, reading, digest);
      else this.conversation.counted(activity, () => this.withhold(attachment, reading.cause));
    }
  }

  private putText(
    { file, putText }: Attachment,
    { text, gaps }: { text: string; gaps: string[] },
    digest: string,
  ): void {
    putText(`${headingOf(file.name, gaps)}\n\n${text}`);
    if (!this.isNew(digest)) return;
    this.conversation.totals.attachments++;
    if (gaps.length > 0) this.warn(`tamis sent an attachment's text in its place. ${gaps.join(" ")}`);
  }

  /** Refusing a tool's attachment would end the conversation, since it stays in the history. */
  private withhold({ what, callId, putNote }: Attachment, cause: string): void {
    if (callId === undefined) throw new TamisError("input", `It holds ${what}. ${cause}`);
    const advice = cause === NO_READER.cause ? "To read it, get its text with a tool." : cause;
    const note = `tamis withheld a tool's attachment that it can't protect: ${what}. ${advice}`;
    putNote(`[${note}]`);
    if (!this.isNew(this.memory.digests.of(`${callId} ${note}`))) return;
    this.conversation.totals.results.withheld++;
    this.warn(note);
  }

  private isNew(digest: string): boolean {
    const isNew = !this.memory.counted.has(digest);
    this.memory.counted.set(digest, true);
    return isNew;
  }

  private warn(message: string): void {
    this.conversation.options.warn(this.conversation.redactor.scrub(message));
  }
}
