import { eachMatch } from "../patterns.ts";
import { isFunctionWord } from "../value-forms.ts";
import { wordAt } from "./bare-values.ts";
import type { Label } from "./label.ts";
import { lineAfter, lineStartingAt, linesUnder } from "./lines.ts";
import { literalAt } from "./literals.ts";
import type { LabelSearch } from "./search.ts";
import { readSiblingValue } from "./siblings.ts";
import { readValue } from "./values.ts";

const FLAG = /-(?<![\w-]-)-?([A-Za-z][\w.-]{1,60})(?: {1,8}(?:\\\r?\n\s{0,40})?|["'], ?(?=["']))(?=[^\s-])/g;
const LISTED_FLAG = /- ["']?--?([A-Za-z][\w.-]{1,60})["']?\r?\n/g;
const NO_ARGUMENT =
  /^(?:(?:flag|option|argument|parameter)s?|switch|value|[A-Z_]+|[[<{][A-Za-z_-]+\W*|[=|]+|--?[a-z][a-z-]*)$/;
const DIRECTIVE =
  /\b(?:ENV|ARG|setx?|setenv|SetEnv|define|(?:config(?:ure)?|set)(?: set)?(?: --?[\w-]{1,20}){0,3}) +["']?([\w./:@-]{2,120})["']? +(?![=\s])/g;
/** Each directive has one of these, which are sought in a third of the time. */
const DIRECTIVE_PARTS = ["ENV", "ARG", "Env", "set", "fig", "fine"];
const BLOCK = /\b(?:variable|output) "([\w-]{1,80})" \{/g;

/** One argument: a string, or a word. */
function readArgument(search: LabelSearch, label: Label, start: number): void {
  const literal = literalAt(search, start);
  const word = wordAt(search, start);
  const value = search.textOf(word);
  if (literal) search.offer(label, literal, "quoted");
  // A manual's `--password PASSWORD` or `the --token flag`.
  else if (!isFunctionWord(value, search.vocabulary.functionWords) && !NO_ARGUMENT.test(value))
    search.offer(label, word, "setting");
}

function labelOfFlag(search: LabelSearch, name: string, start: number): Label | undefined {
  return /^(?:no|ask|prompt|with|show|print)-|\d\d/.test(name) ? undefined : search.label(name, start);
}

/** A command as a YAML list, in which a flag's value is the next item. */
function findListedFlags(search: LabelSearch): void {
  const { text } = search;
  eachMatch(LISTED_FLAG, text, ({ 1: name, index }) => {
    const label = labelOfFlag(search, name, index);
    const line = label && lineStartingAt(text, index + 2);
    const next = line && lineAfter(text, line);
    if (label && next?.isItem && !search.matchAt(/["']?-/y, next.content)) readArgument(search, label, next.content);
  });
}

function findFlags(search: LabelSearch): void {
  eachMatch(FLAG, search.text, ({ 0: flag, 1: name, index }, start) => {
    if (name === "name" || name === "key") {
      const named = search.matchAt(/["']?(?:\S*\/)?([\w.-]{1,80})/y, start);
      const label = named && search.label(named[1], index);
      if (label) readSiblingValue(search, label, flag, index, start + named[0].length);
    }
    const label = labelOfFlag(search, name, index);
    if (label && !(flag.includes(",") && search.text[start + 1] === "-")) readArgument(search, label, start);
  });
}

/** `ENV KEY value` and `config set key value`. */
function findDirectives(search: LabelSearch): void {
  eachMatch(DIRECTIVE, search.text, ({ 0: directive, 1: name }, start) => {
    const label = search.label(name, start - directive.length + directive.lastIndexOf(name));
    if (label && directive.startsWith("ENV")) readValue(search, { label, separator: "=", start });
    else if (label && (label.meaning.words.length > 1 || directive.startsWith("config")))
      readArgument(search, label, start);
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

/** Finds values that follow their label with no separator: in command lines, SQL and Dockerfiles. */
export function findInCommands(search: LabelSearch): void {
  const { text } = search;
  if (text.includes("-")) findFlags(search);
  if (text.includes("- ")) findListedFlags(search);
  if (DIRECTIVE_PARTS.some((part) => text.includes(part))) findDirectives(search);
  if (text.includes('" {')) findInBlocks(search);
}
