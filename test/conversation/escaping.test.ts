import { execFileSync, spawnSync } from "node:child_process";
import { DatabaseSync } from "node:sqlite";
import { runInNewContext } from "node:vm";
import * as fc from "fast-check";
import { describe, expect, test } from "vitest";
import { runs } from "../support/arbitraries.ts";
import { folder } from "../support/cli.ts";
import { agent, VIEWS, WRITES } from "./agent.ts";

const PASSWORD = ["fake", "tPw9", "kQ7z"].join("\\");
const AWKWARD = `O'Rourke "Jo" \\t\\k $HOME \${x} \`id\` 5%s a+b&c=d/e {f} (g|h) [i].*^ é`;
const sh = (command, cwd = folder()) => execFileSync("sh", ["-c", command], { cwd, encoding: "utf8" });
const hasPython = spawnSync("python3", ["-c", ""]).status === 0;

/** A model that has read a value as VALUE_1, from a text that had no escapes for it. */
async function knowing(value) {
  const model = agent({ editing: false, rules: [{ op: "pseudonymize", matcher: "$.v" }], protect: { detect: [] } });
  expect(await model.read({ v: value })).toBe('{"v":"VALUE_1"}');
  return model;
}

const evaluate = (code) => runInNewContext(`${code}; x`, { URL });
const selected = (sql) => Object.values(new DatabaseSync(":memory:").prepare(sql).get())[0];
/** Runs the command that a script gives to its tool. */
const commandOf = (script) => sh(runInNewContext(script.replace("await ", ""), { tools: { exec: ({ cmd }) => cmd } }));
const script = (command) => `await tools.exec({ cmd: ${JSON.stringify(command)} })`;

const IN_PROCESS = [
  ["code", 'const x = "VALUE_1"', evaluate],
  ["code", "// it's here\nconst x = /'/.test('') || 'VALUE_1'", evaluate],
  ["code", "const x = `VALUE_1`", evaluate],
  ["code", "const x = String.raw`VALUE_1`", evaluate],
  ["code", `const x = \`\${[{ a: 'VALUE_1' }][0].a}\``, evaluate],
  ["code", `const x = JSON.parse('{"a":"VALUE_1"}').a`, evaluate],
  ["code", "const x = new URL('https://a.test/?b=1&q=VALUE_1').searchParams.get('q')", evaluate],
  ["url", "postgres://app:VALUE_1@db.test/x", (url) => decodeURIComponent(new URL(url).password)],
  ["body", '{"a":["VALUE_1"]}', (json) => JSON.parse(json).a[0]],
];

