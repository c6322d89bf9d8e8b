import { eachMatch, fitsAt, matchAt } from "../../../text/patterns.ts";
import { isPlaceholder, LIKELIHOOD, secretLikelihood } from "../../../text/value-forms.ts";
import type { Report } from "../kind.ts";

const USER = String.raw`[^\s/:"'<>]{0,128}`;
const AFTER_USER = new RegExp(String.raw`:\/\/${USER}:(?=([^\s"]{1,300}))`, "g");
const HOST = /@(?:[\w$%{[][^\s@/?#]*|(?=\/))/g;
/** What follows the host and the path: a query, a fragment of markup, or the next URL. */
const PAST_PATH = /[?&][\w.-]+=|:\/\/|<\/|\\n/;
const BEFORE_AT =
  /(?<=(?:^|[\s"'`=(,+→>]|thin:|oci:|\w:\d{1,7}:)([\w.$-]{1,64})([:/])([^\s"'`]{1,128}?))@(?=[\w[]|\/\/)/y;
/** Go's `tcp(host)`, a host with a port or a database, or Oracle's `//host`. */
const DATABASE_HOST = /@(?:(?:tcp[46]?|unix|cloudsql)\(|[\w.-]{1,128}(?::\d{2,5}(?![\w.])|\/\w))/y;
const NO_USER =
  /^(?:mailto|sips?|xmpp|acct|npm|git|github|docker|image|uses|from|to|cc|e?mail|user|pkg|jsr|workspace|patch|file)$/i;
/** A line of PostgreSQL's password file. */
const PGPASS = /[\w*]:(?:[56]\d{3}|\*):[a-z_*][\w-]{0,64}:[a-z_][\w.@-]{0,64}:([^\s"\\]{1,200})(?=[\r\n"\\]|$)/g;

/** The password's length in `password@host/path`. It may hold `@` and `/`, and so may the path. */
function passwordLength(rest: string, isWeb: boolean): number {
  const first = rest.indexOf("@");
  if (first < 1 || rest.slice(0, first).includes("://")) return 0;
  // A port, and then a path with an @ in it.
  if (/^(?:\d{1,5}|\$?\{\w*\}|\$\w+)[/?#,]/.test(rest) && (isWeb || PAST_PATH.test(rest.slice(0, first)))) return 0;
  const past = rest.slice(first).search(isWeb ? /[/?]/ : PAST_PATH);
  const hosts = [...(past < 0 ? rest : rest.slice(0, first + past + 1)).matchAll(HOST)];
  return hosts.at(-1)?.index ?? 0;
}

function findInUrls(text: string, report: Report): void {
  eachMatch(AFTER_USER, text, ({ 0: match, 1: rest, index }, start) => {
    if (match.startsWith("://[")) return;
    const isWeb = /(?:http|ws)s?$/i.test(text.slice(Math.max(0, index - 5), index));
    const password = rest.slice(0, passwordLength(rest, isWeb));
    const isPath = isWeb && match.includes("@") && password.includes("/");
    const isExample = /^:\/\/(?:user(?:name)?)?:pass(?:word)?$/i.test(match + password);
    if (!isPath && !isExample && !isPlaceholder(password)) report(start, start + password.length);
  });
}

/** `app:password@tcp(db:3306)/shop`, and Oracle's `app/password@db:1521/shop`. */
function findWithoutScheme(text: string, report: Report): void {
  for (let at = text.indexOf("@"); at >= 0; at = text.indexOf("@", at + 1)) {
    const match = matchAt(BEFORE_AT, text, at);
    if (!match) continue;
    const [, user, separator, password] = match;
    if (
      NO_USER.test(user) ||
      /^\d+:/.test(password) ||
      password.startsWith("/") ||
      password.includes("://") ||
      isPlaceholder(password)
    )
      continue;
    const hasDatabase =
      fitsAt(DATABASE_HOST, text, at) && !/^@(?:sha\d|v?\d+(?:\.\d+){0,2}\/)/.test(text.slice(at, at + 16));
    const isOracle = /(?:thin:|oci:|(?:sqlplus|[ei]mpdp|expdp|connect) (?:-\w+ )?)$/i.test(
      text.slice(Math.max(0, at - password.length - user.length - 16), at - password.length - user.length - 1),
    );
    const isPassword = secretLikelihood(password) >= LIKELIHOOD.password;
    const isFound =
      separator === "/"
        ? isOracle || (hasDatabase && isPassword && !password.includes("/"))
        : hasDatabase || (isPassword && /^@(?!sha\d)[a-z][\w-]*(?![\w.-])/i.test(text.slice(at, at + 64)));
    if (isFound) report(at - password.length, at);
  }
}

/** Finds the password in a URL or a data source name. */
export function findConnectionPasswords(text: string, report: Report): void {
  if (text.includes("@")) {
    findInUrls(text, report);
    findWithoutScheme(text, report);
  }
  if (/:(?:[56]\d{3}|\*):/.test(text))
    eachMatch(PGPASS, text, ({ 1: password }, end) => report(end - password.length, end));
}
