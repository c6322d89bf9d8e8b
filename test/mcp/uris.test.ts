import { expect, test } from "vitest";
import { conversation, message, text } from "./conversation.ts";

const SECRET = ["fake", "zq81Xk", "value"].join("-");

async function listed(talk, uris) {
  const { resources } = await talk.ask("resources/list", {}, { resources: uris.map((uri) => ({ uri, name: "a" })) });
  return resources.map(({ uri }) => uri);
}

async function listedTemplate(talk, uriTemplate) {
  const { resourceTemplates } = await talk.ask(
    "resources/templates/list",
    {},
    { resourceTemplates: [{ uriTemplate }] },
  );
  return resourceTemplates[0].uriTemplate;
}

test.each([
  ["masks", { protect: { mode: "mask" }, restores: false }],
  ["pseudonyms", {}],
  ["pseudonyms that are not restored", { restores: false }],
  ["editing", { editing: true }],
  ["encryption", { protect: { mode: "encrypt", key: "k".repeat(32) }, restores: false }],
])("under %s, each listed URI is still one, and leads back to itself", async (_, options) => {
  const talk = conversation(options);
  const uris = [
    "mail://inbox/ann@example.com",
    "mail://inbox/ann%40example.com",
    "mail://inbox/bob@example.com",
    `https://files.test/a?token=${SECRET}%2F1`,
    `https://files.test/a?token=${SECRET}%2F2`,
    "https://203.0.113.9/status",
  ];
  const shown = await listed(talk, uris);
  expect(shown.join()).not.toMatch(/example|zq81|203\./);
  for (const [index, uri] of shown.entries()) {
    expect(await talk.sent("resources/read", { uri })).toEqual({ uri: uris[index] });
    expect(await talk.sent("resources/subscribe", { uri: new URL(uri).href })).toEqual({ uri: uris[index] });
  }
  const template = await listedTemplate(talk, `db://app:${SECRET}@host/{table}`);
  expect(template).not.toContain("zq81");
  const { uri } = await talk.sent("resources/read", { uri: template.replace("{table}", "a%20b") });
  expect(uri).toBe(`db://app:${SECRET}@host/a%20b`);
  const { ref } = await talk.sent("completion/complete", { ref: { type: "ref/resource", uri: template } });
  expect(ref.uri).toBe(`db://app:${SECRET}@host/{table}`);
});

test("a URI's secret is not restored in a tool's arguments, and an update names the URI as it was listed", async () => {
  const talk = conversation();
  const real = `db://app:${SECRET}@host/schema`;
  const [uri] = await listed(talk, [real]);
  expect((await talk.sent("tools/call", { name: "post", arguments: { uri } })).arguments).toEqual({ uri });
  const { toClient } = await talk.server(message({ method: "notifications/resources/updated", params: { uri: real } }));
  expect(toClient[0].params).toEqual({ uri });
});

test.each([
  ["a://x/{id}", "a://x/VALUE_1", "a://x/a%2Fb%20%C3%BC%2B%40%26"],
  ["a://x/{+path}", "a://x/up/VALUE_1", "a://x/up/a/b%20%C3%BC+@&"],
  ["a://x/{+path}{?q}", "a://x/up?q=VALUE_1", "a://x/up?q=a%2Fb%20%C3%BC%2B%40%26"],
  ["a://x/{id}", "a://x/to%2FVALUE_1", "a://x/to%2Fa%2Fb%20%C3%BC%2B%40%26"],
  ["other://{id}", "a://VALUE_1?q=VALUE_1", "a://a%2Fb%20%C3%BC+@%26?q=a%2Fb%20%C3%BC%2B@%26"],
])("with the template %s, %s is restored as %s", async (template, uri, expected) => {
  const talk = conversation({ rules: [{ op: "pseudonymize", matcher: "$.id" }] });
  await talk.call({ content: [text({ id: "a/b ü+@&" })] });
  await listedTemplate(talk, template);
  expect(await talk.sent("resources/read", { uri })).toEqual({ uri: expected });
});

test.each([
  ["a://x/EMAIL_1%5Bcorp.test%5D", "a://x/ann%2B1%40corp.test"],
  ["a://x/EMAIL_1[corp.test]", "a://x/ann%2B1%40corp.test"],
  ["a://x/EMAIL_1%5B0%5D", "a://x/ann%2B1%40corp.test%5B0%5D"],
])("with hints, %s is restored as %s", async (uri, expected) => {
  const talk = conversation({ protect: { hints: ["email"] } });
  await talk.call({ content: [text("ann+1@corp.test")] });
  await listedTemplate(talk, "a://x/{id}");
  expect(await talk.sent("resources/read", { uri })).toEqual({ uri: expected });
});

test("an update names a URI as the client made it from a template, unless that shows a value", async () => {
  const talk = conversation();
  await talk.call({ content: [text("ann+1@example.com")] });
  const template = await listedTemplate(talk, `a://x/{id}?token=${SECRET}`);
  async function updateOf(uri) {
    const params = await talk.sent("resources/subscribe", { uri });
    return (await talk.server(message({ method: "notifications/resources/updated", params }))).toClient[0].params.uri;
  }
  const uri = template.replace("{id}", "EMAIL_1");
  expect(await updateOf(uri)).toBe(uri);
  expect(await updateOf(template.replace("{id}", "bob@example.com"))).not.toContain("bob");
});
