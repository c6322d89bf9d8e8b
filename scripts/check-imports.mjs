// Refuses an import that points down the list of folders, Node's modules in the core, and circles of run-time imports.
import { readdirSync, readFileSync } from "node:fs";
import { posix } from "node:path";
import ts from "typescript";

const CORE = "value formats text jsonpath rules protect tokens budget pipeline conversation providers compat".split(
  " ",
);
const FOLDERS = [...CORE, "node", "mcp", "cli", "entries"];
const MAY_USE_NODE = ["protect/cipher/crypto-node.ts"];

const root = process.argv[2] ?? "src";
const files = readdirSync(root, { recursive: true })
  .map((name) => name.replaceAll("\\", "/"))
  .filter((name) => name.endsWith(".ts"));
const folderOf = (file) => file.split("/")[0];
const importsIn = (text) => ts.preProcessFile(text).importedFiles.map(({ fileName }) => fileName);
const resolved = (file, names) =>
  names.filter((name) => /^\..*\.ts$/.test(name)).map((name) => posix.join(posix.dirname(file), name));

const faults = [];
const runTimeImports = new Map();
for (const file of files) {
  const text = readFileSync(posix.join(root, file), "utf8");
  const rank = FOLDERS.indexOf(folderOf(file));
  if (rank < 0) faults.push(`${file}: its folder is not in the list.`);
  for (const target of resolved(file, importsIn(text))) {
    if (FOLDERS.indexOf(folderOf(target)) > rank)
      faults.push(`${file}: imports ${target}, from further down the list.`);
  }
  if (rank < CORE.length && !MAY_USE_NODE.includes(file) && importsIn(text).some((name) => name.startsWith("node:"))) {
    faults.push(`${file}: imports one of Node's modules, but the core runs in browsers too.`);
  }
  const compilerOptions = { target: "ESNext", module: "Preserve", verbatimModuleSyntax: true };
  runTimeImports.set(file, resolved(file, importsIn(ts.transpileModule(text, { compilerOptions }).outputText)));
}

const done = new Set();
function findCircles(file, chain) {
  if (chain.includes(file)) faults.push(`A circle: ${[...chain.slice(chain.indexOf(file)), file].join(" → ")}`);
  else if (!done.has(file)) {
    for (const target of runTimeImports.get(file) ?? []) findCircles(target, [...chain, file]);
    done.add(file);
  }
}
for (const file of files) findCircles(file, []);

for (const fault of faults) console.error(fault);
process.exitCode = faults.length > 0 ? 1 : 0;
