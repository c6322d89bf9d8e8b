import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { decode } from "@toon-format/toon";
import { countTokens } from "gpt-tokenizer/encoding/o200k_base";
import { describe, expect, test } from "vitest";
import { tamis } from "../support/cli.ts";
import { filesIn, tree } from "../support/tree.ts";

const PEOPLE = { "a.csv": "surname,plan\nZorvath,gold\n", "b.log": "zorvath logged in\n" };
const rows = (length) => Array.from({ length }, (_, id) => ({ id, state: `state ${id % 7}`, size: id * 31 }));
const lines = (length) => Array.from({ length }, (_, id) => `step ${id} took ${id * 13} ms\n`).join("");

describe("the output", () => {
  const files = { "a.csv": "id\n1\n", "d/b.json": '{"n":12345678901234567890}', "d/c.txt": "hi" };

  test("of data is an object with a member for each path", () => {
    const cwd = tree(files);
    expect(tamis(["a.csv", "d", "--to", "json-compact"], { cwd }).stdout).toBe(
      '{"a.csv":[{"id":1}],"d/b.json":{"n":12345678901234567890},"d/c.txt":"hi"}\n',
    );
    expect(decode(tamis(["a.csv", "-"], { cwd, input: "[2]" }).stdout)).toEqual({
      "a.csv": [{ id: 1 }],
      "<stdin>": [2],
    });
  });

  test("with any text has a heading for each", () => {
    expect(tamis(["d/c.txt", "a.csv"], { cwd: tree(files) }).stdout).toBe(
      "==> d/c.txt <==\nhi\n\n==> a.csv <==\n[1]{id}:\n  1\n",
    );
  });

  test("into a folder keeps the paths, and adds an extension that differs", () => {
    const cwd = tree({ ...files, "d/.env": "A=1\n" });
    expect(tamis(["a.csv", "d", "-o", "out/"], { cwd }).status).toBe(0);
    expect(filesIn(join(cwd, "out"))).toEqual({
      "a.csv.toon": "[1]{id}:\n  1\n",
      "d/.env": "A=1\n",
      "d/b.json.toon": "n: 12345678901234567890\n",
      "d/c.txt": "hi",
    });
    tamis(["../a.csv", "c.txt", "--to", "csv", "-o", "same/"], { cwd: join(cwd, "d") });
    expect(filesIn(join(cwd, "d/same"))).toEqual({ "a.csv": "id\n1\n", "c.txt": "hi" });
  });

  test("of streamed inputs is that of small ones, even where one has to be read again", () => {
    const big = rows(40_000);
    const repeated = `{"k":1,"rows":${JSON.stringify(big)},"k":2}`;
    const cwd = tree({ "a.json": JSON.stringify(big), "b.json": repeated });
    const { stdout } = tamis(["a.json", "b.json", "--to", "json-compact"], { cwd });
    expect(stdout).toBe(`${JSON.stringify({ "a.json": big, "b.json": { k: 2, rows: big } })}\n`);
  });

  test.each([[[]], [["--budget", "99"]]])("of YAML has its scalars as they were typed, with %j", (flags) => {
    const cwd = tree({ "a.yaml": "mode: 0644\nto: ann@example.com\n", "b.json": '{"mode":"0644"}' });
    expect(tamis([".", "--mask", "--to", "yaml", ...flags], { cwd }).stdout).toBe(
      'a.yaml:\n  mode: 0644\n  to: "***"\nb.json:\n  mode: "0644"\n',
    );
  });

  test("a rule applies to each input, and warns only if it matches in none", () => {
    const cwd = tree({ "a.json": '{"x":1,"y":2}', "b.json": '{"y":3}' });
    const { stdout, stderr } = tamis([".", "--remove", "$.x", "--remove", "$.z", "--to", "json"], { cwd });
    expect(JSON.parse(stdout)).toEqual({ "a.json": { y: 2 }, "b.json": { y: 3 } });
    expect(stderr).toMatch(/^warning: Rule 2 [^\n]*\n$/);
  });
});

