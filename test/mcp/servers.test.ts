import { readFileSync } from "node:fs";
import { join } from "node:path";
import { decode } from "@toon-format/toon";
import { expect, test } from "vitest";
import { folder } from "../support/cli.ts";
import { connect, proxyArgs, serverNamed } from "./client.ts";
import { count, textsOf } from "./conversation.ts";

const ANN = { name: "account-7", entityType: "account", observations: ["Writes from ann@example.com"] };

test("server-memory gives an address back as a pseudonym, and finds it by that pseudonym", async () => {
  const [memory, vault, report] = ["memory.jsonl", "vault", "report.json"].map((name) => join(folder(), name));
  const flags = ["--pseudonymize", "--vault", vault, "--user", "ann", "--report", report];
  const { client, call, close, errors } = await connect(proxyArgs(flags, [serverNamed("memory")]), {
    MEMORY_FILE_PATH: memory,
  });
  await call("create_entities", { entities: [ANN, { ...ANN, name: "other", observations: [] }] });
  const graph = await call("read_graph");
  const found = await call("search_nodes", { query: "EMAIL_1" });
  const resource = await client.readResource({ uri: (await client.listResources()).resources[0].uri });
  for (const result of [graph, found, resource]) {
    expect(JSON.stringify(result)).toContain("Writes from EMAIL_1");
    expect(JSON.stringify(result)).not.toMatch(/example\.com|structuredContent/);
  }
  expect(found.content[0].text).not.toContain("other");
  expect(readFileSync(memory, "utf8")).toContain("ann@example.com");

  expect(await close()).toMatch(/Tokens saved +\d+ .*\nHidden: 4 email/);
  const { results, tokens, findings } = JSON.parse(readFileSync(report, "utf8"));
  expect([results.total, findings, errors]).toEqual([3, { email: 4 }, []]);
  expect(tokens.saved).toBeGreaterThan(0);
  expect(JSON.parse(readFileSync(vault, "utf8")).users.ann.pseudonyms).toEqual({ EMAIL_1: "ann@example.com" });
});

test("keyed pseudonyms are restored without a vault file", async () => {
  const env = { MEMORY_FILE_PATH: join(folder(), "memory.jsonl"), TAMIS_KEY: "0".repeat(64) };
  const { call } = await connect(proxyArgs(["--pseudonymize", "--keyed"], [serverNamed("memory")]), env);
  const [query] = /EMAIL_\d{20}/.exec((await call("create_entities", { entities: [ANN] })).content[0].text);
  expect((await call("search_nodes", { query })).content[0].text).toContain(ANN.name);
});

test("server-filesystem keeps its tools, and a file's JSON gets the rules in the text and in structuredContent", async () => {
  const users = [1, 2].map((id) => ({ id, email: `user${id}@example.com`, salary: 90_001 }));
  const root = folder({ "users.json": JSON.stringify({ users }), "note.txt": "Ask user2@example.com.\n" });
  const server = [serverNamed("filesystem"), root];
  const flags = ["--pseudonymize", "--keep-structured", "--to", "toon", "--remove", "$.users[*].salary"];
  const [direct, { call, tools }] = await Promise.all([connect(server), connect(proxyArgs(flags, server))]);
  const inputsOf = (list) => list.map(({ outputSchema: _, ...tool }) => tool);
  expect(inputsOf(tools)).toEqual(inputsOf(direct.tools));

  const read = await call("read_text_file", { path: join(root, "users.json") });
  const expected = { users: [1, 2].map((id) => ({ id, email: `EMAIL_${id}` })) };
  expect(read.content.map(({ text }) => decode(text))).toEqual([expected]);
  expect(JSON.parse(read.structuredContent.content)).toEqual(expected);
  expect(await call("read_text_file", { path: join(root, "note.txt") })).toEqual({
    content: [{ type: "text", text: "Ask EMAIL_2.\n" }],
    structuredContent: { content: "Ask EMAIL_2.\n" },
  });
  const media = await call("read_media_file", { path: join(root, "note.txt") });
  expect(atob(media.content[0].resource.blob)).toBe("Ask EMAIL_2.\n");
  expect(media.structuredContent).toEqual({ content: media.content });

  await call("write_file", { path: join(root, "out.txt"), content: "To EMAIL_1" });
  expect(readFileSync(join(root, "out.txt"), "utf8")).toBe("To user1@example.com");
});

