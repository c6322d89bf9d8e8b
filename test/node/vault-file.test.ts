import { execFile, spawnSync } from "node:child_process";
import fs from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { promisify } from "node:util";
import { afterEach, beforeEach, describe, expect, it } from "vitest";
import { acquireLock, tryLock } from "../../src/node/lock.ts";
import { openVault, readVaults } from "../../src/node/vault-file.ts";
import { createProtector } from "../../src/protect/protector.ts";
import { KEY, OTHER_KEY } from "../protect/samples.ts";

let folder: string;
let path: string;
beforeEach(() => {
  folder = fs.mkdtempSync(join(tmpdir(), "tamis-vault-"));
  path = join(folder, "v");
});
afterEach(() => fs.rmSync(folder, { recursive: true }));

async function open(at = path, { key, ...options } = {}) {
  const file = await openVault(at, { key });
  const protector = createProtector({ mode: "pseudonymize", vault: file.vault, key, ...options });
  return { file, protector, protect: (value) => file.update(() => protector.protect(value)) };
}

const sourceOf = (module) => JSON.stringify(new URL(`../../src/${module}.ts`, import.meta.url).href);
const script = (code) => ["--import", "tsx", "--input-type=module", "-e", code, path];

describe("a vault file", () => {
  it("refuses an update inside its own, through any handle, and takes one that the work left for later", async () => {
    const [first, second] = [await open(), await open()];
    for (const inner of [first, second]) {
      const nested = first.file.update(async () => {
        await Promise.resolve();
        return inner.protect("a@example.com");
      });
      await expect(nested).rejects.toThrow("inside its own update");
    }
    const later = new Promise((done) =>
      first.file.update(() => setTimeout(() => done(first.protect("b@example.com")), 20)),
    );
    expect(await later).toBe("EMAIL_1");
  });

  it("is made private on the first addition, and leaves nothing else behind", async () => {
    const { protect } = await open();
    await protect("nothing");
    expect(fs.readdirSync(folder)).toEqual([]);
    await protect("ann@example.com");
    expect(fs.readdirSync(folder)).toEqual(["v"]);
    if (process.platform !== "win32") expect(fs.statSync(path).mode & 0o777).toBe(0o600);
  });

  it("is not written again when nothing was added", async () => {
    await (await open()).protect("ann@example.com");
    const { ino } = fs.statSync(path);
    expect(await (await open()).protect("ann@example.com")).toBe("EMAIL_1");
    expect(fs.statSync(path).ino).toBe(ino);
  });

  it("is encrypted under a key, and opens with that key only", async () => {
    await (await open(path, { key: KEY })).protect("ann@example.com");
    expect(fs.readFileSync(path, "utf8")).not.toMatch(/ann@|EMAIL/);
    expect((await open(path, { key: KEY })).protector.restore("EMAIL_1")).toBe("ann@example.com");
    await expect(openVault(path)).rejects.toThrow(/is encrypted, and needs a key/);
    await expect(openVault(path, { key: OTHER_KEY })).rejects.toThrow(/key is wrong/);
  });

  it.each([
    ['{"format":"tamis-vault","version":1,"pseudonyms":{"EMAIL_1":"ann@exa', /damaged/],
    ['{"format":"tamis-vault","version":3}', /newer version/],
    ['{"name":"another file"}', /not a tamis vault/],
  ])("is refused and left as it is when it holds %s", async (text, message) => {
    const { protect } = await open();
    fs.writeFileSync(path, text);
    await expect(protect("bo@example.com")).rejects.toThrow(message);
    await expect(openVault(path)).rejects.toThrow(message);
    expect(fs.readFileSync(path, "utf8")).toBe(text);
  });

  it("says so when its folder is missing", async () => {
    const { protect } = await open(join(folder, "no", "v"));
    await expect(protect("a")).rejects.toThrow(/Can't write the vault .*folder doesn't exist/);
  });

  it("takes back the additions of work that fails", async () => {
    const [first, second] = [await open(), await open()];
    const failing = first.file.update(() => {
      first.protector.protect("ann@example.com");
      throw new Error("failed");
    });
    await expect(failing).rejects.toThrow("failed");
    expect(await second.protect("bo@example.com")).toBe("EMAIL_1");
    expect(await first.protect("ann@example.com")).toBe("EMAIL_2");
  });

  it.each([
    ["another user", "bo", "bo@example.com", "EMAIL_1"],
    ["the same user", "ann", "bo@example.com", "EMAIL_3"],
    ["the same user and value", "ann", "ann@example.com", "EMAIL_2"],
  ])("doesn't take back what code outside failing work was given for %s", async (_, user, value, next) => {
    const { file, protector } = await open();
    const [ann, other] = [protector.forUser("ann"), protector.forUser(user)];
    let start: () => void;
    const outside = new Promise((resolve) => (start = resolve)).then(() => other.protect(value));
    const failing = file.update(async () => {
      ann.protect("ann@example.com");
      start();
      await outside;
      ann.protect("late@example.com");
      throw new Error("failed");
    });
    await expect(failing).rejects.toThrow("failed");
    expect(await file.update(() => ann.protect("cy@example.com"))).toBe(next);
    const saved = createProtector({ vault: await readVaults([path]) });
    expect(saved.forUser(user).restore(await outside)).toBe(value);
    expect(JSON.stringify(saved.vault)).not.toContain("late@");
  });

  it("stays plain under a key until something is added", async () => {
    await (await open()).protect("ann@example.com");
    const { protect } = await open(path, { key: KEY });
    await protect("ann@example.com");
    expect(fs.readFileSync(path, "utf8")).toContain("ann@");
    await protect("bo@example.com");
    expect(fs.readFileSync(path, "utf8")).not.toContain("@");
  });

  it("is not saved by a process that has lost its lock", async () => {
    const { file, protector } = await open();
    const overtaken = file.update(() => {
      fs.writeFileSync(`${path}.lock`, "another");
      return protector.protect("ann@example.com");
    });
    await expect(overtaken).rejects.toThrow(/took over/);
    expect(fs.readdirSync(folder)).toEqual(["v.lock"]);
  });

  it("loses the copy that a killed save left, to a process that was running already, and no other file", async () => {
    const { protect } = await open();
    await protect("ann@example.com");
    const code = `
      import { AtomicFile } from ${sourceOf("node/atomic-file")};
      import { acquireLock } from ${sourceOf("node/lock")};
      await acquireLock(process.argv[1] + ".lock");
      for (const name of ["", "-other"]) new AtomicFile(process.argv[1] + name).write(Buffer.from("copy" + name));
      process.kill(process.pid, "SIGKILL");`;
    spawnSync(process.execPath, script(code));
    const temporaries = () =>
      fs
        .readdirSync(folder)
        .flatMap((name) => (name.endsWith(".tmp") ? fs.readFileSync(join(folder, name), "utf8") : []));
    expect(temporaries().sort()).toEqual(["copy", "copy-other"]);
    await protect("nothing");
    expect(temporaries()).toEqual(["copy-other"]);
  });

  it("saves with the next update what was added outside one", async () => {
    const [first, second] = [await open(), await open()];
    first.protector.forUser("ann").protect("ann@example.com");
    await second.protect("bo@example.com");
    await first.protect("nothing");
    expect((await readVaults([path])).size).toBe(2);
  });

  it("loses no entry to concurrent calls and processes", async () => {
    const code = `
      import { openVault } from ${sourceOf("node/vault-file")};
      import { createProtector } from ${sourceOf("protect/protector")};
      const file = await openVault(process.argv[1]);
      const protector = createProtector({ mode: "pseudonymize", vault: file.vault });
      const emails = Array.from({ length: 20 }, (_, n) => "p" + process.pid + "." + n + "@example.com");
      const pairs = emails.map((email) => file.update(async () => [await protector.protect(email), email]));
      console.log(JSON.stringify(await Promise.all(pairs)));`;
    const results = await Promise.all([1, 2, 3].map(() => promisify(execFile)(process.execPath, script(code))));
    const pairs = results.flatMap(({ stdout }) => JSON.parse(stdout));
    const vault = await readVaults([path]);
    expect(vault.size).toBe(60);
    expect(vault.toJSON().pseudonyms).toEqual(Object.fromEntries(pairs));
  });
});

