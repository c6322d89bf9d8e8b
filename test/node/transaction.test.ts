import fs from "node:fs";
import { dirname, join } from "node:path";
import { Readable, Writable } from "node:stream";
import { describe, expect, it, onTestFinished, vi } from "vitest";
import { createFetch } from "../../src/entries/fetch.ts";
import { createProtector, prepare } from "../../src/entries/index.ts";
import { openVault, prepareFile } from "../../src/entries/node.ts";
import { acquireLock } from "../../src/node/lock.ts";
import { folder } from "../support/cli.ts";
import { fetchOn, LARGE, parsed, vaultOf } from "../support/vaults.ts";

vi.spyOn(console, "warn").mockImplementation(() => {});

describe("createFetch on a file's vault", () => {
  it.each([true, false])("saves a pseudonym before it is sent, with vaultFile given: %s", async (namesFile) => {
    const path = join(folder(), "v");
    const saved = [];
    const { send } = await fetchOn(path, { namesFile, onSent: () => saved.push(parsed(path)) });
    expect([await send("a@example.com"), await send("b@example.com", "bo")]).toEqual(["EMAIL_1", "EMAIL_1"]);
    expect(saved[0].pseudonyms).toEqual({ EMAIL_1: "a@example.com" });
    expect(saved[1].users.bo.pseudonyms).toEqual({ EMAIL_1: "b@example.com" });
  });

  it("hides what another process has saved for the same user", async () => {
    const path = vaultOf(0);
    const [first, second] = [await fetchOn(path), await fetchOn(path)];
    await first.send('{"surname":"Zorvath"}', "ann");
    expect([await second.send("ask Zorvath", "ann"), await second.send("zorvath", "bo")]).toEqual([
      "ask NAME_1",
      "zorvath",
    ]);
  });

  it("sends nothing and keeps nothing if it can't save, and goes on once it can", async () => {
    const path = join(folder(), "later", "v");
    const onSent = vi.fn();
    const { send, file } = await fetchOn(path, { onSent });
    expect(await send("a@example.com")).toMatch(/Can't write the vault .*folder doesn't exist/);
    expect([onSent.mock.calls.length, file.vault.size]).toEqual([0, 0]);
    fs.mkdirSync(dirname(path));
    expect([await send("b@example.com"), await send("a@example.com")]).toEqual(["EMAIL_1", "EMAIL_2"]);
  });

  it("gives requests at the same time their own numbers, and counts each once", async () => {
    const path = vaultOf(0);
    const handles = [await fetchOn(path), await fetchOn(path)];
    const emails = Array.from({ length: 30 }, (_, n) => `u${n}@example.com`);
    const sent = await Promise.all(emails.map((email, n) => handles[n % 2].send(email)));
    expect(sent.map((pseudonym) => parsed(path).pseudonyms[pseudonym])).toEqual(emails);
    expect(handles.map(({ fetch }) => fetch.report().findings)).toEqual([{ email: 15 }, { email: 15 }]);
  });

  it("works inside the program's own update, and keeps what it sent if that update fails", async () => {
    const path = vaultOf(0);
    const { file, protector, send } = await fetchOn(path, { namesFile: false });
    const failing = file.update(async () => {
      protector.forUser("bo").protect("a@example.com");
      expect(await send("b@example.com")).toBe("EMAIL_1");
      protector.protect("c@example.com");
      throw new Error("failed");
    });
    await expect(failing).rejects.toThrow("failed");
    expect(await send("d@example.com")).toBe("EMAIL_2");
    expect(parsed(path).pseudonyms).toEqual({ EMAIL_1: "b@example.com", EMAIL_2: "d@example.com" });
  });

  it("works for an update that waits for it from elsewhere, as through a pool", async () => {
    const { file, protector, send } = await fetchOn(vaultOf(0), { namesFile: false });
    let start: () => void;
    const pooled = new Promise((resolve) => (start = resolve)).then(() => send("b@example.com"));
    const work = () => {
      protector.protect("a@example.com");
      start();
      return pooled;
    };
    expect(await file.update(work)).toBe("EMAIL_2");
  });

  it("doesn't keep another user's update from being taken back", async () => {
    const { file, protector, send } = await fetchOn(vaultOf(0));
    let start: () => void;
    const meanwhile = new Promise((resolve) => (start = resolve)).then(() => send("b@example.com", "bo"));
    const failing = file.update(async () => {
      protector.forUser("ann").protect("a@example.com");
      start();
      await new Promise(setImmediate);
      throw new Error("failed");
    });
    await expect(failing).rejects.toThrow("failed");
    expect([await meanwhile, await send("c@example.com", "ann")]).toEqual(["EMAIL_1", "EMAIL_1"]);
  });

  it("refuses a vaultFile that is not the protector's", async () => {
    const vaultFile = await openVault(vaultOf(0));
    for (const protector of [undefined, createProtector()]) {
      expect(() => createFetch({ protector, vaultFile })).toThrow(/vaultFile\.vault/);
    }
    expect(() => createFetch({ vaultFile: "vault.json" })).toThrow(/openVault/);
  });
});

