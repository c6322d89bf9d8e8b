import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { createFetch } from "../../src/entries/fetch.ts";
import { createProtector } from "../../src/entries/index.ts";
import { openVault } from "../../src/entries/node.ts";
import { folder } from "./cli.ts";

/** Enough entries for a journal. */
export const LARGE = 10_001;

/** The path of a new vault file, in which `EMAIL_1` to `EMAIL_n` stand for `old1@example.com` and so on. */
export function vaultOf(entries, { version = 2 } = {}) {
  const path = join(folder(), "v");
  const pseudonyms = Array.from({ length: entries }, (_, n) => [`EMAIL_${n + 1}`, `old${n + 1}@example.com`]);
  const data = { format: "tamis-vault", version, pseudonyms: Object.fromEntries(pseudonyms), literals: [] };
  writeFileSync(path, JSON.stringify(data));
  return path;
}

/** What a program finds that parses the file. */
export const parsed = (path) => JSON.parse(readFileSync(path, "utf8"));

/** A `fetch` on a vault file. `send` gives the text that the model got, or the reason why it got none. */
export async function fetchOn(path, { key, onWait, onSent = () => {}, namesFile = true } = {}) {
  const file = await openVault(path, { key, onWait });
  const protector = createProtector({ mode: "pseudonymize", vault: file.vault });
  const fetch = createFetch({
    protector,
    vaultFile: namesFile ? file : undefined,
    async fetch(_, { body }) {
      onSent();
      return Response.json({ got: JSON.parse(body).messages[0].content });
    },
  });
  async function send(content, user?) {
    const init = { method: "POST", body: JSON.stringify({ messages: [{ role: "user", content }] }) };
    const { got, error } = await (await (user ? fetch.forUser(user) : fetch)("/chat/completions", init)).json();
    return got ?? error.message;
  }
  return { file, protector, fetch, send };
}

/**
 * The start of a module that is killed before its nth change to the disk, or halfway through a write. The number is its
 * second argument. It can print through `writeSync`.
 */
export const KILLED_AT_A_STEP = `
  import fs from "node:fs";
  import { syncBuiltinESMExports } from "node:module";
  const { writeSync } = fs;
  let left = Number(process.argv[2]);
  for (const name of ["writeSync", "fdatasyncSync", "fsyncSync", "renameSync", "rmSync", "unlinkSync"]) {
    const real = fs[name];
    fs[name] = (...args) => {
      // A lock is written as a string. One that is left empty is taken over only after some seconds.
      if (typeof args[1] === "string" && name === "writeSync") return real(...args);
      if (left-- > 0) return real(...args);
      if (name === "writeSync") real(args[0], args[1].subarray(0, args[1].length / 2));
      process.kill(process.pid, "SIGKILL");
    };
  }
  syncBuiltinESMExports();`;