describe("a value arrives whole", () => {
  test("in JavaScript, JSON and URLs, whatever it holds", async () => {
    const values = fc.string({ unit: fc.constantFrom(...AWKWARD, "\n", "\r"), minLength: 1 }).map((rest) => `x${rest}`);
    const check = async (value) => {
      const model = await knowing(value);
      for (const [key, code, run] of IN_PROCESS)
        expect(run((await model.call({ [key]: code }))[key]), code).toBe(value);
    };
    await fc.assert(fc.asyncProperty(values, check), runs(40));
  });

  test.each([
    "printf %s VALUE_1",
    "printf %s 'VALUE_1'",
    'printf %s "VALUE_1"',
    "printf 'VALUE_1'",
    `# don't\nprintf %s "$(printf %s 'VALUE_1')"`,
    `sh -c "printf %s 'VALUE_1'"`,
    "cat <<EOF\nVALUE_1\nEOF",
    "cat <<'EOF'\nit's\nEOF\nprintf %s 'VALUE_1'",
    "echo x | sed 's/x/VALUE_1/'",
    `node -e "process.stdout.write('VALUE_1')"`,
    ...(hasPython ? [`python3 -c 'print("VALUE_1")'`, "python3 <<EOF\nprint(f'''{\"\"}VALUE_1''')\nEOF"] : []),
  ])("in the shell, also from JavaScript: %j", async (command) => {
    const model = await knowing(AWKWARD);
    expect(
      sh((await model.call({ command })).command)
        .trimEnd()
        .split("\n")
        .at(-1),
    ).toBe(AWKWARD);
    const { input } = await model.call({ input: script(command) });
    expect(commandOf(input).trimEnd().split("\n").at(-1)).toBe(AWKWARD);
  });

  test("in a shell's list of arguments, where only the script has quotes", async () => {
    const model = await knowing(AWKWARD);
    const { command } = await model.call({ command: ["sh", "-c", "printf %s 'VALUE_1'"] });
    expect(sh(command[2])).toBe(AWKWARD);
    expect(await model.call({ command: ["touch", "VALUE_1"] })).toEqual({ command: ["touch", AWKWARD] });
  });

  test("in SQL, also within a command", async () => {
    const model = await knowing("O'Rourke");
    expect(selected((await model.call({ query: "SELECT 'VALUE_1' -- it's" })).query)).toBe("O'Rourke");
    const { command } = await (await knowing(AWKWARD)).call({ command: `sqlite3 a.db "SELECT 'VALUE_1'"` });
    expect(selected(sh(`sqlite3() { printf %s "$2"; }; ${command}`))).toBe(AWKWARD);
  });

  test("in a search, where it matches only itself", async () => {
    const model = await knowing(AWKWARD);
    const directory = folder({ lines: `other\n${AWKWARD}\n${AWKWARD.replace(".", "x")}\n` });
    for (const search of ["grep VALUE_1", "grep -E '^VALUE_1$'", 'grep -F "VALUE_1"', "sed -n '/VALUE_1/p'"]) {
      expect(sh((await model.call({ command: `${search} lines` })).command, directory), search).toBe(`${AWKWARD}\n`);
    }
    const { pattern } = await model.call({ pattern: "^VALUE_1$" }, "Grep");
    expect(AWKWARD).toMatch(new RegExp(pattern));
  });

  test.each([
    "VALUE_1",
    "Dear VALUE_1, it's 'VALUE_1' again.",
    'She said "VALUE_1".',
    "fix: 'VALUE_1'",
    "VALUE_1 = the boss",
  ])("in prose: %j", async (body) => {
    const model = await knowing(AWKWARD);
    expect(await model.call({ body })).toEqual({ body: body.split("VALUE_1").join(AWKWARD) });
  });
});

const FILES = {
  ".env": `PORT=80\nDB_PASSWORD=${PASSWORD}\nAPI_PASSWORD="${PASSWORD}$2"\nOLD_PASSWORD='x${PASSWORD}'\n`,
  "app.py": `PORT = 80\n"""\npassword: y${PASSWORD}\n"""\nlast_name = 'O\\'Rourke'\nurl = "https://a.test/?to=ann+x@example.com"\n`,
  "app.js": `const PORT = 80;\nconst password = "${PASSWORD.replaceAll("\\", "\\\\")}";\nconst isAnn = /ann@example.com/;\n`,
  "run.sh": `PORT=80\ngrep ann@example.com users\nexport DB_PASSWORD='${PASSWORD}'\n`,
  "a.xml": `<a port="80">\n<db password="x&amp;Pw9kQ7z1" />\n<to>ann@example.com</to>\n</a>\n`,
  "users.ini": "PORT = 80\nann@example.com = admin\n",
};

describe.each(Object.entries(VIEWS))("a file that was read %s", (view, show) => {
  test.each(Object.entries(WRITES))("is written back %s as in a direct run", async (_, write) => {
    for (const [path, file] of Object.entries(FILES)) {
      const model = agent();
      const shown = await model.read(show(file));
      const lines = (view === "in JSON" ? JSON.parse(shown).output : shown).replace(/^ *\d+(?:\t|→|[:|] )/gm, "");
      const seen = lines.replace(/^<content>\n|\n\(End of file\)\n<\/content>$/g, "");
      expect(seen).not.toMatch(/Pw9|ann.*@/);
      const got = await model.call(write(path, seen.replace("80", "81")));
      // A template needs no escape for a dollar sign alone.
      const plainly = (args) => JSON.stringify(args).replaceAll("\\\\$", "$");
      expect(plainly(got)).toBe(plainly(write(path, file.replace("80", "81"))));
    }
  });
});

