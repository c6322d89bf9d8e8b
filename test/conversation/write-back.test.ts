import * as fc from "fast-check";
import { describe, expect, test } from "vitest";
import { conversation, message, pageOf, text, textsOf } from "../mcp/conversation.ts";
import { runs } from "../support/arbitraries.ts";

const PASSWORD = ["Fake", "pw", "9431x"].join("-");
const TOKEN = `ghp_${"Fake0".repeat(7)}1`;
const KEY = ["BEGIN", "END"].map((edge) => `-----${edge} PRIVATE KEY-----`).join(`\n${"FAKEfake0123".repeat(5)}\n`);
const PACKAGES = { dependencies: Array.from({ length: 30 }, (_, at) => ({ name: `pkg-${at}`, range: `^${at}.0.0` })) };
const LOG = Array.from({ length: 900 }, (_, line) => `step ${line} ok`).join("\n");

/** Reads a text through the proxy. `write` gives what the server gets, or the refusal. */
async function read(body, options = {}) {
  const talk = conversation(options);
  await talk.ask(
    "tools/list",
    {},
    { tools: [{ name: "search", annotations: { readOnlyHint: true } }, { name: "write" }] },
  );
  const [seen] = textsOf(await talk.call({ content: [text(body)] }));
  let id = 0;
  const write = async (content, name = "write") => {
    const call = message({ id: ++id, method: "tools/call", params: { name, arguments: { content } } });
    const { toServer, toClient } = await talk.client(call);
    return toServer[0]
      ? { content: toServer[0].params.arguments.content }
      : { refusal: textsOf(toClient[0].result)[0] };
  };
  return { ...talk, seen, write };
}

describe("a call is refused that would write back", () => {
  test.each([
    ["a mask", `host=db\npassword=${PASSWORD}\n`, {}, "a mask"],
    ["a mask in JSON", { user: "x", password: PASSWORD }, {}, "a mask"],
    ["cut lines", LOG, { budget: 200 }, "was cut"],
    ["cut rows", PACKAGES, { budget: 120 }, "was cut"],
    ["TOON", PACKAGES, { to: "toon" }, "rewritten"],
    ["dense text", PACKAGES, { to: "dense" }, "rewritten"],
    ["JSON that rules have changed", PACKAGES, { rules: [{ op: "remove", matcher: "$..range" }] }, "rewritten"],
  ])("%s, unless the tool only reads", async (_, body, options, reason) => {
    const { seen, write, session } = await read(body, options);
    expect((await write(`${seen}\nnew line`)).refusal).toContain(reason);
    expect(await write(seen, "search")).toEqual({ content: seen });
    expect(session.conversation.totals.report().results.refused).toBe(1);
  });

  test("a mask in another layout, or as a value", async () => {
    const { write } = await read({ db: { password: PASSWORD } });
    for (const content of ["db:\n  password: '***'\n", { db: { password: "***" } }]) {
      expect((await write(content)).refusal).toContain("a mask");
    }
  });

  test.each([
    ["on a line of its own, under a line that changed", `port 80\r\n${KEY}\r\n`, (seen) => seen.replace("80", "90")],
    ["that was all of the file", `${KEY}\n`, (seen) => `# Rotated in May\n${seen}`],
    ["whose key has a new name", `password=${PASSWORD}\nport=80`, (seen) => seen.replace("password", "pass")],
  ])("a mask %s", async (_, body, edit) => {
    const { seen, write } = await read(body);
    expect((await write(edit(seen))).refusal).toContain("a mask");
    const markdown = "# One\n\n***\n\n***Note:*** two\n";
    expect(await write(markdown)).toEqual({ content: markdown });
  });

  test("an encrypted value, but not one that the file held", async () => {
    const protect = { mode: "encrypt", key: "ab".repeat(32) };
    const { seen, write } = await read(`port=80\npassword=${PASSWORD}\n`, { protect, editing: true });
    expect((await write(seen)).refusal).toContain("an encrypted value");
    expect(await (await read(seen)).write(seen)).toEqual({ content: seen });
  });

  test("a cut text without its marks, but not the whole text or a part with no cut", async () => {
    const { seen, write } = await read(LOG, { budget: 200, editing: true });
    expect((await write(seen.replace(/^….*\n/gm, ""))).refusal).toContain("was cut");
    for (const content of [LOG, seen.slice(0, seen.indexOf("…"))]) expect(await write(content)).toEqual({ content });
  });

  test("a short document in TOON with a value changed, or in JSON without what a rule removed", async () => {
    const rules = [{ op: "remove", matcher: "$.salary" }];
    const { seen, write } = await read({ team: "a", floor: 2, salary: 5, port: 80 }, { to: "toon", rules });
    expect((await write(seen.replace("80", "90").replace("2", "3"))).refusal).toContain("rewritten");
    expect((await write(JSON.stringify({ team: "a", floor: 3, port: 90 }, null, 2))).refusal).toContain("rewritten");
    expect(await write("port: 80")).toEqual({ content: "port: 80" });
  });

  test("a page of tamis_more in TOON, but not the answer to a question", async () => {
    const { call, more, write } = await read("", { to: "toon", budget: 120 });
    const [, id] = /"id":"(\w+)"/.exec(textsOf(await call({ content: [text(PACKAGES)] })).at(-1));
    const [page] = pageOf(await more({ id, path: "$.dependencies[20:26]" }));
    const [content] = pageOf(await more({ id, find: "pkg-13" }));
    expect((await write(page)).refusal).toContain("rewritten");
    expect(await write(content)).toEqual({ content });
  });

  test("a mask that a resource held", async () => {
    const { ask, write } = await read("");
    await ask("resources/read", {}, { contents: [{ uri: "a://b", text: `password=${PASSWORD}` }] });
    expect((await write("password=***")).refusal).toContain("a mask");
  });
});