describe("protection", () => {
  test.each([[["a.csv", "b.log"]], [["b.log", "a.csv"]]])("of %j hides in all what one input shows", (paths) => {
    const cwd = tree(PEOPLE);
    expect(tamis([...paths, "--mask"], { cwd }).stdout).toContain("*** logged in");
    const keyed = tamis([...paths, "--pseudonymize", "--keyed"], { cwd, env: { TAMIS_KEY: "k".repeat(32) } });
    expect(keyed.stdout).toMatch(/NAME_\w+ logged in/);
    const { stdout } = tamis([...paths, "--pseudonymize", "--vault", "v"], { cwd });
    expect(stdout).not.toMatch(/zorvath/i);
    expect(tamis(["restore", "--vault", "v"], { cwd, input: stdout }).stdout).toBe(tamis(paths, { cwd }).stdout);
  });

  test("spreads what a rule gave a pseudonym, in either order", () => {
    const rules = JSON.stringify({
      rules: [{ op: "pseudonymize", matcher: "$.client" }],
      protect: { mode: "pseudonymize" },
    });
    const cwd = tree({ "a.json": '{"client":"qx-7731-blue"}', "b.log": "paid by qx-7731-blue\n", rules });
    const { stdout } = tamis(["b.log", "a.json", "--rules", "rules"], { cwd });
    expect(stdout).toMatch(/paid by (\w+_1)\n[\s\S]*client: \1/);
  });

  const named = { ...PEOPLE, "zorvath/ann@example.com.txt": "x", "zorvath/bo@example.com.txt": "y" };

  test("covers names in the output, and keeps them apart", () => {
    const cwd = tree({ ...named, "Maria_Lindqvist_CV.md": "z" });
    const keysUnder = (...args) =>
      Object.keys(
        JSON.parse(tamis([".", "--to", "json", ...args], { cwd, env: { TAMIS_KEY: "k".repeat(32) } }).stdout),
      );
    const masked = ["***.md", "a.csv", "b.log", "***/***.txt", "***/***#2.txt"];
    expect(keysUnder("--mask")).toEqual(masked);
    expect(keysUnder("--encrypt")).toEqual(masked);
    expect(keysUnder("--pseudonymize").slice(3)).toEqual(["NAME_2/EMAIL_1.txt", "NAME_2/EMAIL_2.txt"]);
  });

  test("covers names in a folder", () => {
    const cwd = tree(named);
    tamis([".", "--mask", "-o", "out/"], { cwd });
    expect(filesIn(join(cwd, "out"))).toMatchObject({ "hidden/hidden.txt": "x", "hidden/hidden-2.txt": "y" });
  });

  test.each([
    ["broken", { "zorvath.json": "{" }, /^error: \*\*\*\.json:1:2: /],
    ["missing", {}, /^error: Can't read \*\*\*\.json: /],
    ["mended", { "zorvath.json": '{"Zorvath":1,"Zorvath":2}' }, /^warning: \*\*\*\.json:1: /],
  ])("covers the name of a %s file in messages", (_what, file, message) => {
    const { stderr } = tamis(["zorvath.json", "a.csv", "--mask", "--verbose"], { cwd: tree({ ...PEOPLE, ...file }) });
    expect(stderr).toMatch(message);
    expect(stderr).not.toMatch(/zorvath/i);
  });

  test("doesn't pass on the vault, the key or earlier output that a folder holds", () => {
    const cwd = tree({ ...PEOPLE, key: "k".repeat(32) });
    for (const _time of [1, 2])
      tamis([".", "--pseudonymize", "--vault", "v", "--key-file", "key", "-o", "out/"], { cwd });
    expect(Object.keys(filesIn(join(cwd, "out"))).sort()).toEqual(["a.csv.toon", "b.log"]);
  });
});

describe("a failure", () => {
  test.each([[["--pseudonymize", "--vault", "v"]], [[]]])("of one input writes nothing, with %j", (flags) => {
    const files = { ...PEOPLE, "old.txt": "old", "z.json": '{"a":' };
    const cwd = tree(files);
    for (const output of ["out/", "old.txt", "-"])
      expect(tamis(["a.csv", "b.log", "z.json", ...flags, "-o", output], { cwd })).toMatchObject({
        status: 1,
        stdout: "",
      });
    expect(filesIn(cwd)).toEqual(files);
    expect(existsSync(join(cwd, "out"))).toBe(false);
  });

  test.each([[["a.csv", "b.log", "-o", "./"]], [[".", "-o", "b.log"]], [["a.csv", "b.log", "--report", "a.csv"]]])(
    "%j would replace an input",
    (args) => {
      const cwd = tree(PEOPLE);
      expect(tamis([...args, "--mask"], { cwd })).toMatchObject({
        status: 1,
        stderr: expect.stringContaining("replace"),
      });
      expect(filesIn(cwd)).toEqual(PEOPLE);
    },
  );
});

describe("a budget", () => {
  const small = { note: "all of this stays", ids: [1, 2, 3] };
  const files = {
    "big.json": JSON.stringify(rows(3000)),
    "long.log": lines(3000),
    "small.json": JSON.stringify(small),
  };

  test.each(["text", "toon", "json", "yaml", "dense", "auto"])("holds for all of the output as %s", (to) => {
    const { stdout } = tamis([".", "--budget", "900", "--to", to], { cwd: tree(files) });
    expect(countTokens(stdout)).toBeLessThanOrEqual(900);
    expect(countTokens(stdout)).toBeGreaterThan(700);
    expect(stdout).toContain(small.note);
  });

  test("is shared evenly by what is cut, also in a folder", () => {
    const cwd = tree(files);
    tamis([".", "--budget", "900", "-o", "out/", "--report", "report"], { cwd });
    const tokens = Object.values(filesIn(join(cwd, "out"))).map((text) => countTokens(text));
    expect(tokens[0] + tokens[1] + tokens[2]).toBeLessThanOrEqual(900);
    expect(Math.min(tokens[0], tokens[1])).toBeGreaterThan(330);
    const { cuts } = JSON.parse(readFileSync(join(cwd, "report"), "utf8"));
    expect(new Set(cuts.map(({ file }) => file))).toEqual(new Set(["big.json", "long.log"]));
  });

  test.each(["text", "toon", "dense"])("cuts nothing that just fits as %s", (to) => {
    const cwd = tree({ "a.json": JSON.stringify(rows(30)), "b.json": JSON.stringify(rows(31)), "c.txt": "x" });
    const { stdout } = tamis([".", "--to", to], { cwd });
    const budget = Math.max(countTokens(stdout), countTokens(stdout.trimEnd()));
    expect(tamis([".", "--to", to, "--budget", String(budget)], { cwd }).stdout).toBe(stdout);
  });

  test("keeps pins that need more than a share", () => {
    const cwd = tree({ ...files, "big.json": JSON.stringify({ first: rows(40), rest: rows(3000) }) });
    const { stdout, stderr } = tamis([".", "--budget", "900", "--pin", "$.first", "--to", "json-compact"], { cwd });
    expect(JSON.parse(stdout)["big.json"].first).toEqual(rows(40));
    expect([stderr, countTokens(stdout) <= 900]).toEqual(["", true]);
  });

  test("names each of many inputs, or says what that needs", () => {
    const cwd = tree(Object.fromEntries(rows(30).map(({ id }) => [`${id}.json`, JSON.stringify({ rows: rows(50) })])));
    const needed = /needs (\d+) tokens/.exec(tamis([".", "--budget", "50", "--to", "text"], { cwd }).stderr)[1];
    const { stdout } = tamis([".", "--budget", needed, "--to", "text"], { cwd });
    expect(stdout.match(/<==\n.*cut/g)).toHaveLength(30);
    expect(countTokens(stdout)).toBeLessThanOrEqual(Number(needed));
  });
});
