// The tasks that every agent has to finish. The scripts know no hidden value: they use what they are shown.
import fs from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import type { Agent, Tools } from "./agents.ts";
import { type Script, stringsIn } from "./provider.ts";
import { REMOTE_TOKEN, USER, Workspace } from "./workspace.ts";

const PASSWORD = ["fake", "Pw4", "Zq81x"].join("-");
const TOKEN = `ghp_${"Fake1".repeat(7)}y`;
const BACKSLASHED = ["fake", "tPw9", "kQ7z"].join("\\");
const PEOPLE = [
  { name: "Margarethe Lindqvist", email: "m.lindqvist@fakecorp.com", phone: "+1 415 555 0132", role: "lead" },
  { name: "Tobias Okonkwo", email: "tobias+ops@fakecorp.com", phone: "+1 415 555 0178", role: "support" },
];
const PLANTED = [PASSWORD, TOKEN, "Margarethe", "Lindqvist", "Okonkwo", "@fakecorp.com", "555 0132", "555 0178"];

const PROJECT = {
  "settings.ini": `[database]\nhost = localhost\npassword = ${PASSWORD}\ngithub_token = ${TOKEN}\ndebug = false\n`,
  "team.json": `${JSON.stringify(PEOPLE, null, 2)}\n`,
  "notes.md": `# Notes\n\nContact: ${PEOPLE[1].name} <${PEOPLE[1].email}>\n`,
};

function found(text: string, pattern: RegExp): string {
  expect(text).toMatch(pattern);
  return pattern.exec(text)?.[1] as string;
}

function* plainTask(tools: Tools): Script {
  const password = found(yield* tools.read("settings.ini"), /^password = (.*)/m);
  yield* tools.edit("settings.ini", `password = ${password}`, `password = ${password}\nreplica_password = ${password}`);
  const team = yield* tools.read("team.json");
  yield* tools.write("team.json", team.replace('"support"', '"operations"'));
  const contact = found(yield* tools.grep("Contact:"), /Contact: (.*>)/);
  yield* tools.write("OWNERS", `${contact}\n`);
  yield* tools.shell("git remote -v");
  return `The owner is ${contact}.`;
}

/** A PDF of one page with one line of text. */
function pdfWith(line: string): string {
  const stream = `BT /F1 12 Tf 20 50 Td (${line}) Tj ET`;
  const font = "/Resources << /Font << /F1 << /Type /Font /Subtype /Type1 /BaseFont /Helvetica >> >> >>";
  const objects = [
    "<< /Type /Catalog /Pages 2 0 R >>",
    "<< /Type /Pages /Kids [3 0 R] /Count 1 >>",
    `<< /Type /Page /Parent 2 0 R /MediaBox [0 0 300 100] /Contents 4 0 R ${font} >>`,
    `<< /Length ${stream.length} >>\nstream\n${stream}\nendstream`,
  ];
  const body = objects.map((object, index) => `${index + 1} 0 obj\n${object}\nendobj\n`).join("");
  return `%PDF-1.4\n${body}trailer\n<< /Root 1 0 R /Size 5 >>\n%%EOF\n`;
}

/** The lines of a run's first prompt, without what differs between two runs, the user's name, and addresses. */
function promptOf({ provider }: Workspace): Set<string> {
  const { body } = provider.requests.find(({ hasTools }) => hasTools) ?? {};
  const text = stringsIn([
    body.system,
    body.instructions,
    body.tools,
    body.messages,
    body.input,
    body.systemInstruction,
    body.contents,
  ])
    .replace(/tamis-test-\w+(?:[/-]home[/-]\w+)?|[\da-f]{8}(?:-[\da-f]+){4}|\d\d:\d\d\S*/g, "")
    .replace(/<(?:[\w.]+@[\w.]+|EMAIL_\d+)>/g, "");
  return new Set(text.split("\n"));
}

const LIMITS = Array.from({ length: 450 }, (_, index) => `export const limit${index} = ${index * 37} * factor;`);

const AWKWARD_PROJECT = {
  "invoice.pdf": pdfWith(`Invoice for ${PEOPLE[0].email}`),
  "settings.ini": `password = ${BACKSLASHED}\ndebug = false\n`,
  "customer.json": `{ "last_name": "O'Rourke" }\n`,
  "notes.md": PROJECT["notes.md"],
  "limits.js": `${LIMITS.join("\n")}\n`,
};

/** One conversation holds all of these steps, since an agent takes seconds to start. */
function* awkwardTask(tools: Tools, workspace: Workspace): Script {
  yield* tools.read("invoice.pdf");

  yield* tools.write("settings.ini", (yield* tools.read("settings.ini")).replace("false", "true"));

  const name = found(yield* tools.read("customer.json"), /"last_name": "(.*)"/);
  yield* tools.shell(`echo '${name}' > name.txt`);

  const email = found(yield* tools.read("notes.md"), /<(EMAIL_\d+)>/);
  yield* tools.write("mail.js", `const ${email} = "${email}";\nsend(${email});\n`);

  const shown = (yield* tools.read("limits.js")).split("\n").filter((line) => LIMITS.includes(line));
  expect(shown.length).toBeLessThan(400);
  const answer = yield* tools.write("limits.js", `// Limits\n${shown.join("\n")}\n`);
  const isWhole = workspace.files()["limits.js"] === AWKWARD_PROJECT["limits.js"];
  if (isWhole) yield* tools.edit("limits.js", LIMITS[0], `// Limits\n${LIMITS[0]}`);
  return `I was told: ${answer}`;
}

