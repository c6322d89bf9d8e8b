// Measures how many rows keep their labelled fields under a budget, with the shared measure `overview.mjs`.
//   node scripts/fields/measure.mjs <the folder of lists> <choice, report or fresh> <overview.mjs> [cli.js]
import { resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { listsOf } from "./lists.mjs";

const [folder, part, measure, cli = resolve(import.meta.dirname, "../../dist/cli.cjs")] = process.argv.slice(2);
if (measure === undefined) throw new Error("Name the folder of lists, the part, and the path of overview.mjs.");
const { overviewOf } = await import(pathToFileURL(resolve(measure)).href);
const lists = listsOf(folder, part).map(({ name, text, rowsPath, fields }) => [name, text, rowsPath, fields]);
console.log(`Mean share of rows in ${lists.length} lists: ${overviewOf(cli, lists).toFixed(3)}`);
