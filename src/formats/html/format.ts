import type { Format } from "../format.ts";

export const htmlFormat = {
  name: "html",
  title: "HTML",
  extensions: ["html", "htm", "xhtml"],
  mediaTypes: ["text/html", "application/xhtml+xml"],
  takes: "text",
  gives: "text",
  readsWhole: true,
  load: async () => (await import("./codec.ts")).htmlCodec,
} as const satisfies Format;
