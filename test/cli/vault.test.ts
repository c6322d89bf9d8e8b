import { spawn } from "node:child_process";
import { once } from "node:events";
import { chmodSync } from "node:fs";
import { join } from "node:path";
import { expect, it, onTestFinished, vi } from "vitest";
import { acquireLock } from "../../src/node/lock.ts";
import { CLI, folder, tamis } from "../support/cli.ts";

const GATEWAY = ["gateway", "--upstream", "http://127.0.0.1:1/v1"];

/** Starts a command, and gives it with what it has said so far. */
function start(args, cwd) {
  const child = spawn(process.execPath, [CLI, ...args], { cwd });
  onTestFinished(() => void child.kill());
  let log = "";
  child.stderr.on("data", (chunk) => (log += chunk));
  return { child, said: () => log };
}

it("restores one user's pseudonyms from vaults in which the others' conflict", () => {
  const cwd = folder();
  const save = (vault, value, ...flags) =>
    tamis(["--pseudonymize", "--vault", vault, ...flags], { cwd, input: `"${value}"` });
  for (const vault of ["1.vault", "2.vault"]) {
    for (const flags of [[], ["--user", "ann"]]) save(vault, `${vault}@example.com`, ...flags);
  }
  save("1.vault", "bo@example.com", "--user", "bo");
  const restore = (...flags) => tamis(["restore", "--vault", ".", ...flags], { cwd, input: "EMAIL_1" });
  expect(restore("--user", "bo")).toEqual({ status: 0, stdout: "bo@example.com", stderr: "" });
  for (const refused of [restore(), restore("--user", "ann")]) {
    expect(refused).toMatchObject({ status: 1, stdout: "", stderr: expect.stringContaining("two different values") });
  }
});

it("names the lock and the process that it waits for", async () => {
  const cwd = folder({ "a.json": '"a@example.com"' });
  const lock = await acquireLock(join(cwd, "v.lock"));
  const { child, said } = start(["a.json", "--pseudonymize", "--vault", "v"], cwd);
  await vi.waitFor(() => expect(said()).toMatch(new RegExp(`process ${process.pid}, .*v\\.lock`)), 60_000);
  lock.release();
  expect((await once(child, "close"))[0]).toBe(0);
});

it("doesn't start a gateway whose vault's folder is missing", () => {
  expect(tamis([...GATEWAY, "--pseudonymize", "--vault", "no/v"], { cwd: folder() })).toMatchObject({
    status: 1,
    stdout: "",
    stderr: expect.stringContaining("Can't write the vault no/v: its folder doesn't exist."),
  });
});

it.runIf(process.getuid?.() > 0)("doesn't start a gateway whose vault's folder can't be written", () => {
  const cwd = folder();
  chmodSync(cwd, 0o500);
  const { status, stderr } = tamis([...GATEWAY, "--pseudonymize", "--vault", "v"], { cwd });
  chmodSync(cwd, 0o700);
  expect([status, stderr]).toEqual([1, expect.stringContaining("Can't write the vault v: permission is denied.")]);
});

it.each([
  [[], true],
  [["--mask"], true],
  [["--pseudonymize"], true],
  [["--pseudonymize", "--vault", "v"], false],
])("with %j, warns that --user has no effect: %s", (flags, warns) => {
  const { status, stderr } = tamis(["--user", "ann", ...flags], { cwd: folder(), input: "1" });
  expect([status, stderr.includes("--user has no effect")]).toEqual([0, warns]);
});

it.each([
  [[], true],
  [["--mask"], false],
  [["--budget", "500"], false],
])("with %j, the gateway warns that --user has no effect: %s", async (flags, warns) => {
  const { said } = start([...GATEWAY, "--user", "ann", ...flags], folder());
  await vi.waitFor(() => expect(said()).toContain("base URL"), 60_000);
  expect(said().includes("--user has no effect")).toBe(warns);
});