test("a value that was read with escapes gets those of its new place", async () => {
  const model = agent();
  expect(await model.read('{"last_name": "O\\u0027Rourke"}')).toBe('{"last_name": "NAME_1"}');
  expect(selected((await model.call({ sql: "select 'NAME_1'" })).sql)).toBe("O'Rourke");
  expect(await model.call({ to: "NAME_1" })).toEqual({ to: "O'Rourke" });
  expect(await model.call({ old_string: "NAME_1" })).toEqual({ old_string: "O\\u0027Rourke" });
});

test.each([
  [{ path: "a.py", diff: "@@\n-x\n+x = '<>'" }, "O\\'Rourke"],
  [{ path: "a.sql", diff: "+SELECT '<>'" }, "O''Rourke"],
  [{ path: "a.yaml", edits: [{ newText: "a: '<>'" }] }, "O''Rourke"],
  [{ code: "x = '<>'\nprint(x)" }, "O\\'Rourke"],
  [{ action: { commands: ["ls '<>'"] } }, "O'\\''Rourke"],
])("the language of %j is told by what is round it", async (args, spelled) => {
  const filled = (word) => JSON.parse(JSON.stringify(args).replace("<>", JSON.stringify(word).slice(1, -1)));
  expect(await (await knowing("O'Rourke")).call(filled("VALUE_1"))).toEqual(filled(spelled));
});

test.each([
  ["sql", "text", "VALUES ('VALUE_1')"],
  ["run_sql", "input", "values ('VALUE_1')"],
  ["mcp__postgres__query", "query", "select lower('VALUE_1')"],
  ["ask", "text", "VALUES ('VALUE_1')"],
])("the tool %s gets SQL under %s", async (tool, key, sql) => {
  const got = await (await knowing("o'rourke")).call({ [key]: sql }, tool);
  expect(selected(got[key])).toBe("o'rourke");
});

test.each([
  ["<p>VALUE_1</p>", "<p>O'B &amp; &lt;Co></p>"],
  ["<a b='VALUE_1'/>", "<a b='O&#39;B &amp; &lt;Co>'/>"],
  ["<![CDATA[VALUE_1]]>", "<![CDATA[O'B & <Co>]]>"],
  ["<script>const a = 'VALUE_1'</script>", "<script>const a = 'O\\'B & <Co>'</script>"],
])("markup gets references where it reads them: %s", async (content, expected) => {
  const got = await (await knowing("O'B & <Co>")).call({ path: "a.html", content });
  expect(got.content).toBe(expected);
});

test("a value arrives whole in a form's body", async () => {
  const { command } = await (await knowing(AWKWARD)).call({ command: "curl -d 'a=1&to=VALUE_1' x" });
  expect(new URLSearchParams(sh(`curl() { printf %s "$2"; }; ${command}`)).get("to")).toBe(AWKWARD);
});

test("arguments that stream are restored like whole ones", async () => {
  const { conversation } = (await knowing(AWKWARD)).session;
  const args = {
    file_path: "a.py",
    content: "VALUE_1 = 'VALUE_1'",
    command: "curl 'https://a.test/?q=VALUE_1' VALUE_1",
  };
  const restorer = conversation.argumentsRestorer();
  const streamed =
    [...JSON.stringify(args)].map((char) => restorer.push(char, false)).join("") + restorer.push("", true);
  expect(JSON.parse(streamed)).toEqual(conversation.restoreArguments(args));
});

test("each line of a key gets the sign of its patch", async () => {
  const key = ["BEGIN", "END"].map((edge) => `-----${edge} PRIVATE KEY-----`).join(`\n${"FAKEfake0123".repeat(5)}\n`);
  const model = agent();
  const write = WRITES["as a patch in JavaScript"];
  expect(await model.call(write("a.pem", await model.read(`${key}\n`)))).toEqual(write("a.pem", `${key}\n`));
});

