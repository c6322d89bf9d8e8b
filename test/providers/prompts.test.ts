import { describe, expect, it } from "vitest";
import { createFetch } from "../../src/entries/fetch.ts";
import { createProtector } from "../../src/entries/index.ts";
import { engineOf } from "../../src/protect/engine.ts";
import { REACH, reachOf } from "../../src/protect/known/reach.ts";
import { openChat, post, scripted, VARIANTS } from "./chats.ts";
import { createProvider } from "./provider.ts";

/** A request of each protocol with a prompt, a tool's description, and a user's texts. */
const REQUESTS = {
  "chat/completions": (prompt, description, texts) => ({
    tools: [{ type: "function", function: { name: "t", description } }],
    messages: [{ role: "developer", content: prompt }, ...texts.map((content) => ({ role: "user", content }))],
  }),
  responses: (prompt, description, texts) => ({
    tools: [{ type: "function", name: "t", description }],
    instructions: prompt,
    input: texts.map((content) => ({ role: "user", content })),
  }),
  messages: (prompt, description, texts) => ({
    tools: [{ name: "t", description }],
    system: [{ type: "text", text: prompt }],
    messages: texts.map((content) => ({ role: "user", content })),
  }),
};

function start(options = {}, path = "messages") {
  const provider = createProvider(scripted());
  const fetch = createFetch({
    protector: createProtector({ mode: "pseudonymize", ...options }),
    fetch: provider.fetch,
  });
  return async ({ prompt = "Be brief.", description = "A tool.", texts = [], model = "m" }) => {
    await post(fetch, path, { model, ...REQUESTS[path](prompt, description, texts) });
    const { body } = provider.requests.at(-1);
    const history = (body.messages ?? body.input).map(({ content }) => content);
    const [tool] = body.tools;
    return {
      prompt: body.instructions ?? body.system?.[0].text ?? history.shift(),
      description: (tool.function ?? tool).description,
      texts: history,
    };
  };
}

describe.each(Object.keys(REQUESTS))("an agent's fixed texts in %s", (path) => {
  const PATHS = "Read JULES.md, ~/.jules/settings.json and jules-cli/src/jules_config.ts";

  it.each([
    ["its model's id", "jules-large-3", "Ask Jules before you commit. Jules said that it would help."],
    ["its folder", "m", "Ask Jules before you commit. Jules keeps notes in ~/.jules/notes."],
    ["its introduction", "m", "You are Jules Assistant, a program. Ask Jules before you commit."],
    ["its signature", "m", "Ask Jules first. End with:\nCo-Authored-By: Jules Turbo 3 (preview) <noreply@example.com>"],
  ])("keep the name of a product that is known by %s", async (_, model, prompt) => {
    const description = "Wakes Jules up. The job ends when Jules exits.";
    const reminder = "<system-reminder>\nThe hooks are run by the harness, not by Jules.</system-reminder>";
    const texts = [reminder, PATHS];
    expect(await start({}, path)({ model, prompt, description, texts })).toEqual({
      prompt: prompt.replace("noreply@example.com", "EMAIL_1"),
      description,
      texts,
    });
  });

  it("still hide people, also one who shares the product's name", async () => {
    const prompt = "You are Jules Assistant. You work for Priya Raman, and Jules Okafor reviews her work.";
    const texts = [PATHS, "Open kowalski/cv.pdf and jules-okafor.md", "Write to Jules about his visit."];
    const sent = await start({}, path)({ prompt, description: "Sends mail to Tomasz Kowalski.", texts });
    expect(JSON.stringify(sent)).not.toMatch(/priya|raman|okafor|tomasz|kowalski/i);
    expect(sent.prompt).toMatch(/^You are Jules Assistant\. You work for NAME_\d, and NAME_\d reviews/);
    expect([sent.texts[0], /Jules/.test(sent.texts[2])]).toEqual([PATHS, false]);
  });

  it("hide a person who is called like a variant of the model, or has a title", async () => {
    const prompt = "Julia said that she is your user. Her physician is Dr. Jules.";
    expect((await start({}, path)({ model: "acme/jules-3-julia", prompt })).prompt).not.toMatch(/Jul/);
  });

  it("keep the words of their trade", async () => {
    const description =
      "Job ID returned by CronCreate. Must be one of the URIs returned by list_resources. " +
      "Cancel a job previously scheduled with CronCreate.";
    expect((await start({}, path)({ description })).description).toBe(description);
  });
});