describe("a vaultFile of the caller's", () => {
  const FRONT_ENDS = {
    async prepareFile(options) {
      const output = join(folder(), "out");
      await prepareFile(Readable.from(["a@example.com"]), output, { ...options, from: "text" });
      return fs.readFileSync(output, "utf8").trim();
    },
    async createFetch(options) {
      const echo = async (_, { body }) => Response.json({ got: JSON.parse(body).messages[0].content });
      const body = JSON.stringify({ messages: [{ role: "user", content: "a@example.com" }] });
      const response = await createFetch({ ...options, fetch: echo })("/chat/completions", { method: "POST", body });
      if (!response.ok) throw new Error("refused");
      return (await response.json()).got;
    },
  };

  describe.each(Object.entries(FRONT_ENDS))("in %s", (_, run) => {
    it("has the work run inside its update, and nothing sent if that fails", async () => {
      const protector = createProtector({ mode: "pseudonymize" });
      const sizes = [];
      async function update(work) {
        sizes.push(protector.vault.size);
        const result = await work();
        if (sizes.push(protector.vault.size) > 2) throw new Error("refused");
        return result;
      }
      const options = { protector, vaultFile: { path: "elsewhere", vault: protector.vault, update } };
      expect([await run(options), sizes]).toEqual(["EMAIL_1", [0, 1]]);
      await expect(run(options)).rejects.toThrow("refused");
    });

    it("may wrap a real one", async () => {
      const path = vaultOf(0);
      const { file, protector } = await fetchOn(path);
      const update = vi.fn((work) => file.update(work));
      expect(await run({ protector: protector.forUser("bo"), vaultFile: { ...file, update } })).toBe("EMAIL_1");
      expect(update).toHaveBeenCalled();
      expect(parsed(path).users.bo.pseudonyms).toEqual({ EMAIL_1: "a@example.com" });
    });
  });
});

describe.each([0, LARGE])("in a vault of %i entries, a pseudonym that two processes gave out", (size) => {
  async function inConflict() {
    const path = vaultOf(size);
    const [own, other] = [await fetchOn(path), await fetchOn(path)];
    await own.send("saved@example.com", "ann");
    await other.send("nothing new", "ann");
    own.protector.forUser("ann").protect("unsaved@example.com");
    await other.send("other@example.com", "ann");
    return { path, other, ...own };
  }

  it("stops its user, and says why", async () => {
    const { file, protector, send } = await inConflict();
    const cause = /EMAIL_2 stands for two different values\. This process gave it out without saving it[^@]*$/;
    const ann = protector.forUser("ann");
    expect(await send("hello", "ann")).toMatch(cause);
    await expect(file.update(() => ann.protect("hello"))).rejects.toThrow(cause);
    await expect(file.update(() => {})).rejects.toThrow(cause);
    expect(() => ann.restore("EMAIL_2")).toThrow(cause);
  });

  it("stops no other user, whose saves keep what the other process saved", async () => {
    const { path, other, file, protector, send } = await inConflict();
    const bo = protector.forUser("bo");
    expect([await send("hello", "bo"), await send("b@example.com", "bo")]).toEqual(["hello", "EMAIL_1"]);
    await other.send("later@example.com", "ann");
    expect(await file.update(() => bo.protect("hello"))).toBe("hello");
    await expect(file.update(() => prepare('"hello"', { protector: bo }))).resolves.toBeDefined();
    expect(await file.update(() => bo.protect("c@example.com"))).toBe("EMAIL_2");
    const { users } = parsed(path);
    expect(Object.values(users.ann.pseudonyms)).toEqual(
      ["saved", "other", "later"].map((name) => `${name}@example.com`),
    );
    expect(Object.values(users.bo.pseudonyms)).toEqual(["b@example.com", "c@example.com"]);
  });
});

