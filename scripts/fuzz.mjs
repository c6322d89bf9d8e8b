// Runs the parsers' mutation tests for long, on new inputs. FUZZ multiplies the runs, and SEED repeats a run.
import { spawnSync } from "node:child_process";

const { FUZZ = "50", SEED = String(Date.now() % 2 ** 31) } = process.env;
console.log(`FUZZ=${FUZZ} SEED=${SEED}`);
const args = ["node_modules/vitest/vitest.mjs", "run", ".fuzz.test", "--testTimeout", "3600000"];
const { status } = spawnSync(process.execPath, args, { stdio: "inherit", env: { ...process.env, FUZZ, SEED } });
process.exitCode = status ?? 1;
