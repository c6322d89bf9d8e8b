import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { existsSync } from "node:fs";
import { text } from "node:stream/consumers";
import { expect, test } from "vitest";
import { CLI } from "../support/cli.ts";

test.each(["--help", "mcp --help", "--version", "keygen"])(
  "tamis %s ends quietly when its reader has left",
  async (args) => {
    const child = spawn(process.execPath, [CLI, ...args.split(" ")]);
    child.stdout.destroy();
    const [stderr, [status]] = await Promise.all([text(child.stderr), once(child, "exit")]);
    expect({ stderr, status }).toEqual({ stderr: "", status: 0 });
  },
);

test.skipIf(!existsSync("/dev/full"))("tamis --help fails on a full disk", () => {
  const { status, stderr } = spawnSync("sh", ["-c", '"$0" "$1" --help > /dev/full', process.execPath, CLI]);
  expect([status, String(stderr)]).toEqual([1, expect.stringContaining("disk is full")]);
});
