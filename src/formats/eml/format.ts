import type { Format } from "../format.ts";

export const mailFormat = {
  name: "eml",
  title: "Mail",
  extensions: ["eml", "mbox"],
  mediaTypes: ["message/rfc822", "message/global", "application/mbox"],
  takes: "bytes",
  gives: "text",
  readsWhole: true,
  load: async () => (await import("./codec.ts")).mailCodec,
} as const satisfies Format;