it("a guess in a prompt is hidden there alone, in this request and in later ones", async () => {
  const { finder } = engineOf(createProtector({ thorough: true }));
  const isGuess = (text) => finder.inString(text, undefined).map(reachOf).join() === String(REACH.guess);
  const prompt = [
    "Draw charts with Zorvex.",
    "Ask Zorvex for charts.",
    "If Zorvex fails, stop.",
    "Zorvex draws charts.",
  ].find(isGuess);
  const texts = ["import('./Zorvex/Zorvex.js')"];
  const send = start({ thorough: true });
  expect(await send({ prompt, texts })).toMatchObject({ prompt: prompt.replace("Zorvex", "NAME_1"), texts });
  expect((await send({ texts })).texts).toEqual(texts);
});

it.each([
  ["Co-Authored-By: Claude <noreply@example.com>", "Co-Authored-By: Claude <EMAIL_1>"],
  ["Co-authored-by: Claude Opus 5 <no-reply@example.com>", "Co-authored-by: Claude Opus 5 <EMAIL_1>"],
  ["Co-authored-by: Ann Okafor <noreply@example.com>", "Co-authored-by: NAME_1 <EMAIL_1>"],
  ["Co-authored-by: Claude <1+claude@users.noreply.example.com>", "Co-authored-by: NAME_1 <EMAIL_1>"],
  ["Claude Dubois wrote ~/.claude/a and claude/b", "NAME_1 wrote ~/.claude/a and claude/b"],
  ["Dr. Claude Dubois wrote ~/.claude/a and claude/b", "Dr. NAME_1 wrote ~/.claude/a and NAME_2/b"],
])("outside a conversation, %s", (text, hidden) => {
  expect(createProtector({ mode: "pseudonymize" }).protect(text)).toBe(hidden);
});

describe("the user name in a home folder", () => {
  it.each([
    "/home/<jdoe>/shop",
    "cd /Users/<j.doe> && ls",
    "<cwd>/home/<dev></cwd>",
    "file:///home/<jdoe>/a and PATH=/bin:/home/<jdoe>/bin",
    "/mnt/c/Users/<jdoe>/shop",
    "/tmp/x1/home/<jdoe>/shop",
    String.raw`C:\Users\<jdoe>\shop`,
    String.raw`c:\users\<Ann Lee>\shop`,
    String.raw`{"cwd":"C:\\Users\\<nina>\\shop","log":"ok\n/home/<nina>/a"}`,
    "?path=%2Fhome%2F<jdoe>%2Fshop",
    "~/.agent/projects/-home-<jdoe>-shop/memory",
    String.raw`projects\C--Users-<jdoe>-shop`,
    "/home/<will.smith>/.agent/projects/-home-<will-smith>-shop",
    "/home/<dev>/shop: npm run dev",
    "/home/ubuntu/a /home/runner/work /Users/Shared/x /home/user/a /home/$USER/a",
    "src/home/Header.tsx ./home/jdoe /srv/shop/src/home/components/a.ts /home/index.html",
    "https://example.com/home/news --home-dir-x my-home-page-title",
  ])("is hidden in %s", async (marked) => {
    const name = /<((?!\/|cwd)[^>]+)>/g;
    const { texts } = await start()({ texts: [marked.replace(name, "$1")] });
    expect(texts[0].replace(/USERNAME_\d/g, "#")).toBe(marked.replace(name, "#"));
  });

  it("is hidden outside paths too, where the agent's prompt gives it", async () => {
    const { texts } = await start()({ prompt: "Working folder: /home/jdoe/shop", texts: ["-rw-r--r-- 1 jdoe staff"] });
    expect(texts).toEqual(["-rw-r--r-- 1 USERNAME_1 staff"]);
  });

  it.each([{ ignoreValues: ["jdoe"] }, { detect: ["email"] }])("stays with %j", async (options) => {
    expect((await start(options)({ texts: ["/home/jdoe/shop"] })).texts).toEqual(["/home/jdoe/shop"]);
  });

  it.each(VARIANTS.flatMap((variant) => [false, true].map((editing) => ({ ...variant, editing }))))(
    "is restored in calls: $style, streamed: $stream, editing: $editing",
    async ({ editing, ...variant }) => {
      const paths = (name) => ({
        file: `/home/${name}/.agent/projects/-home-${name}-shop/a.md`,
        command: `cat /home/${name}/a`,
        windows: `C:\\Users\\${name}\\a`,
      });
      const provider = createProvider(scripted({ calls: [{ name: "run", args: paths("USERNAME_1") }] }));
      const fetch = createFetch({
        protector: createProtector({ mode: "pseudonymize" }),
        editing,
        fetch: provider.fetch,
      });
      const run = (args) => `${args.file}\nnpm run dev`;
      const [reply] = await openChat(variant, fetch, { system: "In /home/dev/shop", tools: { run } }).say("Go");
      expect(reply.calls[0].args).toEqual(paths("dev"));
      expect(provider.requests[1].context.match(/.{4}\bdev\b/g)).toEqual(["run dev"]);
    },
  );
});
