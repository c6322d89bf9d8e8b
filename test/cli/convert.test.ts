import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import { join } from "node:path";
import { describe, expect, it, vi } from "vitest";
import { CLI, folder, tamis } from "../support/cli.ts";

const read = (cwd, name) => fs.readFileSync(join(cwd, name), "utf8");
const shell = (cwd, script) =>
  spawnSync("bash", ["-c", `tamis() { node "${CLI}" "$@"; }; ${script}`], { cwd, encoding: "utf8" });
const manyRows = JSON.stringify(Array.from({ length: 200_000 }, (_, id) => ({ id, to: `user${id}@example.com` })));

describe("formats", () => {
  it.each([
    [["A.TOON"], '{\n  "a": 1\n}\n'],
    [["A.TOON", "--indent", "0"], '{"a":1}\n'],
    [["a.json"], "a: 1\n"],
    [["json.toon", "-e"], "a: 1\n"],
    [["toon.txt", "-d", "--to", "jsonl"], '{"a":1}\n'],
    [["-", "--key-folding", "safe", "--flattenDepth=2"], "b.c:\n  d: 2\n"],
  ])("%j gives %j", (args, stdout) => {
    const cwd = folder({ "A.TOON": "a: 1", "toon.txt": "a: 1", "a.json": '{"a":1}', "json.toon": '{"a":1}' });
    expect(tamis(args, { cwd, input: '{"b":{"c":{"d":2}}}' })).toEqual({ status: 0, stdout, stderr: "" });
  });

  it.each([
    ["o.json", [], "[\n  1\n]\n"],
    ["o.json", ["-e"], "[1]: 1\n"],
    ["o.jsonl", [], "1\n"],
    ["o.txt", [], "[1]: 1\n"],
  ])("-o %s with %j writes %j", (name, args, text) => {
    const cwd = folder();
    expect(tamis(["-o", name, ...args], { cwd, input: "[1]" }).stdout).toBe("");
    expect(read(cwd, name)).toBe(text);
  });
});

