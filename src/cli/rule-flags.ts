import type { Command } from "commander";
import { splitOutsideBrackets } from "../rules/fields.ts";
import type { Rule } from "../rules/rule.ts";
import { TamisError } from "../value/errors.ts";

/** One flag that stands for a rule. */
interface Edit {
  flag: "keep" | "remove" | "root" | "fields" | "truncate" | "prune";
  argument: string;
}

export interface RuleFlags {
  /** In the order given. */
  edits?: Edit[];
}

export function addRuleFlags(command: Command): Command {
  const edits: Edit[] = [];
  const edit =
    (flag: Edit["flag"]) =>
    (argument = "") => {
      edits.push({ flag, argument });
      command.setOptionValue("edits", edits);
    };
  return command
    .option("--keep <path>", "keep only what these JSONPaths match; repeatable", edit("keep"))
    .option("--remove <path>", "remove what this JSONPath matches; repeatable", edit("remove"))
    .option("--root <path>", "make what this JSONPath matches the document", edit("root"))
    .option("--fields <list>", "make each record a flat one of these fields: id,by=user.login", edit("fields"))
    .option("--truncate <length>", "cut each text after this many characters, and mark the cut", edit("truncate"))
    .option("--prune", 'drop the members that are null, "", [] or {}', edit("prune"));
}

function pathOf({ flag, argument }: Edit): string {
  if (argument.trim() !== "") return argument;
  throw new TamisError("option", `--${flag} got an empty path. Put a JSONPath in single quotes.`);
}

function fieldsOf({ argument }: Edit): string[] {
  const fields = splitOutsideBrackets(argument, ",").map((field) => field.trim());
  if (!fields.includes("")) return fields;
  throw new TamisError("option", "--fields got an empty field. Give paths with commas between: id,by=user.login.");
}

function lengthOf({ argument }: Edit): number {
  if (/^[1-9]\d{0,14}$/.test(argument)) return Number(argument);
  throw new TamisError("option", "--truncate takes how many characters a text keeps: a whole number, 1 or more.");
}

/** A second `select` would see only the fields of the first, so `--fields a --fields b` is `--fields a,b`. */
function withFieldsJoined(edits: Edit[]): Edit[] {
  const joined: Edit[] = [];
  for (const edit of edits) {
    const last = joined.at(-1);
    if (edit.flag === "fields" && last?.flag === "fields") last.argument += `,${edit.argument}`;
    else joined.push({ ...edit });
  }
  return joined;
}

/** All `--keep` paths form one rule, which stands where the first of them does. */
export function rulesOfFlags(flags: RuleFlags): Rule[] {
  const edits = withFieldsJoined(flags.edits ?? []);
  const kept = edits.filter(({ flag }) => flag === "keep");
  return edits.flatMap((edit): Rule | [] => {
    switch (edit.flag) {
      case "keep":
        return edit === kept[0] ? { op: "keep", matcher: kept.map(pathOf) } : [];
      case "fields":
        return { op: "select", matcher: "$", fields: fieldsOf(edit), eachItem: true };
      case "truncate":
        return { op: "truncate", matcher: "$", length: lengthOf(edit) };
      case "prune":
        return { op: "prune", matcher: "$" };
      default:
        return { op: edit.flag, matcher: pathOf(edit) };
    }
  });
}
