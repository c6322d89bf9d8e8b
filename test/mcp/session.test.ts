import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { openVault } from "../../src/node/vault-file.ts";
import { folder } from "../support/cli.ts";
import { conversation, message, text, textsOf } from "./conversation.ts";

const EMAIL = "ann@example.com";
const PRIVATE = { content: [text({ email: EMAIL, pay: 1 })] };
const call = (id, name = "tool", input = {}) =>
  message({ id, method: "tools/call", params: { name, arguments: input } });
const removing = (matcher) => ({ rules: [{ op: "remove", matcher }] });

describe("relaying", () => {
  test("passes untouched messages byte for byte", async () => {
    const { framed } = conversation();
    const exchange = [
      [
        "fromClient",
        "toServer",
        '{ "jsonrpc":"2.0", "id":12345678901234567890, "method":"x/y", "params":{"a":1.50} }\r\n',
      ],
      ["fromServer", "toClient", '{"method":"roots/list","id":"\\u0061","jsonrpc":"2.0"}\n'],
      [
        "fromServer",
        "toClient",
        '{"jsonrpc":"2.0","id":12345678901234567890,"result":{"9":1e2,"1":-0,"__proto__":[]}}\n',
      ],
      ["fromClient", "toServer", "not JSON\n"],
    ];
    for (const [from, to, line] of exchange) expect(String((await framed[from](Buffer.from(line)))[to])).toBe(line);
  });

  test("keeps the digits and the key order of a message that it changes", async () => {
    const { framed } = conversation();
    const line = (email) => `{"jsonrpc":"2.0","method":"x/y","params":{"9":12345678901234567890,"1":"${email}"}}\n`;
    expect((await framed.fromServer(Buffer.from(line(EMAIL)))).toClient).toBe(line("EMAIL_1"));
  });

  test("doesn't pass on the hidden value of a repeated key", async () => {
    const line = `{"jsonrpc":"2.0","method":"x/y","params":{"a":"${EMAIL}","a":1}}\n`;
    expect((await conversation().framed.fromServer(Buffer.from(line))).toClient).not.toContain(EMAIL);
  });

  test('tells 1 from "1", and the ids of the server from those of the client', async () => {
    const { client, server } = conversation({ tools: { a: removing("$.pay"), b: removing("$.email") } });
    await client(call(1, "a"));
    await client(call("1", "b"));
    await server(message({ id: 1, method: "ping" }));
    await client(message({ id: 1, result: {} }));
    const { toClient } = await server(["1", 1].map((id) => message({ id, result: PRIVATE })));
    expect(toClient[0].map(({ result }) => textsOf(result)[0])).toEqual(['{"pay":1}', '{"email":"EMAIL_1"}']);
  });

  test("refuses an id that is still open", async () => {
    const { client } = conversation();
    await client(call(1));
    expect(await client(call(1))).toMatchObject({ toServer: [], toClient: [{ error: { code: -32600 } }] });
  });

  test("withholds the result for a cancelled, unknown or answered id", async () => {
    const { client, server, session } = conversation();
    await client([call(1), call(2)]);
    const cancellation = message({ method: "notifications/cancelled", params: { requestId: 1 } });
    expect((await client(cancellation)).toServer).toEqual([cancellation]);
    await server(message({ id: 2, result: PRIVATE }));
    expect(session.isWaiting).toBe(false);
    for (const id of [1, 2, "2"]) {
      const error = { code: -32603, message: expect.stringContaining("withheld") };
      expect((await server(message({ id, result: PRIVATE }))).toClient).toEqual([message({ id, error })]);
    }
  });

  test("answers a batch with one array, its own responses included", async () => {
    const { client, server } = conversation({ budget: 100 });
    expect(await client([call(1, "tamis_more"), call(2)])).toEqual({ toServer: [[call(2)]], toClient: [] });
    expect((await server([message({ id: 2, result: PRIVATE })])).toClient).toMatchObject([[{ id: 2 }, { id: 1 }]]);
    expect(await client([call(3, "tamis_more")])).toMatchObject({ toServer: [], toClient: [[{ id: 3 }]] });
  });

  test.each([
    '{"jsonrpc": "2.0", "id": 5, "result": {"content": [], "a": NaN}}',
    `{"result":{"a":${"[".repeat(1001)}${"]".repeat(1001)}},"jsonrpc":"2.0","id":5}`,
    '{"id":5,"result":{"content":[]}}',
  ])("ends a call whose response can't be read (%#)", async (line) => {
    const { client, server } = conversation();
    await client(call(5));
    expect((await server(`${line}\n`)).toClient).toMatchObject([{ id: 5, result: { isError: true } }]);
  });

  test("drops a line that is no message, and quotes it only where nothing is to be hidden", async () => {
    for (const protect of [{}, null]) {
      const { server, warnings } = conversation({ protect });
      expect((await server({ level: 30, user: EMAIL })).toClient).toEqual([]);
      expect(warnings.map((warning) => warning.includes(EMAIL))).toEqual([!protect]);
    }
  });
});

