// The two ways in which data leaves the page, both at a click.
import { byId, element, onClick } from "./dom.ts";

const FEEDBACK_MS = 1500;
const DOWNLOAD_MS = 60_000;

export function download(name: string, ...content: BlobPart[]): void {
  const link = element("a", "");
  // With a type of text, a browser may add ".txt" to the name.
  link.href = URL.createObjectURL(new Blob(content, { type: "application/octet-stream" }));
  link.download = name;
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), DOWNLOAD_MS);
}

async function copy(content: BlobPart): Promise<void> {
  const type = "text/plain";
  await navigator.clipboard.write([new ClipboardItem({ [type]: new Blob([content], { type }) })]);
}

/** Makes a button copy, and say whether it could. */
export function copyOnClick(id: string, content: () => BlobPart): void {
  const control = byId(id);
  const label = control.textContent;
  onClick(id, async () => {
    control.textContent = await copy(content()).then(
      () => "Copied",
      () => "Not allowed",
    );
    setTimeout(() => control.replaceChildren(label), FEEDBACK_MS);
  });
}
