import type { Format } from "../format.ts";

export const pptxFormat = {
  name: "pptx",
  title: "PowerPoint",
  extensions: ["pptx", "pptm", "ppsx", "potx"],
  mediaTypes: ["application/vnd.openxmlformats-officedocument.presentationml.presentation"],
  takes: "bytes",
  gives: "text",
  load: async () => (await import("./codec.ts")).pptxCodec,
} as const satisfies Format;
