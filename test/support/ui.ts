import { spawn } from "node:child_process";
import { CLI } from "./cli.ts";

export interface Ui {
  url: string;
  stop(): void;
}

/** Starts `tamis ui`, and gives the address that it prints. */
export function startUi({ args = [], cli = CLI, cwd = undefined } = {}): Promise<Ui> {
  const child = spawn(process.execPath, [cli, "ui", ...args], { cwd });
  let errors = "";
  child.stderr.on("data", (text) => {
    errors += text;
  });
  return new Promise((resolve, reject) => {
    child.stdout.once("data", (text) => resolve({ url: String(text).trim(), stop: () => child.kill() }));
    child.once("close", () => reject(new Error(`tamis ui ended: ${errors}`)));
  });
}
