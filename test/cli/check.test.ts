import { execFileSync, spawnSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { sheetOf, workbookOf } from "../formats/xlsx/workbooks.ts";
import { CLI, ROOT, tamis } from "../support/cli.ts";
import { tree } from "../support/tree.ts";

const PASSWORD = ["not", "a", "real", "one", "91"].join("-");
const check = (files, ...args) => tamis(["check", ...args], { cwd: tree(files) });

/** The places of some values in a text, by plain search. */
function placesOf(name, text, kinds) {
  const pattern = new RegExp(Object.keys(kinds).join("|"), "g");
  const lines = text.replace(/^\ufeff/, "").split(/\r?\n/);
  return lines
    .flatMap((line, index) =>
      [...line.matchAll(pattern)].map((m) => `${name}:${index + 1}:${m.index + 1} ${kinds[m[0]]}\n`),
    )
    .join("");
}

const KINDS = { "ann@example.com": "email", "bo@example.com": "email", 4111111111111111: "card", [PASSWORD]: "secret" };

describe("a finding's place", () => {
  test.each([
    ["a.txt", `\ufeffto ann@example.com\r\n😀 bo@example.com\r\npassword=${PASSWORD}`],
    [
      "a.json",
      `// a note\n{"a": [1, {"x": "\\u00e9\\n\\" ann@example.com or ann@example.com"}],\n "bo@example.com": {"card": 4111111111111111}}`,
    ],
    ["fenced.json", '\ufeff```json\r\n["x",\r\n "ann@example.com"]\r\n```\r\n'],
    ["inner.json", `{"body": ${JSON.stringify(JSON.stringify({ n: 1, password: PASSWORD }))}}`],
    ["a.jsonl", '{"to":"ann@example.com"}\n\n{"n":1}\n{"x":1,"to":"ann@example.com"}\n'],
    ["one.jsonl", '{"x":"","to":"ann@example.com"}\n'],
    ["a.csv", 'id,note,bo@example.com\r\n1,"a ""b""\r\nann@example.com",x\r\n\r\n2, ann@example.com ,y\r\n'],
    ["a.tsv", "id\tto\n1\tann@example.com\n"],
    [
      "a.yaml",
      `---\n---\na:\n  - x\n  - >\n    ask\n    ann@example.com\n---\nbo@example.com: { password: '${PASSWORD}' }\n`,
    ],
    ["a.toon", "rows[2]{id,to}:\n  1,ann@example.com\n  2,ann@example.com\n"],
    ["a.xml", '<a>\n<b to="ann@example.com"/>\n<c>bo@example.com</c>\n<b to="ann@example.com"/>\n</a>'],
    ["a.html", "<!doctype html><h1>Help</h1>\n<p>Write to <b>ann@example.com</b></p>"],
  ])("in %s is its line and column", (name, text) => {
    expect(check({ [name]: text }, name)).toMatchObject({ status: 3, stdout: placesOf(name, text, KINDS) });
  });

  // Each ▸ stands before a finding. The same text stands elsewhere too, where it is none or is another.
  test.each([
    [
      "a.xml",
      '<?xml version="1.0"?><r>\n<!-- ann@example.com -->\n<a>▸ann&#64;example.com</a>\n<b tel="▸+1 202 555 0147"/>\n<a><![CDATA[to <▸ann@example.com>]]></a></r>',
    ],
    ["mixed.xml", "<p>\n<!-- Zorvath -->Dear <b>Mr. ▸Zorvath</b>,\n<hr/> ask ▸Zorvath\n<▸Zorvath/></p>"],
    [
      "a.html",
      '<script>a = "ann@example.com"</script>\n<p hidden>ann@example.com</p>\n<p title="ann@example.com">\n<a href="mailto:ann@example.com">▸ann@example.com</a>\n<a href="mailto:ann@example.com">▸ann@example.com</a>\n<p><a href="mailto:▸ann@example.com">Ask</a>\n<p>▸b<b>o</b>@example.com',
    ],
    ["title.html", "<title>Mr. Zorvath</title>\n<h1>Mr. ▸Zorvath</h1>\n<p>▸Zorvath</p>\n<p>请写▸ann@example.com"],
    [
      "a.toon",
      '# ann@example.com\nn: 1234567\nrows[2]{id,▸bo@example.com}:\n  1,▸ann@example.com\n  2,"a\\n▸ann@example.com"\ncard: ▸4111111111111111',
    ],
    [
      "a.dense",
      // biome-ignore lint/suspicious/noTemplateCurlyInString: dense has templates of its own
      "# ann@example.com\n@r(login,x)={login,mail:`${login}@example.com`,x}\n$1=▸bo@example.com\n[3:\nr(▸ann,ann)\nr(▸cy,$1)\nr(▸ann,cy)\n]",
    ],
  ])("in %s is not where the same text stands too", (name, marked) => {
    const lines = marked
      .split("\n")
      .flatMap((line, index) =>
        [...line.matchAll(/▸/g)].map((mark, earlier) => `${name}:${index + 1}:${mark.index - earlier + 1}`),
      );
    const { stdout, stderr } = check({ [name]: marked.replaceAll("▸", "") }, name, "--from", name.split(".")[1]);
    expect(stdout.match(/^\S+/gm), stderr).toEqual(lines);
  });

  test("is right in a long page", () => {
    const text = `${"<p>nothing to see here</p>\n".repeat(30_000)}<p>ann@example.com</p>\n`.repeat(2);
    const { stdout } = check({ "a.html": `<!-- ann@example.com -->\n${text}` }, "a.html", "--detect", "email");
    expect(stdout).toBe(placesOf("a.html", `\n${text}`, KINDS));
  });

  test("is right in input that streams", () => {
    const filler = `{"note":"${"nothing to see ".repeat(20)}"}\n`.repeat(5000);
    const text = `${filler}{"to":"ann@example.com"}\n${filler}{"n":1,"to":"bo@example.com"}\n`;
    for (const from of ["text", "jsonl"])
      expect(check({ big: text }, "big", "--from", from, "--detect", "email").stdout).toBe(
        placesOf("big", text, KINDS),
      );
  });

  test("is where it was read, whatever the rules do, and what they remove is none", () => {
    const text = `{"rows": [\n{"old": true, "to": "gone@example.com"},\n{"x": "${PASSWORD}",\n "to": "ann@example.com"}],\n"pay": 7}`;
    const rules = JSON.stringify([
      { op: "remove", matcher: "$.rows[?@.old]" },
      { op: "rename", matcher: "$.rows[*].x", target: "password" },
      { op: "move", matcher: "$.rows", target: "/moved" },
      { op: "encrypt", matcher: "$.pay" },
    ]);
    const { stdout } = check({ "a.json": text, "b.txt": "hello", rules }, ".", "--rules", "rules");
    expect(stdout).toBe(`${placesOf("a.json", text, KINDS)}a.json:5:8 value\n`);
  });

  test("in a mail is its part", () => {
    const mail = `Subject: Hello\nContent-Transfer-Encoding: base64\n\n${btoa("to ann@example.com")}\n`;
    expect(check({ "a.eml": mail }, ".").stdout).toBe("a.eml:body email\n");
  });
});

const MIXED = {
  "people.csv": `surname,email,password\nZorvath,ann@example.com,${PASSWORD}\n`,
  "app.log": `zorvath gave ${PASSWORD} from 203.0.113.9, login: jdoe77\n`,
  "zorvath/bo@example.com.json": '{"Zorvath": {"phone": "+1 202 555 0147"}, "username": "jdoe77"}',
};

test.each([[[]], [["--thorough"]], [["--detect", "email,secret"]]])("with %j, it finds what a run hides", (flags) => {
  const cwd = tree(MIXED);
  const { stdout } = tamis(["check", ".", ...flags], { cwd });
  const byKind = Object.groupBy(stdout.trimEnd().split("\n"), (line) => line.split(" ").at(-1));
  const report = join(tree(), "report");
  tamis([".", "--mask", "--report", report, ...flags], { cwd });
  const counts = Object.fromEntries(Object.entries(byKind).map(([kind, lines]) => [kind, lines.length]));
  expect(counts).toEqual(JSON.parse(readFileSync(report, "utf8")).findings);
});

test.each([[[]], [["--sarif"]]])("with %j, no path, key or error gives a value away", (flags) => {
  const { status, stdout, stderr } = check({ ...MIXED, "Zorvath.yaml": "Zorvath: [ann@example.com" }, ".", ...flags);
  expect(status).toBe(1);
  expect(stderr).toContain("error: ***.yaml:1:");
  expect(stdout).toContain("***/***.json");
  expect(stdout + stderr).not.toMatch(new RegExp(`zorvath|example\\.com|0147|${PASSWORD}`, "i"));
});

test("it exits with 0 on nothing, skips a named image, and takes a pipe or else the folder", () => {
  const cwd = tree({ "a.txt": "hello", "b.png": Buffer.from("\x89PNG", "latin1"), "d/c.md": "ann@example.com" });
  expect(tamis(["check", "a.txt", "b.png"], { cwd })).toMatchObject({ status: 0, stdout: "" });
  expect(tamis(["check", "missing"], { cwd }).status).toBe(1);
  expect(tamis(["check"], { cwd }).stdout).toBe("d/c.md:1:1 email\n");
  expect(tamis(["check"], { cwd, input: '{"a":\n"bo@example.com"}' }).stdout).toBe("<stdin>:2:2 email\n");
});

test("a rules file that needs a key or a vault for a run needs none here", () => {
  for (const protect of [{ mode: "encrypt" }, { mode: "pseudonymize", keyed: true, unify: true }]) {
    const files = { "a.txt": "ann@example.com", rules: JSON.stringify({ rules: [], protect }) };
    expect(check(files, "a.txt", "--rules", "rules").stdout).toBe("a.txt:1:1 email\n");
  }
});

test("a finding is accepted by a comment, by its line in a list, or by a pattern", () => {
  const files = {
    "a.txt": "ann@example.com # tamis:allow\nann@example.com\nann@example.com",
    "b.yaml": "a: ann@example.com # tamis:allow\n",
    "docs/c.md": "ann@example.com 4111111111111111",
    "fixtures/broken.json": "{",
    list: "# known\na.txt:2:1 email\ndocs/ email\nfixtures/\n",
  };
  expect(check(files, ".", "--accept", "list")).toMatchObject({
    status: 3,
    stdout: "a.txt:3:1 email\ndocs/c.md:1:17 card\n",
    stderr: expect.stringContaining("accepted 4"),
  });
});

test("SARIF has the same places as the list", () => {
  const { status, stdout } = check({ "a b#.txt": "\n  ann@example.com" }, ".", "--sarif");
  const [run] = JSON.parse(stdout).runs;
  expect(status).toBe(3);
  expect(run.tool.driver.rules[run.results[0].ruleIndex].id).toBe("email");
  expect(run.results[0].locations[0].physicalLocation).toEqual({
    artifactLocation: { uri: "a%20b%23.txt" },
    region: { startLine: 2, startColumn: 3 },
  });
});

test("the manual's hook stops a secret that is staged, even if git ignores the file or it has lost the secret since", () => {
  const [, hook] = /file=pre-commit\n([\s\S]*?)```/.exec(readFileSync(join(ROOT, "docs/check.md"), "utf8"));
  const bin = tree();
  writeFileSync(join(bin, "tamis"), `#!/bin/sh\nexec "${process.execPath}" "${CLI}" "$@"\n`, { mode: 0o755 });
  const cwd = tree({ "d/app.env": `PASSWORD=${PASSWORD}\n`, ".gitignore": "*.env\n" });
  const git = (...args) => execFileSync("git", args, { cwd, stdio: "pipe" });
  const runHook = () =>
    spawnSync("sh", ["-c", hook], { cwd, encoding: "utf8", env: { PATH: `${bin}:${process.env.PATH}` } });
  git("init");
  git("add", "--force", ".");
  writeFileSync(join(cwd, "d/app.env"), "REGION=west\n");
  expect(runHook()).toMatchObject({ status: 3, stdout: "d/app.env:1:10 secret\n" });
  git("add", ".");
  expect(runHook().status).toBe(0);
});

test("inspect counts what the same flags would hide, and shows no key that they would", () => {
  const rules = [
    { op: "remove", matcher: "$.gone" },
    { op: "mask", matcher: "$..pay" },
  ];
  const document = { gone: "bo@example.com", to: "ann@example.com", ip: "203.0.113.9", heron: { pay: 7 } };
  const protect = { values: { client: ["heron"] } };
  const cwd = tree({ "a.json": JSON.stringify(document), rules: JSON.stringify({ rules, protect }) });
  const { stdout } = tamis(["inspect", "a.json", "--json", "--rules", "rules", "--detect", "email"], { cwd });
  expect(JSON.parse(stdout).sensitive).toEqual([
    { path: "$.to", kind: "email", count: 1 },
    { path: "$.*", kind: "client", count: 1 },
    { path: "$.*.pay", kind: "value", count: 1 },
  ]);
  expect(stdout).not.toContain("heron");
});

test("a workbook's finding is at its sheet and cell, also after rules, and a sheet's name is protected", () => {
  const orders = sheetOf([
    ["id", "email"],
    [1, "bo@example.com"],
    [2, "ann@example.com"],
  ]);
  const files = { "a.xlsx": workbookOf({ Orders: orders, "cy@example.com": orders }) };
  const lines = (...flags) =>
    check(files, "a.xlsx", ...flags)
      .stdout.trimEnd()
      .split("\n");
  const ofHiddenSheet = ["a.xlsx:*** email", "a.xlsx:***!B2 email", "a.xlsx:***!B3 email"];
  expect(lines()).toEqual(["a.xlsx:Orders!B2 email", "a.xlsx:Orders!B3 email", ...ofHiddenSheet]);
  expect(lines("--remove", "$.Orders[0]")).toEqual(["a.xlsx:Orders!B3 email", ...ofHiddenSheet]);
});

test("a PDF's finding is on its page", () => {
  const { stdout } = tamis(["check", "staff.pdf"], { cwd: join(ROOT, "test/formats/pdf/samples") });
  expect(stdout).toMatch(/^(?:staff\.pdf:page \d+ \w+\n)+$/);
});

test("a finding that a rule has selected or made the root keeps its place", () => {
  const text =
    '{"rows": [\n{"id": 1, "user": {"to": "ann@example.com"}},\n{"user": {"to": "bo@example.com"}, "id": 2}]}';
  const { stdout } = check({ "a.json": text }, "a.json", "--root", "$.rows", "--fields", "id,mail=user.to,all=user");
  expect(stdout).toBe(placesOf("a.json", text, KINDS).replace(/.*\n/g, "$&$&"));
});
