/**
 * Tells the language of a text from what leads to it (a key, a call, a command, a file's name) or else from how it
 * starts. After `python3 -c ` a shell's string is Python, and after `"sql":` a JSON string is SQL.
 */
import * as dialects from "./dialects.ts";
import { type Dialect, JAVASCRIPT, MARKDOWN, PATCH, PYTHON, SHELL, UNKNOWN, UNKNOWN_CODE, whole } from "./dialects.ts";
import { ECHOED, FIXED_SEARCH, PRINTF_FORMAT, QUERY_VALUE, REGULAR_EXPRESSION } from "./quoting.ts";

export interface Role {
  dialect: Dialect;
  /**
   * - `run`: a program reads it now, so each of its layers is undone.
   * - `file`: it is stored as it is.
   * - `fragment`: the same, but it may start in the middle of a line.
   * - `text`: nothing says which.
   */
  use: "run" | "file" | "fragment" | "text";
  /** The file of a patch that doesn't name it. */
  path?: string;
}

/** The names of each dialect, as extensions, programs and Markdown's fences have them. */
const NAMES: [names: string, dialect: Dialect][] = [
  ["js mjs cjs jsx ts mts cts tsx javascript typescript node deno bun", JAVASCRIPT],
  ["py python", PYTHON],
  ["sh bash zsh dash shell", SHELL],
  ["c h cc cpp hpp cs csharp go java rs rust swift", dialects.C_LIKE],
  ["json jsonc jsonl ndjson ipynb", dialects.JSON_TEXT],
  ["sql", dialects.ANY_SQL],
  ["sqlite psql postgresql duckdb", dialects.STANDARD_SQL],
  ["mysql mariadb", dialects.MYSQL],
  ["yaml yml", dialects.YAML],
  ["toml", dialects.TOML],
  ["env dotenv", dialects.DOTENV],
  ["xml html htm xhtml svg plist csproj", dialects.MARKUP],
  ["csv", dialects.CSV],
  ["diff patch", PATCH],
  ["md markdown", MARKDOWN],
  ["txt text log rst adoc", dialects.PLAIN],
];
const BY_NAME = new Map(NAMES.flatMap(([names, dialect]) => names.split(" ").map((name) => [name, dialect] as const)));

