import { spawn } from "node:child_process";
import { randomUUID } from "node:crypto";
import { once } from "node:events";
import { join } from "node:path";
import pg from "pg";
import { describe, it, onTestFinished } from "vitest";
import { ROOT } from "./cli.ts";

const SERVER = process.env.TAMIS_TEST_POSTGRES;

/** A suite that needs PostgreSQL. Where there is no server, `body` never runs and the suite says so. */
export function describePostgres(name, body) {
  if (SERVER) return describe(name, body);
  process.stderr.write(`SKIPPED: "${name}" needs a PostgreSQL server. Run it under scripts/with-postgres.sh.\n`);
  return describe(name, () => it.skip("needs PostgreSQL", () => {}));
}

/** The rows of a statement. */
export async function sql(url, text, values?) {
  const client = new pg.Client(url).on("error", () => {});
  await client.connect();
  return (await client.query(text, values).finally(() => client.end())).rows;
}

/** The URL of an empty schema on the server that all tests share. */
export async function emptyDatabase() {
  const schema = `test_${randomUUID().replaceAll("-", "")}`;
  await sql(SERVER, `CREATE SCHEMA ${schema}`);
  return `${SERVER}?options=-csearch_path%3D${schema}`;
}

/** All that the vault's tables hold, as text. */
export async function dump(url) {
  const records = await sql(url, "SELECT tag, position, convert_from(data, 'UTF8') AS data FROM tamis_records");
  const rest = [await sql(url, "SELECT * FROM tamis_vault"), await sql(url, "SELECT * FROM tamis_users")];
  return [...records.flatMap(Object.values), JSON.stringify(rest)].join("\n");
}

/** A server for one test alone, which may stop it. Stopping is as abrupt as a crash. */
export async function ownServer() {
  const tell = 'echo "$TAMIS_TEST_POSTGRES $TAMIS_TEST_PG_CTL"; cat';
  const script = spawn(join(ROOT, "scripts/with-postgres.sh"), ["sh", "-c", tell]);
  const ended = once(script, "close");
  onTestFinished(async () => {
    script.stdin.end();
    await ended;
  });
  const [url, program] = String((await once(script.stdout, "data"))[0]).split(/\s/);
  const control = async (verb) => {
    const [status] = await once(spawn(program, [verb], { stdio: "ignore" }), "close");
    if (status !== 0) throw new Error(`The server did not ${verb}.`);
  };
  return { url, stop: () => control("stop"), start: () => control("start") };
}
