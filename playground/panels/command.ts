import { needsOf } from "../../src/pipeline/needs.ts";
import type { RulesFile } from "../../src/pipeline/rules-file.ts";
import { commandFor, KEY_FILE, RULES_FILE } from "../command.ts";
import { byId, element, onClick } from "../dom.ts";
import type { PrepareTask } from "../messages.ts";
import { copyOnClick, download } from "../transfer.ts";
import type { Input } from "./input.ts";

export interface Run {
  input: Input;
  task: PrepareTask;
  file: RulesFile;
}

export class CommandPanel {
  private input: Input | undefined;

  constructor() {
    copyOnClick("copy-command", () => byId("command").textContent);
    onClick("download-input", () => this.input && download(this.input.name, this.input.blob));
  }

  show(run: Run | undefined): void {
    const needs = run && needsOf(run.file);
    this.input = run?.input;
    const words = run ? commandFor(run.input.name, run.task, run.file) : [];
    byId("command").replaceChildren(...words.flatMap((word) => [" ", element("span", "", word)]).slice(1));
    byId<HTMLButtonElement>("copy-command").disabled = !run;
    byId("download-input").hidden = run?.input.isFile ?? true;
    byId("command-note").textContent = [
      needs?.protector || run?.file.rules.length ? `Download the rules as ${RULES_FILE}, next to the input.` : "",
      needs?.key ? `The key is not in that file: download it as ${KEY_FILE}.` : "",
      needs?.vault ? "A new vault numbers pseudonyms as this page does; an old one keeps its own numbers." : "",
    ]
      .join(" ")
      .trim();
  }
}
