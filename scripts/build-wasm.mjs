// Assembles the JSON scanner's WebAssembly into a module that every build can bundle.
import { readFileSync, writeFileSync } from "node:fs";
import loadWabt from "wabt";

const SOURCE = new URL("../src/formats/json/simd-scan.wat", import.meta.url);
const OUTPUT = new URL("simd-scan.generated.ts", SOURCE);

const program = (await loadWabt()).parseWat("simd-scan.wat", readFileSync(SOURCE, "utf8"));
program.validate();
const base64 = program.toBinary({}).buffer.toBase64();
writeFileSync(OUTPUT, `// Written by scripts/build-wasm.mjs.\nexport const PROGRAM: string = "${base64}";\n`);