describe("combining vaults", () => {
  const shards = async (options) => {
    const paths = [join(folder, "1"), join(folder, "2")];
    const texts = ["ann@example.com cy@example.com", "bo@example.com cy@example.com"];
    return {
      paths,
      texts,
      safe: await Promise.all(paths.map(async (at, n) => (await open(at, options)).protect(texts[n]))),
    };
  };

  it("restores what keyed shards wrote", async () => {
    const { paths, texts, safe } = await shards({ keyed: true, key: KEY });
    expect(createProtector({ vault: await readVaults(paths, { key: KEY }) }).restore(safe)).toEqual(texts);
  });

  it("refuses only the named user whose pseudonyms conflict", async () => {
    const paths = [join(folder, "1"), join(folder, "2")];
    for (const [n, at] of paths.entries()) {
      const { file, protector } = await open(at);
      await file.update(() => ["ann", `bo${n}`].map((user) => protector.forUser(user).protect(`u${n}@example.com`)));
    }
    const protector = createProtector({ vault: await readVaults(paths) });
    expect(protector.forUser("bo1").restore("EMAIL_1")).toBe("u1@example.com");
    expect(() => protector.forUser("ann").restore("EMAIL_1")).toThrow(/two different values.*filled apart/);
    expect(() => JSON.stringify(protector.vault)).toThrow(/two different values/);
  });

  it("refuses a pseudonym with two values, and a missing file", async () => {
    await expect(readVaults((await shards({})).paths)).rejects.toThrow(/EMAIL_1 stands for two different values/);
    await expect(readVaults([path])).rejects.toThrow(/no such file/);
  });
});

