import PostalMime, { type Email, type PostalMimeError } from "postal-mime";
import { TamisError } from "../../value/errors.ts";
import type { AttachmentLabel } from "../format.ts";
import { bytesOf } from "../spool.ts";
import { withRepairedHeaders } from "./header-repair.ts";
import { areMailHeaders } from "./headers.ts";

export interface MailPart extends AttachmentLabel {
  bytes: Uint8Array;
  mediaType: string;
}

export interface Mail extends Pick<Email, "headers" | "text" | "html"> {
  attachments: MailPart[];
}

/** postal-mime's tree of parts. Its public result leaves out the character set of an attachment. */
interface PartTree {
  content?: unknown;
  contentType?: { parsed?: { params?: { charset?: string } } };
  childNodes?: PartTree[];
}

const LIMIT_MESSAGES: Partial<Record<PostalMimeError["code"], string>> = {
  EMAXNESTINGDEPTH: "The mail's parts are nested deeper than the limit of 256 levels.",
  EMAXHEADERSIZE: "The mail's headers are over the limit of 2 MB.",
  EMAXPARTCOUNT: "The mail has more than the limit of 10,000 parts.",
};

const SEALED_TYPE = /^\s*(?:multipart\/encrypted|application\/(?:x-)?pkcs7-mime)/i;

function charsetsOf(part: PartTree | undefined, charsets = new Map<unknown, string>()): Map<unknown, string> {
  const charset = part?.contentType?.parsed?.params?.charset;
  if (charset) charsets.set(part?.content, charset);
  for (const child of part?.childNodes ?? []) charsetsOf(child, charsets);
  return charsets;
}

function checkIsMail(bytes: Uint8Array, { headers }: Email): void {
  if (bytes.length === 0) throw new TamisError("input", "The input is empty.");
  if (bytes[0] === 0xd0 && bytes[1] === 0xcf) {
    throw new TamisError("input", "The file is an Outlook message (.msg). Open it, and save it as .eml.");
  }
  if (!areMailHeaders(headers)) {
    const advice = "For plain text, give --from text.";
    throw new TamisError("input", `The input is no mail: it doesn't start with headers such as From. ${advice}`);
  }
  if (headers.some(({ key, value }) => key === "content-type" && SEALED_TYPE.test(value))) {
    const advice = "Open it in your mail program, and save a decrypted copy.";
    throw new TamisError("input", `The mail is encrypted or sealed with S/MIME or PGP. ${advice}`);
  }
}

/** Decodes one message. A message within it is one of its attachments. */
export async function parseMail(bytes: Uint8Array): Promise<Mail> {
  const parser = new PostalMime({ forceRfc822Attachments: true });
  const email = await parser.parse(withRepairedHeaders(bytes)).catch((cause: PostalMimeError) => {
    const limit = LIMIT_MESSAGES[cause.code];
    if (limit !== undefined) throw new TamisError("limit", limit);
    throw new TamisError("input", "The mail is damaged. Save it again from your mail program.");
  });
  checkIsMail(bytes, email);
  const charsets = charsetsOf((parser as { root?: PartTree }).root);
  const attachments = email.attachments.map(({ content, mimeType, filename }): MailPart => {
    const charset = charsets.get(content);
    // Many programs call all text ASCII or UTF-8, so with those it is safer to judge by the bytes.
    const isTelling = charset !== undefined && !/^(?:us-)?ascii$|^utf-?8$/i.test(charset);
    return {
      bytes: content instanceof ArrayBuffer ? new Uint8Array(content) : bytesOf(content),
      mediaType: isTelling ? `${mimeType}; charset=${charset}` : mimeType,
      name: filename ?? undefined,
    };
  });
  return { headers: email.headers, text: email.text, html: email.html, attachments };
}
