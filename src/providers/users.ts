import { Conversation, type ConversationOptions } from "../conversation/conversation.ts";
import { type SessionReport, Totals } from "../conversation/totals.ts";
import { checkUser, otherUser } from "../protect/vault/user.ts";
import type { Counter } from "../tokens/count.ts";
import { TamisError } from "../value/errors.ts";
import { Digests } from "./memory.ts";
import { errorResponse } from "./reply/response.ts";
import type { Decompressor } from "./request/body.ts";
import { type RequestsReport, RequestTotals } from "./request-totals.ts";
import { type Fetch, headersIn, pathIn, Wrapper, type WrapperContext } from "./wrapper.ts";

export const USER_HEADER = "tamis-user";

export interface UsersOptions extends Omit<ConversationOptions, "count"> {
  /** Loads the writer and the tokenizer, which are large. It is called when the first tool result comes. */
  load(): Promise<Counter>;
  fetch: Fetch;
  /** The user of a request that names none. */
  user?: string;
  /** How often a model may try again, within one request, after its call was stopped. Default: 0. */
  retries?: number;
  /** Whether `requests` counts tokens, for which the first request calls `load`. Default: true. */
  countsRequests?: boolean;
}

/** A wrapper for each user, made at their first request. None is dropped, so no user can push another's out. */
export class Users {
  /** Of the requests that name no user. It is made at once, which checks the options. */
  readonly conversation: Conversation;
  private readonly wrappers = new Map<string | undefined, Wrapper>();
  private readonly context: WrapperContext;
  private counter: Counter | undefined;
  private loading: Promise<Counter> | undefined;

  constructor(private readonly options: UsersOptions) {
    const { user, protector, fetch, retries = 0, countsRequests = true } = options;
    if (!Number.isSafeInteger(retries) || retries < 0) {
      throw new TamisError("option", "retries must be a whole number, 0 or more.");
    }
    const own = user === undefined ? protector : protector?.forUser(user);
    const count: Counter = (text) => (this.counter as Counter)(text);
    this.conversation = new Conversation({ ...options, protector: own, count });
    const requests = new RequestTotals(countsRequests ? count : undefined, options.workers);
    this.context = { fetch, load: () => this.load(), digests: new Digests(), retries, requests };
    this.wrappers.set(user, new Wrapper(this.conversation, this.context));
  }

  wrapperOf(user = this.options.user): Wrapper {
    const wrapper =
      this.wrappers.get(user) ??
      new Wrapper(
        this.conversation.forUser(user as string, this.options.protector?.forUser(user as string)),
        this.context,
      );
    this.wrappers.set(user, wrapper);
    return wrapper;
  }

  /**
   * Takes the user's header out of a request, and has that user's wrapper answer. A bad id is refused.
   * @param named A user whom the caller has named already.
   */
  async route(
    path: string,
    headers: Headers,
    named: string | undefined,
    answer: (wrapper: Wrapper) => Promise<Response>,
  ): Promise<Response> {
    const subject = `The header ${USER_HEADER}`;
    const id = headers.get(USER_HEADER);
    headers.delete(USER_HEADER);
    try {
      if (id !== null) checkUser(id, subject);
      if (id !== null && named !== undefined && id !== named) throw otherUser(subject);
    } catch (error) {
      return errorResponse(path, this.wrapperOf(named).conversation.withhold(error));
    }
    return answer(this.wrapperOf(id ?? named));
  }

  fetchFor(named: string | undefined, zstd: Decompressor): Fetch {
    return async (input, init) => {
      const headers = headersIn(input, init);
      const sent = headers.has(USER_HEADER) ? { ...init, headers } : init;
      return this.route(pathIn(input), headers, named, (wrapper) => wrapper.fetch(input, sent, zstd));
    };
  }

  /** The totals of all users. */
  report(): SessionReport {
    const sum = new Totals();
    for (const { conversation } of this.wrappers.values()) sum.add(conversation.totals);
    return sum.report();
  }

  /** The totals of whole requests. `report` has those of tool results alone, in which history counts once. */
  requests(): RequestsReport {
    return this.context.requests.report();
  }

  private async load(): Promise<void> {
    this.loading ??= this.options.load();
    this.counter = await this.loading;
  }
}