test("Markdown's own asterisks, a file's own marks and an ordinary edit pass", async () => {
  const body = `# Notes\n***\nrating: ***\n…3 lines cut\npassword=${PASSWORD}\n`;
  const { write } = await read(body);
  for (const content of ["This is ***important***.\n\n***\n", "rating: ***\n…3 lines cut", "port=80"]) {
    expect(await write(content)).toEqual({ content });
  }
  const rows = await read(PACKAGES, { to: "toon" });
  for (const content of ["pkg-3", JSON.stringify(PACKAGES, null, 2)])
    expect(await rows.write(content)).toEqual({ content });
});

describe("editing", () => {
  const PIECES = [
    `password = "${PASSWORD}"`,
    `  "token":\t"${TOKEN}",`,
    `url: postgres://app:${PASSWORD}%21@db.example.com/x`,
    '{ "to": "ann\\u0040example.com", "n": 1.50, "card": 4111111111111111 }',
    '{"name": "Ann \\"Jo\\" Lee", "email": "ANN@example.com"}',
    "mail ann@example.com or call +1 415 555 2671",
    "name_1 = email_1 # EMAIL_1 and NAME_1 are this file's own",
    "SECRET_123456789012",
    "***",
    "😀 ü",
    "",
  ];

  test("read, edit and write gives exactly the intended file", async () => {
    const roundTrip = async (lines, end) => {
      const file = `port=80${end}${lines.join(end)}`;
      const { seen, write, session } = await read(file, { editing: true });
      expect(seen.replace(/SECRET_\d{12}/g, "")).not.toMatch(/Fake|ann(?:@|\\u)|4111|2671/i);
      expect(await write(seen.replace("port=80", "port=81"))).toEqual({ content: file.replace("port=80", "port=81") });
      expect(JSON.stringify(session.options.protector.vault)).not.toContain("Fake");
    };
    const lines = fc.array(fc.constantFrom(...PIECES), { maxLength: 8 });
    await fc.assert(fc.property(lines, fc.constantFrom("\n", "\r\n"), roundTrip), runs(150));
  });

  test("a value that a rule removes gets a stand-in, and comes back", async () => {
    const file = '{\n  "salary":  4321.50,\n  "team": {"salary": [1, 2]}\n}\n';
    const { seen, write } = await read(file, { editing: true, rules: [{ op: "remove", matcher: "$..salary" }] });
    expect(seen).not.toMatch(/4321\.50|\[1/);
    expect(await write(seen)).toEqual({ content: file });
  });

  test("a file's own stand-ins and asterisks come back, also where structured content repeats it", async () => {
    const file = "SECRET_123456789012\nsalary: ***\nann@example.com ***\n";
    const { call, write } = await read("", { editing: true, rules: [{ op: "remove", matcher: "$..salary" }] });
    const [seen] = textsOf(await call({ content: [text(file)], structuredContent: { content: file } }));
    expect(await write(seen)).toEqual({ content: file });
  });

  test("a lock token is usable, with that proxy alone", async () => {
    const { seen, write } = await read({ lock_token: TOKEN }, { editing: true });
    const standIn = JSON.parse(seen).lock_token;
    expect(await write(standIn)).toEqual({ content: TOKEN });
    expect((await (await read("", { editing: true })).write(standIn)).refusal).toContain("no longer known");
  });

  test("a budget cuts whole lines, and leaves the others as they are", async () => {
    const file = JSON.stringify(PACKAGES, null, "\t");
    const { seen } = await read(file, { editing: true, budget: 200 });
    const lines = seen.split("\n").filter((line) => !line.includes(" cut"));
    expect(lines.length).toBeGreaterThan(4);
    expect(lines.filter((line) => !file.split("\n").includes(line))).toEqual([]);
  });

  test("a mask stays a mask where nothing is restored, and can't be written", async () => {
    const { seen, write } = await read(`password=${PASSWORD}`, {
      editing: true,
      protect: { mode: "mask" },
      restores: false,
    });
    expect([seen, (await write(seen)).refusal]).toEqual(["password=***", expect.stringContaining("a mask")]);
  });

  test("can't go with a rule that moves values", () => {
    const rules = [{ op: "rename", matcher: "$.a", target: "b" }];
    expect(() => conversation({ editing: true, rules })).toThrow("rename or move");
  });
});
