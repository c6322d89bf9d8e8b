import { TamisError } from "../../value/errors.ts";

export type Environment = Record<string, string | undefined>;

/** How a program is started. */
export interface Launch {
  /** The words that start it, such as `npx @openai/codex`. */
  program: string[];
  args: string[];
  env: Environment;
}

/** What pointing a program at tamis takes from its surroundings. */
export interface Surroundings {
  home: string;
  /** The folder in which tamis was started. */
  cwd: string;
  /** What stands before the path of a file that holds an administrator's settings. It is empty except in tests. */
  systemRoot: string;
  /**
   * Gives the base URL of a gateway that stands before an upstream.
   * @param source The setting that named the upstream, for messages.
   */
  gatewayTo(upstream: string, source: string): Promise<string>;
  warn(message: string): void;
}

/** A program whose base URL takes more than a variable. */
export interface Agent {
  /** The names of its command and of its package. */
  names: string[];
  /** The folder that its arguments tell it to work in. */
  folderIn?(args: string[]): string | undefined;
  /** Gives the launch that sends its requests through tamis, or refuses. It changes none of the user's files. */
  point(launch: Launch, surroundings: Surroundings): Promise<Launch>;
}

export function refusal(agent: string, reason: string): TamisError {
  return new TamisError("option", `tamis can't stand before ${agent}, and has not started it. ${reason}`);
}
