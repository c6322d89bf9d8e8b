/**
 * How many kinds of event a cut log shows, given 1.5 times the tokens of the first line of each kind. Nothing is timed.
 *
 * `LOGHUB` names a folder with the `<System>_2k.log` and `<System>_2k.log_structured.csv` files of
 * https://github.com/logpai/loghub, at any depth. The second gives each line's kind, as labelled by loghub's authors.
 * `TAMIS_CLI` may name another build to measure.
 */
import { execFileSync } from "node:child_process";
import { globSync, readFileSync } from "node:fs";
import { basename, join } from "node:path";
import { parse } from "csv-parse/sync";
import { loadCounter } from "../src/tokens/count.ts";
import type { Figure } from "./figure.ts";
import { CLI } from "./process.ts";

const ROOM_FACTOR = 1.5;
const TUNED_ON = new Set(["Android", "HDFS", "HPC", "Linux", "Proxifier", "Spark"]);

async function shareOfKinds(path: string): Promise<Figure> {
  const count = await loadCounter();
  const lines = readFileSync(path, "utf8").split("\n");
  const labels = parse<{ EventId: string }>(readFileSync(`${path}_structured.csv`), { columns: true });
  const linesByKind = Map.groupBy(lines.slice(0, labels.length), (_, index) => labels[index].EventId);
  const kinds = [...linesByKind.values()];
  const budget = Math.round(ROOM_FACTOR * kinds.reduce((sum, [first]) => sum + count(`${first}\n`), 0));
  const command = [process.env.TAMIS_CLI ?? CLI, path, "--from", "text", "--budget", String(budget)];
  const shown = new Set(execFileSync(process.execPath, command, { encoding: "utf8", stdio: "pipe" }).split("\n"));
  const found = kinds.filter((kind) => kind.some((line) => shown.has(line))).length;
  const detail = `${found} of ${kinds.length} in ${budget} tokens`;
  return { name: basename(path, "_2k.log"), value: found / kinds.length, detail };
}

function meanOf(name: string, figures: Figure[], atLeast?: number): Figure[] {
  if (figures.length === 0) return [];
  const value = figures.reduce((sum, figure) => sum + figure.value, 0) / figures.length;
  return [...figures, { name: `kinds of event shown, mean of ${figures.length} logs ${name}`, value, atLeast }];
}

export async function run(): Promise<Figure[]> {
  const folder = process.env.LOGHUB;
  if (!folder) {
    console.error("SKIPPED: events needs LOGHUB, a folder with the samples of github.com/logpai/loghub.");
    return [];
  }
  const paths = globSync("**/*_2k.log", { cwd: folder }).sort();
  const figures = await Promise.all(paths.map((path) => shareOfKinds(join(folder, path))));
  const { tuned = [], others = [] } = Object.groupBy(figures, ({ name }) => (TUNED_ON.has(name) ? "tuned" : "others"));
  return [...meanOf("that were tuned on", tuned), ...meanOf("that were not", others, 0.95)];
}
