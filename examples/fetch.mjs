// A tool loop through the OpenAI client, with tamis in between. It needs `npm install openai`, but no key or network:
// a few lines at the end play the model. To use a real one, take out `fetch: standInModel` and `apiKey`.
import { readFileSync } from "node:fs";
import OpenAI from "openai";
import { createProtector } from "tamis";
import { createFetch } from "tamis/fetch";

const fetch = createFetch({ protector: createProtector({ mode: "pseudonymize" }), budget: 1000, fetch: standInModel });
const client = new OpenAI({ fetch, apiKey: "none" });

const findOrders = {
  name: "find_orders",
  description: "Lists the orders of the shop, for the customer with this address.",
  inputSchema: { type: "object", properties: { email: { type: "string" } } },
  run({ email }) {
    console.log(`The tool gets:  ${email}`);
    return readFileSync(new URL("orders.json", import.meta.url), "utf8");
  },
};
const tools = [findOrders, fetch.tool];

const messages = [{ role: "user", content: "I am ann@example.com. Where is my order?" }];
while (messages.at(-1).role !== "assistant") {
  const { choices } = await client.chat.completions.create({
    model: "gpt-5-mini",
    messages,
    tools: tools.map(({ name, description, inputSchema }) => ({
      type: "function",
      function: { name, description, parameters: inputSchema },
    })),
  });
  messages.push(choices[0].message);
  for (const { id, function: call } of choices[0].message.tool_calls ?? []) {
    const content = await tools.find(({ name }) => name === call.name).run(JSON.parse(call.arguments));
    messages.push({ role: "tool", tool_call_id: id, content });
  }
}
console.log(`The user reads: ${messages.at(-1).content}`);
console.log(fetch.report());

async function standInModel(_url, { body }) {
  const { role, content } = JSON.parse(body).messages.at(-1);
  console.log(`The model gets: ${JSON.stringify(content)}`);
  const call = { id: "call_1", type: "function", function: { name: "find_orders", arguments: '{"email":"EMAIL_1"}' } };
  const message = role === "user" ? { tool_calls: [call] } : { content: "It is on its way. I have told EMAIL_1." };
  return Response.json({ choices: [{ message: { role: "assistant", ...message } }] });
}
