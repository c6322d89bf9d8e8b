import type { Command } from "commander";
import type { Rule } from "../rules/rule.ts";
import { TamisError } from "../value/errors.ts";

/** One flag that stands for a rule. */
interface Edit {
  flag: "keep" | "remove";
  argument: string;
}

export interface RuleFlags {
  /** In the order given. */
  edits?: Edit[];
}

export function addRuleFlags(command: Command): Command {
  const edits: Edit[] = [];
  const edit = (flag: Edit["flag"]) => (argument: string) => {
    edits.push({ flag, argument });
    command.setOptionValue("edits", edits);
  };
  return command
    .option("--keep <path>", "keep only what these JSONPaths match; repeatable", edit("keep"))
    .option("--remove <path>", "remove what this JSONPath matches; repeatable", edit("remove"));
}

/** All `--keep` paths form one rule, which stands where the first of them does. */
export function rulesOfFlags({ edits = [] }: RuleFlags): Rule[] {
  const kept = edits.filter(({ flag }) => flag === "keep");
  return edits.flatMap((edit): Rule[] => {
    if (edit.argument.trim() === "")
      throw new TamisError("option", `--${edit.flag} got an empty path. Put a JSONPath in single quotes.`);
    if (edit.flag === "remove") return [{ op: "remove", matcher: edit.argument }];
    return edit === kept[0] ? [{ op: "keep", matcher: kept.map(({ argument }) => argument) }] : [];
  });
}
