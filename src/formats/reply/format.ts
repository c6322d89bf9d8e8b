import type { Format } from "../format.ts";

export const replyFormat = {
  name: "reply",
  title: "A model's reply",
  extensions: [],
  takes: "text",
  gives: "data",
  readsWhole: true,
  load: async () => (await import("./codec.ts")).replyCodec,
} as const satisfies Format;
