import { TamisError, type Warn } from "../value/errors.ts";

/** One well-formed multi-byte UTF-8 sequence (Unicode §3.9), in a string of bytes. */
const SEQUENCE =
  "[\\xc2-\\xdf][\\x80-\\xbf]|(?:\\xe0[\\xa0-\\xbf]|[\\xe1-\\xec\\xee\\xef][\\x80-\\xbf]|\\xed[\\x80-\\x9f])[\\x80-\\xbf]|" +
  "(?:\\xf0[\\x90-\\xbf]|[\\xf1-\\xf3][\\x80-\\xbf]|\\xf4[\\x80-\\x8f])[\\x80-\\xbf]{2}";
const HIGH_BYTES = new RegExp(`${SEQUENCE}|[\\x80-\\xff]`, "g");

/** Windows-1252 text is now and then valid UTF-8, as in `groß“` or `café »`, but hardly with these first bytes. */
const UNLIKELY_BY_CHANCE = /^[\xc2-\xc5\xe2\xf0]/;

export const GUESSED =
  "Bytes that aren't UTF-8 were read as Windows-1252. If that is wrong, name the encoding with --encoding.";

const ZIP = "an Office file or a zip archive. Read it with --from xlsx, --from docx or --from pptx, or unpack it";
const OLD_OFFICE =
  "an Office 97-2003 file, an Outlook message, or an Office file with a password. " +
  "Open it, and save it as .xlsx, .docx, .pptx or .eml, with no password";
const NOT_TEXT: [signature: string, what: string][] = [
  ["PK\x03\x04", ZIP],
  ["\xd0\xcf\x11\xe0", OLD_OFFICE],
  ["%PDF", "a PDF document. Read it with --from pdf"],
  ["\x89PNG", "an image"],
  ["\xff\xd8\xff", "an image"],
  ["\x28\xb5\x2f\xfd", "compressed with Zstandard. Unpack it first: only gzip is read as it is"],
  ["\xfd7zX", "compressed with xz. Unpack it first: only gzip is read as it is"],
  ["BZh9", "compressed with bzip2. Unpack it first: only gzip is read as it is"],
  ["\x1f\x8b", "compressed with gzip. Unpack it first"],
  ["\xff\xfe\0\0", "UTF-32 text. Save it as UTF-8"],
  ["\0\0\xfe\xff", "UTF-32 text. Save it as UTF-8"],
];

/** How far into a document its declaration of an encoding is sought. */
const DECLARATION_BYTES = 1024;

const utf8 = new TextDecoder("utf-8", { fatal: true, ignoreBOM: true });

function byteString(bytes: Uint8Array): string {
  let text = "";
  for (let at = 0; at < bytes.length; at += 8192)
    text += Reflect.apply(String.fromCharCode, null, bytes.subarray(at, at + 8192));
  return text;
}

/** How many bytes at the end start a UTF-8 sequence that isn't complete. */
function incompleteTail(bytes: Uint8Array): number {
  for (let back = 1; back <= Math.min(3, bytes.length); back++) {
    const byte = bytes[bytes.length - back];
    if (byte < 0x80) return 0;
    if (byte >= 0xc0) return back < (byte >= 0xf0 ? 4 : byte >= 0xe0 ? 3 : 2) ? back : 0;
  }
  return 0;
}

/** The standard name of an encoding that this runtime can decode. */
export function encodingNamed(name: string): string {
  const label = name
    .replace(/^utf-?16-?([lb]e)?$/i, (_, order = "le") => `utf-16${order}`)
    .replace(/^latin-1$/i, "latin1");
  try {
    return new TextDecoder(label).encoding;
  } catch {
    throw new TamisError(
      "option",
      `${JSON.stringify(name)} is not a known encoding. Try utf-8, utf-16le, windows-1252 or shift_jis.`,
    );
  }
}

/** The encoding that the first bytes prove: by a byte-order mark, or by the zero bytes of ASCII in UTF-16. */
function evidentEncoding(head: string): string | undefined {
  const binary = NOT_TEXT.find(([signature]) => head.startsWith(signature));
  if (binary) throw new TamisError("input", `The input is ${binary[1]}.`);
  if (head.startsWith("\xef\xbb\xbf")) return "utf-8";
  if (head.startsWith("\xff\xfe") || /^[^\0]\0(?:[^\0]|$)/.test(head)) return "utf-16le";
  return head.startsWith("\xfe\xff") || /^\0[^\0]/.test(head) ? "utf-16be" : undefined;
}

