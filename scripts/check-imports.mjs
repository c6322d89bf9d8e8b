// Refuses an import that points down the list of folders, Node's modules in the core, and circles of run-time imports.
import { readdirSync, readFileSync } from "node:fs";
import { posix } from "node:path";
import { API, ModuleKind } from "typescript/sync";

const CORE = "value formats text jsonpath rules protect tokens budget pipeline conversation providers compat".split(
  " ",
);
const FOLDERS = [...CORE, "node", "mcp", "cli", "entries"];
const MAY_USE_NODE = ["protect/cipher/crypto-node.ts"];
/** It names the programs that other threads start with, and a front end may have one. */
const MAY_POINT_DOWN = ["node/workers/services.ts"];

const root = process.argv[2] ?? "src";
const files = readdirSync(root, { recursive: true })
  .map((name) => name.replaceAll("\\", "/"))
  .filter((name) => name.endsWith(".ts"));
const folderOf = (file) => file.split("/")[0];
const resolved = (file, names) =>
  names.filter((name) => /^\..*\.ts$/.test(name)).map((name) => posix.join(posix.dirname(file), name));

using compiler = new API();

function importsIn(text) {
  using parsed = compiler.createSourceFile("module.ts", text);
  return parsed.sourceFile.imports.map((specifier) => specifier.text);
}

function withoutTypes(text) {
  const compilerOptions = { module: ModuleKind.Preserve, verbatimModuleSyntax: true };
  return compiler.transpileModule(text, { compilerOptions }).outputText;
}

const faults = [];
const runTimeImports = new Map();
for (const file of files) {
  const text = readFileSync(posix.join(root, file), "utf8");
  const imports = importsIn(text);
  const rank = FOLDERS.indexOf(folderOf(file));
  if (rank < 0) faults.push(`${file}: its folder is not in the list.`);
  for (const target of resolved(file, imports)) {
    if (FOLDERS.indexOf(folderOf(target)) > rank && !MAY_POINT_DOWN.includes(file))
      faults.push(`${file}: imports ${target}, from further down the list.`);
  }
  if (rank < CORE.length && !MAY_USE_NODE.includes(file) && imports.some((name) => name.startsWith("node:"))) {
    faults.push(`${file}: imports one of Node's modules, but the core runs in browsers too.`);
  }
  runTimeImports.set(file, resolved(file, importsIn(withoutTypes(text))));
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
