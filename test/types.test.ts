import { spawnSync } from "node:child_process";
import { mkdirSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { folder, ROOT } from "./support/cli.ts";

const PROGRAM = `
import { createProtector, prepare, type Rule, type StrictOptions, type Value } from "tamis";
import { createFetch, type FetchOptions } from "tamis/fetch";

const fromJson = [{ op: "remove", matcher: "$.a" }];
await prepare({}, { rules: fromJson });
declare const either: "remove" | "keep";
const rules: Rule[] = [{ op: either, matcher: "$.a" }, { op: "remove", matcher: ["$.a"] }];
await prepare({}, { rules, to: "csv" } satisfies StrictOptions);
createFetch({ tools: { list: { rules } } } satisfies StrictOptions<FetchOptions>);
// @ts-expect-error
await prepare({}, { rules: [{ op: "remvoe", matcher: "$.a" }] } satisfies StrictOptions);
// @ts-expect-error
createFetch({ tools: { list: { rules: [{ op: "rename", matcher: "$.a" }] } } } satisfies StrictOptions<FetchOptions>);

interface User { email: string; phone: number; born: Date; roles: readonly "admin"[]; note?: string }
declare const user: User;
const protector = createProtector();
const safe = protector.protect<User>(user);
const texts: (string | undefined)[] = [safe.email, safe.born, safe.roles[0], safe.note];
// @ts-expect-error
const phone: number = safe.phone;
let untyped = protector.protect(user);
untyped = [1] as Value;
const text: string = protector.protect("text");
`;

it("the types catch a wrong rule where asked to, keep a value's members, and take looser programs too", () => {
  const cwd = folder();
  mkdirSync(join(cwd, "node_modules"));
  symlinkSync(ROOT, join(cwd, "node_modules/tamis"));
  writeFileSync(join(cwd, "program.mts"), PROGRAM);
  const flags = ["--noEmit", "--strict", "--skipLibCheck", "--module", "nodenext", "--target", "esnext", "program.mts"];
  const { stdout, status } = spawnSync(join(ROOT, "node_modules/.bin/tsc"), flags, { cwd, encoding: "utf8" });
  expect({ stdout, status }).toEqual({ stdout: "", status: 0 });
});
