import { TamisError, type Warn } from "../../value/errors.ts";
import type { Attachment, BytesCodec, ReadContext, Steps, TextOutput } from "../format.ts";
import { LeftOut } from "../left-out.ts";
import { bytesOf } from "../spool.ts";
import { countOtherHeaders, headerLines, oneLine } from "./headers.ts";
import { messagesOf } from "./mailbox.ts";
import { type Mail, type MailPart, parseMail } from "./parse.ts";

interface Section {
  place: string;
  text: string;
}

interface MailContext extends Pick<ReadContext, "readAttachment" | "warn"> {
  leftOut: LeftOut;
}

/** Plain text that is this short may only point to the HTML, as "View this mail in a browser" does. */
const STUB_CHARACTERS = 200;

/** A warning numbers its part, since a file's name may be private. */
function warnAbout(subject: string, warn: Warn): Warn {
  return ({ message }) => warn({ message: `${subject}: ${message}` });
}

async function bodyOf({ text = "", html }: Mail, { readAttachment, warn }: MailContext): Promise<string> {
  const plain = text.trim();
  if (html === undefined || plain.length > STUB_CHARACTERS) return text;
  const page = await readAttachment?.(bytesOf(html), { mediaType: "text/html; charset=utf-8" });
  if (!page?.text || (plain !== "" && page.text.length < plain.length + STUB_CHARACTERS)) return text;
  for (const warning of page.warnings) warn(warning);
  return page.text;
}

/** One attachment that is damaged or has a password doesn't make the mail unreadable. */
async function readPart(part: MailPart, { readAttachment, warn }: MailContext): Promise<Attachment | undefined> {
  try {
    return await readAttachment?.(part.bytes, part);
  } catch (error) {
    if (!(error instanceof TamisError) || error.code === "limit") throw error;
    warn(error);
    return undefined;
  }
}

async function attachmentText(part: MailPart, title: string, context: MailContext): Promise<string> {
  const warn = warnAbout(title, context.warn);
  const attachment = await readPart(part, { ...context, warn });
  const heading = `# ${title}: ${oneLine(part.name ?? part.mediaType)}`;
  if (attachment === undefined) {
    context.leftOut.add(part.mediaType.startsWith("image/") ? "image" : "attachment");
    return `${heading} (left out)`;
  }
  for (const warning of attachment.warnings) warn(warning);
  return `${heading}\n\n${attachment.text}`;
}

async function sectionsOf(message: Uint8Array, context: MailContext): Promise<Section[]> {
  const mail = await parseMail(message);
  context.leftOut.add("technical header", countOtherHeaders(mail.headers));
  const body = await bodyOf(mail, context);
  const sections: Section[] = [
    { place: "headers", text: headerLines(mail.headers).join("\n") },
    { place: "body", text: body },
  ];
  for (const [index, part] of mail.attachments.entries()) {
    const text = await attachmentText(part, `Attachment ${index + 1}`, context);
    sections.push({ place: `attachment ${index + 1}`, text });
  }
  return sections;
}

async function mailboxSections(messages: Uint8Array[], context: MailContext): Promise<Section[]> {
  const sections: Section[] = [];
  for (const [index, message] of messages.entries()) {
    const title = `Message ${index + 1}`;
    const place = title.toLowerCase();
    const warn = warnAbout(title, context.warn);
    const own = await sectionsOf(message, { ...context, warn }).catch((error: unknown) => {
      if (!(error instanceof TamisError) || error.code === "limit") throw error;
      warn(error);
      context.leftOut.add("message");
      return [];
    });
    sections.push({ place, text: `# ${title}` });
    for (const section of own) sections.push({ place: `${place}, ${section.place}`, text: section.text });
  }
  return sections;
}

function* writeSections(sections: Section[], output: TextOutput): Steps {
  let separator = "";
  for (const { place, text } of sections) {
    if (text.trim() === "") continue;
    output.startPlace(place);
    yield output.write(`${separator}${text.trimEnd()}\n`);
    separator = "\n";
  }
}

export const mailCodec: BytesCodec<TextOutput> = {
  async read(file, output, { readAttachment, warn }) {
    const context: MailContext = { readAttachment, warn, leftOut: new LeftOut() };
    const messages = messagesOf(file.read(0, file.size));
    const sections = await (messages.length === 1
      ? sectionsOf(messages[0], context)
      : mailboxSections(messages, context));
    context.leftOut.report(warn);
    return writeSections(sections, output);
  },
};
