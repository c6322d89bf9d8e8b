/** A worker's side of a shared run: see value/shared-work.ts. */

import { parseJson } from "../../formats/json/parser.ts";
import type { Sizes } from "../../formats/reader.ts";
import type { Spool } from "../../formats/spool.ts";
import type { PrepareOptions } from "../../pipeline/options.ts";
import { type Host, Run } from "../../pipeline/run.ts";
import { into } from "../../pipeline/without-writer.ts";
import type { ProtectSection } from "../../protect/options.ts";
import { NOWHERE } from "../../value/nowhere.ts";
import { SharedWork } from "../../value/shared-work.ts";
import { periodicCollector } from "../garbage.ts";
import { freeBuffersIn } from "./messages.ts";
import type { Service } from "./services.ts";

export interface RunSetup {
  options: Omit<PrepareOptions, "rules" | "protector">;
  /** As JSON, since a copy would lose exact numbers and the order of keys. */
  rules: string | undefined;
  /** With it the worker only finds what is sensitive. Without it, the worker writes too. */
  detection: ProtectSection | undefined;
  host: Pick<Host, "inputBytes" | "maxScopeCharacters"> & { sizes: Sizes };
}

export type Piece = Uint8Array | string;

/** The next part of the input. */
export interface Turn {
  pieces: Piece[];
  isOwn: boolean;
  /** Starts a second pass over the input, with what the first has found. */
  firstPass?: unknown;
}

/**
 * There are none once the worker has met an error. The main thread will meet and report that itself, unless it came of
 * a wrong guess at where a record starts.
 */
export type TurnResults = SharedWork["results"] | undefined;

/** A worker hands in what it writes as results, and keeps nothing. */
const NO_SPOOL: Spool = { size: 0, append() {}, read: () => new Uint8Array(), dispose() {} };
/** Keyed pseudonyms change how records are searched, but the worker makes none. */
const UNUSED_KEY = "0".repeat(64);

async function startRun({ options, rules, detection, host }: RunSetup, shared: SharedWork): Promise<Run> {
  const protector =
    detection && (await import("../../protect/protector.ts")).createProtector({ ...detection, key: UNUSED_KEY });
  const parsedRules = rules === undefined ? undefined : (parseJson(rules) as unknown as PrepareOptions["rules"]);
  return Run.start(
    { ...options, protector, rules: parsedRules },
    {
      ...host,
      shared,
      makeSpool: () => NO_SPOOL,
      emit() {},
      emitBytes() {},
      countsLineBreak: true,
      openOutput: detection && into(NOWHERE),
    },
  );
}

export async function serve(setup: RunSetup): Promise<Service<Turn, TurnResults>> {
  const shared = new SharedWork(true);
  let run: Run | undefined = await startRun(setup, shared);
  const collect = periodicCollector();
  const takeTurn = async ({ pieces, isOwn, firstPass }: Turn): Promise<TurnResults> => {
    if (firstPass !== undefined) {
      shared.firstPass = firstPass;
      run = await startRun(setup, shared);
    }
    collect();
    shared.isOwnTurn = isOwn;
    shared.results = new Map();
    try {
      for (const piece of pieces) run?.push(piece);
    } catch {
      run = undefined;
    }
    freeBuffersIn(pieces);
    return run && shared.results;
  };
  return Object.assign(takeTurn, { movesBytes: !setup.detection });
}
