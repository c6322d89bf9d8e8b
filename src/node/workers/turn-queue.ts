/**
 * The main thread's side of a shared run: see value/shared-work.ts. It shows each part of the input to the workers some
 * turns before it reads that part itself, and gives it to the one that has least to do, or keeps it.
 */
import { setImmediate } from "node:timers/promises";
import type { SharedWork } from "../../value/shared-work.ts";
import { youngHalfMb } from "../garbage.ts";
import { buffersIn, freeBuffersIn } from "./messages.ts";
import type { Piece, RunSetup, Turn, TurnResults } from "./run-service.ts";
import { Thread } from "./thread.ts";

export interface TurnSizes {
  /** Smaller input is done before a worker would be of use. */
  start: number;
  turn: number;
  /** How many turns a worker may fall behind before the main thread waits for it. */
  lag: number;
}

/** How many turns each thread may have before it. More would even out their speeds, and take memory. */
const TURNS_AHEAD = 4;
/** With more, the main thread would often reach a turn just before its worker has done it. */
const MAX_OWN_TURNS = TURNS_AHEAD - 1;
/** Workers are stopped once so many of their turns in a row have been of no use, as in one huge object. */
const MAX_UNUSED_TURNS = 100;

interface RunWorker {
  thread: Thread<"run">;
  /** How many of its unanswered turns are its own. */
  own: number;
  /** Of its latest turns. */
  answers: Promise<unknown>[];
}

interface Queued {
  pieces: Piece[];
  results?: Promise<TurnResults>;
}

/** Its buffer is its own, and so can be moved or freed. */
const copyOf = (piece: Piece): Piece => (typeof piece === "string" ? piece : new Uint8Array(piece));

export class TurnQueue {
  private workers: RunWorker[] = [];
  private readonly queue: Queued[] = [];
  /** The pieces that no worker has been shown. Before the start, the main thread has had them already. */
  private pieces: Piece[] = [];
  private size = 0;
  private hasStarted = false;
  private unusedTurns = 0;
  private failure: unknown;

  /** @param count How many workers to start. */
  constructor(
    private readonly shared: SharedWork,
    private readonly setup: RunSetup,
    private readonly count: number,
    private readonly sizes: TurnSizes,
  ) {}

  /** Takes the next piece, and gives those that the main thread is to read now. Await each promise among them. */
  *add(piece: Piece): Generator<Piece | Promise<void>> {
    if (!this.hasStarted && Math.max(this.size, this.setup.host.inputBytes ?? 0) >= this.sizes.start) this.start();
    this.pieces.push(copyOf(piece));
    this.size += piece.length;
    if (!this.hasStarted) yield piece;
    else if (this.size >= this.sizes.turn) {
      this.queue.push(this.nextTurn(true));
      yield this.keepPace();
      while (this.queue.length > TURNS_AHEAD * (this.count + 1)) yield* this.readTurn();
    }
  }

  /** Gives the pieces that are left. */
  *end(): Generator<Piece | Promise<void>> {
    if (!this.hasStarted) return;
    this.queue.push({ pieces: this.pieces });
    this.pieces = [];
    this.size = 0;
    while (this.queue.length > 0) yield* this.readTurn();
  }

  /** The input is about to come again. A worker that is still there goes on, with the code that it has compiled. */
  startSecondPass(firstPass: unknown): void {
    if (!this.hasStarted) return;
    this.unusedTurns = 0;
    this.startWorkers();
    for (const worker of this.workers) this.ask(worker, { firstPass, pieces: [], isOwn: false });
  }

  stop(): void {
    for (const worker of this.workers) this.dismiss(worker);
  }

  private start(): void {
    this.hasStarted = true;
    this.startWorkers();
    this.nextTurn(false);
  }

  private startWorkers(): void {
    // Besides its two halves, the limit covers as much again as one for large objects.
    const limits = { maxYoungGenerationSizeMb: 3 * youngHalfMb(this.setup.options.from) };
    while (this.workers.length < this.count)
      this.workers.push({ thread: new Thread("run", this.setup, limits), own: 0, answers: [] });
  }

  private nextTurn(isAhead: boolean): Queued {
    const { pieces } = this;
    const owner = isAhead ? this.leastBusy() : undefined;
    const turn: Queued = { pieces };
    for (const worker of this.workers) {
      const answer = this.ask(worker, { pieces, isOwn: worker === owner });
      if (worker === owner) turn.results = answer;
    }
    this.pieces = [];
    this.size = 0;
    return turn;
  }

  /** Of the workers that are ahead of the main thread. It keeps the first turns, which a reader may hold as one batch. */
  private leastBusy(): RunWorker | undefined {
    const isFree = ({ thread, own }: RunWorker): boolean => own < MAX_OWN_TURNS && thread.load <= this.queue.length + 1;
    if (this.queue.length <= TURNS_AHEAD) return undefined;
    return this.workers.filter(isFree).toSorted((a, b) => a.own - b.own)[0];
  }

  /** A failure is noted, and thrown at the next turn. */
  private ask(worker: RunWorker, turn: Turn): Promise<TurnResults> {
    const { isOwn } = turn;
    // A message would copy each piece three times.
    const pieces = turn.pieces.map(copyOf);
    if (isOwn) worker.own++;
    const answer = worker.thread.ask({ ...turn, pieces }, buffersIn(pieces)).then(
      (results) => {
        if (isOwn) worker.own--;
        if (!results) this.dismiss(worker);
        return results;
      },
      (error: unknown) => {
        if (this.workers.includes(worker)) this.failure ??= error;
        return undefined;
      },
    );
    if (worker.answers.push(answer) > this.sizes.lag) worker.answers.shift();
    return answer;
  }

  private dismiss(worker: RunWorker): void {
    this.workers = this.workers.filter((other) => other !== worker);
    worker.thread.stop();
  }

  /** Lets answers come in, and keeps the input from piling up before a slow worker. */
  private async keepPace(): Promise<void> {
    await setImmediate();
    for (const { thread, answers } of this.workers) if (thread.load >= this.sizes.lag) await answers[0];
  }

  private *readTurn(): Generator<Piece | Promise<void>> {
    const { shared } = this;
    const { pieces, results } = this.queue.shift() as Queued;
    const { used } = shared;
    yield this.takeResults(results);
    yield* pieces;
    freeBuffersIn([pieces, this.setup.detection ? [] : shared.results]);
    shared.results = new Map();
    if (results) this.unusedTurns = shared.used > used ? 0 : this.unusedTurns + 1;
    if (this.unusedTurns === MAX_UNUSED_TURNS) this.stop();
  }

  private async takeResults(results: Promise<TurnResults> | undefined): Promise<void> {
    this.shared.results = (await results) ?? new Map();
    if (this.failure) throw this.failure;
  }
}
