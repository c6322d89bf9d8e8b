/** Tells a name that a model gives to a variable, as in `const EMAIL_1 = …`, from the pseudonym that it looks like. */
import type { Level } from "./code-reader.ts";
import { DOTENV, JAVASCRIPT, PATCH, SHELL, UNQUOTED_IN_CODE } from "./dialects.ts";

const AFTER_KEYWORD =
  /(?:^|[^\w.])(?:const|let|var|val|final|static|readonly|export|local|def|function|class|enum|func|fn)(?: [\w<>[\]&]+)? $/;
const DECLARES = /^(?: ?(?:=(?!=)|[;(]|:=)|: )/;
const ASSIGNS = /^ ?(?:=(?![=>])|:=)/;
/** A sentence may explain a pseudonym too: `NAME_1 = the customer`. */
const SETS = /^(?:=(?![=>])| = ["'])/;
const AT_STATEMENT = /(?:^|[;{]|&&|\b(?:self|this|exports)\.)\s*$/;
/** A type, or the other names of a list: `char *` and `first, `. */
const AFTER_TYPE = /^\s*\w[\w:.<>[\], *&]*[ *&]$/;
const AFTER_DEFINE = /^\s*#\s*define\s+$/;
const AS_VARIABLE = /\$\{?$/;
const AS_OPERAND = /(?:\w[(.[]|[({]|[\w)"'], |\breturn | \+ )$/;
/** No sentence has these before a word, also where a fragment of a file starts within a string. */
const AS_SURE_OPERAND = /(?:\w\(|[\w\])] = |\$\{|^\s*return |\benv\.)$/;
const IN_ELEMENT = /<[A-Za-z][^<>]*>[^<>{}]*$/;

/** Whether the characters after a word could make it a declaration. */
export const mayDeclare = (after: string): boolean => DECLARES.test(after);

const isUnquoted = ({ quoting }: Level): boolean => quoting === undefined || quoting === UNQUOTED_IN_CODE;

/** The text in which a word at this place would be a name. A shell's word has its own level, which doesn't count. */
function codeLevelOf(levels: Level[]): Level | undefined {
  const level = levels.findLast(({ quoting }) => quoting?.quote === "word") ?? levels.at(-1);
  return !level || isUnquoted(level) || level.quoting?.quote === "word" ? level : undefined;
}

/**
 * Whether a word is being given a value.
 * @param takesSettings Whether `NAME_1=…` counts in a text of any language.
 */
export function isDeclaration(levels: Level[], after: string, takesSettings: boolean): boolean {
  const level = codeLevelOf(levels);
  if (!level) return false;
  const { line, dialect } = level;
  if (AFTER_DEFINE.test(line) && dialect.isProgram) return true;
  const keyword = AFTER_KEYWORD.exec(line);
  if (keyword && dialect.isProgram) return DECLARES.test(after);
  if (keyword) return AT_STATEMENT.test(line.slice(0, keyword.index + 1).replace(/\w+$/, "")) && ASSIGNS.test(after);
  if (dialect.isProgram && AFTER_TYPE.test(line) && ASSIGNS.test(after)) return true;
  if (!AT_STATEMENT.test(line)) return false;
  if (dialect.isProgram || dialect === SHELL || dialect === DOTENV) return ASSIGNS.test(after);
  return takesSettings && (levels.length === 1 || level.use !== "text") && SETS.test(after);
}

/** Whether a name that has been declared is meant here. */
export function isUse(levels: Level[]): boolean {
  if (levels.some(({ line }) => AS_VARIABLE.test(line))) return true;
  const level = levels.at(-1) as Level;
  if (!isUnquoted(level) || IN_ELEMENT.test(level.line)) return false;
  if (level.dialect.isProgram) return true;
  const isInString = levels.at(-2)?.quoting?.quote && level.use === "text";
  return !isInString && AS_OPERAND.test(level.line);
}

/** Whether a program was read from its start, so that no string or comment can be open unseen. */
const isWhole = (levels: Level[]): boolean =>
  levels.every(({ use, dialect }) => use !== "fragment" && dialect !== PATCH) && levels.at(-1)?.use !== "text";

/**
 * Whether only a name or a number could stand here.
 * @param couldBeName Whether the value is one itself, and so may be meant wherever a name may stand.
 */
export function isOperand(levels: Level[], couldBeName: boolean): boolean {
  const { dialect, quoting, line } = levels.at(-1) as Level;
  if (!dialect.isProgram || quoting || IN_ELEMENT.test(line)) return false;
  if (AS_SURE_OPERAND.test(line)) return true;
  // The text of a JSX element may have lines of its own.
  const mayBeProse = dialect === JAVASCRIPT && !/[={[]|\w\(/.test(line);
  return !couldBeName && !mayBeProse && isWhole(levels);
}
