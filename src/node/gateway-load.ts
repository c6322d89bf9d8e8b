import { MAX_BODY_BYTES } from "../providers/request/body.ts";
import type { Admission } from "../providers/wrapper.ts";
import { heapLimit } from "../value/heap.ts";
import { ensureRoomToProtect } from "./workload.ts";

/** Of the heap, for the bodies of all requests under way. Each is held several times over until its reply has ended. */
const BODIES_SHARE = 1 / 12;
/** No one body leaves others without room. */
const MAX_SHARE_OF_BODIES = 0.8;
/** What a request is taken to hold at least, which bounds their number too. */
const MIN_REQUEST_BYTES = 64 * 1024;

/** One request's part of the load. */
export interface Ticket extends Admission {
  /** A larger body never fits. */
  maxBytes: number;
  /** Whether the request may hold a body of this size now. If so, it does until it ends. */
  holds(bytes: number): boolean;
  end(): void;
}

/** Bounds the memory of the requests that are under way. */
export class GatewayLoad {
  private readonly capacity = heapLimit() * BODIES_SHARE;
  private readonly heldByUser = new Map<string, number>();
  private held = 0;
  /** For work that has been admitted and is not done. */
  private promised = 0;
  private inflating: Promise<unknown> = Promise.resolve();

  open(user: string, isCompressed: boolean): Ticket {
    let held = 0;
    let promised = 0;
    const endWork = (): void => {
      this.promised -= promised;
      promised = 0;
    };
    return {
      maxBytes: Math.min(MAX_BODY_BYTES, this.capacity * MAX_SHARE_OF_BODIES),
      holds: (bytes) => {
        const more = Math.max(bytes, MIN_REQUEST_BYTES) - held;
        if (more <= 0) return true;
        if (!this.allows(user, more, held)) return false;
        this.count(user, more);
        held += more;
        return true;
      },
      admit: async (read) => {
        const text = await (isCompressed ? this.inTurn(read) : read());
        promised = ensureRoomToProtect(text, this.held > held ? this.promised : undefined);
        this.promised += promised;
        return text;
      },
      endWork,
      end: () => {
        endWork();
        this.count(user, -held);
        held = 0;
      },
    };
  }

  /** A user with several requests may hold only as much as stays free, so that others still find room. */
  private allows(user: string, more: number, heldByRequest: number): boolean {
    const heldByUser = this.heldByUser.get(user) ?? 0;
    const free = this.capacity - this.held - more;
    return free >= (heldByUser === heldByRequest ? 0 : heldByUser + more);
  }

  private count(user: string, bytes: number): void {
    const heldByUser = (this.heldByUser.get(user) ?? 0) + bytes;
    if (heldByUser > 0) this.heldByUser.set(user, heldByUser);
    else this.heldByUser.delete(user);
    this.held += bytes;
  }

  /** A compressed body's size is known only once it is inflated, so no two are inflated at once. */
  private inTurn(read: () => Promise<string>): Promise<string> {
    const text = this.inflating.then(read);
    const forget = (): void => {};
    this.inflating = text.then(forget, forget);
    return text;
  }
}
