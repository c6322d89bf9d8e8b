import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { describe, it } from "vitest";

export const SHARED = fileURLToPath(new URL("../../../shared/", import.meta.url));

export const readShared = (path) => readFileSync(join(SHARED, path), "utf8");

/** A suite that reads ../shared. Where that folder is absent, `body` never runs and the suite says so. */
export function describeShared(name, body) {
  if (existsSync(SHARED)) return describe(name, body);
  process.stderr.write(`SKIPPED: "${name}" needs ../shared, which is absent.\n`);
  return describe(name, () => it.skip("needs ../shared", () => {}));
}

/** Each corpus file as `{ name, text }`, where `text` is one JSON value. Call it inside `describeShared`. */
export function corpus() {
  return readdirSync(join(SHARED, "corpus"))
    .filter((name) => /\.jsonl?$/.test(name))
    .map((name) => {
      const text = readShared(`corpus/${name}`);
      return { name, text: name.endsWith(".jsonl") ? `[${text.trim().split(/\r?\n/).join(",")}]` : text };
    });
}
