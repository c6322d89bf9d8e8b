import { IN_MEMORY } from "../formats/reader.ts";
import { MemorySpool } from "../formats/spool.ts";
import type { Observer } from "../protect/hide/walker.ts";
import type { JobPart } from "../protect/job-part.ts";
import { JobValues } from "../protect/known/job-values.ts";
import type { Protector } from "../protect/protector.ts";
import { scrub } from "../protect/stages.ts";
import type { Rule } from "../rules/rule.ts";
import type { Step } from "../value/pointer.ts";
import { MASK } from "../value/sealed.ts";
import { gather } from "../value/sink.ts";
import { clone, type Value } from "../value/value.ts";
import type { InputFormat } from "./options.ts";
import { Run } from "./run.ts";
import { transact } from "./transaction.ts";
import { into } from "./without-writer.ts";

/** What a real run would be given. */
export interface Policy {
  rules: Rule[];
  protector: Protector;
}

/** What a policy would hide in a document. */
export interface Preview {
  /** After the rules. */
  document: Value;
  /** A key that is a finding itself is masked in the steps. */
  findings: { kind: string; steps: Step[] }[];
  /** Of rules that match nothing. */
  warnings: string[];
  /** Masks the policy's findings in a text. */
  scrub(text: string): string;
}

export async function preview(value: Value, from: InputFormat | undefined, policy: Policy): Promise<Preview> {
  const values = new JobValues();
  const hiddenKeys = new Set<Step>();
  const findings: Preview["findings"] = [];
  let document: Value = null;
  const look = async (job: JobPart): Promise<Run> => {
    const sink = gather("Inspection", (result) => {
      document = result;
    });
    const host = { sizes: IN_MEMORY, makeSpool: () => new MemorySpool(), emit() {}, countsLineBreak: false };
    const run = await Run.start({ ...policy, from }, { ...host, job, openOutput: into(sink) });
    run.take(clone(value));
    while (run.isWaiting) await transact({}, { once: async () => run.resume() }, run.answers);
    run.finish();
    return run;
  };
  const observe: Observer = ({ kind }, text, steps, isKey) => {
    if (isKey) hiddenKeys.add(text);
    findings.push({ kind, steps: steps.map((step) => (hiddenKeys.has(step) ? MASK : step)) });
  };
  await look({ values, isLearning: true });
  // A lone document's values reach no further than its own scopes do.
  const run = await look({ values: new JobValues(), observe });
  const warnings = run.report().rules.flatMap((rule) => rule.warnings);
  return { document, findings, warnings, scrub: (text) => scrub(policy.protector, text, { known: values }) };
}
