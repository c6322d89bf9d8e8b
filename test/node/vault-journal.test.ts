import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import { dirname, join } from "node:path";
import { pathToFileURL } from "node:url";
import { describe, expect, it, onTestFinished, vi } from "vitest";
import { createProtector } from "../../src/entries/index.ts";
import { openVault, readVaults } from "../../src/entries/node.ts";
import { readJournal } from "../../src/node/vault-journal.ts";
import { storeOf } from "../../src/pipeline/transaction.ts";
import { KEY, OTHER_KEY } from "../protect/samples.ts";
import { CLI, ROOT, tamis } from "../support/cli.ts";
import { fetchOn, KILLED_AT_A_STEP, LARGE, parsed, vaultOf } from "../support/vaults.ts";

vi.spyOn(console, "warn").mockImplementation(() => {});

const nth = (n) => `EMAIL_${LARGE + n}`;
const filesBeside = (path) => fs.readdirSync(dirname(path)).sort();
const restored = async (path, text, key?) =>
  createProtector({ vault: await readVaults([path], { key }) }).restore(text);

/** Without timers, no journal is folded for being quiet. */
function stopWatching() {
  vi.useFakeTimers({ toFake: ["setInterval", "clearInterval"] });
  onTestFinished(() => vi.useRealTimers());
}

