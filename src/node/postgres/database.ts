/** The connections to one database. No error of the client leaves this file, since one may quote a row or the URL. */
import type { Client, Pool, PoolClient, QueryResultRow } from "pg";
import { namingItsSubject, TamisError } from "../../value/errors.ts";
import { withoutPassword } from "./url.ts";

const CONNECT_MS = 10_000;
/** How long a request waits for a lock, and for an answer, before its client is told to try again. */
const REQUEST_LOCK_MS = 10_000;
const REQUEST_ANSWER_MS = 30_000;
/** A transaction shows this often that its process is alive. */
const HEARTBEAT_MS = 10_000;
/**
 * After this long without a sign, the server frees its locks, as for a machine that has frozen. A job may work on a
 * large input in one piece, and gives no sign meanwhile.
 */
const ABANDONED_MS = { request: 120_000, job: 600_000 };
/** The classes of SQLSTATE that waiting doesn't mend: a login, a database, a schema, a right or a table is wrong. */
const LASTING = /^(?:28|3D|3F|42)/;

/** A commit that the server may still lose would let a pseudonym that was sent go to another value. */
const SETTINGS = `SELECT set_config('lock_timeout', $1, true), set_config('idle_in_transaction_session_timeout', $2, true),
  set_config('synchronous_commit', replace(current_setting('synchronous_commit'), 'off', 'on'), true)`;

/** Runs a constant statement. Whatever varies is a parameter. */
export type Query = <Row extends QueryResultRow>(statement: string, parameters?: unknown[]) => Promise<Row[]>;

/** A request gives up soon, since its client tries again. A job waits for as long as it takes. */
export type Caller = "request" | "job";

async function loadClient(): Promise<typeof import("pg")> {
  try {
    return await import("pg");
  } catch (error) {
    if (!String((error as NodeJS.ErrnoException).code).endsWith("MODULE_NOT_FOUND")) throw error;
    const advice = "Install it beside tamis: npm install pg, with --global if tamis was installed so.";
    throw new TamisError("option", `A vault in PostgreSQL needs the package pg. ${advice}`);
  }
}

/** Where a login fails on this side, as without a password, the pool leaves its socket open, and the process running. */
function endingFailedLogins(Base: typeof Client): typeof Client {
  class EndingClient extends Base {}
  EndingClient.prototype.connect = function (this: Client, callback: (error: Error) => void): void {
    Base.prototype.connect.call(this, (error: Error) => {
      if (error) this.connection.stream.destroy();
      callback(error);
    });
  } as Client["connect"];
  return EndingClient;
}

function checkUrl(url: string): void {
  // A URL for a socket has a user and no host, which the client allows and the standard doesn't.
  const parsed = URL.parse(url) ?? URL.parse(url.replace(/^(\w+:\/\/[^/]*@)\//, "$1localhost/"));
  if (parsed && !parsed.pathname.includes("@") && !url.includes("#")) return;
  const form = "postgres://USER:PASSWORD@HOST:PORT/DATABASE";
  const advice = "Percent-encode / ? # and @ in a password, or give the password in PGPASSWORD.";
  throw new TamisError("option", `The vault's URL must have the form ${form}. ${advice}`);
}

export class Database {
  private isClosed = false;

  private constructor(
    readonly name: string,
    private readonly pool: Pool,
  ) {}

  static async connect(url: string): Promise<Database> {
    checkUrl(url);
    const { Client, Pool } = await loadClient();
    const pool = new Pool({
      Client: endingFailedLogins(Client),
      connectionString: url,
      fallback_application_name: "tamis",
      connectionTimeoutMillis: CONNECT_MS,
      keepAlive: true,
      keepAliveInitialDelayMillis: HEARTBEAT_MS,
      allowExitOnIdle: true,
    });
    // A connection that breaks between queries would end the process. The next query reports it, or makes a new one.
    pool.on("error", () => {}).on("connect", (client) => client.on("error", () => {}));
    return new Database(withoutPassword(url), pool);
  }

  /** Runs statements outside a transaction. */
  queryFor(caller: Caller): Query {
    return this.queryOn(this.pool, caller);
  }

  /** Commits if the work resolves. Each statement sees what was committed before it, such as by a lock's last holder. */
  async transaction<T>(caller: Caller, work: (query: Query) => Promise<T>): Promise<T> {
    const client = await this.explained(() => this.pool.connect());
    const query = this.queryOn(client, caller);
    let last: Promise<unknown> = Promise.resolve();
    // The client takes one statement at a time, and the heartbeat may come at any time.
    const inOrder: Query = <Row extends QueryResultRow>(statement: string, parameters?: unknown[]) => {
      const rows = last.then(() => query<Row>(statement, parameters));
      last = rows;
      return rows;
    };
    const heartbeat = setInterval(() => inOrder("SELECT 1").catch(() => {}), HEARTBEAT_MS).unref();
    let isCommitted = false;
    try {
      await inOrder("BEGIN ISOLATION LEVEL READ COMMITTED");
      await inOrder(SETTINGS, [caller === "request" ? REQUEST_LOCK_MS : 0, ABANDONED_MS[caller]]);
      const result = await work(inOrder);
      clearInterval(heartbeat);
      await inOrder("COMMIT");
      isCommitted = true;
      return result;
    } finally {
      clearInterval(heartbeat);
      // Ending a connection rolls back, whatever state it is in.
      client.release(!isCommitted);
    }
  }

  async close(): Promise<void> {
    if (this.isClosed) return;
    this.isClosed = true;
    await this.pool.end();
  }

  private queryOn(connection: Pool | PoolClient, caller: Caller): Query {
    return async <Row extends QueryResultRow>(text: string, values?: unknown[]) => {
      const config = { text, values, query_timeout: caller === "request" ? REQUEST_ANSWER_MS : undefined };
      return (await this.explained(() => connection.query<Row>(config))).rows;
    };
  }

  private async explained<T>(call: () => Promise<T>): Promise<T> {
    if (this.isClosed) throw new TamisError("option", `The vault ${this.name} has been closed.`);
    try {
      return await call();
    } catch (error) {
      throw namingItsSubject(this.failureOf(error as NodeJS.ErrnoException));
    }
  }

  private failureOf({ code = "", message }: NodeJS.ErrnoException): TamisError {
    if (message.includes("client password must be")) {
      const advice = "Give it in PGPASSWORD, or in the URL.";
      return new TamisError("option", `The database of the vault ${this.name} asks for a password. ${advice}`);
    }
    const cause = (message || code).replace(/\.$/, "");
    if (LASTING.test(code)) return new TamisError("option", `Can't use the vault ${this.name}: ${cause}.`);
    return new TamisError("unavailable", `Can't reach the vault ${this.name}: ${cause}.`);
  }
}