describe("the output file", () => {
  it("keeps its permissions and its link", () => {
    const cwd = folder({ real: "old" });
    fs.chmodSync(join(cwd, "real"), 0o640);
    fs.symlinkSync("real", join(cwd, "link"));
    tamis(["-o", "link"], { cwd, input: "1" });
    expect([read(cwd, "real"), fs.statSync(join(cwd, "real")).mode & 0o777]).toEqual(["1\n", 0o640]);
    expect(fs.lstatSync(join(cwd, "link")).isSymbolicLink()).toBe(true);
  });

  it("may be /dev/stdout, also under >>", () => {
    const cwd = folder({ log: "before\n" });
    shell(cwd, "echo 1 | tamis -o /dev/stdout >> log");
    expect(read(cwd, "log")).toBe("before\n1\n");
  });

  it.each(["out.json", "out.toon"])("%s stays as it was when there is no room", (name) => {
    const cwd = folder({ "in.json": manyRows, [name]: "old" });
    const { status, stderr } = shell(cwd, `trap '' XFSZ; ulimit -f 100; TMPDIR=. tamis in.json -o ${name}`);
    expect([status, stderr]).toEqual([
      1,
      expect.stringMatching(/^error: Can't write .*larger than this system allows/),
    ]);
    expect([read(cwd, name), fs.readdirSync(cwd).sort()]).toEqual(["old", ["in.json", name]]);
  });

  it.each(["SIGINT", "SIGTERM"])("and nothing else is left after %s", async (signal) => {
    const cwd = folder({ "out.toon": "old" });
    const child = spawn(process.execPath, [CLI, "--mask", "-o", "out.toon"], {
      cwd,
      env: { ...process.env, TMPDIR: cwd },
    });
    await new Promise((resolve) => child.stdin.write(manyRows.slice(0, -1), resolve));
    await vi.waitFor(() => expect(fs.readdirSync(cwd)).toHaveLength(2), 20_000);
    child.kill(signal);
    expect((await once(child, "exit"))[1]).toBe(signal);
    expect([fs.readdirSync(cwd), read(cwd, "out.toon")]).toEqual([["out.toon"], "old"]);
  });

  it("a closed pipe ends the command quietly", () => {
    const result = shell(folder({ "in.json": manyRows }), "set -o pipefail; tamis in.json | head -n 1");
    expect(result).toMatchObject({ status: 0, stdout: "[200000]{id,to}:\n", stderr: "" });
  });
});

describe("mistakes", () => {
  it.each([
    [["--delimeter", "|"], /Did you mean --delimiter/],
    [["--to", "tooon"], /Did you mean "toon"/],
    [["--delimiter", "\\t"], /real tab/],
    [["--budget", "4k"], /whole number/],
    [["--mask", "--encrypt"], /cannot be used with/],
    [["--mask", "--detect", "emial"], /Did you mean "email"/],
    [["--detect", "email"], /needs --mask/],
    [["--mask", "--vault", "v"], /needs --pseudonymize/],
    [["--pseudonymize", "--user", ""], /--user takes a user's id/],
    [["--pseudonymize", "--user", "a", "--user", "b"], /only once/],
    [["--encrypt"], /needs a key/],
    [["--decrypt"], /needs a key/],
    [["--encrypt", "--key-file", "a.json"], /a\.json: The key must be/],
    [["--remove", ""], /empty path/],
    [["--rules", "twice.json"], /twice\.json:1: .*"matcher" is repeated/],
    [["--rules", "a.json", "--rules", "a.json"], /only once/],
    [["a.json", "--patch", "./a.json"], /same file/],
    [["--pseudonymize", "--vault", "v", "-o", "v"], /same file/],
    [["inspcet"], /tamis inspect/],
    [["missing.json"], /missing\.json: there is no such file/],
    [["-o", "no/such/o.toon"], /folder doesn't exist/],
    [["bad.json"], /^error: bad\.json:2:8: Expected a value\.\n\n {2}2 \| {3}"a": oops\n {13}\^\n$/],
  ])("%j is an error that says %s", (args, message) => {
    const twice = '[{"op":"remove","matcher":"$.a","matcher":"$.b"}]';
    const cwd = folder({ "a.json": "{}", "bad.json": '{\n  "a": oops\n}', "twice.json": twice });
    expect(tamis(args, { cwd, input: "{}" })).toEqual({
      status: 1,
      stdout: "",
      stderr: expect.stringMatching(message),
    });
  });

  it("work that outgrows the heap stops with an error, and not a crash", () => {
    const input = `[${'{"id":1,"tags":[{},{"a":[]}]},'.repeat(1_000_000)}{}]`;
    const { status, stderr } = tamis(["--to", "dense"], { input, env: { NODE_OPTIONS: "--max-old-space-size=160" } });
    expect([status, stderr]).toEqual([1, expect.stringMatching(/^error: .*Node's memory limit/)]);
  });

  it("show a stack only under --verbose", () => {
    expect(tamis(["-d"], { input: "a[2]: 1" }).stderr).not.toMatch(/^\s+at /m);
    expect(tamis(["-d", "--verbose"], { input: "a[2]: 1" }).stderr).toMatch(/^\s+at /m);
  });
});

describe("rules and reports", () => {
  it("--keep and --remove run in the order given", () => {
    const args = ["--remove", "$[?(@.private)]", "--keep", "$[*].a", "--to", "jsonl"];
    expect(tamis(args, { input: '[{"a":1,"private":true},{"a":2}]' }).stdout).toBe('{"a":2}\n');
  });

  it("a rule that matches nothing warns, and names a near miss", () => {
    const { status, stderr } = tamis(["--remove", "$.pasword"], { input: '{"password":1}' });
    expect([status, stderr]).toEqual([0, expect.stringMatching(/^warning: Rule 1 .*"password"/)]);
  });

  it("the patch is private, and the report has the counts", () => {
    const cwd = folder();
    tamis(["--remove", "$.a", "--mask", "--patch", "p", "--report", "r"], {
      cwd,
      input: '{"a":1,"b":"ann@example.com"}',
    });
    expect(JSON.parse(read(cwd, "p"))).toEqual([
      { op: "remove", path: "/a" },
      { op: "replace", path: "/b", value: "***" },
    ]);
    expect(fs.statSync(join(cwd, "p")).mode & 0o777).toBe(0o600);
    expect(JSON.parse(read(cwd, "r"))).toMatchObject({
      findings: { email: 1 },
      rules: [{ matchCount: 1 }],
      tokens: { output: 3 },
    });
  });

  it("a failed rule leaves a report, and no output or patch", () => {
    const cwd = folder({ rules: '[{"op":"rename","matcher":"$.a","target":"b"}]' });
    const result = tamis(["--rules", "rules", "--patch", "p", "--report", "r"], { cwd, input: '{"a":1,"b":2}' });
    expect([result.status, result.stdout, fs.readdirSync(cwd).sort()]).toEqual([1, "", ["r", "rules"]]);
    expect(JSON.parse(read(cwd, "r")).rules[0].errors).toEqual([expect.stringMatching(/already exists/)]);
  });

  it("rules and key files may be UTF-16 with CRLF, and a protect section turns protection on", () => {
    const utf16 = (text) => Buffer.from(`\ufeff${text}\r\n`, "utf16le");
    const cwd = folder({
      key: utf16(tamis(["keygen"]).stdout.trim()),
      rules: utf16('// mine\r\n{"protect":{"mode":"encrypt"},}'),
    });
    const { stdout } = tamis(["--rules", "rules", "--key-file", "key"], { cwd, input: '{"to":"ann@example.com"}' });
    expect(stdout).toMatch(/^to: ENCRYPTED\|/);
    expect(tamis(["-d", "--decrypt", "--key-file", "key", "--to", "toon"], { cwd, input: stdout }).stdout).toBe(
      "to: ann@example.com\n",
    );
  });

  it("a rules file's tools section gets a warning, since only the proxies apply it", () => {
    const rules = { tools: { search: { rules: [{ op: "remove", matcher: "$.a" }] } } };
    const cwd = folder({ "rules.json": JSON.stringify(rules) });
    expect(tamis(["--rules", "rules.json"], { cwd, input: '{"a":1}' })).toEqual({
      status: 0,
      stdout: "a: 1\n",
      stderr: expect.stringMatching(/^warning: rules\.json: The rules under "tools" are not applied/),
    });
  });

  it("two commands in one pipe can share a vault", () => {
    const cwd = folder({ "a.json": '["ann@example.com"]' });
    const hide = "tamis --pseudonymize --vault v --to jsonl";
    const { stdout } = shell(cwd, `(${hide} a.json; echo '"bo@example.com"') | ${hide} | tail -n 1`);
    expect(tamis(["restore", "--vault", "v"], { cwd, input: `EMAIL_1 ${stdout}` }).stdout).toBe(
      'ann@example.com "bo@example.com"\n',
    );
  });

  it("inspect gives flags that work when pasted", () => {
    const cwd = folder({
      "a.json": JSON.stringify({ "it's big": "word ".repeat(50), other: "word ".repeat(20), n: 1 }),
    });
    const [flag] = /--remove .*/.exec(tamis(["inspect", "a.json"], { cwd }).stdout);
    expect(Object.keys(JSON.parse(shell(cwd, `tamis a.json --to json ${flag}`).stdout))).toEqual(["other", "n"]);
  });
});
