// One suite for both stores: a file, and PostgreSQL.
import { spawn } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import { dirname, join } from "node:path";
import * as fc from "fast-check";
import { describe, expect, it, onTestFinished, vi } from "vitest";
import { createFetch } from "../../src/entries/fetch.ts";
import { createProtector } from "../../src/entries/index.ts";
import { openVault, readVaults } from "../../src/entries/node.ts";
import { Session } from "../../src/mcp/session.ts";
import { KEY, OTHER_KEY } from "../protect/samples.ts";
import { CLI, folder, tamis } from "../support/cli.ts";
import { describePostgres, dump, emptyDatabase } from "../support/postgres.ts";
import { fetchOn } from "../support/vaults.ts";

vi.spyOn(console, "warn").mockImplementation(() => {});

const [ANN, BO, CY] = ["ann", "bo", "cy"].map((name) => `${name}@example.com`);
const DAY = 86_400_000;

async function open(place, { key, ...options } = {}) {
  const vault = await openVault(place, { key });
  onTestFinished(() => vault.close().catch(() => {}));
  const protector = createProtector({ mode: "pseudonymize", vault: vault.vault, key, ...options });
  const of = (user) => (user === undefined ? protector : protector.forUser(user));
  return {
    vault,
    protector,
    protect: (value, user?) => vault.update(() => of(user).protect(value), user && { user }),
    restore: (value, user?) => vault.update(() => of(user).restore(value), user && { user }),
  };
}

async function daysAgo(days, work) {
  const now = vi.spyOn(Date, "now").mockReturnValue(Date.now() - days * DAY);
  await work().finally(() => now.mockRestore());
}