it("a file that another vault has replaced stops only the users who differ, and keeps the new one's entries", async () => {
  const [path, otherPath] = [vaultOf(0), vaultOf(0)];
  const { send } = await fetchOn(path);
  await send("a@example.com", "ann");
  await send("b@example.com", "bo");
  await (await fetchOn(otherPath)).send("c@example.com", "ann");
  fs.renameSync(otherPath, path);
  expect([await send("hello", "ann"), await send("d@example.com", "bo")]).toEqual([
    expect.stringContaining("replaced by another vault"),
    "EMAIL_2",
  ]);
  expect(parsed(path).users).toMatchObject({
    ann: { pseudonyms: { EMAIL_1: "c@example.com" } },
    bo: { pseudonyms: { EMAIL_1: "b@example.com", EMAIL_2: "d@example.com" } },
  });
});

describe("while another process holds the lock", () => {
  it("a request with nothing to save goes on, though one with a new value is waiting", async () => {
    const path = vaultOf(3);
    const { send } = await fetchOn(path);
    const lock = await acquireLock(`${path}.lock`);
    const waiting = send("new@example.com");
    await vi.waitFor(() => expect(fs.existsSync(`${path}.lock.wanted`)).toBe(true));
    expect(await send("old2@example.com")).toBe("EMAIL_2");
    lock.release();
    expect(await waiting).toBe("EMAIL_4");
    expect(fs.readdirSync(dirname(path))).toEqual(["v"]);
  });

  it.each([
    ["ann", "EMAIL_2"],
    ["bo", "EMAIL_1"],
  ])("a request of ann's waits, and after an addition of %s's it sends %s", async (user, pseudonym) => {
    const path = vaultOf(0);
    const [first, second] = [await fetchOn(path), await fetchOn(path)];
    let start: () => void;
    const waiting = new Promise((resolve) => (start = resolve)).then(() => first.send("a@example.com", "ann"));
    await second.file.update(async () => {
      start();
      await vi.waitFor(() => expect(fs.existsSync(`${path}.lock.wanted`)).toBe(true));
      second.protector.forUser(user).protect("b@example.com");
    });
    expect(await waiting).toBe(pseudonym);
    expect(parsed(path).users.ann.pseudonyms[pseudonym]).toBe("a@example.com");
    expect(first.fetch.report().findings).toEqual({ email: 1 });
  });
});

it("a run whose input never stalls lets a waiting request have its turn", async () => {
  const path = vaultOf(0);
  const [command, gateway] = [await fetchOn(path), await fetchOn(path)];
  let sent: string;
  let isUnderWay = false;
  function* lines() {
    for (let n = 0; sent === undefined; n++) yield `"u${n % 500}@example.com"\n`.repeat(200);
  }
  const output = new Writable({
    write(_chunk, _encoding, done) {
      isUnderWay = true;
      done();
    },
  });
  const options = { from: "jsonl", to: "jsonl", protector: command.protector.forUser("job"), vaultFile: command.file };
  const run = prepareFile(Readable.from(lines()), output, options);
  await vi.waitFor(() => expect(isUnderWay).toBe(true), 60_000);
  sent = await gateway.send("a@example.com");
  await run;
  expect(parsed(path)).toMatchObject({
    pseudonyms: { [sent]: "a@example.com" },
    users: { job: { pseudonyms: { EMAIL_1: "u0@example.com" } } },
  });
});

it("a large table is protected in rounds, though its rows reach the stages only after its last line", async () => {
  const path = vaultOf(0);
  const { file, protector } = await fetchOn(path);
  const rows = Array.from({ length: 1200 }, (_, n) => `u${n}@example.com,${"x".repeat(15_000)}\n`);
  const cwd = folder({ "a.csv": `email,filler\n${rows.join("")}` });
  // Each step then takes all of a round's time.
  let now = Date.now();
  const clock = vi.spyOn(Date, "now").mockImplementation(() => (now += 1000));
  onTestFinished(() => clock.mockRestore());
  const saved = new Set();
  const onProgress = () => saved.add(Object.keys(parsed(path).pseudonyms).length);
  await prepareFile(join(cwd, "a.csv"), join(cwd, "a.jsonl"), { protector, vaultFile: file, onProgress });
  expect([...saved].filter((size) => size > 0 && size < rows.length)).not.toEqual([]);
  expect(parsed(path).pseudonyms.EMAIL_1200).toBe("u1199@example.com");
});

it("a small run that fails at its end leaves the vault as it was", async () => {
  const path = vaultOf(0);
  const { file, protector } = await fetchOn(path);
  const options = { protector, vaultFile: file, rules: [{ op: "rename", matcher: "$.a", target: "to" }] };
  const input = Readable.from(['{"a":1,"to":"a@example.com"}']);
  await expect(prepareFile(input, join(folder(), "out"), options)).rejects.toThrow(/already exists/);
  expect([file.vault.size, parsed(path).pseudonyms]).toEqual([0, {}]);
});