/** A declaration that could be read as ASCII is not in UTF-16, whatever it says. */
function usableEncoding(declared: string | undefined): string {
  if (declared === undefined || /^utf-?16/i.test(declared)) return "utf-8";
  try {
    return encodingNamed(declared);
  } catch {
    throw new TamisError("input", "The input declares an encoding that tamis doesn't know. Name one with --encoding.");
  }
}

export interface Decoding {
  /** The user's choice. A byte-order mark overrules it. */
  encoding?: string;
  /** The encoding that the document names in its first bytes. The user's choice overrules it. */
  declaredEncoding?(head: string): string | undefined;
  /** Bytes that aren't UTF-8 are an error, and not a reason to guess. */
  strict?: boolean;
  warn: Warn;
}

/** Turns bytes that come in pieces into text. The result doesn't depend on where the pieces end. */
export class TextStream {
  private held: Uint8Array = new Uint8Array(0);
  private encoding: string | undefined;
  private other: TextDecoder | undefined;
  /** What the first bytes beyond ASCII were. */
  private firstWide: "utf-8" | "stray" | undefined;
  hasGuessed = false;

  constructor(private readonly decoding: Decoding) {}

  /** As far as the bytes so far show. */
  get isUtf8(): boolean {
    return !this.hasGuessed && (this.encoding ?? "utf-8") === "utf-8";
  }

  /** The text of these bytes or, without any, of what was held back. */
  decode(piece?: Uint8Array): string {
    let bytes = piece ?? this.held;
    if (piece && this.held.length > 0) {
      bytes = new Uint8Array(this.held.length + piece.length);
      bytes.set(this.held);
      bytes.set(piece, this.held.length);
    }
    // A line break is enough to tell, so that a short first record isn't kept waiting.
    const isShortLine = bytes.length > 1 && bytes.at(-1) === 10 && bytes[0] < 128;
    const isTooShort = this.decoding.declaredEncoding
      ? bytes.length < DECLARATION_BYTES
      : bytes.length < 4 && !isShortLine;
    if (piece && !this.encoding && isTooShort) {
      this.held = Uint8Array.from(bytes);
      return "";
    }
    this.encoding ??= this.choose(byteString(bytes.subarray(0, DECLARATION_BYTES)));
    const end = bytes.length - (piece && this.encoding === "utf-8" ? incompleteTail(bytes) : 0);
    this.held = Uint8Array.from(bytes.subarray(end));
    return this.text(bytes.subarray(0, end), piece !== undefined);
  }

  private choose(head: string): string {
    const { encoding, declaredEncoding } = this.decoding;
    const evident = evidentEncoding(head.slice(0, 4));
    if (evident !== undefined) return evident;
    return encoding === undefined ? usableEncoding(declaredEncoding?.(head)) : encodingNamed(encoding);
  }

  private text(bytes: Uint8Array, hasMore: boolean): string {
    try {
      if (this.encoding !== "utf-8") {
        this.other ??= new TextDecoder(this.encoding, { fatal: true, ignoreBOM: true });
        return this.other.decode(bytes, { stream: hasMore });
      }
      if (this.firstWide !== "stray") {
        const text = utf8.decode(bytes);
        if (text.length < bytes.length) this.firstWide = "utf-8";
        return text;
      }
      return this.guess(bytes);
    } catch {
      if (this.encoding === "utf-8" && !this.decoding.strict && !this.decoding.encoding) return this.guess(bytes);
      const advice = "It may be cut off or damaged; if it has another encoding, name that with --encoding.";
      throw new TamisError("input", `The input is not valid ${this.encoding?.toUpperCase()}. ${advice}`);
    }
  }

  /** Reads stray bytes as Windows-1252, and keeps what is UTF-8, since files get joined. */
  private guess(bytes: Uint8Array): string {
    if (!this.hasGuessed) this.decoding.warn({ message: GUESSED });
    this.hasGuessed = true;
    const windows = new TextDecoder("windows-1252");
    return byteString(bytes).replace(HIGH_BYTES, (found) => {
      this.firstWide ??= found.length === 1 ? "stray" : "utf-8";
      const isStray = found.length === 1 || (this.firstWide === "stray" && !UNLIKELY_BY_CHANCE.test(found));
      return (isStray ? windows : utf8).decode(Uint8Array.from(found, (char) => char.charCodeAt(0)));
    });
  }
}
