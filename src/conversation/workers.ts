/**
 * What a conversation knows of worker threads, which only the gateway and the MCP proxy have. A thread runs the code that
 * the main thread would, on a copy of the user's state. The main thread then takes in what the copy has gained.
 */
import type { Value } from "../value/value.ts";
import type { Activity } from "./activity.ts";
import type { Conversation, ConversationOptions } from "./conversation.ts";

/** State that crosses between threads as a list of steps. Each is plain data, and is quick to take. */
export interface Copyable<Step = unknown> {
  /** The steps that make a new instance equal to this one. */
  contents(): Step[];
  take(step: Step): void;
  /** Gives the function that lists the steps from now on. Without it, a copy hands back all of its contents. */
  watch?(): () => Step[];
}

/** What a piece of work uses. Both threads list the same parts in the same order. */
export interface WorkState {
  /** Goes to the thread before the work. */
  given: Copyable[];
  /** Comes back after it. */
  returned: Copyable[];
}

export function copyableSet<Member>(set: Set<Member>): Copyable<Member> {
  return { contents: () => [...set], take: (member) => void set.add(member) };
}

/** Work of a front end that is to run in a thread, as `Conversation.transact` would run it here. */
export interface Task<Input = unknown> {
  /** Gives plain data. It is called when the work's turn has come. */
  input(): Input;
  /** The front end's own, besides the conversation's. */
  state: WorkState;
  signal?: AbortSignal;
  activity?: Activity;
}

/** The same task in the thread. */
export interface CopiedTask<Output = unknown> {
  conversation: Conversation;
  state: WorkState;
  /** Gives plain data. */
  work(): Output;
  reads(): Value[];
}

export type TaskCopier<Input> = (options: ConversationOptions, input: Input) => CopiedTask;

export interface Workers {
  /** Whether the work on so many characters would hold other requests up. */
  isLarge(characters: number): boolean;
  /** Gives what the copied task's `work` gives, once its pseudonyms are saved. */
  run<Output>(conversation: Conversation, task: Task): Promise<Output>;
  /** The tokens of each text. */
  count(texts: string[]): Promise<number[]>;
  /** Lets other requests go first, between two steps of the work on a large text. */
  pauseFor(characters: number): Promise<void>;
  /** Has the threads drop all that they were ever given, since some of it was erased. */
  forget(): void;
}
