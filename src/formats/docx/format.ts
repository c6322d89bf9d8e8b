import type { Format } from "../format.ts";

export const docxFormat = {
  name: "docx",
  title: "Word",
  extensions: ["docx", "docm", "dotx"],
  mediaTypes: ["application/vnd.openxmlformats-officedocument.wordprocessingml.document"],
  takes: "bytes",
  gives: "text",
  load: async () => (await import("./codec.ts")).docxCodec,
} as const satisfies Format;