const COMMANDS = "cat|cd|curl|echo|export|find|git|grep|mysql|node|printf|psql|python3?|rg|sed|sqlite3|wget";
const STARTS: [start: RegExp, dialect: Dialect][] = [
  [/^\s*\*\*\* Begin Patch|^(?:diff --git |--- .*\n\+\+\+ |@@)/, PATCH],
  [/^\s*(?:[[{]\s*)+"/, dialects.JSON_TEXT],
  [
    /^\s*(?:select\s+(?:['*]|[\s\S]*\bfrom\s[\s\S]*\b(?:where|join)\s)|(?:insert|replace)\s+into\s|update\s+\S+\s+set\s)/i,
    dialects.ANY_SQL,
  ],
  [
    /^\s*(?:SELECT\s|delete\s+from\s+\S+\s+where\s|DELETE\s+FROM\s|(?:CREATE|ALTER)\s+[A-Z]+\s|WITH\s+\w+\s+AS\b|VALUES\s*\(|BEGIN;)/,
    dialects.ANY_SQL,
  ],
  [new RegExp(String.raw`^#!.*sh\b|^\s*(?:${COMMANDS})(?: [\w./]+)? (?:[-"'<>]|&&|\w+=)`), SHELL],
  [
    /^[ \t]*(?:(?:export )?(?:const|let|var) (?:[\w$]+ ?[=:]|[[{])|import .* from ["']|console\.\w+\()|\btools\.\w+\(|\brequire\(["']/m,
    JAVASCRIPT,
  ],
  [/^[ \t]*(?:import [\w., ]+(?:;|$)|from [\w.]+ import |def \w+\(|print\(|with open\()/m, PYTHON],
];

const SEARCH = whole(REGULAR_EXPRESSION);
const run = (dialect: Dialect): Role => ({ dialect, use: "run" });
const named = (name = ""): Dialect | undefined => BY_NAME.get(name.toLowerCase().replace(/[\d.]+$/, ""));
const startingWith = (start: string, otherwise = UNKNOWN): Dialect =>
  STARTS.find(([pattern]) => pattern.test(start))?.[1] ?? otherwise;

function ofFile(path: string | undefined, start: string, use: "file" | "fragment" = "file"): Role {
  const extension = /\.(env)\.[\w.]+$|\.(\w+)$/.exec(path ?? "");
  const dialect = named(extension?.[1] ?? extension?.[2]) ?? startingWith(start, path ? UNKNOWN_CODE : UNKNOWN);
  // A fragment of markup may lie within a script, where a reference means nothing.
  if (dialect === dialects.MARKUP && use === "fragment" && !/^\s*</.test(start)) return { dialect: UNKNOWN_CODE, use };
  return dialect === PATCH && !extension ? run(PATCH) : { dialect, use };
}

function ofStart(start: string, otherwise = UNKNOWN): Role {
  const dialect = startingWith(start, otherwise);
  return dialect.isProgram || dialect === SHELL || dialect === PATCH ? run(dialect) : { dialect, use: "text" };
}

/** A key under which a tool takes the name of a file. */
export const PATH_KEY = /^(?:(?:file|notebook|absolute|target)_?)?(?:path|file|filename)$/i;
const KEY = /([\w-]+)["']?\s*[:=]\s*$/;
/** A key under which a tool takes code or a query, in whatever language. */
const CODE_KEY = /^(?:code|script|source|expr|expression|function|statement|query|\$?filter|where|condition|\w+ql)$/i;
/** A tool's name leads its arguments. One that is named for a database takes SQL as its main text. */
const SQL_TOOL = /^"[^"]*(?:sql|postgres|duckdb)[^"]*",/i;
const MAIN_KEY = /^(?:text|input|query|q|statement)$/i;
const CALL = /([\w.]+)\(\s*$/;
const PATH_MEMBER = /(?:path|file|filename)["']?\s*:\s*["']([^"'\n]+)["']/gi;
const WRITE_CALL = /\b(?:writeFile|appendFile|open|Path)\w*\(\s*["'`]([^"'`\n]+)["'`](?:,|[^()\n]*\)\.write\w*\()\s*$/;
const ARGUMENT_LIST = /["'](?:[\w/]*\/)?([\w.]+)["'],\s*(?:\[\s*)?["'](?:-l?c|-e|-p|--eval)["'],\s*$/;

/**
 * The role of a string in a program or in JSON, and so also of a tool's argument.
 * @param lead What stands before its opening quote.
 */
export function roleOfString(lead: string, start: string): Role {
  const text = lead.replace(/String\.raw$/, "");
  const key = KEY.exec(text)?.[1] ?? "";
  const call = CALL.exec(text)?.[1] ?? "";
  const interpreter = named(ARGUMENT_LIST.exec(text)?.[1]);
  if (interpreter) return run(interpreter);
  if (/^(?:cmd|command|shell_?command)$/i.test(key) || /"commands":\[[\s\S]*$/.test(text)) return run(SHELL);
  if (/^(?:(?:\w+\.)?execSync|os\.(?:system|popen))$/.test(call)) return run(SHELL);
  if (/^regexp?$/i.test(key) || /^(?:RegExp|re\.(?!escape)\w+)$/.test(call)) return run(SEARCH);
  if (key === "pattern" && /grep|regex|output_mode/i.test(text)) return run(SEARCH);
  const isSql = /^sql$/i.test(key) || (SQL_TOOL.test(text) && MAIN_KEY.test(key));
  if (isSql) return { dialect: dialects.ANY_SQL, use: "text" };
  if (/^(?:code|script|source|expression|function)$/.test(key)) {
    const dialect = named(/"language":\s*"(\w+)"/.exec(text)?.[1]);
    if (dialect) return run(dialect);
  }
  const path = (): string | undefined => [...text.matchAll(PATH_MEMBER)].at(-1)?.[1];
  if (/^(?:old|new|find|search|replace|insert)/i.test(key)) return ofFile(path(), start, "fragment");
  if (/^(?:file_?)?(?:contents?|text)$/i.test(key)) return ofFile(path(), start);
  if (key === "diff") return { ...run(PATCH), path: path() };
  const written = WRITE_CALL.exec(text)?.[1];
  return written ? ofFile(written, start) : ofStart(start, CODE_KEY.test(key) ? UNKNOWN_CODE : UNKNOWN);
}

const INTERPRETER = /(?:^|[\s/(])(python[\d.]*|node|deno|bun|(?:ba|z|da)?sh)(?=\s|$)/;
const DATABASE = /(?:^|[\s/(])(sqlite3?|psql|mysql|mariadb|duckdb)\s/;
const OUTPUT_FILE = /(?:(?<![\d<])>>?|\btee(?: -a)?)\s*["']?([^\s"'<>|&;]+)/;
const FIRST_OPERAND = String.raw`(?:\s+(?:-[\w-]*(?:=\S+)?|\d+|''))*\s+$`;
const GREP_PATTERN = new RegExp(String.raw`\b(?:[ef]?grep|rg)(?:${FIRST_OPERAND}|\s.*\s-e\s+$)`);
const SED_SCRIPT = new RegExp(String.raw`\bsed(?:\s+-i\S+)?(?:${FIRST_OPERAND}|\s.*\s-e\s+$)`);
const FORM_OPTION = /\bcurl\s(?:.*\s)?(?:-[a-zA-Z]*d|--data(?:-raw|-binary)?)\s+$/;
const FORM_START = /^[\w.%[\]-]+=/;
/** A string's content is blanked, so that a `;` in it ends no command. */
const withoutStrings = (line: string): string => line.replace(/'[^']*'|"(?:\\.|[^"\\])*"/g, "''");

function ofHereDocument(line: string, start: string): Role {
  const command = line.split(/&&|;/).findLast((part) => part.includes("<<")) ?? line;
  const program = INTERPRETER.exec(command)?.[1] ?? DATABASE.exec(command)?.[1];
  const path = OUTPUT_FILE.exec(command)?.[1];
  if (path && /\b(?:cat|tee)\b/.test(command)) return ofFile(path, start);
  const dialect = named(program);
  return dialect ? run(dialect) : ofStart(start);
}

function ofShellWord(line: string, start: string): Role {
  const command = withoutStrings(line)
    .split(/[|;&(]/)
    .at(-1) as string;
  const isProgram = /\s(?:-\w*[cep]|--eval)\s+$/.test(command);
  const interpreter = isProgram ? named(INTERPRETER.exec(command)?.[1]) : undefined;
  if (interpreter) return run(interpreter);
  if (GREP_PATTERN.test(command)) return run(/fgrep|\s-\w*F|--fixed/.test(command) ? whole(FIXED_SEARCH) : SEARCH);
  if (FORM_OPTION.test(command) && FORM_START.test(start)) return run(whole(QUERY_VALUE));
  if (SED_SCRIPT.test(command)) return run(dialects.SED);
  if (/\bprintf\s+(?:--\s+)?$/.test(command)) return run(whole(PRINTF_FORMAT));
  if (/(?:^|\s)echo\s[^>]*$/.test(command)) return run(whole(ECHOED));
  const database = named(DATABASE.exec(command)?.[1]);
  return database && /^\s*[a-z]+\s/i.test(start) ? run(database) : ofStart(start);
}

/**
 * The role of what a layer holds.
 * @param lead What stands before the token that opened the layer.
 */
export function roleWithin({ dialect: outer, path }: Role, lead: string, token: string, start: string): Role {
  if (outer === PATCH) return ofFile(path ?? token.split("\t")[0].trim(), start);
  if (outer === MARKDOWN) return { dialect: named(/\w+/.exec(token)?.[0]) ?? startingWith(start), use: "text" };
  if (outer.isProgram || outer === dialects.JSON_TEXT) return roleOfString(lead, start);
  if (outer !== SHELL) return ofStart(start);
  if (token === "`") return run(SHELL);
  const joined = lead.replaceAll("\\\n", " ");
  const line = joined.slice(joined.lastIndexOf("\n") + 1);
  return token === "\n" ? ofHereDocument(line, start) : ofShellWord(line, start);
}