describe("a large vault's journal", () => {
  it("takes new entries in place of the file, is private, and is taken in by every reader", async () => {
    stopWatching();
    const path = vaultOf(LARGE);
    const before = fs.readFileSync(path, "utf8");
    const { send } = await fetchOn(path);
    expect([await send("a@example.com"), await send("b@example.com", "bo")]).toEqual([nth(1), "EMAIL_1"]);
    expect(fs.readFileSync(path, "utf8")).toBe(before);
    if (process.platform !== "win32") expect(fs.statSync(`${path}.journal`).mode & 0o777).toBe(0o600);
    expect(await restored(path, nth(1))).toBe("a@example.com");
    expect((await openVault(path)).vault.size).toBe(LARGE + 2);
    expect(tamis(["restore", "--vault", path, "--user", "bo"], { input: "EMAIL_1" }).stdout).toBe("b@example.com");
  });

  it.each([
    ["an update that adds nothing", async (path) => (await openVault(path)).update(() => {})],
    ["a command", (path) => tamis(["--pseudonymize", "--vault", path], { input: '"c@example.com"' })],
    ["a command that fails", (path) => tamis(["--pseudonymize", "--vault", path], { input: "{" })],
  ])("is folded into the file by %s, and its writer goes on", async (_, fold) => {
    stopWatching();
    const path = vaultOf(LARGE);
    const { send } = await fetchOn(path);
    await send("a@example.com");
    await fold(path);
    expect([filesBeside(path), parsed(path).pseudonyms[nth(1)]]).toEqual([["v"], "a@example.com"]);
    expect(await restored(path, await send("b@example.com"))).toBe("b@example.com");
  });

  it("is folded once it has been quiet", async () => {
    const path = vaultOf(LARGE);
    await (await fetchOn(path)).send("a@example.com");
    await vi.waitFor(() => expect(filesBeside(path)).toEqual(["v"]), 60_000);
    expect(parsed(path).pseudonyms[nth(1)]).toBe("a@example.com");
  });

  it("is taken in between requests, so that none has to read what another process has folded", async () => {
    stopWatching();
    const path = vaultOf(LARGE);
    const [serving, other] = [await fetchOn(path), await fetchOn(path)];
    await serving.send("nothing new");
    await other.file.update(() => other.protector.protect("a@example.com"));
    vi.runOnlyPendingTimers();
    expect(serving.file.vault.size).toBe(LARGE + 1);
    fs.writeFileSync(path, "damaged");
    vi.runOnlyPendingTimers();
    expect([vi.getTimerCount(), await serving.send("more")]).toEqual([0, expect.stringContaining("damaged")]);
  });

  it.skipIf(process.platform === "win32")("is folded when a signal ends a command on a live stream", async () => {
    const path = vaultOf(LARGE);
    const flags = ["--from", "jsonl", "--to", "jsonl", "--pseudonymize", "--vault", path];
    const child = spawn(process.execPath, [CLI, ...flags]);
    child.stdin.write('"a@example.com"\n');
    await once(child.stdout, "data");
    child.kill("SIGINT");
    expect((await once(child, "close"))[1]).toBe("SIGINT");
    expect([filesBeside(path), parsed(path).pseudonyms[nth(1)]]).toEqual([["v"], "a@example.com"]);
  });

  it("lets two writers read only each other's new lines", async () => {
    stopWatching();
    const path = vaultOf(LARGE);
    // The file and the journal's first entry are spoilt in place, which only reading them again would show.
    fs.utimesSync(path, 1, 1);
    const [first, second] = [await fetchOn(path), await fetchOn(path)];
    const sent = [await first.send("a@example.com"), await second.send("b@example.com")];
    for (const file of [path, `${path}.journal`]) {
      fs.writeFileSync(file, fs.readFileSync(file, "utf8").replace('"pseudonyms":', '"pseudonyms"!'), { flag: "r+" });
    }
    fs.utimesSync(path, 1, 1);
    sent.push(await first.send("c@example.com b@example.com"), await second.send("d@example.com c@example.com"));
    expect(sent).toEqual([nth(1), nth(2), `${nth(3)} ${nth(2)}`, `${nth(4)} ${nth(3)}`]);
    await expect(openVault(path)).rejects.toThrow(/damaged/);
  });

  it("is read from its start when another has taken its place", async () => {
    stopWatching();
    const path = vaultOf(LARGE);
    const [first, second] = [await fetchOn(path), await fetchOn(path)];
    await first.send("a@example.com");
    const folded = fs.readFileSync(`${path}.journal`);
    await second.file.update(() => {});
    // The first looks in between the two steps of the fold.
    fs.writeFileSync(`${path}.journal`, folded);
    await first.send("nothing new");
    fs.rmSync(`${path}.journal`);
    await second.send("b@example.com");
    expect(await first.send("c@example.com")).toBe(nth(3));
  });

  it("is encrypted under a key, and starts only once the file is too", async () => {
    stopWatching();
    const path = vaultOf(LARGE);
    const { send } = await fetchOn(path, { key: KEY });
    await send("a@example.com");
    expect(filesBeside(path)).toEqual(["v"]);
    await send("b@example.com", "bo-the-user");
    for (const file of [path, `${path}.journal`]) expect(fs.readFileSync(file, "utf8")).not.toMatch(/@|EMAIL|bo-the/);
    expect((await readVaults([path], { key: KEY })).size).toBe(LARGE + 2);
    await expect(openVault(path, { key: OTHER_KEY })).rejects.toThrow(/key is wrong/);
  });

  it("starts only beside a file that an older release refuses", async () => {
    const path = vaultOf(LARGE, { version: 1 });
    await (await fetchOn(path)).send("a@example.com");
    expect([filesBeside(path), parsed(path).version]).toEqual([["v"], 2]);
  });

  it.each([undefined, KEY])(
    "loses its last record only where that is torn, and is mended by the next writer",
    async (key) => {
      stopWatching();
      const path = vaultOf(LARGE);
      const { send } = await fetchOn(path, { key });
      await send("first@example.com", "cy");
      await send("a@example.com");
      const kept = fs.statSync(`${path}.journal`).size;
      await send("b@example.com", 'é"}]\\');
      const whole = fs.readFileSync(`${path}.journal`);
      const { file } = await fetchOn(path, { key });
      for (const length of [kept - 1, kept, kept + 9, whole.length - 2, whole.length - 1]) {
        fs.writeFileSync(`${path}.journal`, whole.subarray(0, length));
        expect(await (await fetchOn(path, { key })).send("c@example.com")).toBe(nth(2));
        const vault = await readVaults([path], { key });
        expect(vault.size).toBe(file.vault.size + (length === whole.length - 1 ? 1 : 0));
        expect(createProtector({ vault }).restore(`${nth(1)} ${nth(2)}`)).toBe("a@example.com c@example.com");
      }
      for (let length = kept; length < whole.length - 1; length++) {
        fs.writeFileSync(`${path}.journal`, whole.subarray(0, length));
        expect(readJournal(path, undefined).end.offset).toBe(kept - 1);
      }
    },
  );

  it.each([
    ["a damaged line", 2, (text) => text.replace('"literals"', '"literals')],
    ["another file's text", 1, () => "notes\n"],
    ["a word", 1, () => "hello"],
    ["nothing", 1, () => ""],
    ["zeros", 1, (text) => "\0".repeat(text.length)],
    ["only its first line", 2, (text) => text.slice(0, text.indexOf("\n") + 1)],
    ["zeros at its end", 3, (text) => text.slice(0, -9) + "\0".repeat(9)],
    ["text over its end", 3, (text) => `${text.slice(0, -3)}xyz`],
    ["text for its last line break", 3, (text) => `${text.slice(0, -1)}"`],
    ["text after its last line", 4, (text) => `${text}hello`],
  ])("is refused and left as it is when it holds %s", async (_, line, spoil) => {
    stopWatching();
    const path = vaultOf(LARGE);
    const { send } = await fetchOn(path);
    await send("a@example.com");
    await send("b@example.com");
    const text = spoil(fs.readFileSync(`${path}.journal`, "utf8"));
    fs.writeFileSync(`${path}.journal`, text);
    const { status, stderr } = tamis(["--pseudonymize", "--vault", path], { input: '"c@example.com"' });
    expect([status, stderr]).toEqual([1, expect.stringContaining(`v.journal is damaged at line ${line}. Keep it`)]);
    expect(stderr).not.toContain("@");
    expect(fs.readFileSync(`${path}.journal`, "utf8")).toBe(text);
  });

  it("is named when it can't be read", async () => {
    const path = vaultOf(0);
    fs.mkdirSync(`${path}.journal`);
    await expect(openVault(path)).rejects.toThrow(/Can't read the journal .*v\.journal/);
  });

  it("is refused when its file is gone or empty, until that is back", async () => {
    stopWatching();
    const path = vaultOf(LARGE);
    await (await fetchOn(path)).send("a@example.com");
    fs.renameSync(path, `${path}.old`);
    await expect(openVault(path)).rejects.toThrow(/v\.journal has lost its vault/);
    await expect(readVaults([path])).rejects.toThrow(/v\.journal has lost its vault/);
    fs.writeFileSync(path, "");
    await expect(openVault(path)).rejects.toThrow(/v\.journal has lost its vault/);
    fs.renameSync(`${path}.old`, path);
    expect(await restored(path, nth(1))).toBe("a@example.com");
  });

  it.each([
    [true, nth(3)],
    [false, expect.stringContaining("damaged")],
  ])("spares a process the file that it was folded into, if that has read all of it: %s", async (hasRead, next) => {
    stopWatching();
    const path = vaultOf(LARGE);
    const [serving, other] = [await fetchOn(path), await fetchOn(path)];
    await serving.send("a@example.com");
    await other.send("b@example.com");
    if (hasRead) await serving.send("nothing new");
    await other.file.update(() => {});
    // Only reading the file would show this.
    fs.writeFileSync(path, fs.readFileSync(path, "utf8").replace('"pseudonyms":', '"pseudonyms"!'));
    expect(await serving.send("c@example.com")).toEqual(next);
  });

  it.each([undefined, KEY])("is folded without the lock, and keeps what was added meanwhile", async (key) => {
    stopWatching();
    const path = vaultOf(LARGE);
    const [command, serving] = [await fetchOn(path, { key }), await fetchOn(path, { key })];
    await command.send("first@example.com", "cy");
    await command.send("a@example.com");
    const folding = storeOf(command).complete();
    expect(filesBeside(path)).toEqual(["v", "v.journal"]);
    expect(await serving.send("b@example.com")).toBe(nth(2));
    await folding;
    expect(readJournal(path, undefined).records).toHaveLength(1);
    expect([await serving.send("c@example.com"), await command.send("d@example.com")]).toEqual([nth(3), nth(4)]);
    expect(await restored(path, [1, 2, 3, 4].map(nth), key)).toEqual([..."abcd"].map((name) => `${name}@example.com`));
  });

  it("is not folded from a draft that another process's fold has overtaken", async () => {
    stopWatching();
    const path = vaultOf(LARGE);
    const [command, other] = [await fetchOn(path), await fetchOn(path)];
    await command.send("a@example.com");
    const folding = storeOf(command).complete();
    await other.file.update(() => other.protector.protect("b@example.com"));
    await other.send("c@example.com");
    await folding;
    expect(filesBeside(path)).toEqual(["v"]);
    expect(Object.values(parsed(path).pseudonyms).slice(LARGE)).toEqual(
      [..."abc"].map((name) => `${name}@example.com`),
    );
  });

  it.each(["v", "v.journal"])("loses nothing that a writer knows when %s is removed", async (name) => {
    stopWatching();
    const path = vaultOf(LARGE);
    const { send } = await fetchOn(path);
    await send("a@example.com");
    fs.rmSync(join(dirname(path), name));
    await send("b@example.com");
    expect((await readVaults([path])).size).toBe(LARGE + 2);
  });
});

describe.skipIf(process.platform === "win32")("a program that appends twice and folds as it ends", () => {
  const built = (name) => JSON.stringify(pathToFileURL(join(ROOT, "dist", `${name}.js`)).href);
  const program = `
    ${KILLED_AT_A_STEP}
    import { createFetch } from ${built("fetch")};
    import { createProtector } from ${built("index")};
    import { openVault } from ${built("node")};
    const vaultFile = await openVault(process.argv[1]);
    const fetch = createFetch({
      protector: createProtector({ mode: "pseudonymize", vault: vaultFile.vault }),
      vaultFile,
      fetch: async (_, { body }) => (writeSync(1, JSON.parse(body).messages[0].content + " "), new Response("{}")),
    });
    for (const content of ["a@example.com", "b@example.com"]) {
      await fetch("/chat/completions", { method: "POST", body: JSON.stringify({ messages: [{ role: "user", content }] }) });
    }`;

  it("can be killed at any step: what was sent restores, and the next update leaves nothing but the file", async () => {
    const leftovers = new Set();
    for (let steps = 0, signal = "SIGKILL"; signal; steps++) {
      const path = vaultOf(LARGE);
      const run = spawnSync(process.execPath, ["--input-type=module", "-e", program, path, String(steps)]);
      const sent = String(run.stdout);
      signal = run.signal;
      if (!signal) expect([sent, filesBeside(path)], String(run.stderr)).toEqual([`${nth(1)} ${nth(2)} `, ["v"]]);
      for (const name of filesBeside(path)) leftovers.add(name.split(".").at(-1));
      const expected = sent.replace(nth(1), "a@example.com").replace(nth(2), "b@example.com");
      expect(await restored(path, `EMAIL_1 ${sent}`)).toBe(`old1@example.com ${expected}`);
      await (await openVault(path)).update(() => {});
      expect(filesBeside(path)).toEqual(["v"]);
      expect(createProtector({ vault: parsed(path) }).restore(sent)).toBe(expected);
    }
    expect([...leftovers].sort()).toEqual(["journal", "lock", "tmp", "v"]);
  });
});
