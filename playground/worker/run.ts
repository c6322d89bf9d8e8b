// The command's own run, on bytes in memory.
import { IN_MEMORY, type Sizes, STREAMED } from "../../src/formats/reader.ts";
import { MemorySpool, pieceDecoder } from "../../src/formats/spool.ts";
import { needsOf } from "../../src/pipeline/needs.ts";
import type { InputFormat, PrepareOptions } from "../../src/pipeline/options.ts";
import type { Report } from "../../src/pipeline/report.ts";
import type { RulesFile } from "../../src/pipeline/rules-file.ts";
import { type Host, Run } from "../../src/pipeline/run.ts";
import { into } from "../../src/pipeline/without-writer.ts";
import { createProtector, type Protector } from "../../src/protect/protector.ts";
import type { PatchOperation } from "../../src/value/pointer.ts";
import { gather, isUnstreamable } from "../../src/value/sink.ts";
import type { Value } from "../../src/value/value.ts";

export interface Source {
  content: Uint8Array | string;
  from: InputFormat;
}

/** What decides the values of an output. */
export interface Policy {
  file: RulesFile;
  key: string | undefined;
  vault: string;
}

export interface Written {
  text: string;
  report: Report;
  protector: Protector | undefined;
}

export interface Edited {
  value: Value;
  report: Report;
  patch: PatchOperation[];
}

/** The command reads a file in pieces of this size. Where batches end decides what a budget samples. */
const CHUNK_BYTES = 64 * 1024;

/** Each run has its own copy of the vault, so that a draft adds nothing to the page's. */
function protectorFor({ file, key, vault }: Policy): Protector | undefined {
  const needs = needsOf(file);
  if (!needs.protector) return undefined;
  return createProtector({ ...(file.protect ?? { detect: [] }), key, vault: needs.vault ? vault : undefined });
}

async function runOnce(
  { content, from }: Source,
  policy: Policy,
  options: PrepareOptions,
  host: Partial<Host> & { sizes: Sizes },
): Promise<Written> {
  const { rules } = policy.file;
  const protector = protectorFor(policy);
  const pieces: string[] = [];
  const run = await Run.start(
    { ...options, from, rules: rules.length > 0 ? rules : undefined, protector },
    {
      makeSpool: () => new MemorySpool(),
      emit: (text) => pieces.push(text),
      countsLineBreak: true,
      inputBytes: content.length,
      ...host,
    },
  );
  if (typeof content === "string") run.push(content);
  else for (let at = 0; at < content.length; at += CHUNK_BYTES) run.push(content.subarray(at, at + CHUNK_BYTES));
  await run.load();
  for (const _step of run.end());
  run.finish();
  const decode = pieceDecoder();
  for (const piece of run.rest()) pieces.push(decode(piece));
  return { text: pieces.join(""), report: run.report(), protector };
}

/** Writes what the command writes: in batches or, if that turns out not to work, in memory. */
export async function written(source: Source, policy: Policy, options: PrepareOptions): Promise<Written> {
  try {
    return await runOnce(source, policy, options, { sizes: STREAMED });
  } catch (error) {
    if (!isUnstreamable(error)) throw error;
    return runOnce(source, policy, options, { sizes: IN_MEMORY });
  }
}

/** The document after rules and protection, as a value. */
export async function edited(source: Source, policy: Policy, job?: Host["job"]): Promise<Edited> {
  let value: Value = null;
  const patches: PatchOperation[][] = [];
  const patchFor = (stage: number): ((operation: PatchOperation) => void) => {
    patches[stage] ??= [];
    return (operation) => patches[stage].push(operation);
  };
  const sink = gather("The playground", (result) => {
    value = result;
  });
  const { report } = await runOnce(source, policy, {}, { sizes: IN_MEMORY, openOutput: into(sink), patchFor, job });
  return { value, report, patch: patches.flat() };
}
