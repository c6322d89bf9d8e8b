import { join } from "node:path";
import { expect, it } from "vitest";
import { claude } from "./agents.ts";
import { finishesTasks } from "./tasks.ts";
import { Workspace, writeFiles } from "./workspace.ts";

finishesTasks(claude);

const settingsWith = (url: string): string => JSON.stringify({ env: { ANTHROPIC_BASE_URL: url } });

/** From the weakest to the strongest, relative to the home folder. */
const FILES = [
  ".claude.json",
  ".claude/settings.json",
  "shop/.claude/settings.json",
  "shop/.claude/settings.local.json",
];

it.each(FILES)("has the base URL in %s as its upstream, as it has directly", async (file) => {
  const workspace = await Workspace.of(claude);
  for (const [index, name] of FILES.slice(0, FILES.indexOf(file) + 1).entries()) {
    writeFiles(workspace.home, { [name]: settingsWith(`${workspace.provider.url}/${index}`) });
  }
  const paths = [`/${FILES.indexOf(file)}/v1/messages`];
  expect(await workspace.route({})).toEqual({ paths, isProtected: false });
  expect(await workspace.route({ tamis: [] })).toEqual({ paths, isProtected: true });
});

it("keeps the user's own --settings, whose base URL is the upstream", async () => {
  const workspace = await Workspace.of(claude);
  const env = { ANTHROPIC_BASE_URL: `${workspace.provider.url}/own`, ANTHROPIC_MODEL: "my-model" };
  writeFiles(workspace.home, { "own.json": JSON.stringify({ env }) });
  const route = await workspace.route({ tamis: [], before: ["--settings", join(workspace.home, "own.json")] });
  expect(route).toEqual({ paths: ["/own/v1/messages"], isProtected: true });
  expect(workspace.provider.requests.at(-1)?.body.model).toBe("my-model");
});

it("keeps a rule of that file whose path starts at the file's folder", async () => {
  const workspace = await Workspace.of(claude, { "private.txt": "Keep out.\n" });
  writeFiles(workspace.home, { "own.json": JSON.stringify({ permissions: { deny: ["Read(/shop/private.txt)"] } }) });
  function* script() {
    expect(yield { name: "Read", input: { file_path: "private.txt" } }).toMatch(/denied/);
    return "Done.";
  }
  const before = ["--settings", join(workspace.home, "own.json")];
  await workspace.run(script(), { before });
  await workspace.run(script(), { before, tamis: [] });
});
