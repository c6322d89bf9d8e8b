// Installs the package outside the checkout, from a tarball and from a git URL, and uses it as a newcomer would.
import assert from "node:assert/strict";
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { lstatSync, mkdirSync, mkdtempSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";

const root = join(import.meta.dirname, "..");
const work = mkdtempSync(join(tmpdir(), "tamis-install-"));
const run = (cwd, command, args, input) => execFileSync(command, args, { cwd, input, encoding: "utf8", stdio: "pipe" });

const MAX_INSTALLED_MEGABYTES = 40;

/** The bytes of all files in a folder, which unlike its blocks are the same on every file system. */
function megabytesOf(folder) {
  const files = readdirSync(folder, { recursive: true }).map((name) => lstatSync(join(folder, name)));
  return files.reduce((bytes, file) => bytes + (file.isFile() ? file.size : 0), 0) / 1e6;
}

/** Uses each entry. `load` is `import` or `require`. */
async function useEntries(load, assert) {
  const { prepare, createProtector, countTokens } = await load("tamis");
  const protector = createProtector({ mode: "encrypt", key: "0".repeat(64) });
  const options = { from: "csv", to: "json", protector };
  const { text } = await prepare("to,n\nann@example.com,1", options);
  assert.deepEqual(protector.decrypt(JSON.parse(text)), [{ to: "ann@example.com", n: 1 }]);
  assert.equal((await prepare("a: [1]", { from: "yaml" })).text, "a[1]: 1");
  assert.equal(await countTokens("hello"), 1);
  assert.equal(await countTokens("a: 1", { tokenizer: "cl100k_base" }), 4);
  assert.equal((await load("tamis/toon")).encode({ a: 1 }), "a: 1");
  const dense = await load("tamis/dense");
  assert.deepEqual(dense.decode(dense.encode([{ a: 1 }])), [{ a: 1 }]);
  assert.equal((await load("tamis/jsonpath")).query({ a: 1 }, "$.a")[0].pointer, "/a");
  const { runTransformer, createRemoveRule } = await load("tamis/remap");
  assert.deepEqual(runTransformer({ a: 1 }, [createRemoveRule("$.a")]).document, {});
  assert.equal((await load("tamis/json-tools")).getDepth({ a: { b: 1 } }), 1);
  const fetch = (await load("tamis/fetch")).createFetch({
    protector: createProtector(),
    fetch: async (_, { body }) => new Response(body),
  });
  const echo = await fetch("/v1/embeddings", { method: "POST", body: '{"input":"ann@example.com"}' });
  assert.deepEqual(await echo.json(), { input: "***" });
  const report = await (await load("tamis/node")).prepareFile("node_modules/tamis/examples/orders.json", "orders.toon");
  assert.equal(report.format, "toon");
}

async function checkPlayground(command, cwd) {
  const server = spawn(command, ["ui", "--port", "0"], { cwd });
  try {
    const [line] = await Promise.race([once(server.stdout, "data"), once(server.stderr, "data")]);
    const page = await fetch(/http:\S+/.exec(String(line))[0]);
    assert.match(await page.text(), /<title>.*tamis/i);
  } finally {
    server.kill();
  }
}

async function check(name, specifier) {
  const project = join(work, name);
  mkdirSync(project);
  writeFileSync(join(project, "package.json"), '{"private":true}');
  run(project, "npm", ["install", "--no-audit", "--no-fund", specifier]);
  const megabytes = megabytesOf(join(project, "node_modules"));
  assert.ok(megabytes <= MAX_INSTALLED_MEGABYTES, `The installed package takes ${megabytes.toFixed(1)} MB.`);
  const command = join(project, "node_modules/.bin/tamis");
  assert.equal(run(project, command, ["--mask", "--stats"], '{"to":"ann@example.com"}'), "to: ***\n");
  writeFileSync(
    join(project, "use.mjs"),
    `(${useEntries})((name) => import(name), await import("node:assert/strict"));`,
  );
  writeFileSync(join(project, "use.cjs"), `(${useEntries})(require, require("node:assert/strict"));`);
  run(project, process.execPath, ["use.mjs"]);
  run(project, process.execPath, ["use.cjs"]);
  await checkPlayground(command, project);
  console.log(
    `Installed from ${name}, in ${megabytes.toFixed(1)} MB: the command, the playground and every entry work.`,
  );
}

try {
  run(root, "npm", ["pack", "--pack-destination", work]);
  await check("tarball", join(work, readdirSync(work)[0]));
  await check("git", `git+${pathToFileURL(root).href}#${run(root, "git", ["rev-parse", "HEAD"]).trim()}`);
} finally {
  rmSync(work, { recursive: true, force: true });
}
