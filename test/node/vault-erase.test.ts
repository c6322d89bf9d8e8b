// What erasing and rekeying mean for the files of a vault. vault-stores.test.ts has what they mean for any store.
import { spawnSync } from "node:child_process";
import fs from "node:fs";
import { dirname, join } from "node:path";
import { pathToFileURL } from "node:url";
import { describe, expect, it, vi } from "vitest";
import { createProtector } from "../../src/entries/index.ts";
import { openVault, readVaults } from "../../src/entries/node.ts";
import { AtomicFile } from "../../src/node/atomic-file.ts";
import { storeOf } from "../../src/pipeline/transaction.ts";
import { KEY } from "../protect/samples.ts";
import { folder, ROOT, tamis } from "../support/cli.ts";
import { fetchOn, KILLED_AT_A_STEP, LARGE, parsed, vaultOf } from "../support/vaults.ts";

vi.spyOn(console, "warn").mockImplementation(() => {});

const filesBeside = (path) => fs.readdirSync(dirname(path)).sort();

describe("erasing from a file", () => {
  it("reaches the journal and a temporary copy, and a fold that had begun doesn't bring the value back", async () => {
    const path = vaultOf(LARGE);
    const serving = await fetchOn(path);
    await serving.send("a@example.com");
    const vault = await openVault(path);
    await vault.update(() => {});
    await serving.send("b@example.com");
    new AtomicFile(path).write(fs.readFileSync(path));
    expect(filesBeside(path)).toHaveLength(3);
    const folding = storeOf(serving).complete();
    await vault.erase({ values: ["a@example.com", "b@example.com"] });
    await folding;
    expect(filesBeside(path)).toEqual(["v"]);
    expect(await serving.send("c@example.com")).toBe(`EMAIL_${LARGE + 3}`);
    await serving.file.close();
    expect(fs.readFileSync(path, "utf8")).not.toMatch(/"[ab]@/);
    expect(parsed(path).erased).toEqual({ "": { time: expect.any(Number), highest: { EMAIL: LARGE + 2 } } });
  });

  it("reaches a running process also after a backup has been put back", async () => {
    const path = vaultOf(2);
    const backup = fs.readFileSync(path);
    const { send } = await fetchOn(path);
    await (await openVault(path)).erase({ values: ["old1@example.com"] });
    await send("Hello");
    fs.writeFileSync(path, backup);
    await (await openVault(path)).erase({ values: ["old1@example.com", "old2@example.com"] });
    await send("a@example.com");
    expect(parsed(path).pseudonyms).toEqual({ EMAIL_3: "a@example.com" });
  });

  it("keeps and counts the entries of version 1 unless it is told to expire them", () => {
    const cwd = folder();
    fs.cpSync(join(ROOT, "test/stored/1/plain.vault"), join(cwd, "v"));
    const count = Object.keys(parsed(join(cwd, "v")).pseudonyms).length;
    const expire = (...flags) => tamis(["vault", "expire", "--vault", "v", "--older-than", "0", ...flags], { cwd });
    expect(tamis(["vault", "list", "--vault", "v"], { cwd }).stdout).toContain(`unknown (from version 1)  ${count}`);
    expect(expire()).toMatchObject({
      stdout: "Erased 0 pseudonyms.\n",
      stderr: expect.stringContaining(`Kept ${count} pseudonyms from version 1`),
    });
    expect(expire("--undated")).toEqual({ status: 0, stdout: `Erased ${count} pseudonyms.\n`, stderr: "" });
    expect(parsed(join(cwd, "v")).pseudonyms).toEqual({});
  });

  it.each(['{"":{"time":1}}', '{"":{"time":1,"highest":{"EMAIL":"2"}}}', "[]"])(
    "is refused where the record of earlier erasures is %s",
    async (erased) => {
      const path = vaultOf(1);
      fs.writeFileSync(path, JSON.stringify({ ...parsed(path), erased: JSON.parse(erased) }));
      await expect(openVault(path)).rejects.toThrow("damaged");
    },
  );
});

describe.skipIf(process.platform === "win32")("a kill at any step leaves the old vault or the new one", () => {
  const ALL = "EMAIL_1 EMAIL_3";
  const OLD = "a@example.com d@example.com";

  it.each([
    ["erase", '{ values: ["d@example.com"] }', "a@example.com EMAIL_3"],
    ["expire", "{ olderThan: 0 }", ALL],
    ["rekey", JSON.stringify(KEY), `${OLD} under the key`],
  ])("in %s", async (method, argument, changed) => {
    const program = `
      ${KILLED_AT_A_STEP}
      import { openVault } from ${JSON.stringify(pathToFileURL(join(ROOT, "dist/node.js")).href)};
      await (await openVault(process.argv[1])).${method}(${argument});`;
    const states = [];
    for (let steps = 0, signal = "SIGKILL"; signal; steps++) {
      const path = join(folder(), "v");
      for (const end of ["", ".journal"]) fs.cpSync(join(ROOT, `test/stored/2/plain.vault${end}`), path + end);
      ({ signal } = spawnSync(process.execPath, ["--input-type=module", "-e", program, path, String(steps)]));
      const key = parsed(path).encrypted ? KEY : undefined;
      const restored = createProtector({ vault: await readVaults([path], { key }) }).restore(ALL);
      states.push(key ? `${restored} under the key` : restored);
      if (states.at(-1) !== changed) continue;
      const files = filesBeside(path).map((name) => fs.readFileSync(join(dirname(path), name), "utf8"));
      expect(files.join()).not.toContain("d@example.com");
      const vault = await openVault(path, { key });
      const protector = createProtector({ mode: "pseudonymize", vault: vault.vault });
      expect(await vault.update(() => protector.protect("new@example.com"))).toBe("EMAIL_4");
    }
    const firstChanged = states.indexOf(changed);
    expect(firstChanged).toBeGreaterThan(5);
    expect(states).toEqual(states.map((_, step) => (step < firstChanged ? OLD : changed)));
  });
});
