import { execFileSync } from "node:child_process";
import { expect, test } from "vitest";
import { ROOT } from "../support/cli.ts";

test("the example's model sees only pseudonyms, and its user the real addresses", () => {
  const output = execFileSync(process.execPath, ["examples/chat-loop.mjs"], { cwd: ROOT, encoding: "utf8" });
  const [prompt, reply] = output.split("The user sees:");
  expect(prompt).toContain("EMAIL_3");
  expect(prompt).not.toContain("@example");
  expect(reply.trim()).toBe("Send a reminder to bo@example.org and cy@example.net.");
});