/** @param stored Gives all the text that is stored at a place. */
function suite(newPlace, stored) {
  describe("saving", () => {
    it("shares each user's pseudonyms between processes, and values of every type", async () => {
      const place = await newPlace();
      const [first, second] = [await open(place), await open(place)];
      const odd = { surname: "Zor'); DROP TABLE tamis_records; --\0\ud800", card: 4111111111111111 };
      const user = "o'\0\ud800\"";
      expect([await first.protect(ANN), await second.protect([BO, ANN])]).toEqual(["EMAIL_1", ["EMAIL_2", "EMAIL_1"]]);
      expect(await second.protect(CY, user)).toBe("EMAIL_1");
      expect(await second.restore(await first.protect(odd, user), user)).toEqual(odd);
      expect((await open(place)).protector.restore("EMAIL_2")).toBe(BO);
      expect(
        createProtector({ vault: await readVaults([place]) })
          .forUser(user)
          .restore("EMAIL_1"),
      ).toBe(CY);
    });

    it("gives no number twice to concurrent updates and requests", async () => {
      const place = await newPlace();
      const handles = [await fetchOn(place), await fetchOn(place), await fetchOn(place)];
      const values = Array.from({ length: 45 }, (_, n) => `u${n}@example.com`);
      const sent = await Promise.all(
        values.map((value, n) => {
          const { file, protector, send } = handles[n % 3];
          if (n % 5 > 1) return send(value, "ann");
          return file.update(() => protector.forUser("ann").protect(value), n % 5 ? { user: "ann" } : {});
        }),
      );
      expect(await (await open(place)).restore(sent, "ann")).toEqual(values);
    });

    it("takes back the additions of work that fails, and saves later what was added outside an update", async () => {
      const place = await newPlace();
      const { vault, protector, protect } = await open(place);
      const failing = vault.update(() => {
        protector.protect(ANN);
        throw new Error("failed");
      });
      await expect(failing).rejects.toThrow("failed");
      expect([protector.protect(BO), await protect(CY)]).toEqual(["EMAIL_1", "EMAIL_2"]);
      expect(await (await open(place)).restore("EMAIL_1 EMAIL_2")).toBe(`${BO} ${CY}`);
    });

    it("refuses an update inside its own, and another user in an update for one", async () => {
      const { vault, protector, protect } = await open(await newPlace());
      await expect(vault.update(() => protect(ANN))).rejects.toThrow("inside its own update");
      await expect(vault.update(() => vault.erase({ user: "bo" }))).rejects.toThrow("inside its own update");
      await expect(vault.update(() => protector.protect(ANN), { user: "bo" })).rejects.toThrow("for one user");
    });

    it("hides in the next turn, on another process, what only a key announced", async () => {
      const place = await newPlace();
      const [first, second] = [await fetchOn(place), await fetchOn(place)];
      await second.send("Hello", "ann");
      await first.send('{"surname":"Zorvath"}', "ann");
      expect(await second.send("zorvath agreed", "ann")).toBe("NAME_2 agreed");
      expect(await second.send("zorvath agreed", "bo")).toBe("zorvath agreed");
    });

    it("hides on another process a later spelling that unify has hidden once", async () => {
      const options = { unify: true };
      const place = await newPlace();
      const { protect } = await open(place, options);
      const hidden = await protect({ passport: "CX01X0047", phone: "221-123-4567" });
      expect(await protect({ passport: "CX 01 X0047", phone: "221 1234567" })).toEqual(hidden);
      const other = await open(place, options);
      const sent = await other.protect("it is CX 01 X0047 or 221 1234567");
      expect(sent).toBe(`it is ${hidden.passport} or ${hidden.phone}`);
      expect(await other.restore(sent)).toBe("it is CX01X0047 or 221-123-4567");
      await other.vault.erase({ values: ["CX01X0047", "221-123-4567"] });
      expect((await other.vault.list()).total).toBe(0);
    });
  });

  describe("list", () => {
    it("counts by kind, user and age, and gives values only on request", async () => {
      const { vault, protect } = await open(await newPlace());
      await daysAgo(400, () => protect(`${ANN} is not EMAIL_9`));
      await daysAgo(10, () => protect({ surname: "Zorvath" }, "bo"));
      await protect([BO, CY], "ann");
      expect(await vault.list()).toEqual({
        total: 4,
        kinds: { email: 3, name: 1 },
        users: [{ count: 1 }, { user: "ann", count: 2 }, { user: "bo", count: 1 }],
        ages: { day: 2, week: 0, month: 1, year: 0, older: 1, undated: 0 },
      });
      expect((await vault.list({ user: "bo", values: true })).entries).toEqual([
        { user: "bo", pseudonym: "NAME_1", kind: "name", value: "Zorvath", created: expect.stringMatching(/Z$/) },
      ]);
    });
  });

  describe("erase", () => {
    it("leaves no spelling of a value with any user, and never gives its number out again", async () => {
      const place = await newPlace();
      const { vault, protect } = await open(place);
      await protect([ANN, BO]);
      await protect(BO.toUpperCase(), "u");
      expect(await vault.erase({ values: [BO, "nobody"] })).toEqual({ erased: 2, notFound: ["nobody"] });
      expect(await stored(place)).not.toMatch(/bo@/i);
      const later = await open(place);
      expect([await later.protect([CY, BO]), await later.protect(CY, "u")]).toEqual([
        ["EMAIL_3", "EMAIL_4"],
        "EMAIL_2",
      ]);
      expect(await later.restore("EMAIL_1 EMAIL_2")).toBe(`${ANN} EMAIL_2`);
    });

    it.each([{ unify: true }, { unify: true, keyed: true, key: KEY }])(
      "takes the first spelling when it is given a later one, with %j",
      async (options) => {
        const { vault, protect } = await open(await newPlace(), options);
        const spellings = {
          name: ["Renner, Tobias", "Tobias Renner"],
          phone: ["+49 (0)221 1234567", "0049 221/1234567"],
          birthdate: ["2.3.1984", "1984-03-02"],
          ssn: ["123.45.6789", "123-45-6789"],
          ip: ["2001:db8:0:0:0:0:0:1", "2001:db8::1"],
          address: ["Hauptstr.Nord 5, Köln", "hauptstr nord 5 köln"],
          passport: ["CX 01 X0047", "CX01X0047"],
        };
        const record = (index) =>
          Object.fromEntries(Object.entries(spellings).map(([key, both]) => [key, both[index]]));
        expect(await protect(record(0))).toEqual(await protect(record(1)));
        const others = { name: "Renner Tobias", phone: "0221 1234567", birthdate: "2/3/1984", ip: "2001:db8::1:5" };
        await protect(others);
        expect((await vault.erase({ values: Object.values(record(1)) })).notFound).toEqual([]);
        const { entries } = await vault.list({ values: true });
        expect(entries.map(({ value }) => value)).toEqual(Object.values(others));
      },
    );

    it("takes a whole user with their id, or a value from one user alone", async () => {
      const place = await newPlace();
      const { vault, protect, restore } = await open(place);
      for (const user of ["leaver", "stayer", "other"]) await protect([ANN, BO], user);
      expect((await vault.erase({ user: "leaver" })).erased).toBe(2);
      expect((await vault.erase({ user: "other", values: [ANN] })).erased).toBe(1);
      expect(await stored(place)).not.toContain("leaver");
      expect([await restore("EMAIL_1", "stayer"), await restore("EMAIL_1", "other")]).toEqual([ANN, "EMAIL_1"]);
      const later = await open(place);
      expect(await later.vault.update(() => later.protector.forUser("leaver").protect(CY))).toBe("EMAIL_3");
    });

    it.each([[{}], [[ANN]], [{ user: undefined }], [{ user: "ann", values: undefined }], [{ values: ANN }]])(
      "refuses %j, which might have meant more than it says",
      async (options) => {
        const { vault, protect } = await open(await newPlace());
        await protect(ANN, "ann");
        await expect(vault.erase(options)).rejects.toMatchObject({ code: "option" });
        expect((await vault.list()).total).toBe(1);
      },
    );

    it("keeps the highest numbers in a serialized vault, and nothing of a keyed pseudonym", async () => {
      const place = await newPlace();
      const { vault, protector, protect } = await open(place);
      const keyed = createProtector({ mode: "pseudonymize", keyed: true, key: KEY, vault: vault.vault });
      const digits = (await vault.update(() => keyed.protect(ANN))).slice(6);
      await protect(ANN, "u");
      await vault.erase({ values: [ANN] });
      expect(await stored(place)).not.toContain(digits);
      const copyOf = (source) => createProtector({ mode: "pseudonymize", vault: JSON.stringify(source.vault) });
      expect(copyOf(protector).forUser("u").protect(BO)).toBe("EMAIL_2");
      expect(copyOf(protector.forUser("u")).protect(BO)).toBe("EMAIL_2");
    });

    it("refuses a user whose unsaved pseudonym has meanwhile been issued elsewhere and erased", async () => {
      const place = await newPlace();
      const [careless, other] = [await open(place), await open(place)];
      careless.protector.protect(ANN);
      await other.protect(BO);
      await other.vault.erase({ values: [BO] });
      await expect(careless.protect(CY)).rejects.toThrow("EMAIL_1 stands for two different values");
    });

    it("agrees with a model, whichever process protects and erases", async () => {
      const place = await newPlace();
      const handles = [await open(place), await open(place)];
      const step = fc.record({ erases: fc.boolean(), handle: fc.nat(1), value: fc.nat(3) });
      let run = 0;
      const agrees = async (steps) => {
        const user = `user${run++}`;
        const model = new Map();
        let highest = 0;
        for (const { erases, handle, value } of steps) {
          const address = `v${value}@example.com`;
          if (erases) {
            const { erased } = await handles[handle].vault.erase({ user, values: [address] });
            expect(erased).toBe(Number(model.delete(address)));
          } else {
            const pseudonym = model.getOrInsertComputed(address, () => `EMAIL_${++highest}`);
            expect(await handles[handle].protect(address, user)).toBe(pseudonym);
          }
        }
        const { entries } = await handles[0].vault.list({ user, values: true });
        expect(new Map(entries.map(({ value, pseudonym }) => [value, pseudonym]))).toEqual(model);
      };
      await fc.assert(fc.asyncProperty(fc.array(step, { minLength: 6, maxLength: 14 }), agrees), {
        numRuns: 12,
        seed: 1,
      });
    });
  });

  describe("a running process", () => {
    it("forgets an erased value without a request, and never saves it again", async () => {
      const place = await newPlace();
      const { file, send } = await fetchOn(place);
      await send(`${ANN} ${BO}`, "u");
      await (await open(place)).vault.erase({ values: [BO] });
      await vi.waitFor(() => expect(file.vault.size).toBe(1), 30_000);
      expect(await send(CY, "u")).toBe("EMAIL_3");
      expect(await stored(place)).not.toContain(BO);
    });

    it("drops it from a gateway's known values, history and cut results, and keeps the rest", async () => {
      const place = await newPlace();
      const { vault, protector } = await open(place);
      let got: string[];
      const fetch = createFetch({
        protector,
        budget: 200,
        async fetch(_, { body }) {
          got = JSON.parse(body).messages.map(({ content }) => content);
          return Response.json({ choices: [{ message: { role: "assistant", content: `Saw ${got[0]}` } }] });
        },
      });
      const send = async (...messages) => {
        const body = JSON.stringify({ messages, tools: [{ type: "function", function: { name: "tamis_more" } }] });
        return (await (await fetch("/chat/completions", { method: "POST", body })).json()).choices[0].message;
      };
      const user = (content) => ({ role: "user", content });
      const question = user(`Mail ${ANN}`);
      const reply = await send(question);
      const rows = Array.from({ length: 300 }, (_, n) => ({ n, surname: n ? "Quorrel" : "Zorvath" }));
      await send({ role: "tool", tool_call_id: "1", content: JSON.stringify(rows) });
      const id = /tamis_more \{\W+id\W+(\w+)/.exec(got[0])[1];
      await send(user("password: Fake-Pass-77x"));
      expect(await fetch.tool.run({ id, path: "$[0]" })).toContain("NAME_1");

      await (await open(place)).vault.erase({ values: [ANN, "Zorvath"] });
      expect((await send(question, reply)).content).toBe(`Saw Mail ${ANN}`);
      expect(got).toEqual(["Mail EMAIL_2", "Saw Mail EMAIL_2"]);
      await send(user("zorvath quorrel Fake-Pass-77x"));
      expect(got).toEqual(["zorvath NAME_3 ***"]);
      expect(await fetch.tool.run({ id, path: "$[0]" })).not.toContain("NAME_1");
      expect((await vault.list()).kinds).toEqual({ name: 2, email: 1 });
    });

    it("drops every spelling that unify took for it from a gateway's known values", async () => {
      const place = await newPlace();
      const { vault, protector } = await open(place, { unify: true });
      let got: string;
      const fetch = createFetch({
        protector,
        async fetch(_, { body }) {
          got = JSON.parse(body).messages[0].content;
          return Response.json({ choices: [] });
        },
      });
      const send = (content) =>
        fetch("/chat/completions", { method: "POST", body: JSON.stringify({ messages: [{ role: "user", content }] }) });
      await send('[{"surname":"Zorvath"},{"surname":"ZORVATH"}]');
      await vault.erase({ values: ["Zorvath"] });
      await send("at zorvath");
      expect([got, (await vault.list()).total]).toEqual(["at zorvath", 0]);
    });

    it("no longer restores it in the MCP proxy", async () => {
      const place = await newPlace();
      const { protector } = await open(place);
      const session = new Session({ rules: [], protector, restores: true, count: (text) => text.length, warn() {} });
      let id = 0;
      const call = async (to, text) => {
        const params = { name: "mail", arguments: { to } };
        const { toServer } = await session.fromClient([{ jsonrpc: "2.0", id: ++id, method: "tools/call", params }]);
        const result = { content: [{ type: "text", text }] };
        const { toClient } = await session.fromServer([{ jsonrpc: "2.0", id, result }]);
        return [toServer[0].params.arguments.to, toClient[0].result.content[0].text];
      };
      await call("", "surname: Zorvath");
      expect(await call("NAME_1", "zorvath")).toEqual(["Zorvath", "NAME_2"]);
      await (await open(place)).vault.erase({ values: ["Zorvath"] });
      expect(await call("NAME_1", "zorvath")).toEqual(["NAME_1", "zorvath"]);
    });
  });

  describe("expire", () => {
    it("erases by the time at which an entry was made", async () => {
      const place = await newPlace();
      const { vault, protect, restore } = await open(place);
      await daysAgo(31, () => protect(ANN));
      await daysAgo(31, () => protect(ANN, "u"));
      await daysAgo(29, () => protect([ANN, BO]));
      expect(await vault.expire({ olderThan: 30, user: "u" })).toEqual({ erased: 1, undated: 0 });
      expect(await vault.expire({ olderThan: 30 })).toEqual({ erased: 1, undated: 0 });
      expect(await stored(place)).not.toContain(ANN);
      expect([await restore("EMAIL_1 EMAIL_2"), await protect(CY, "u")]).toEqual([`EMAIL_1 ${BO}`, "EMAIL_2"]);
      await expect(vault.expire({ olderThan: "30" })).rejects.toThrow("a number of days");
    });
  });

  describe("rekey", () => {
    it("adds a key and changes it, keeps all, and shuts out a process that has the old one", async () => {
      const place = await newPlace();
      const plain = await open(place);
      await plain.protect([ANN, BO], "someone");
      await plain.protect(CY, "leaver");
      await plain.vault.erase({ user: "leaver" });
      const stale = await fetchOn(place);
      await plain.vault.rekey(KEY);
      expect(await stored(place)).not.toMatch(/@|EMAIL|someone/);
      expect(await stale.send(CY, "someone")).toContain("is encrypted, and needs a key");
      expect(await plain.protect(CY, "someone")).toBe("EMAIL_3");

      await (await open(place, { key: KEY })).vault.rekey(OTHER_KEY);
      await expect(plain.protect("dee@example.com", "someone")).rejects.toThrow("key is wrong");
      await expect(openVault(place, { key: KEY })).rejects.toThrow("key is wrong");
      const latest = await open(place, { key: OTHER_KEY });
      expect(await latest.restore("EMAIL_1 EMAIL_3", "someone")).toBe(`${ANN} ${CY}`);
      expect(await latest.protect(ANN, "leaver")).toBe("EMAIL_2");
      await expect(latest.vault.rekey("short")).rejects.toThrow("32 ASCII characters");
    });
  });

  describe("the command", () => {
    async function filled() {
      const place = await newPlace();
      const cwd = folder({ "new.key": `${OTHER_KEY}\n` });
      const run = (args, options = {}) => tamis([...args, "--vault", place], { cwd, ...options });
      const input = JSON.stringify([ANN, BO]);
      for (const user of [[], ["--user", "u"]]) {
        expect(run(["--pseudonymize", "--to", "json-compact", ...user], { input }).stdout).toBe(
          '["EMAIL_1","EMAIL_2"]\n',
        );
      }
      return { place, cwd, run };
    }

    it("lists, erases, changes the key and expires, and prints a value only on request", async () => {
      const { run } = await filled();
      const counts =
        "4 pseudonyms\nBy kind\n  email  4\nBy user\n  (unnamed)  2\n  u          2\nBy age\n  under a day  4\n";
      expect(run(["vault", "list"])).toEqual({ status: 0, stdout: counts, stderr: "" });
      expect(run(["vault", "erase"], { input: `nobody\r\n\n${BO}\n` })).toEqual({
        status: 0,
        stdout: "Erased 2 pseudonyms.\n",
        // Another test's transaction may keep the deleted rows alive, which is a warning too.
        stderr: expect.stringContaining("warning: No entry held some of the values: number 1.\n"),
      });
      expect(run(["vault", "erase", "--user", "u"]).stdout).toBe("Erased 1 pseudonym.\n");
      expect(run(["vault", "rekey", "--new-key-file", "new.key"]).status).toBe(0);
      const env = { TAMIS_KEY: OTHER_KEY };
      expect(JSON.parse(run(["vault", "list", "--values"], { env }).stdout)).toMatchObject({ value: ANN });
      expect(run(["restore"], { env, input: "EMAIL_1 EMAIL_2" }).stdout).toBe(`${ANN} EMAIL_2`);
      expect(run(["vault", "expire", "--older-than", "1"], { env }).stdout).toBe("Erased 0 pseudonyms.\n");
      expect(run(["vault", "expire", "--older-than", "0"], { env }).stdout).toBe("Erased 1 pseudonym.\n");
    });

    it("says that a value lives on as a user's id", async () => {
      const { run } = await filled();
      run(["--pseudonymize", "--user", CY], { input: ANN });
      expect(run(["vault", "erase", CY]).stderr).toContain("A user's id holds such a value");
      expect(run(["vault", "erase", BO]).stderr).not.toContain("A user's id");
    });

    it("takes neither a list of values nor an empty list for a whole user", async () => {
      const { place, cwd, run } = await filled();
      expect(run(["vault", "erase", "--user", "u"], { input: BO }).stdout).toBe("Erased 1 pseudonym.\n");
      expect(run(["vault", "erase", "--user", "u", "-"]).status).toBe(1);
      const piped = [
        "-c",
        'true | "$@"',
        "sh",
        process.execPath,
        CLI,
        "vault",
        "erase",
        "--user",
        "u",
        "--vault",
        place,
      ];
      expect((await once(spawn("sh", piped, { cwd }), "close"))[0]).toBe(1);
      expect(run(["restore", "--user", "u"], { input: "EMAIL_1" }).stdout).toBe(ANN);
    });

    it("refuses a vault that doesn't exist, in which nothing would seem to be left", async () => {
      const { status, stderr } = tamis(["vault", "erase", ANN, "--vault", await newPlace()]);
      expect([status, stderr]).toEqual([1, expect.stringContaining("no vault")]);
    });
  });
}

describe("a vault in a file", () => {
  const inFolder = (path) => fs.readdirSync(dirname(path)).map((name) => join(dirname(path), name));
  const stored = (path) => inFolder(path).map((file) => fs.readFileSync(file, "utf8"));
  suite(
    () => join(folder(), "v"),
    (path) => stored(path).join("\n"),
  );
});

describePostgres("a vault in PostgreSQL", () => suite(emptyDatabase, dump));
