import { expect, it } from "vitest";
import { codex, codexFiles } from "./agents.ts";
import { finishesTasks } from "./tasks.ts";
import { Workspace, writeFiles } from "./workspace.ts";

finishesTasks(codex);

const providerAt = (url: string): string =>
  `[model_providers.corp]\nname = "Corp"\nbase_url = "${url}/corp"\nenv_key = "CODEX_API_KEY"\n`;

it.each([
  ["-c", (url: string) => ["-c", `openai_base_url=${url}/flag`], "/flag/responses"],
  ["a profile", () => ["--profile", "work"], "/profile/responses"],
  ["a provider of the user's own", () => ["-c", "model_provider=corp"], "/corp/responses"],
])("has the base URL in %s as its upstream, as it has directly", async (_, flags, path) => {
  const workspace = await Workspace.of(codex);
  const { url } = workspace.provider;
  writeFiles(workspace.home, {
    ...codexFiles(`openai_base_url = "${url}/v1"\n${providerAt(url)}`),
    ".codex/work.config.toml": `openai_base_url = "${url}/profile"\n`,
  });
  const before = flags(url);
  expect(await workspace.route({ before })).toEqual({ paths: [path], isProtected: false });
  expect(await workspace.route({ before, tamis: [] })).toEqual({ paths: [path], isProtected: true });
});

it("is protected when it is signed in to ChatGPT, and so compresses its requests", async () => {
  const workspace = await Workspace.of(codex);
  const claims = { exp: 4e9, "https://api.openai.com/auth": { chatgpt_plan_type: "plus", chatgpt_account_id: "fake" } };
  const token = ["e30", Buffer.from(JSON.stringify(claims)).toString("base64url"), "fake"].join(".");
  const tokens = { id_token: token, access_token: token, refresh_token: "fake", account_id: "fake" };
  writeFiles(workspace.home, { ".codex/auth.json": JSON.stringify({ tokens, last_refresh: new Date() }) });
  delete workspace.env.CODEX_API_KEY;

  expect(await workspace.route({})).toEqual({ paths: ["/v1/responses"], isProtected: false });
  expect(workspace.provider.seen).toContain("zstd");
  expect(await workspace.route({ tamis: [] })).toEqual({ paths: ["/v1/responses"], isProtected: true });

  writeFiles(workspace.home, codexFiles(""));
  expect((await workspace.upstreams())[0]).toBe("https://chatgpt.com/backend-api/codex");
});
