/**
 * One run of a task in a thread. The thread gets a copy of what the user knows, and numbers new values as if it were
 * alone. The main thread then issues a pseudonym for each of those values, in the same order. Where each is the one that
 * the thread used, its output stands. If another request has taken a number meanwhile, the task has to run again, and
 * finds its values in the vault this time.
 *
 * The thread used EMAIL_4 for ann@example.com while a small request got EMAIL_4. So Ann gets EMAIL_5, in a second run.
 */
import { setImmediate as nextTurn } from "node:timers/promises";
import type { Conversation } from "../../conversation/conversation.ts";
import type { Task, WorkState } from "../../conversation/workers.ts";
import { storeOf, transact } from "../../pipeline/transaction.ts";
import { isKeyed, partsOf } from "../../protect/vault/pseudonym-syntax.ts";
import type { MemoryVault } from "../../protect/vault/vault.ts";
import type { Entry } from "../../protect/vault/vault-data.ts";
import type { Outcome } from "./replica.ts";
import type { ReplicaThread } from "./threads.ts";

/** Adds an entry of the thread's to the vault. Gives whether its word means there what it meant in the thread. */
function issue(vault: MemoryVault, entry: Entry): boolean {
  const { word, json, reach } = entry;
  if (json !== undefined && !isKeyed(word)) return vault.numbered(partsOf(word).label, json, reach) === word;
  if (vault.contradicts(entry)) return false;
  vault.add(word, json, reach);
  return true;
}

export class Attempt {
  private readonly state: WorkState;
  private erasures = 0;

  /** @param pieceLength How many entries or steps are handled before other requests get a turn. */
  constructor(
    private readonly conversation: Conversation,
    private readonly vault: MemoryVault,
    private readonly task: Task,
    private readonly thread: ReplicaThread,
    private readonly pieceLength: number,
  ) {
    this.state = conversation.stateWith(task.state);
  }

  /** Gives nothing where the task has to run again. */
  async run(): Promise<Outcome | undefined> {
    const { conversation, thread } = this;
    await this.sendState();
    const outcome = await thread.call("run");
    // A store takes back the entries of work that fails.
    const entries = outcome.failure && storeOf(conversation.options) ? 0 : outcome.entries;
    const stands =
      (await this.issueEntries(entries)) && (await conversation.redactor.inOneScope(() => this.takeSteps(outcome)));
    // The work is done, whether or not the thread lives to free its memory.
    await thread.call("end").catch(() => {});
    return stands ? outcome : undefined;
  }

  /** The thread may have used an erased value's pseudonym, or have learnt the value from the vault. */
  private get hasMetErasure(): boolean {
    return this.conversation.erasures !== this.erasures;
  }

  private inVault<T>(repeatable: () => T): Promise<T> {
    return transact(this.conversation.options, { repeatable });
  }

  private async *ranges(length: number): AsyncGenerator<[start: number, end: number]> {
    for (let start = 0; start < length; start += this.pieceLength) {
      await nextTurn();
      yield [start, start + this.pieceLength];
    }
  }

  /** All is listed at one moment, since other requests go on while it is sent. */
  private async sendState(): Promise<void> {
    const { conversation, vault, thread } = this;
    const { copied } = thread;
    const { keepsVault, entries, erasures, contents, upToDate } = await this.inVault(() => {
      this.erasures = conversation.erasures;
      const keepsVault = copied?.vault === vault && vault.entries[copied.length - 1] === copied.last;
      return {
        keepsVault,
        entries: vault.entries.slice(keepsVault ? copied.length : 0),
        erasures: vault.erasures,
        contents: this.state.given.map((part) => part.contents()),
        upToDate: { vault, length: vault.entries.length, last: vault.entries.at(-1) },
      };
    });
    const { hasLastingPseudonyms } = conversation;
    thread.copied = undefined;
    await nextTurn();
    await thread.call("begin", { input: this.task.input(), keepsVault, erasures, hasLastingPseudonyms });
    for await (const range of this.ranges(entries.length)) await thread.call("takeEntries", entries.slice(...range));
    thread.copied = upToDate;
    for (const [part, steps] of contents.entries()) {
      for await (const range of this.ranges(steps.length)) await thread.call("takeSteps", part, steps.slice(...range));
    }
  }

  /** Gives whether all got the words that the thread used. Those after a miss are issued too, for the next run. */
  private async issueEntries(count: number): Promise<boolean> {
    const { conversation, vault, thread } = this;
    let isSame = true;
    for await (const range of this.ranges(count)) {
      const entries = await thread.call("addedEntries", ...range);
      const issueAll = (): boolean => !this.hasMetErasure && entries.map((entry) => issue(vault, entry)).every(Boolean);
      if (!(await this.inVault(issueAll))) isSame = false;
      conversation.redactor.followVault();
    }
    // Only a transaction shows what another process has erased.
    if (count === 0) await this.inVault(() => {});
    return isSame;
  }

  private async takeSteps(outcome: Outcome): Promise<boolean> {
    const { conversation, thread } = this;
    for (const [index, part] of this.state.returned.entries()) {
      for await (const range of this.ranges(outcome.steps[index])) {
        const steps = await thread.call("returnedSteps", index, ...range);
        if (this.hasMetErasure) return false;
        conversation.counted(this.task.activity, () => {
          for (const step of steps) part.take(step);
        });
      }
    }
    return true;
  }
}
