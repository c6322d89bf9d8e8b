import { expect, it } from "vitest";
import { ANN, CHAT, exchange, user } from "./exchange.ts";

it.each([
  (schema) => ({ guided_json: schema }),
  (schema) => ({ structured_outputs: { json: schema } }),
  (schema) => ({ json_schema: schema }),
])("the schema with which a local server guides its model takes a pseudonym: %#", async (settingOf) => {
  const sent = await exchange().send(CHAT, {
    messages: [user(ANN)],
    ...settingOf({ type: "string", format: "email" }),
  });
  const loose = { type: "string", description: "Unless a placeholder: format email." };
  expect(sent).toEqual({ messages: [user("EMAIL_1")], ...settingOf(loose) });
});
