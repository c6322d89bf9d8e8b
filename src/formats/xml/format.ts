import type { Format } from "../format.ts";

export const xmlFormat = {
  name: "xml",
  title: "XML",
  extensions: ["xml"],
  mediaTypes: ["application/xml", "text/xml"],
  takes: "text",
  gives: "data",
  load: async () => (await import("./codec.ts")).xmlCodec,
} as const satisfies Format;
