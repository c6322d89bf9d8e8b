import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { conversation, message, text, textsOf } from "../mcp/conversation.ts";
import { runs } from "../support/arbitraries.ts";

const PASSWORD = ["Fake", "pw", "9431x"].join("-");
const TOKEN = `ghp_${"Fake0".repeat(7)}1`;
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
      expect(seen).not.toMatch(/Fake|ann(?:@|\\u)|4111|2671/i);
      expect(await write(seen.replace("port=80", "port=81"))).toEqual({ content: file.replace("port=80", "port=81") });
      expect(JSON.stringify(session.options.protector.vault)).not.toContain("Fake");
    };
    const lines = fc.array(fc.constantFrom(...PIECES), { maxLength: 8 });
    await fc.assert(fc.asyncProperty(lines, fc.constantFrom("\n", "\r\n"), roundTrip), runs(150));
  });

  test("a value that a rule removes gets a stand-in, and comes back", async () => {
    const file = '{\n  "salary":  4321.50,\n  "team": {"salary": [1, 2]}\n}\n';
    const { seen, write } = await read(file, { editing: true, rules: [{ op: "remove", matcher: "$..salary" }] });
    expect(seen).not.toMatch(/4321\.50|\[1/);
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
