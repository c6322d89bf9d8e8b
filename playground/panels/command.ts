import { needsOf } from "../../src/pipeline/needs.ts";
import type { InputFormat } from "../../src/pipeline/options.ts";
import type { RulesFile } from "../../src/pipeline/rules-file.ts";
import { commandFor, inputNameOf, KEY_FILE, RULES_FILE, VAULT_FILE } from "../command.ts";
import { byId, element, onClick, setDisabled } from "../dom.ts";
import type { Task } from "../messages.ts";
import { copyOnClick, download } from "../transfer.ts";

export interface Run {
  task: Task;
  from: InputFormat;
  file: RulesFile;
}

function noteOn({ file }: Run, words: string[]): string {
  const files = [RULES_FILE, KEY_FILE, VAULT_FILE].filter((name) => words.includes(name));
  return [
    files.length > 0 ? `Save ${new Intl.ListFormat("en-GB").format(files)} next to the input.` : "",
    needsOf(file).vault ? "Without that vault, the pseudonyms start again at 1." : "",
    file.protect?.values ? "The rules hold the values that you listed, so keep them private." : "",
  ]
    .filter(Boolean)
    .join(" ");
}

export class CommandPanel {
  private run: Run | undefined;

  constructor() {
    copyOnClick("copy-command", () => byId("command").textContent);
    onClick("download-input", () => {
      const { task, from } = this.run as Run;
      download(inputNameOf(task.fileName, from), task.input);
    });
  }

  show(run: Run | undefined): void {
    this.run = run;
    const words = run ? commandFor(run.task, run.from, run.file) : [];
    byId("command").replaceChildren(...words.flatMap((word) => [" ", element("span", "", word)]).slice(1));
    setDisabled("copy-command", !run);
    byId("download-input").hidden = !run || run.task.fileName !== undefined;
    byId("command-note").textContent = run ? noteOn(run, words) : "";
  }
}