describe("a lock", () => {
  it("makes a second taker wait, and says so", async () => {
    const first = await acquireLock(path);
    const events = [];
    const second = await acquireLock(path, () => {
      events.push(first.isHeld());
      first.release();
    });
    expect([...events, first.isHeld(), second.isHeld()]).toEqual([true, false, true]);
    second.release();
  });

  it("is taken over from a process that was killed", async () => {
    const code = `
      import { acquireLock } from ${sourceOf("node/lock")};
      await acquireLock(process.argv[1]);
      process.kill(process.pid, "SIGKILL");`;
    spawnSync(process.execPath, script(code));
    expect(fs.existsSync(path)).toBe(true);
    (await acquireLock(path)).release();
    expect(fs.readdirSync(folder)).toEqual([]);
  });

  it("is taken over from an earlier process with this one's id", async () => {
    const lock = await acquireLock(path);
    const content = fs.readFileSync(path, "utf8");
    lock.release();
    fs.writeFileSync(path, content);
    expect(tryLock(path).isHeld()).toBe(true);
  });

  it.runIf(process.platform === "linux")("is taken over when its holder's id has gone to another process", async () => {
    const lock = await acquireLock(path);
    const lines = fs.readFileSync(path, "utf8").split("\n").with(0, String(process.ppid));
    lock.release();
    const parentsStart = fs.readFileSync(`/proc/${process.ppid}/stat`, "utf8").split(") ").at(-1).split(" ")[19];
    for (const start of [parentsStart, ""]) {
      fs.writeFileSync(path, lines.with(4, start).join("\n"));
      expect(tryLock(path)).toBeUndefined();
    }
    fs.writeFileSync(path, lines.join("\n"));
    expect(tryLock(path).isHeld()).toBe(true);
  });

  it("is not taken from another thread of this process", async () => {
    const lock = await acquireLock(path);
    const content = fs.readFileSync(path, "utf8").split("\n").with(3, "99").join("\n");
    lock.release();
    fs.writeFileSync(path, content);
    expect(tryLock(path)).toBeUndefined();
    const beforeStart = Date.now() / 1000 - process.uptime() - 1;
    fs.utimesSync(path, beforeStart, beforeStart);
    expect(tryLock(path).isHeld()).toBe(true);
  });

  it("goes to a waiter before a holder that takes it again at once", async () => {
    const first = await acquireLock(path);
    const order = [];
    const take = async (name) => {
      const lock = await acquireLock(path);
      order.push(name);
      lock.release();
    };
    const waiting = take("waiter");
    first.release();
    await Promise.all([take("holder"), waiting]);
    expect([order, fs.readdirSync(folder)]).toEqual([["waiter", "holder"], []]);
  });

  it.each(["", "1\nanother machine\nid\n"])("is taken over when it holds %j and is long untouched", async (content) => {
    fs.writeFileSync(path, content);
    fs.utimesSync(path, 0, 0);
    const lock = await acquireLock(path);
    expect(lock.isHeld()).toBe(true);
    lock.release();
  });
});
