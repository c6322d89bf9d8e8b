import { expect, test } from "vitest";
import { windowsLaunch } from "../../src/mcp/windows-command.ts";

const NODE = "C:\\Program Files\\nodejs";
const FILES = ["npx", "npx.cmd", "node.exe"].map((name) => `${NODE}\\${name}`.toLowerCase());
const env = { PATH: `C:\\Windows;;"${NODE}"`, PATHEXT: ".EXE;.CMD", COMSPEC: "C:\\Windows\\cmd.exe" };
const launch = (...command) => windowsLaunch(command, env, (path) => FILES.includes(path.toLowerCase()));

test("a program starts without a shell, and an unknown one is left for the system to refuse", () => {
  expect(launch("node", "a&b")).toEqual({ file: `${NODE}\\node.EXE`, args: ["a&b"], isVerbatim: false });
  expect(launch("none")).toEqual({ file: "none", args: [], isVerbatim: false });
});

test.each(["npx", "npx.CMD", `${NODE}\\npx`])("%s starts as a batch file inside cmd.exe", (command) => {
  const args = ["/d", "/e:on", "/v:off", "/s", "/c", `""${NODE}\\npx.CMD" "-y""`];
  expect(launch(command, "-y")).toEqual({ file: env.COMSPEC, args, isVerbatim: true });
});

test.each([
  ["", '""'],
  ["a b&c|d^(e)!", '"a b&c|d^(e)!"'],
  ['{"a":"b&c"}', '"{""a"":""b&c""}"'],
  ["C:\\my files\\", '"C:\\my files\\\\"'],
  ['a\\"b', '"a\\\\""b"'],
  ["%PATH%", '"%%cd:~,%PATH%%cd:~,%"'],
])("the argument %j is quoted as %s", (argument, expected) => {
  expect(launch("npx", argument).args.at(-1)).toBe(`""${NODE}\\npx.CMD" ${expected}"`);
});

test("a line break, which would end the command, is refused", () => {
  expect(() => launch("npx", "a\nb")).toThrow("line break");
});
