/** Arguments that are secrets because of the program that takes them. */

import { literalAt } from "../../../text/labels/literals.ts";
import type { LabelSearch } from "../../../text/labels/search.ts";
import { eachMatch } from "../../../text/patterns.ts";
import { isPlaceholder, LIKELIHOOD, secretLikelihood } from "../../../text/value-forms.ts";
import { isNameOfCredential } from "./harmless-values.ts";

/** Short options and positions that take a password in the programs that are most often given one. */
const PROGRAMS = [
  String.raw`(?:mysql\w*|mariadb[\w-]*|7za?|rar)\b…-p(?=\S)`,
  String.raw`(?:sshpass|mongo\w*|(?:docker|podman|helm registry|az|oc|cf|oras|skopeo) login|cqlsh|twine upload)\b…-p *`,
  String.raw`redis-cli\b…-a +`,
  String.raw`(?:sqlcmd|bcp|isql|zip|unzip|mosquitto_\w+|ipmitool)\b…-P *`,
  String.raw`snmp(?:(?:get|walk|bulkwalk|set)\b…-c|-server community) +`,
  "add-mask::",
  String.raw`ldap\w+\b…-w +`,
  String.raw`(?:curl|http)\b…(?:-[a-zA-Z]*u|-U|--user|--proxy-user|--auth)[ =]?["']?[^\s:"']{1,64}:`,
  String.raw`(?:smbclient|rpcclient)\b…-U ?[^\s%]{1,64}%`,
  String.raw`openssl\b…(?:-pass\w* ["']?pass:|-k +)`,
  String.raw`htpasswd +-\w*b\w* +(?:\S*[/.]\S* +)?\S+ +`,
  String.raw`(?:rabbitmqctl (?:add_user|change_password)|net user) +\S+ +(?!/)`,
  "ConvertTo-SecureString +(?:-String +)?(?!-)",
  String.raw`(?:echo|printf) +(?:-n +)?(?=\S{1,200} *\|[^\n|]{0,120}(?:--password-stdin|--with-token|sudo -S|passwd --stdin))`,
  String.raw`echo +["']?[\w.-]{1,64}:(?=\S{1,200} *\| *(?:sudo )?chpasswd)`,
  String.raw`IDENTIFIED +(?:WITH +\S+ +)?(?:BY|AS) +(?:PASSWORD +)?|identified +(?:with +\S+ +)?by +(?=['"])`,
  String.raw`SET PASSWORD FOR \S+ *= *(?:PASSWORD\()?`,
  String.raw`(?:machine \S+\s+|default\s+)login \S+\s+password +`,
];
const PROGRAM = new RegExp(
  String.raw`\b(?:${PROGRAMS.join("|").replaceAll("…", String.raw`(?:[^\n|;&]|\\\r?\n){0,300}? `)})`,
  "g",
);
const SHELL_WORD = /(?:[^\s"'`;|\\]|\\(?![rn"])){1,500}/y;
const VALUE_OPTION = /--(?:(?:value|body)[ =]|from-literal[ =]["']?[\w.-]{1,253}=)/g;
const STORES_SECRET = /\bsecrets? (?:set|put|create|add|update)\b|\b(?:create|put|set|add)[ -]secret\b|SecureString/;
const MAX_COMMAND_CHARS = 600;

function readArgument(search: LabelSearch, start: number): void {
  const span = literalAt(search, start) ?? { start, end: search.skip(SHELL_WORD, start) };
  const value = search.textOf(span);
  if (!isPlaceholder(value) && !/^(?:\$\w+$|[-/\\<[]|pass(?:word)?$)/i.test(value)) search.report("secret", span);
}

/** The command in which a position stands, with the lines that a backslash joins to it. */
function commandAround(search: LabelSearch, at: number): string {
  const end = /(?<!\\\r?)\n|&&|[;|]/;
  const before = search.before(at, MAX_COMMAND_CHARS).split(end).at(-1);
  return before + search.text.slice(at, at + MAX_COMMAND_CHARS).split(end, 1)[0];
}

export function findProgramArguments(search: LabelSearch): void {
  eachMatch(PROGRAM, search.text, (_, start) => readArgument(search, start));
  if (!search.text.includes("--")) return;
  eachMatch(VALUE_OPTION, search.text, (_, start) => {
    if (STORES_SECRET.test(commandAround(search, start))) readArgument(search, start);
  });
}

/** Whether the last word of a command, given as a list, is or holds a password. */
export function endsInPassword(words: readonly string[]): boolean {
  const command = words.join(" ");
  const last = words[words.length - 1];
  let isFound = false;
  eachMatch(PROGRAM, command, (_, start) => {
    isFound ||= start >= command.length - last.length && !isPlaceholder(command.slice(start)) && command[start] !== "-";
  });
  return isFound;
}

/** Something short, an email address, a cloud's region. */
const OTHER_ARGUMENT = /^.{0,5}$|@[\w.-]+\.[a-z]+$|^[a-z]+-[a-z]+-?\d$/;
const PLAIN_ARGUMENT = String.raw`(?:"[^"\n]{1,200}"|'[^'\n]{1,200}'|[\w.$]{1,80}), ?`;
/** What comes before the secret in calls that take a user, or what is to be signed, first. */
const BEFORE_SECRET = new RegExp(
  String.raw`\((?:(?<=(?:log_?in|sign_?in|auth|authenticate|authentication|credentials?|\.sign|hmac)(?: ?= ?)?\() ?(?:${PLAIN_ARGUMENT}){1,2}|(?<=connect(?:ion)?\() ?(?:${PLAIN_ARGUMENT}){2})(?=["'])`,
  "gi",
);

/** `login("app", "…")` and `auth=("app", "…")`. */
export function findPositionalSecrets(search: LabelSearch): void {
  eachMatch(BEFORE_SECRET, search.text, (_, start) => {
    const literal = literalAt(search, start);
    const value = literal ? search.textOf(literal) : "";
    if (
      literal &&
      secretLikelihood(value) >= LIKELIHOOD.password &&
      !isNameOfCredential(value) &&
      !OTHER_ARGUMENT.test(value)
    )
      search.report("secret", literal);
  });
}