test("server-filesystem: a file is not damaged, and under --editing gets exactly its edit", async () => {
  const file = `{\n\t"port":  80,\r\n\t"owner": "ann@example.com",\n\t"password": "${["Fake", "pw", "9431x"].join("-")}"\n}\n`;
  const root = folder({ "a.json": file });
  const path = join(root, "a.json");
  const server = [serverNamed("filesystem"), root];
  const [plain, editing] = await Promise.all(
    [[], ["--editing"]].map((flags) => connect(proxyArgs(["--pseudonymize", ...flags], server))),
  );
  const readAndWrite = async ({ call }) => {
    const content = (await call("read_text_file", { path })).content[0].text;
    expect(content).not.toMatch(/Fake|example\.com/);
    return call("write_file", { path, content: content.replace("80", "81") });
  };
  expect([(await readAndWrite(plain)).isError, readFileSync(path, "utf8")]).toEqual([true, file]);
  expect([(await readAndWrite(editing)).isError, readFileSync(path, "utf8")]).toEqual([
    undefined,
    file.replace("80", "81"),
  ]);

  const [line] = /"password.*/.exec((await editing.call("read_text_file", { path })).content[0].text);
  const diff = await editing.call("edit_file", {
    path,
    edits: [{ oldText: line, newText: `${line},\n\t"tls": true` }],
  });
  expect(JSON.parse(readFileSync(path, "utf8"))).toEqual({ ...JSON.parse(file), port: 81, tls: true });
  expect(JSON.stringify(diff)).not.toContain("Fake");
});

test("server-filesystem: a file stays within the budget, whichever tool reads it", async () => {
  const rows = Array.from({ length: 2000 }, (_, id) => ({ id, title: `Order ${id * 31}` }));
  const root = folder({ "a.json": JSON.stringify(rows, null, 2) });
  const path = join(root, "a.json");
  const { call } = await connect(proxyArgs(["--budget", "500"], [serverNamed("filesystem"), root]));
  const reads = [
    ["read_text_file", { path }],
    ["read_text_file", { path, head: 4000 }],
    ["read_multiple_files", { paths: [path, path] }],
  ];
  for (const [name, input] of reads) {
    const texts = textsOf(await call(name, input));
    expect(count(texts.join("\n"))).toBeLessThanOrEqual(500);
    const hint = JSON.parse(/\{"id":.*/.exec(texts.at(-1))[0]);
    expect(textsOf(await call("tamis_more", { ...hint, find: "Order 15500" })).join()).toContain("Order 15500");
  }
});

test("server-everything: images, links, resources, progress and cancellation pass", async () => {
  const server = [serverNamed("everything")];
  const [direct, proxied] = await Promise.all([
    connect(server),
    connect(proxyArgs(["--pseudonymize", "--budget", "500"], server)),
  ]);
  const { client, call, errors } = proxied;
  expect(proxied.tools.map(({ name }) => name)).toEqual([...direct.tools.map(({ name }) => name), "tamis_more"]);
  for (const name of ["get-tiny-image", "get-resource-links"])
    expect(await call(name)).toEqual(await direct.call(name));
  expect(textsOf(await call("echo", { message: "ann@example.com" }))).toEqual(["Echo: EMAIL_1"]);
  for (const { uri } of (await client.listResources()).resources) {
    expect(count((await client.readResource({ uri })).contents.map(({ text }) => text).join("\n"))).toBeLessThanOrEqual(
      500,
    );
  }
  expect(errors).toEqual([]);

  const controller = new AbortController();
  const long = { name: "trigger-long-running-operation", arguments: { duration: 2, steps: 20 } };
  await expect(
    client.callTool(long, undefined, { signal: controller.signal, onprogress: () => controller.abort("enough") }),
  ).rejects.toThrow("enough");
  expect(textsOf(await call("get-sum", { a: 1, b: 2 }))[0]).toContain("3");
});
