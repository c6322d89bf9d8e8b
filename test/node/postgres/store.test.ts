// What only the database's store has. vault-stores.test.ts has the suite that it shares with the file.
import { spawn, spawnSync } from "node:child_process";
import { createHash } from "node:crypto";
import { once } from "node:events";
import fs from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { inspect } from "node:util";
import pg from "pg";
import { describe, expect, it, onTestFinished, vi } from "vitest";
import { createProtector } from "../../../src/entries/index.ts";
import { openVault, readVaults } from "../../../src/entries/node.ts";
import { withoutPassword } from "../../../src/node/postgres/url.ts";
import { digestOfUser } from "../../../src/protect/vault/erasures.ts";
import { KEY } from "../../protect/samples.ts";
import { CLI, folder, ROOT, tamis } from "../../support/cli.ts";
import { describePostgres, dump, emptyDatabase, ownServer, sql } from "../../support/postgres.ts";
import { fetchOn } from "../../support/vaults.ts";

vi.spyOn(console, "warn").mockImplementation(() => {});

const [ANN, BO, CY] = ["ann", "bo", "cy"].map((name) => `${name}@example.com`);

async function serving(url, options?) {
  const served = await fetchOn(url, options);
  onTestFinished(() => served.file.close());
  return served;
}

describe("a database's URL", () => {
  it.each([
    ["postgres://me:fake@db:5433/app", "postgres://me@db:5433/app"],
    ["postgresql://me:f@k/e?#@db/app", "postgresql://me@db/app"],
    ["postgres://db:5433/app?password=fa@ke&sslmode=require", "postgres://db:5433/app"],
    ["postgres://:fake@/app?host=/run/postgresql", "postgres://@/app"],
    ["postgres://me@[::1]:5433/app", "postgres://me@[::1]:5433/app"],
  ])("%s is shown as %s", (url, shown) => {
    expect(withoutPassword(url)).toBe(shown);
  });

  it("gets a clear message where pg is not installed", () => {
    const cwd = folder();
    for (const name of ["dist", "package.json"]) fs.cpSync(join(ROOT, name), join(cwd, name), { recursive: true });
    fs.mkdirSync(join(cwd, "node_modules"));
    for (const name of fs.readdirSync(join(ROOT, "node_modules")).filter((name) => name !== "pg")) {
      fs.symlinkSync(join(ROOT, "node_modules", name), join(cwd, "node_modules", name));
    }
    const args = ["dist/cli.cjs", "vault", "list", "--vault", "postgres:///app?host=/nowhere"];
    const { status, stderr } = spawnSync(process.execPath, args, { cwd, encoding: "utf8", env: {} });
    expect([status, stderr]).toEqual([1, expect.stringMatching(/^error: .*needs the package pg.*npm install pg/)]);
  });
});

