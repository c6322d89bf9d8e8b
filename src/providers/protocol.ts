import type { JsonObject } from "../value/value.ts";
import type { Reply } from "./reply/reply.ts";
import type { Retrying } from "./retry/retrying.ts";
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

export interface Errors {
  /** An error as the API's clients read one. */
  body(failure: Failure): JsonObject;
  /** The API's paths that have no route, at which its clients read the same errors. */
  otherPaths?: RegExp;
  /** For a request that continues turns which tamis doesn't know. On this code, some clients send the history. */
  unknownTurns?: Omit<Failure, "message"> & { what: string };
}

export interface Route {
  /** Matches a path's end, since gateways put different things before it. A group `id` names what the provider holds. */
  path: RegExp;
  /** Default: POST. */
  method?: string;
  /** Whether a request has the history, to which a stopped call's result can be added. */
  hasHistory?: boolean;
  /** Whether it only asks how many tokens a request has. */
  isCount?: boolean;
  /** Whether the path asks for a stream, which is a JSON array unless the reply says that it has events. */
  streams?: boolean;
}

/** How an API's server-sent events are asked for and sent. */
export interface EventFraming {
  /** The member of a request that is true where it asks for them. */
  askedBy?: string;
  /** The data of the frame that ends a stream, where that is no JSON. */
  lastData?: string;
  /** Whether some clients fail on a comment. */
  takesNoComments?: boolean;
  /** The parameter of a URL that names the last event which a client got. */
  resumeParameter?: string;
}

/** All that tamis has to know of an API. */
export interface Protocol {
  routes: Route[];
  request: Shape;
  /** A member that tells its requests from those of another API with a like path. */
  requiredMember?: string;
  /** Whether each text stands alone, and is not sent again as history. */
  textsStandAlone?: boolean;
  /** Whether its replies are stored, and compared with those that other processes get. */
  makesEmbeddings?: boolean;
  /** Before a request is read, puts it into a form that means the same and is simpler to protect and restore. */
  simplify?(request: JsonObject): void;
  /** Changes a protected request so that the provider gets a result for each call that was stopped. */
  answerStoppedCalls?(request: JsonObject, scope: Scope): void;

  /** Restores a whole reply in place. */
  restore?(body: JsonObject, reply: Reply): void;
  stream?(reply: Reply): EventRestorer;
  events?: EventFraming;
  /** The reasons that it gives for a reply that the model itself ended. Any other one means that the reply is cut. */
  finished?: RegExp;

  retrying?: Retrying;
  errors: Errors;
}
