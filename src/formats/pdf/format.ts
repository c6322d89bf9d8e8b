import type { Format } from "../format.ts";

export const pdfFormat = {
  name: "pdf",
  title: "PDF",
  extensions: ["pdf"],
  mediaTypes: ["application/pdf", "application/x-pdf"],
  takes: "bytes",
  gives: "text",
  readsWhole: true,
  load: async () => (await import("./codec.ts")).pdfCodec,
} as const satisfies Format;
