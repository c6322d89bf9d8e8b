import { readFileSync } from "node:fs";
import { join } from "node:path";
import { parse } from "csv-parse/sync";
import { expect, it } from "vitest";
import { folder, tamis } from "../support/cli.ts";

const PEOPLE = [
  { full_name: "Lee, Ann", more: { full_name: 'Bo "B" Ray' } },
  { full_name: 'Bo "B"\tRay', more: "NAME_99" },
];
const RULES = [{ op: "pseudonymize", matcher: "$..full_name", kind: "name" }];
const CELLS = [["full_name", "more"], ["Lee, Ann", JSON.stringify(PEOPLE[0].more)], Object.values(PEOPLE[1])];

it.each([
  ["csv", ","],
  ["tsv", "\t"],
])("restores each value of a %s file into its own cell", (format, delimiter) => {
  const cwd = folder({ "people.json": JSON.stringify(PEOPLE), "rules.json": JSON.stringify(RULES) });
  const [safe, back] = [`safe.${format}`, `back.${format}`];
  tamis(["people.json", "--rules", "rules.json", "--pseudonymize", "--vault", "v", "-o", safe], { cwd });
  const input = readFileSync(join(cwd, safe), "utf8");
  expect(input).not.toMatch(/Lee|Ray/);
  const { stdout } = tamis(["restore", safe, "--vault", "v"], { cwd });
  expect(parse(stdout, { delimiter })).toEqual(CELLS);
  const { stderr } = tamis(["restore", "--vault", "v", "-o", back], { cwd, input: `${input}NAME_77` });
  expect(readFileSync(join(cwd, back), "utf8")).toBe(`${stdout}NAME_77`);
  expect(stderr).toMatch(/Not in the vault.*NAME_77/);
});

it("restores the pseudonyms of the user that --user names, and says when they are another's", () => {
  const cwd = folder();
  for (const user of ["ann", "bo"]) {
    const { stdout } = tamis(["--pseudonymize", "--vault", "v", "--user", user], {
      cwd,
      input: `"${user}@example.com"`,
    });
    expect(stdout).toBe("EMAIL_1\n");
  }
  const restore = (...flags) => tamis(["restore", "--vault", "v", ...flags], { cwd, input: "EMAIL_1" });
  expect(restore("--user", "bo")).toEqual({ status: 0, stdout: "bo@example.com", stderr: "" });
  expect(restore()).toMatchObject({ stdout: "EMAIL_1", stderr: expect.stringContaining("same --user") });
});

it("decodes the data in a reply before it restores it, so that a comma can't break a row", () => {
  const cwd = folder({ "people.json": JSON.stringify(PEOPLE), "rules.json": JSON.stringify(RULES) });
  tamis(["people.json", "--rules", "rules.json", "--pseudonymize", "--vault", "v"], { cwd });
  const input = "Here is the data:\n[2]{who,n}:\n  NAME_1,12345678901234567890\n  NAME_77,2\n\nAsk NAME_2 for more.";
  const restore = (...flags) => tamis(["restore", "--from", "reply", "--vault", "v", ...flags], { cwd, input });
  expect(restore("--to", "toon")).toEqual({
    status: 0,
    stdout: '[2]{who,n}:\n  "Lee, Ann",12345678901234567890\n  NAME_77,2\n',
    stderr: expect.stringMatching(/Not in the vault.*NAME_77/),
  });
  expect(JSON.parse(restore().stdout)[0].who).toBe("Lee, Ann");
  restore("-o", "back.csv");
  expect(parse(readFileSync(join(cwd, "back.csv")))[1]).toEqual(["Lee, Ann", "12345678901234567890"]);
});

it("keeps the old output where a reply is cut off", () => {
  const cwd = folder({ "old.json": "old" });
  tamis(["--pseudonymize", "--vault", "v"], { cwd, input: '{"to":"ann@example.com"}' });
  const flags = ["restore", "--from", "reply", "--vault", "v", "-o", "old.json"];
  const { status, stderr } = tamis(flags, { cwd, input: 'Here:\n{"to":["EMAIL_1",' });
  expect([status, readFileSync(join(cwd, "old.json"), "utf8")]).toEqual([1, "old"]);
  expect(stderr).toMatch(/<stdin>:2.*cut off/);
});
