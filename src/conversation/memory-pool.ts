/**
 * Bounds what all users together remember. When the pool is full, those who hold the most are cut down to one level,
 * the longest idle first and only until there is room. All others keep everything, so a user who holds less than an
 * equal share never loses anything to another.
 *
 * With room for 100, users who hold 10, 50 and 90 keep 10, 45 and 45.
 */

/** A full pool is cut down to this share, so that its users are not sorted again for each new entry. */
const SHARE_AFTER_TRIM = 0.9;

/** What a user remembers of one kind. */
export interface Forgetful {
  readonly bytes: number;
  forgetOldest(): void;
}

/** The most that anyone may keep, if all are to fit in the room. */
function levelOf(holdings: number[], room: number): number {
  let left = room;
  for (const [index, bytes] of holdings.toSorted((a, b) => a - b).entries()) {
    const equalShare = left / (holdings.length - index);
    if (bytes > equalShare) return equalShare;
    left -= bytes;
  }
  return room;
}

/** One user's part of a pool. */
export class Account {
  private readonly parts: Forgetful[] = [];

  constructor(readonly pool: MemoryPool) {}

  get bytes(): number {
    return this.parts.reduce((sum, { bytes }) => sum + bytes, 0);
  }

  add(part: Forgetful): void {
    this.parts.push(part);
  }

  /** The largest part gives way first, so that one large result doesn't cost its user many small entries. */
  trimTo(level: number): void {
    while (this.bytes > level) {
      this.parts.reduce((largest, part) => (part.bytes > largest.bytes ? part : largest)).forgetOldest();
    }
  }
}

export class MemoryPool {
  /** In the order in which they last grew. */
  private readonly accounts = new Set<Account>();
  private bytes = 0;

  constructor(private readonly maxBytes: number) {}

  open(): Account {
    const account = new Account(this);
    this.accounts.add(account);
    return account;
  }

  /** Notes what a part has taken or, with a negative number, has given back. */
  count(bytes: number): void {
    this.bytes += bytes;
  }

  /** Makes room for what an account has just taken. */
  trimFor(grown: Account): void {
    this.accounts.delete(grown);
    this.accounts.add(grown);
    if (this.bytes <= this.maxBytes) return;
    const holdings = Array.from(this.accounts, ({ bytes }) => bytes);
    const room = this.maxBytes * SHARE_AFTER_TRIM;
    const level = levelOf(holdings, room);
    for (const account of this.accounts) if (this.bytes > room) account.trimTo(level);
  }
}
