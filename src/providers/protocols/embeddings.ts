import type { Protocol } from "../protocol.ts";
import { byType, kept, media, members, type Shape, text } from "../shape.ts";
import { withSettings } from "../shapes/settings.ts";
import { usualErrors } from "./usual-errors.ts";

const input: Shape = (slot, contents) => {
  if ([slot.value].flat(2).some((item) => typeof item === "number")) {
    const advice = "In LangChain for Python, set check_embedding_ctx_length=False";
    contents.unreadable.push({ what: "tokens in place of text", advice });
  } else byType({ text: members({ text }), image_url: media }, text)(slot, contents);
};

const request = withSettings({ input, ...kept("encoding_format model") });

/** OpenAI's embeddings and moderations, whose replies hold no text. */
export const moderations: Protocol = {
  routes: [{ path: /\/moderations$/ }],
  request,
  textsStandAlone: true,
  errors: usualErrors,
};
export const embeddings: Protocol = { ...moderations, routes: [{ path: /\/embeddings$/ }], makesEmbeddings: true };
