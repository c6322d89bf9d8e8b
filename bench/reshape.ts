import { spawnSync } from "node:child_process";
import { appendFileSync, closeSync, mkdtempSync, openSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { parse } from "csv-parse/sync";
import { random } from "../test/support/batches.ts";
import { type Figure, race, ratio } from "./figure.ts";
import { CLI, HAS_PEAK, runForPeak, runNode } from "./process.ts";

const FIELDS = "name=metadata.name,phase=status.phase,message=status.message";
const JOB = [
  CLI,
  "pods.json",
  "--root",
  "$.items",
  "--fields",
  FIELDS,
  "--truncate",
  "200",
  "--prune",
  "-o",
  "ours.csv",
];
const CUT = String.raw`if type == "string" and length > 200 then "\(.[:200])…\(length - 200) chars cut" else . end`;
const JQ_JOB = `["name","phase","message"], (.items[] | [.metadata.name, .status.phase, (.status.message | ${CUT})]) | @csv`;

/** Seeded pods of about 800 characters, as `kubectl get pods -o json` lists them. One in ten has a long message. */
function podMaker(): (id: number) => object {
  const next = random(1);
  const pick = (...choices: string[]): string => choices[Math.floor(next() * choices.length)];
  return (id) => {
    const app = pick("checkout", "search", "billing", "gateway", "mailer");
    const since = new Date(1_700_000_000_000 + id * 1000).toISOString();
    const container = { name: app, image: `registry.test/${app}:1.${id % 40}`, ports: [{ containerPort: 8080 }] };
    return {
      apiVersion: "v1",
      kind: "Pod",
      metadata: { name: `${app}-${id.toString(36)}`, namespace: "shop", creationTimestamp: since, labels: { app } },
      spec: { nodeName: `node-${id % 300}`, containers: [{ ...container, resources: {} }], securityContext: {} },
      status: {
        phase: pick("Running", "Running", "Pending", "Succeeded"),
        message: id % 10 === 0 ? "The node was low on memory. ".repeat(12) : null,
        conditions: ["Initialized", "Ready", "ContainersReady", "PodScheduled"].map((type) => ({
          type,
          status: "True",
          lastProbeTime: null,
          lastTransitionTime: since,
        })),
      },
    };
  };
}

function writePods(path: string, bytes: number): void {
  const make = podMaker();
  writeFileSync(path, '{"apiVersion":"v1","items":[');
  for (let id = 0, size = 0; size < bytes; id += 1000) {
    const text = JSON.stringify(Array.from({ length: 1000 }, (_, i) => make(id + i))).slice(1, -1);
    appendFileSync(path, id === 0 ? text : `,${text}`);
    size += text.length;
  }
  appendFileSync(path, '],"kind":"List"}');
}

function runJq(cwd: string): void {
  const output = openSync(join(cwd, "jq.csv"), "w");
  const { status } = spawnSync("jq", ["-r", JQ_JOB, "pods.json"], { cwd, stdio: ["ignore", output, "inherit"] });
  closeSync(output);
  if (status !== 0) throw new Error("jq failed.");
}

/** Whole processes that take a list out of its envelope, flatten, cut and prune it, and write the same table. */
export async function run(megabytes = 100): Promise<Figure[]> {
  const jq = spawnSync("jq", ["--version"], { encoding: "utf8" }).stdout?.trim();
  if (!jq) {
    console.error("SKIPPED: reshape needs jq, which is not on the PATH.");
    return [];
  }
  const cwd = mkdtempSync(join(tmpdir(), "tamis-bench-"));
  try {
    writePods(join(cwd, "pods.json"), megabytes * 1e6);
    const [ours, theirs] = await race([() => runNode(cwd, JOB), () => runJq(cwd)]);
    const [ourCells, theirCells] = ["ours.csv", "jq.csv"].map((name) => parse(readFileSync(join(cwd, name))));
    if (JSON.stringify(ourCells) !== JSON.stringify(theirCells)) throw new Error("The two tables differ.");
    const name = `root, select, truncate and prune, ${megabytes} MB`;
    const peak = HAS_PEAK ? [{ name: `${name}: peak MB`, value: runForPeak(cwd, JOB), atMost: 250 }] : [];
    return [ratio(`${name}, against ${jq}`, ours, theirs, 0.5), ...peak];
  } finally {
    rmSync(cwd, { recursive: true });
  }
}
