import { existsSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { folder, tamis } from "../support/cli.ts";

const mask = (env) => tamis(["--from", "text", "--mask"], { input: "To ann@corp.test\n", env });
const MASKED = { status: 0, stdout: "To ***\n", stderr: "" };

describe("the compiled code that protects", () => {
  it("is kept in the user's own cache, and gives the same result", () => {
    const env = { XDG_CACHE_HOME: folder(), TMPDIR: folder() };
    expect([mask(env), mask(env)]).toEqual([MASKED, MASKED]);
    expect(readdirSync(join(env.XDG_CACHE_HOME, "tamis"))).toHaveLength(1);
    expect(readdirSync(env.TMPDIR)).toEqual([]);
  });

  it("isn't kept where the user says so", () => {
    const env = { XDG_CACHE_HOME: folder(), NODE_DISABLE_COMPILE_CACHE: "1" };
    expect(mask(env)).toEqual(MASKED);
    expect(existsSync(join(env.XDG_CACHE_HOME, "tamis"))).toBe(false);
  });

  it("is done without where it can't be kept", () => {
    expect(mask({ XDG_CACHE_HOME: join(folder({ file: "" }), "file") })).toEqual(MASKED);
  });
});
