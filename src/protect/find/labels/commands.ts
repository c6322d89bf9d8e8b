import { isFunctionWord, isPlaceholder, isRandom, LOOK, lookOf } from "../credential.ts";
import { eachMatch } from "../detectors/detector.ts";
import { wordAt } from "./bare-values.ts";
import { isChosen } from "./judgement.ts";
import { lineStartingAt, linesUnder } from "./lines.ts";
import { literalAt } from "./literals.ts";
import type { Label, LabelSearch } from "./search.ts";
import { readSiblingValue } from "./siblings.ts";
import { readValue } from "./values.ts";

const FLAG = /-(?<![\w-]-)-?([A-Za-z][\w.-]{1,60})(?: {1,8}(?:\\\r?\n\s{0,40})?|["'], ?(?=["']))(?=[^\s-])/g;
/** Short options and positions that take a password in the programs that are most often given one. */
const PROGRAMS = [
  String.raw`(?:mysql\w*|mariadb[\w-]*|7za?|rar)\b…-p(?=\S)`,
  String.raw`(?:sshpass|mongo\w*|(?:docker|podman|helm registry|az|oc|cf|oras|skopeo) login|cqlsh|twine upload)\b…-p *`,
  String.raw`redis-cli\b…-a +`,
  String.raw`(?:sqlcmd|bcp|isql|zip|unzip|mosquitto_\w+|ipmitool)\b…-P *`,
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
const NO_ARGUMENT = /^(?:flag|option|argument|parameter|switch|value|[A-Z_]+|[[<{][A-Za-z_-]+\W*|[=|]+)$/;
const SHELL_WORD = /(?:[^\s"'`;|\\]|\\(?![rn"])){1,500}/y;
const DIRECTIVE =
  /\b(?:ENV|ARG|setx?|setenv|SetEnv|define|(?:config(?:ure)?|set)(?: set)?(?: --?[\w-]{1,20}){0,3}) +([\w./:@-]{2,120}) +(?![=\s])/g;
const CALL =
  /\((?:(?<=\b(?:[sS]et|[wW]ith)_?(\w{2,40})\()|(?<=\.(\w{0,30}(?:[pP]assword|[sS]ecret|[kK]ey|[tT]oken))\()| ?(["'])([\w.#-]{2,80})\3 ?, ?)(?=["'])/g;
const BLOCK = /\b(?:variable|output) "([\w-]{1,80})" \{/g;
const SECRET_WORD = /pass|pwd|secret|token|key|auth|psk/gi;
const KEY_AROUND = /(?<=([\w.-]{0,60}))([\w.-]{0,60})([ \t]{1,60})(?=[^\s=:])/y;

/** One argument: a string, or a word. */
function readArgument(search: LabelSearch, label: Label, start: number): void {
  const literal = literalAt(search, start);
  const word = wordAt(search, start);
  const value = search.textOf(word);
  if (literal) search.offer(label, literal, "quoted");
  // A manual's `--password PASSWORD` or `the --token flag`.
  else if (!isFunctionWord(value) && !NO_ARGUMENT.test(value)) search.offer(label, word, "setting");
}

function findFlags(search: LabelSearch): void {
  eachMatch(FLAG, search.text, ({ 0: flag, 1: name, index }, start) => {
    if (name === "name" || name === "key") {
      const named = search.matchAt(/["']?(?:\S*\/)?([\w.-]{1,80})/y, start);
      const label = named && search.label(named[1], index);
      if (label) readSiblingValue(search, label, flag, index, start + named[0].length);
    }
    const label = /^(?:no|ask|prompt|with|show|print)-|\d\d/.test(name) ? undefined : search.label(name, index);
    if (label && !(flag.includes(",") && search.text[start + 1] === "-")) readArgument(search, label, start);
  });
}

function findProgramArguments(search: LabelSearch): void {
  eachMatch(PROGRAM, search.text, (_, start) => {
    const span = literalAt(search, start) ?? {
      start,
      end: start + (search.matchAt(SHELL_WORD, start)?.[0].length ?? 0),
    };
    const value = search.textOf(span);
    if (!isPlaceholder(value) && !/^(?:\$\w+$|[-/\\<[]|pass(?:word)?$)/i.test(value)) search.report("secret", span);
  });
}

/** `ENV KEY value` and `config set key value`. */
function findDirectives(search: LabelSearch): void {
  eachMatch(DIRECTIVE, search.text, ({ 0: directive, 1: name }, start) => {
    const label = search.label(name, start - directive.length + directive.lastIndexOf(name));
    if (label && directive.startsWith("ENV")) readValue(search, { label, separator: "=", start });
    else if (label && (label.key.words.length > 1 || directive.startsWith("config")))
      readArgument(search, label, start);
  });
}

/** `setPassword("…")` and `define("KEY", "…")`. */
function findInCalls(search: LabelSearch): void {
  const { text } = search;
  eachMatch(CALL, text, ({ 1: setter, 2: method, 4: first, index }, start) => {
    const label = search.label(setter ?? method ?? first, index);
    const literal = label && literalAt(search, start);
    if (!label || !literal || lookOf(first ?? "") >= LOOK.password) return;
    if (lookOf(search.textOf(literal)) < LOOK.password && search.label(search.textOf(literal), 0)) return;
    // Two strings may as well start a list of names.
    const isSetter =
      setter !== undefined || /(?:set|put|add|define|append|fill|type|header)\w*$/i.test(search.before(index, 30));
    if (isSetter && text[literal.after] === ")") search.offer(label, literal, "quoted");
    else if (
      label.kind === "secret" &&
      (isRandom(search.textOf(literal)) || (isChosen(label) && text[literal.after] === ")"))
    )
      search.offer(label, literal, "passing");
  });
}

/** Terraform's variables and outputs. */
function findInBlocks(search: LabelSearch): void {
  const { text } = search;
  eachMatch(BLOCK, text, ({ 1: name, index }) => {
    const label = search.label(name, index);
    const line = label && lineStartingAt(text, index);
    if (!label || !line) return;
    for (const { content } of linesUnder(text, line)) {
      const member = search.matchAt(/(?:default|value) *= */y, content);
      if (member) readValue(search, { label, separator: " = ", start: content + member[0].length });
    }
  });
}

/** A line of a configuration file with only white space after its key: `requirepass hunter2`. */
function findSpacedSettings(search: LabelSearch): void {
  eachMatch(SECRET_WORD, search.text, (_, at) => {
    const match = search.matchAt(KEY_AROUND, at);
    if (!match) return;
    const start = at + match[0].length;
    SECRET_WORD.lastIndex = start;
    const keyStart = at - match[1].length;
    const literal = literalAt(search, start);
    const word = literal ?? wordAt(search, start);
    if ("(|".includes(search.text[start])) return;
    const endsLine = search.matchAt(/;?[ \t]{0,40}(?:[\r\n#]|$)/y, literal?.after ?? word.end);
    const label = endsLine && !/\d\d/.test(match[2]) && search.label(match[1] + match[2], keyStart);
    if (!label || !lineStartingAt(search.text, keyStart)) return;
    const isKey = label.key.words.length > 1 || /^[a-z]+(?:pass|auth)$/.test(label.text) || match[3].length > 1;
    search.offer(label, word, literal ? "quoted" : isKey ? "setting" : "passing");
  });
}

/** Finds values that follow their label with no separator: in command lines, SQL, Dockerfiles and calls. */
export function findInCommands(search: LabelSearch): void {
  const { text, keys } = search;
  if (text.includes("-")) findFlags(search);
  findDirectives(search);
  if (text.includes("(")) findInCalls(search);
  if (text.includes('" {')) findInBlocks(search);
  if (!keys.readsSecrets) return;
  findSpacedSettings(search);
  findProgramArguments(search);
}
