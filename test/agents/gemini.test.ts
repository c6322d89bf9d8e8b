import { expect, it } from "vitest";
import { gemini, geminiFiles } from "./agents.ts";
import { finishesTasks } from "./tasks.ts";
import { Workspace, writeFiles } from "./workspace.ts";

finishesTasks(gemini);

it("is not started with a Google account, whose requests would go past the gateway", async () => {
  const workspace = await Workspace.of(gemini);
  writeFiles(workspace.home, geminiFiles("oauth-personal"));
  const { status, stderr } = await workspace.attempt(undefined, { tamis: [] });
  expect(stderr).toContain('chooses the sign-in "oauth-personal"');
  expect([status, workspace.provider.seen]).toEqual([1, ""]);
});
