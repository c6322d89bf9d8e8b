import { spawnSync } from "node:child_process";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { folder, ROOT } from "../support/cli.ts";

const HEAP_MB = 160;

/** Runs a host program with a small heap, and gives what it prints. */
function host(body) {
  const script = `
    const fs = require("fs"), v8 = require("v8");
    const load = (name) => require(${JSON.stringify(join(ROOT, "dist"))} + "/" + name + ".cjs");
    const records = (count) => "[" + '{"id":1,"tags":[{},{"a":[]}]},'.repeat(count) + "{}]";
    const used = () => v8.getHeapStatistics().used_heap_size / (${HEAP_MB} * 2 ** 20);
    (async () => { ${body} })().catch((error) => console.log(error.code, error.message));`;
  const args = [`--max-old-space-size=${HEAP_MB}`, "-e", script];
  const { status, stdout } = spawnSync(process.execPath, args, { cwd: folder(), encoding: "utf8" });
  return { status, stdout };
}

describe("the library in its host's heap", () => {
  it("prepares three records for a host that has filled 78% of it, and leaves the process as it was", () => {
    const result = host(`
      const before = Object.getOwnPropertyNames(globalThis).join();
      v8.setFlagsFromString = () => console.log("switched a flag");
      globalThis.gc = () => console.log("forced a collection");
      const [{ prepare }, { prepareFile }] = [load("index"), load("node")];
      await prepare([], { to: "dense" });
      const own = [];
      while (own.length * 2 ** 20 < 0.6 * ${HEAP_MB} * 2 ** 20 || used() < 0.78) own.push(new Array(2 ** 17).fill(0.5));
      fs.writeFileSync("in.json", '[{"id":1},{"id":2},{"id":3}]');
      for (const to of ["toon", "dense", "auto"]) await prepareFile("in.json", "out", { to });
      console.log((await prepare(fs.readFileSync("in.json"), { from: "json", to: "auto" })).text, own.length > 0);
      delete globalThis.gc;
      console.log(Object.getOwnPropertyNames(globalThis).join() === before);`);
    expect(result).toEqual({ status: 0, stdout: '[{"id":1},{"id":2},{"id":3}] true\ntrue\n' });
  });

  it.each([
    ["a text", 'await load("index").prepare(records(1e6), { from: "json" });'],
    ["a value", 'await load("index").prepare(new Array(3e6).fill({ a: [{}] }));'],
    [
      "a file",
      'fs.writeFileSync("in.json", records(1e6)); await load("node").prepareFile("in.json", "out", { to: "dense" });',
    ],
    [
      "the text of what a rule holds",
      `fs.writeFileSync("in.json", records(3.7e5));
      const rules = [{ op: "remove", matcher: "$[?@.id != $[0].id]" }];
      await load("node").prepareFile("in.json", "out", { rules, to: "json", indent: 10 });`,
    ],
    [
      "a list of properties",
      `fs.writeFileSync("in.json", JSON.stringify(new Array(3e5).fill({ a: 1, b: 2, c: 3, d: 4, e: 5, f: 6 })));
      await load("node").prepareFile("in.json", "out", { to: "properties" });`,
    ],
    [
      "a dense text that expands",
      'load("dense").decode("$1=[" + "{},".repeat(3000) + "1]\\n[" + "$1,".repeat(3000) + "1]");',
    ],
  ])("refuses %s that is too large for it, and the host lives on", (_, body) => {
    expect(host(body)).toEqual({ status: 0, stdout: expect.stringMatching(/^limit .*memory limit of 160 MB/) });
  });
});
