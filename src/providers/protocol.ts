import type { JsonObject } from "../value/value.ts";
import type { Reply } from "./reply/reply.ts";
import type { Scope } from "./scope.ts";
import type { Shape } from "./shape.ts";

/** Restores the events of one streamed reply. An event that is given back as the same object passes byte for byte. */
export interface EventRestorer {
  /** Gives the events to send now, and never changes its argument. */
  push(event: JsonObject): JsonObject[];
  /** Gives what is still held when the stream ends. */
  end(): JsonObject[];
}

/** Why tamis itself answers a request with an error. */
export interface Failure {
  message: string;
  status: number;
  code: string;
}

/** What the wrapper has to know of an API. */
export interface Protocol {
  request: Shape;
  /** A member that tells its requests from those of another API with a like path. */
  requiredMember?: string;
  /** Whether each text stands alone, and is not sent again as history. */
  hasNoHistory?: boolean;
  /** Whether its replies are stored, and compared with those that other processes get. */
  makesEmbeddings?: boolean;
  /** The parameter of a URL that names the last event which a client got of a stream. */
  resumeParameter?: string;
  /** The status and the code for a request that continues unknown turns, on which its clients send the history. */
  unknownTurns?: Pick<Failure, "status" | "code">;
  /** Before a request is read, puts it into a form that means the same and is simpler to protect and restore. */
  simplify?(request: JsonObject): void;
  /** Changes a protected request so that the provider gets a result for each call that was stopped. */
  answerStoppedCalls?(request: JsonObject, scope: Scope): void;
  /** Restores a whole reply in place. */
  restore?(body: JsonObject, reply: Reply): void;
  stream?(reply: Reply): EventRestorer;
  /** Whether some of its clients fail on a comment in a stream. */
  takesNoComments?: boolean;
  /** An error as its clients read one. Default: the form that those of OpenAI and Anthropic both read. */
  errorBody?(failure: Failure): JsonObject;
}
