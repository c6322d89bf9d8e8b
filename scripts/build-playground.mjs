// Builds the playground into dist/playground/.
import { copyFileSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { build } from "esbuild";

const root = join(import.meta.dirname, "..");
const outdir = join(root, "dist/playground");

/** The licences of the packages that the page holds a copy of. */
function licencesOf(inputs) {
  const folders = new Set(inputs.flatMap((path) => /^.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(path) ?? []));
  const texts = [".", ...[...folders].sort()].map((relative) => {
    const folder = resolve(root, relative);
    const { name, version } = JSON.parse(readFileSync(join(folder, "package.json"), "utf8"));
    const files = readdirSync(folder).filter((file) => /^(?:licen[cs]e|notice)/i.test(file));
    return [`${name} ${version}`, ...files.map((file) => readFileSync(join(folder, file), "utf8").trim())].join("\n\n");
  });
  return `${texts.join(`\n\n${"-".repeat(80)}\n\n`)}\n`;
}

rmSync(outdir, { recursive: true, force: true });
const { metafile } = await build({
  absWorkingDir: root,
  entryPoints: { main: "playground/main.ts", worker: "playground/worker/main.ts", style: "playground/styles/main.css" },
  outdir,
  bundle: true,
  // The tokenizers and the YAML and CSV readers are imported on first use, and so get chunks of their own.
  splitting: true,
  format: "esm",
  target: "es2025",
  charset: "utf8",
  minify: true,
  metafile: true,
  logLevel: "warning",
  alias: { "#crypto": "./src/protect/cipher/crypto-portable.ts" },
});
for (const name of ["index.html", "icon.svg"]) copyFileSync(join(root, "playground", name), join(outdir, name));
writeFileSync(join(outdir, "licenses.txt"), licencesOf(Object.keys(metafile.inputs)));
