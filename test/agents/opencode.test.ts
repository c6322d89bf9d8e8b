import { expect, it } from "vitest";
import { FAKE_KEY, opencode, opencodeFiles } from "./agents.ts";
import { finishesTasks } from "./tasks.ts";
import { Workspace, writeFiles } from "./workspace.ts";

finishesTasks(opencode);

it("has a project's own provider as its upstream, where each model has an address", async () => {
  const workspace = await Workspace.of(opencode);
  const { url } = workspace.provider;
  const models = { small: { provider: { api: `${url}/small` } }, large: { provider: { api: `${url}/large` } } };
  const corp = { npm: "@ai-sdk/openai-compatible", options: { apiKey: FAKE_KEY }, models };
  const settings = JSON.stringify({ model: "corp/large", provider: { corp } });
  writeFiles(workspace.project, { "opencode.jsonc": `// The team's models.\n${settings}` });
  expect(await workspace.route({ tamis: [] })).toEqual({ paths: ["/large/chat/completions"], isProtected: true });
});

it("has the providers' own addresses as its default upstreams", async () => {
  const workspace = await Workspace.of(opencode);
  writeFiles(workspace.home, opencodeFiles({ model: "anthropic/claude-sonnet-5" }));
  Object.assign(workspace.env, { OPENAI_API_KEY: FAKE_KEY, OPENROUTER_API_KEY: FAKE_KEY });
  expect(await workspace.upstreams()).toEqual(
    expect.arrayContaining([
      "https://api.anthropic.com/v1",
      "https://api.openai.com/v1",
      "https://openrouter.ai/api/v1",
    ]),
  );
});

it("is not started with a model of Amazon Bedrock", async () => {
  const workspace = await Workspace.of(opencode);
  const provider = { "amazon-bedrock": { options: { baseURL: workspace.provider.url }, models: { own: {} } } };
  writeFiles(workspace.home, opencodeFiles({ model: "amazon-bedrock/own", provider }));
  workspace.env.AWS_BEARER_TOKEN_BEDROCK = FAKE_KEY;
  const { status, stderr } = await workspace.attempt(undefined, { tamis: [] });
  expect(stderr).toContain("Its model amazon-bedrock/own has a protocol or a sign-in that tamis can't take.");
  expect([status, workspace.provider.seen]).toEqual([1, ""]);
});
