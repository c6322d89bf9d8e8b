import { getDocumentProxy } from "unpdf";
import { TamisError } from "../../value/errors.ts";
import type { Annotation } from "./annotations.ts";
import type { DrawnText } from "./phrases.ts";

type Pdf = Awaited<ReturnType<typeof getDocumentProxy>>;

export interface Page {
  drawn: DrawnText[];
  annotations: Annotation[];
  /** Some of it could not be read. */
  isDamaged: boolean;
}

export const damaged = (cause: string): TamisError =>
  new TamisError("input", `The PDF is damaged: ${cause}. Get a new copy, or open it and print it to a new PDF.`);

async function pageOf(pdf: Pdf, number: number): Promise<Omit<Page, "isDamaged">> {
  const page = await pdf.getPage(number);
  const { items } = await page.getTextContent();
  const annotations: Annotation[] = await page.getAnnotations();
  page.cleanup();
  return { drawn: items.filter((item) => "str" in item), annotations };
}

/** A PDF in PDF.js, which runs none of its scripts here, and is given no way to fetch a font or anything else. */
export class PdfDocument {
  /** A font needs one of Adobe's tables of Chinese, Japanese or Korean codes, so its text is missing. */
  lacksCharacterMap = false;
  private strict!: Pdf;
  /** Only the strict reading tells of damage, and only this one gives the text around it. */
  private lenient: Promise<Pdf> | undefined;

  private constructor(private readonly bytes: Uint8Array) {}

  static async open(bytes: Uint8Array): Promise<PdfDocument> {
    const document = new PdfDocument(bytes);
    document.strict = await document.load(true).catch((error: Error) => {
      if (error.name !== "PasswordException") throw damaged("its structure can't be read");
      throw new TamisError("input", "The PDF is encrypted with a password. Open it, and save a copy with no password.");
    });
    return document;
  }

  get pageCount(): number {
    return this.strict.numPages;
  }

  async page(number: number): Promise<Page> {
    const page = await pageOf(this.strict, number).catch(() => undefined);
    if (page) return { ...page, isDamaged: false };
    this.lenient ??= this.load(false);
    const rest = await this.lenient.then((pdf) => pageOf(pdf, number)).catch(() => undefined);
    return { drawn: [], annotations: [], ...rest, isDamaged: true };
  }

  async embeddedFiles(): Promise<number> {
    return (await this.strict.getAttachments().catch(() => null))?.size ?? 0;
  }

  /** Whether it is a form whose content is XML, behind a page that asks for another viewer. */
  async isXfaForm(): Promise<boolean> {
    const metadata = await this.strict.getMetadata().catch(() => undefined);
    const info: { IsXFAPresent?: boolean; IsAcroFormPresent?: boolean } = metadata?.info ?? {};
    return info.IsXFAPresent === true && !info.IsAcroFormPresent;
  }

  async close(): Promise<void> {
    await this.strict.loadingTask.destroy();
    await this.lenient?.then((pdf) => pdf.loadingTask.destroy()).catch(() => {});
  }

  private load(stopAtErrors: boolean): Promise<Pdf> {
    const refuse = async ({ kind }: { kind: string }): Promise<never> => {
      this.lacksCharacterMap ||= kind === "cMapUrl";
      throw new Error("Nothing is fetched.");
    };
    // PDF.js takes the bytes away from their owner.
    return getDocumentProxy(new Uint8Array(this.bytes), {
      stopAtErrors,
      verbosity: 0,
      useWorkerFetch: false,
      useWasm: false,
      useSystemFonts: true,
      disableFontFace: true,
      BinaryDataFactory: class {
        fetch = refuse;
      },
    });
  }
}