export function finishesTasks(agent: Agent): void {
  const { tools } = agent;

  it("reads, edits, rewrites and greps as it does directly, and the provider sees no planted value", async () => {
    const [direct, behind] = [await Workspace.of(agent, PROJECT), await Workspace.of(agent, PROJECT)];
    await direct.run(plainTask(tools));
    const { stdout, stderr } = await behind.run(plainTask(tools), { tamis: [] });

    const planted = [...PLANTED, REMOTE_TOKEN, USER];
    expect(direct.leaked(planted)).toEqual(planted);
    expect.soft(behind.leaked(planted)).toEqual([]);
    expect(behind.files()).toEqual(direct.files());
    expect(behind.files()).toEqual({
      ...PROJECT,
      "settings.ini": PROJECT["settings.ini"].replace("github", `replica_password = ${PASSWORD}\ngithub`),
      "team.json": PROJECT["team.json"].replace("support", "operations"),
      OWNERS: `${PEOPLE[1].name} <${PEOPLE[1].email}>\n`,
    });
    expect(stdout).toContain(`The owner is ${PEOPLE[1].name} <${PEOPLE[1].email}>.`);
    expect(stderr).not.toContain("NO REQUEST");
    for (const [name, content] of Object.entries(agent.setup(behind.provider.url).files ?? {})) {
      expect(fs.readFileSync(join(behind.home, name), "utf8"), "the user's settings").toBe(content);
    }
    expect(promptOf(direct).size).toBeGreaterThan(100);
    const isOfLoosenedSchema = (line: string): boolean => line.startsWith("Unless a placeholder: ");
    const changed = [...promptOf(behind).difference(promptOf(direct))].filter((line) => !isOfLoosenedSchema(line));
    expect(changed, "changed lines of the agent's prompt").toEqual([]);
  });

  it("keeps the pseudonyms and stand-ins of a resumed conversation", async () => {
    const workspace = await Workspace.of(agent, PROJECT);
    let login = "";
    function* first(): Script {
      const email = found(yield* tools.read("notes.md"), /<(.*)>/);
      const password = found(yield* tools.read("settings.ini"), /^password = (.*)/m);
      login = `email = ${email}\npassword = ${password}\n`;
      return "I have read them.";
    }
    // The model recalls them as it would from its encrypted reasoning. The new prompt names another person first.
    function* second(): Script {
      yield* tools.read("team.json");
      const answer = yield* tools.write("login.txt", login);
      if ("login.txt" in workspace.files()) return "Done.";
      expect(answer).toContain("tamis");
      const password = found(yield* tools.shell("cat settings.ini"), /^password = (.*)/m);
      yield* tools.write("login.txt", login.replace(/(?<=password = ).*/, password));
      return "Done.";
    }
    await workspace.run(first(), { tamis: [] });
    await workspace.run(second(), { tamis: [], resumes: true, prompt: `Go on, and ask ${PEOPLE[0].email}.` });

    expect(stringsIn(workspace.provider.requests.at(-1)?.body)).toContain("I have read them.");
    expect(workspace.files()["login.txt"]).toBe(`email = ${PEOPLE[1].email}\npassword = ${PASSWORD}\n`);
    expect(workspace.leaked([...PLANTED, USER])).toEqual([]);
  });

  it("damages nothing with a PDF, backslashes, an apostrophe, a coined identifier and a cut file", async () => {
    const workspace = await Workspace.of(agent, AWKWARD_PROJECT);
    const { stdout, stderr } = await workspace.run(awkwardTask(tools, workspace), { tamis: ["--budget", "2000"] });
    const files = workspace.files();
    const pdfInBase64 = btoa(AWKWARD_PROJECT["invoice.pdf"]).slice(0, 200);

    expect.soft(workspace.leaked([...PLANTED, pdfInBase64, "Pw9", "kQ7z", "Rourke"])).toEqual([]);
    expect.soft(files["settings.ini"]).toBe(`password = ${BACKSLASHED}\ndebug = true\n`);
    expect.soft(files["name.txt"]).toBe("O'Rourke\n");
    expect.soft(files["mail.js"]).toMatch(/^const (EMAIL_\d+) = "tobias\+ops@fakecorp\.com";\nsend\(\1\);\n$/);
    expect(files["limits.js"].split("\n").length, "the lines of the file that was cut").toBe(452);
    expect(files["limits.js"]).toBe(`// Limits\n${AWKWARD_PROJECT["limits.js"]}`);
    expect(stdout).toMatch(/I was told: .*tamis/);
    expect(stderr).toMatch(/Requests .* 1 retried/);
  });
}