describe("tasks", () => {
  const tools = { slow: removing("$.pay") };
  const expected = ['{"email":"EMAIL_1"}'];

  test("tasks/result gets the rules of the tool that started the task", async () => {
    const { call, ask } = conversation({ tools });
    const created = { task: { taskId: "t", status: "working", ttl: null } };
    expect(await call(created, "slow")).toEqual(created);
    expect(textsOf(await ask("tasks/result", { taskId: "t" }, PRIVATE))).toEqual(expected);
    expect(await ask("tasks/result", { taskId: "older" }, PRIVATE)).toMatchObject({ isError: true });
  });

  test("so does a result inside a task's state", async () => {
    const { call, ask, server } = conversation({ tools });
    await call({ resultType: "task", taskId: "t", status: "working" }, "slow");
    const task = { taskId: "t", status: "completed", result: PRIVATE };
    expect(textsOf((await ask("tasks/get", { taskId: "t" }, task)).result)).toEqual(expected);
    const { toClient } = await server(message({ method: "notifications/tasks", params: task }));
    expect(textsOf(toClient[0].params.result)).toEqual(expected);
  });
});

describe("restoring", () => {
  const known = async (options) => {
    const talk = conversation(options);
    await talk.call({ content: [text({ email: EMAIL, card: 4111111111111111, customer: { fullName: "Ann Lee" } })] });
    return talk;
  };

  test.each([
    [
      "tools/call",
      (who) => ({ name: "EMAIL_1", arguments: { to: [`Dear ${who}`], [who]: 1 }, requestState: "EMAIL_1" }),
    ],
    ["tools/call", (who) => ({ name: "t", inputResponses: { q: { action: "accept", content: { to: who } } } })],
    ["prompts/get", (who) => ({ name: "p", arguments: { to: who } })],
    ["resources/read", (who) => ({ uri: `mail://inbox/${who}/1` })],
    ["completion/complete", (who) => ({ argument: { name: "a", value: who }, context: { arguments: { b: who } } })],
    ["subscriptions/listen", (who) => ({ notifications: { resourceSubscriptions: [`mail://${who}`] } })],
  ])("puts real values into %s", async (method, params) => {
    expect(await (await known()).sent(method, params("EMAIL_1"))).toEqual(params(EMAIL));
    expect(await (await known({ restores: false })).sent(method, params("EMAIL_1"))).toEqual(params("EMAIL_1"));
  });

  test("gives a tool a number, and a prompt or a sampling request its text", async () => {
    const { sent, client } = await known();
    expect((await sent("tools/call", { arguments: { n: "CARD_1" } })).arguments.n).toBe(4111111111111111);
    expect((await sent("prompts/get", { arguments: { n: "CARD_1" } })).arguments.n).toBe("4111111111111111");
    const { toServer } = await client(message({ id: 1, result: { role: "assistant", content: text("CARD_1") } }));
    expect(toServer[0].result.content.text).toBe("4111111111111111");
  });

  test("leaves a tool's schema strict where no pseudonym can come back", async () => {
    const tools = [{ name: "send", inputSchema: { properties: { to: { type: "string", format: "email" } } } }];
    expect(await conversation({ restores: false }).ask("tools/list", {}, { tools })).toEqual({ tools });
  });

  test("gives the server a listed URI as it wrote it", async () => {
    const { ask, sent } = conversation();
    const uri = "file:///mail/ann%40example.com/a%20b.txt";
    const [listed] = (await ask("resources/list", {}, { resources: [{ uri, name: "a" }] })).resources;
    expect(listed.uri).toBe("file:///mail/EMAIL_1/a%20b.txt");
    expect(await sent("resources/read", { uri: listed.uri })).toEqual({ uri });
  });

  test("hides a restored value that the server repeats where no detector knows it", async () => {
    const { ask, framed } = await known();
    const echo = { content: [text("No Ann Lee here, only Leeds."), text({ "Ann Lee": 0 })] };
    const result = await ask("tools/call", { name: "find", arguments: { q: "NAME_1" } }, echo);
    expect(textsOf(result)).toEqual(["No NAME_1 here, only Leeds.", '{"NAME_1":0}']);
    expect(framed.log(Buffer.from("find Ann Lee\n"))).toBe("find ***\n");
  });

  test("hides a value wherever it stands in a result, and in later ones, masked or not", async () => {
    const { call } = conversation({ protect: { mode: "mask" } });
    const rows = Array.from({ length: 400 }, (_, id) => ({ password: `fake-${id}-zq81` }));
    const first = await call({ content: [text("Tried fake-399-zq81."), text(`Rows:\n${JSON.stringify(rows)}`)] });
    expect(JSON.stringify(first)).not.toContain("zq81");
    expect(textsOf(await call({ content: [text("So fake-0-zq81 failed.")] }))).toEqual(["So *** failed."]);
  });

  test("shares pseudonyms through a vault file, and withholds a result that it can't save", async () => {
    const path = join(folder(), "vault");
    const [first, second] = [
      conversation({ vaultFile: await openVault(path) }),
      conversation({ vaultFile: await openVault(path) }),
    ];
    await first.call(PRIVATE);
    expect(await second.sent("resources/read", { uri: "mailto:EMAIL_1" })).toEqual({ uri: `mailto:${EMAIL}` });
    writeFileSync(path, "damaged");
    expect(await first.call(PRIVATE)).toEqual({
      content: [{ type: "text", text: expect.stringContaining("vault") }],
      isError: true,
    });
  });
});
