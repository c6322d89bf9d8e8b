import { describe, expect, test } from "vitest";
import { resultText } from "../../src/conversation/results.ts";
import { count } from "../mcp/conversation.ts";
import { agent, VIEWS, WRITES } from "./agent.ts";

const LINES = Array.from({ length: 450 }, (_, at) => `export const step${at} = run("task", ${at * 7});`);
const fileOf = (lines) => `${lines.join("\n")}\n`;
const FILE = fileOf(LINES);
const PASSWORD = ["Fake", "pw", "9431x"].join("-");

describe.each(Object.entries(VIEWS))("a file that was shown %s", (_, show) => {
  test("is not written back without what was cut, however it is wrapped", async () => {
    const model = agent({ budget: 2000 });
    const shown = await model.read(show(FILE));
    const seen = LINES.filter((line) => shown.replaceAll("\\", "").includes(line));
    const gap = seen.findIndex((line, at) => line !== LINES[at]);
    const renamed = seen.map((line, at) => (Math.abs(at - gap) < 4 ? line.replace("run", "start") : line));
    const allRenamed = seen.map((line) => line.replace("run", "start"));
    const middle = seen.slice(gap - 3, gap + 3).toSpliced(3, 0, "// The rest is unchanged.");
    for (const [how, write] of Object.entries(WRITES)) {
      for (const lines of [seen, renamed, allRenamed, middle]) {
        expect((await model.call(write("a.ts", fileOf(lines)))).refusal, how).toContain("was cut");
      }
      for (const lines of [LINES, seen.slice(0, gap), seen.slice(gap)]) {
        expect(await model.call(write("a.ts", fileOf(lines))), how).toEqual(write("a.ts", fileOf(lines)));
      }
    }
    const index = seen.map((line) => `- ${/step\d+/.exec(line)[0]} starts a job`);
    expect(await model.call({ body: fileOf(index) })).toEqual({ body: fileOf(index) });
    expect((await model.call({ lines: seen })).refusal).toContain("was cut");
    const hunk = (lines) => `@@\n ${lines[0]}\n+added();\n ${lines[1]}\n ${lines[2]}\n`;
    const input = `*** Begin Patch\n*** Update File: a.ts\n${hunk(seen.slice(gap - 3))}${hunk(seen.slice(gap))}*** End Patch`;
    expect(await model.call({ input })).toEqual({ input });
  });

  test("is not written back with a mask, and a patch's own asterisks are none", async () => {
    const model = agent({ protect: { mode: "mask" }, restores: false });
    await model.read(show(`port=80\npassword=${PASSWORD}\n`));
    for (const [how, write] of Object.entries(WRITES)) {
      expect((await model.call(write(".env", "port=80\npass=***\n"))).refusal, how).toContain("a mask");
      expect(await model.call(write(".env", "port=80\n")), how).toEqual(write(".env", "port=80\n"));
    }
  });
});

test("a result in another notation is not written back, however it is wrapped", async () => {
  const model = agent({ editing: false, to: "toon" });
  const shown = await model.read({
    rows: Array.from({ length: 30 }, (_, at) => ({ name: `p${at}`, range: `^${at}` })),
  });
  for (const [how, write] of Object.entries(WRITES)) {
    expect((await model.call(write("a.json", `${shown}\n`))).refusal, how).toContain("rewritten");
  }
});

describe("where tamis_more is not offered", () => {
  function cut(text, options) {
    const { results } = agent(options).session.conversation;
    const { texts, hint } = results.write(results.protect([resultText(text)], []), { offersMore: false });
    return { shown: texts[0].text, hint: hint?.text };
  }

  test.each([100, 400, 2000])("a cut names the file's missing lines, within a budget of %i", (budget) => {
    const part = LINES.map((line, at) => `${at + 1001}: ${line}`).join("\n");
    const { shown, hint } = cut(`<path>a.ts</path>\n<content>\n${part}\n</content>`, { budget });
    const missing = LINES.flatMap((line, at) => (shown.includes(line) ? [] : at + 1001));
    expect(hint).toContain(`Missing lines: ${missing[0]}-${missing.at(-1)}. Read them with your own tools`);
    expect(count(`${shown}\n${hint}`)).toBeLessThanOrEqual(budget);
  });

  test("lines without numbers are counted in the output, and only editing has the hint", () => {
    const { shown, hint } = cut(FILE, { budget: 64 });
    expect(hint).toContain(`of this output: ${LINES.findIndex((line) => !shown.includes(line)) + 1}-`);
    expect(cut(FILE, { budget: 400, editing: false }).hint).toBeUndefined();
  });
});