test.each([
  { file_path: "a.conf", content: "owner = 'VALUE_1'" },
  { command: "echo 'VALUE_1'" },
  { filter: "surname eq 'VALUE_1'" },
  { file_path: "Dockerfile", content: "RUN echo 'VALUE_1'" },
  { file_path: "Dockerfile", content: "RUN echo VALUE_1" },
  { file_path: "Makefile", content: "greet:\n\techo VALUE_1" },
  { file_path: ".env", content: "OWNER=VALUE_1" },
  { path: "a.html", diff: "@@\n+const a = 'VALUE_1';" },
  { file_path: "a.rb", content: "puts 'VALUE_1'" },
  { file_path: "ci.yml", content: "- run: echo 'VALUE_1'" },
  { file_path: "ci.yml", content: "run: |\n  echo 'VALUE_1'" },
  { sql: "SELECT 'VALUE_1'" },
  { file_path: "a.py", content: "x = r'VALUE_1'" },
])("a call is stopped where the escapes can't be told, and only if the value needs some: %j", async (args) => {
  const { refusal } = await (await knowing("O'Rourke\\x")).call(args);
  expect(refusal).toMatch(/VALUE_1 in a place .* double-quoted string/);
  expect(refusal).not.toContain("Rourke");
  expect(JSON.stringify(await (await knowing("Lee")).call(args))).toBe(JSON.stringify(args).replace("VALUE_1", "Lee"));
});

test("a tool that repeats an escaped value gives nothing away", async () => {
  const model = agent();
  const [secret] = /SECRET_\d+/.exec(
    await model.read(`last_name: O'Rourke\nemail: a+b@example.com\npassword: ${PASSWORD}'x`),
  );
  for (const command of [
    `ls 'NAME_1' '${secret}' "${secret}"`,
    `psql -c "SELECT 'NAME_1', '${secret}'"`,
    "grep EMAIL_1 x",
    "curl 'https://a.test/?q=NAME_1&r=EMAIL_1'",
  ]) {
    expect(await model.read(`Failed: ${(await model.call({ command })).command}`)).not.toMatch(/Rourke|Pw9|example/);
  }
});

describe("an identifier that the model coins", () => {
  async function lead() {
    const model = agent();
    await model.read("Write to lead@example.com");
    return model;
  }

  test.each([
    ["a.ts", `const EMAIL_1 = "<>";\nsend(EMAIL_1, \`\${EMAIL_1} <>\`); // <>\n`],
    ["a.py", "EMAIL_1 = '<>'\nprint(f'{EMAIL_1}: <>')\n"],
    ["a.sh", 'EMAIL_1=<>\nmail "$EMAIL_1" <>\n'],
    [".env", `EMAIL_1=<>\nCOPY=\${EMAIL_1}\n`],
    ["a.tsx", "const EMAIL_1 = 1;\nconst a = <p>Write to <></p>;\n"],
    ["a.c", '#define EMAIL_1 "<>"\nputs(EMAIL_1);\n'],
    ["a.c", 'char *EMAIL_1 = "<>";\n'],
    ["a.java", 'String EMAIL_1 = "<>";\n'],
    ["a.tsx", "const a = (\n  <p>\n    Write to <>\n  </p>\n);\n"],
    ["a.kt", 'val EMAIL_1 = "<>"\nsend(EMAIL_1)\n'],
  ])("stays in %s", async (path, file) => {
    for (const write of Object.values(WRITES)) {
      const got = await (await lead()).call(write(path, file.replaceAll("<>", "EMAIL_1")));
      expect(got).toEqual(write(path, file.replaceAll("<>", "lead@example.com")));
    }
  });

  test.each([
    ["a.ts", "enum Field { EMAIL_1, OTHER }"],
    ["a.ts", "import { EMAIL_1 } from './b';"],
    ["a.py", "for EMAIL_1 in addresses: pass"],
    ["a.py", "def send(to, EMAIL_1): pass"],
  ])("is asked about where no value can stand in %s: %s", async (file_path, content) => {
    expect((await (await lead()).call({ file_path, content })).refusal).toContain("Put it in quotes");
  });

  test("stays in a later edit, and one that was never declared is asked about", async () => {
    const model = await lead();
    const edit = { file_path: "a.ts", new_string: "send(EMAIL_1)" };
    expect((await model.call(edit)).refusal).toContain("Put it in quotes");
    await model.call({ file_path: "a.ts", content: "const EMAIL_1 = 1;" });
    expect(await model.call(edit)).toEqual(edit);
    expect(await model.call({ to: "EMAIL_1" })).toEqual({ to: "lead@example.com" });
  });
});