describePostgres("the store on PostgreSQL", () => {
  it("makes its tables once when several start together, and refuses those of a newer version", async () => {
    const url = await emptyDatabase();
    const [{ send }] = await Promise.all([1, 2, 3, 4].map(() => serving(url)));
    expect(await sql(url, "UPDATE tamis_vault SET version = 2 RETURNING erasures")).toHaveLength(1);
    expect(await send(ANN)).toContain("newer version");
    await expect(openVault(url)).rejects.toThrow("newer version");
  });

  it("leaves no value in the tables' files or statistics after erase and rekey, or says that it has", async () => {
    // A transaction of another test would keep deleted rows alive.
    const { url } = await ownServer();
    const { file, send } = await serving(url);
    for (const value of [ANN, BO, CY]) await send(value, value[0]);
    await sql(url, "ANALYZE tamis_records");
    const stored = async () => {
      await sql(url, "CHECKPOINT");
      const files = await sql(url, "SELECT pg_read_binary_file(pg_relation_filepath('tamis_records')) AS bytes");
      return [ANN, BO, CY].filter((value) => files[0].bytes.includes(value));
    };
    expect(await sql(url, "SELECT 1 FROM pg_stats WHERE tablename = 'tamis_records' AND attname = 'data'")).toEqual([]);
    await file.erase({ values: [ANN] });
    expect(await stored()).toEqual([BO, CY]);

    const reader = new pg.Client(url);
    await reader.connect();
    await reader.query("BEGIN ISOLATION LEVEL REPEATABLE READ; SELECT 1");
    const erasure = tamis(["vault", "erase", BO, "--vault", url]);
    await reader.end();
    expect(erasure).toMatchObject({ status: 0, stderr: expect.stringContaining("VACUUM FULL tamis_records") });
    expect(await stored()).toEqual([BO, CY]);

    await file.rekey(KEY);
    expect(await stored()).toEqual([]);
    expect(await send(CY, "c")).toBe("EMAIL_1");
  }, 60_000);

  it("sends no value, id, pseudonym or length under a key, and nothing but parameters that vary", async () => {
    const url = await emptyDatabase();
    const query = vi.spyOn(pg.Client.prototype, "query");
    onTestFinished(() => query.mockRestore());
    const { file, send } = await serving(url, { key: KEY });
    const use = async (user, value) => {
      query.mockClear();
      await send(value, user);
      await file.erase({ user, values: [value] });
      await send(value, user);
      return query.mock.calls.map(([{ text, values = [] }]) => ({ text, values: values.map(String) }));
    };
    const [first, second] = [await use("someone", ANN), await use("other", `${"long".repeat(9)}@example.org`)];
    const textsOf = (calls) => new Set(calls.map(({ text }) => text));
    expect(textsOf(first)).toEqual(textsOf(second));
    const hashes = ["someone", ANN].map((text) => createHash("sha256").update(text).digest("hex").slice(0, 16));
    const guesses = ["example", "someone", "EMAIL", digestOfUser("someone"), KEY, ...hashes];
    expect(JSON.stringify(first) + (await dump(url))).not.toMatch(new RegExp(guesses.join("|")));
    expect(await sql(url, "SELECT DISTINCT length(data) FROM tamis_records")).toHaveLength(1);
  });

  it("takes a key while it is empty, and later only through rekey", async () => {
    const [empty, filled] = [await emptyDatabase(), await emptyDatabase()];
    const plain = await serving(empty);
    expect(await (await serving(empty, { key: KEY })).send(ANN)).toBe("EMAIL_1");
    expect(await plain.send(BO)).toContain("needs a key");
    await (await serving(filled)).send(ANN);
    await expect(openVault(filled, { key: KEY })).rejects.toThrow(/not encrypted.*tamis vault rekey/);
  });

  it("refuses a record that was moved to another user", async () => {
    const url = await emptyDatabase();
    const { send } = await serving(url, { key: KEY });
    await send(ANN, "ann");
    await send(BO, "bo");
    await sql(url, "UPDATE tamis_records a SET data = b.data FROM tamis_records b WHERE a.tag <> b.tag");
    expect(await (await serving(url, { key: KEY })).send("Hello", "ann")).toContain("was changed");
  });

  it("loads only the users whom it serves, and then only what is new", async () => {
    const url = await emptyDatabase();
    const [first, second] = [await serving(url), await serving(url)];
    for (const user of ["ann", "bo"]) await first.send(ANN, user);
    await second.send("Hello", "ann");
    expect(second.file.vault.size).toBe(1);
    expect(() => second.protector.forUser("bo").restore("EMAIL_1")).toThrow("have not been loaded");
    // Only reading a record again would show this.
    await sql(url, "UPDATE tamis_records SET data = 'spoilt'");
    await first.send(BO, "ann");
    expect(await second.send(`${ANN} ${BO} ${CY}`, "ann")).toBe("EMAIL_1 EMAIL_2 EMAIL_3");
  });

  it("locks by user, and only to add", async () => {
    const url = await emptyDatabase();
    const onWait = vi.fn();
    const [holder, other] = [await serving(url), await serving(url, { onWait })];
    await holder.send(ANN, "ann");
    const [holding, released] = [Promise.withResolvers(), Promise.withResolvers()];
    const work = async () => {
      holding.resolve();
      await released.promise;
      return holder.protector.forUser("ann").protect(BO);
    };
    const update = holder.file.update(work, { user: "ann" });
    await holding.promise;
    expect([await other.send(CY, "bo"), await other.send(ANN, "ann")]).toEqual(["EMAIL_1", "EMAIL_1"]);
    onWait.mockClear();
    const waiting = other.send(CY, "ann");
    await vi.waitFor(() => expect(onWait).toHaveBeenCalled(), 9000).finally(released.resolve);
    expect([await update, await waiting]).toEqual(["EMAIL_2", "EMAIL_3"]);
  });

  it("saves again what the database has lost, and refuses a user whose number has gone to another value", async () => {
    const url = await emptyDatabase();
    const { send } = await serving(url);
    for (const user of ["ann", "bo"]) for (const value of [ANN, BO]) await send(value, user);
    await sql(url, "DELETE FROM tamis_records WHERE position = 2");
    await send("Hello", "ann");
    const later = await serving(url);
    expect([await later.send(CY, "ann"), await later.send(CY, "bo")]).toEqual(["EMAIL_3", "EMAIL_2"]);
    expect(await send(BO, "bo")).toContain("EMAIL_2 stands for two different values");
  });

  it("takes the password from the environment, and shows it in no message and no title", async () => {
    const url = await emptyDatabase();
    const { password } = new URL(url);
    const cwd = folder();
    const bare = url.replace(`:${password}`, "");
    const save = (vault, env) => tamis(["--pseudonymize", "--vault", vault], { cwd, env, input: `"${ANN}"` });
    expect(save(bare, { PGPASSWORD: password }).stdout).toBe("EMAIL_1\n");
    expect(save(bare, { PGPASSWORD: "", PGPASSFILE: "none" }).stderr).toContain("asks for a password");
    for (const wrong of [url.replace(password, `${password}x`), url.replace(password, `a/${password}`)]) {
      const error = await openVault(wrong).catch((failure) => failure);
      expect(error.code).toBe("option");
      expect(inspect(error, { showHidden: true })).not.toContain(password);
    }
    const runs = [
      ["vault", "list", `--valut=${url}`, "--vault", url],
      ["vault", "list", "--vault", url, "--vault", url],
      [url, "--verbose"],
      ["run", "--vault", url, "--", process.execPath, "-e", "0"],
    ];
    for (const args of runs) {
      const { stderr } = tamis(args, { cwd });
      expect(stderr).toContain("postgres://tamis@");
      expect(stderr).not.toContain(password);
    }
    if (process.platform !== "linux") return;
    const child = spawn(process.execPath, [CLI, "--from", "jsonl", "--to", "jsonl", "--pseudonymize", "--vault", url]);
    child.stdin.write(`"${BO}"\n`);
    expect(String((await once(child.stdout, "data"))[0])).toBe('"EMAIL_2"\n');
    const title = fs.readFileSync(`/proc/${child.pid}/cmdline`, "utf8");
    child.stdin.end();
    expect((await once(child, "close"))[0]).toBe(0);
    expect([title.includes("postgres://tamis@"), title.includes(password)]).toEqual([true, false]);
  });

  it.each([
    ["erase", `{ values: ["${ANN}"] }`, "EMAIL_1 EMAIL_1"],
    ["expire", "{ olderThan: 0 }", "EMAIL_1 EMAIL_1"],
    ["rekey", JSON.stringify(KEY), `${ANN} ${ANN} under the key`],
  ])("is the old vault or the new one after a kill at any statement of %s", async (method, argument, changed) => {
    const url = await emptyDatabase();
    const { send, file } = await serving(url);
    for (const user of ["ann", "bo"]) await send(ANN, user);
    await file.close();
    // It is killed once the server has run its nth statement.
    const program = `
      import pg from "pg";
      import { openVault } from ${JSON.stringify(pathToFileURL(join(ROOT, "dist/node.js")).href)};
      const vault = await openVault(process.argv[1]);
      const { handleReadyForQuery } = pg.Query.prototype;
      let left = Number(process.argv[2]);
      pg.Query.prototype.handleReadyForQuery = function (...args) {
        if (left-- === 0) process.kill(process.pid, "SIGKILL");
        return handleReadyForQuery.apply(this, args);
      };
      await vault.${method}(${argument});`;
    const stateNow = async () => {
      const key = (await sql(url, "SELECT key_check FROM tamis_vault"))[0].key_check ? KEY : undefined;
      const protector = createProtector({ vault: await readVaults([url], { key }) });
      const values = ["ann", "bo"].map((user) => protector.forUser(user).restore("EMAIL_1"));
      return values.join(" ") + (key ? " under the key" : "");
    };
    let [steps, state] = [0, `${ANN} ${ANN}`];
    while (state === `${ANN} ${ANN}`) {
      const run = spawnSync(process.execPath, ["--input-type=module", "-e", program, url, steps++], { cwd: ROOT });
      expect(run.signal, String(run.stderr)).toBe("SIGKILL");
      state = await stateNow();
    }
    expect([state, steps > 10]).toEqual([changed, true]);
  });
});
