/**
 * Shares one budget among several documents. Each is offered an equal part of what is left, smallest first, and what
 * it doesn't use goes to those after it. If one that came late turns out to be small, those that were cut go again.
 *
 * With 1,000 tokens, documents of 100, 2,000 and 9,000 get 100, 450 and 450.
 */

export interface Fit {
  tokens: number;
  /** Whether nothing was cut. */
  isWhole: boolean;
}

export interface Claim<Part extends Fit> {
  /** The tokens that it takes to say that all of the document was cut. */
  least: number;
  /** Cuts the document to its share. Only what is pinned may take more, up to `most`. */
  fit(share: number, most: number): Promise<Part>;
}

const sum = (numbers: number[]): number => numbers.reduce((total, number) => total + number, 0);

export const leastOf = (claims: Claim<Fit>[]): number => sum(claims.map(({ least }) => least));
export const tokensOf = (parts: Fit[]): number => sum(parts.map(({ tokens }) => tokens));

/** Of the claims that are whole, those that would be so even if all the others wanted more than there is. */
function smallOnes<Part extends Fit>(whole: [Claim<Part>, number][], spare: number, count: number): Claim<Part>[] {
  const small: Claim<Part>[] = [];
  let left = spare;
  for (const [claim, extra] of whole.toSorted((a, b) => a[1] - b[1])) {
    if (extra > left / (count - small.length)) break;
    small.push(claim);
    left -= extra;
  }
  return small;
}

/** Offers each claim its share, and gives those that have to be settled before the others go again. */
async function offer<Part extends Fit>(
  room: number,
  claims: Claim<Part>[],
  parts: Map<Claim<Part>, Part>,
): Promise<Claim<Part>[]> {
  const spareAtFirst = room - leastOf(claims);
  /** With the tokens that each takes above its least. */
  const whole: [Claim<Part>, number][] = [];
  let spare = spareAtFirst;
  let isOutOfOrder = false;
  for (const [index, claim] of claims.entries()) {
    const share = claim.least + Math.floor(spare / (claims.length - index));
    const part = await claim.fit(share, claim.least + spareAtFirst);
    parts.set(claim, part);
    if (part.tokens > share) return [claim];
    spare -= part.tokens - claim.least;
    isOutOfOrder ||= part.isWhole && whole.length < index;
    if (part.isWhole) whole.push([claim, part.tokens - claim.least]);
  }
  return isOutOfOrder ? smallOnes(whole, spareAtFirst, claims.length) : [];
}

/**
 * Gives each claim's part. Together they have at most `budget` tokens, which has to cover the least of each.
 * @param claims Those that are likely to be small come first.
 */
export async function shareBudget<Part extends Fit>(budget: number, claims: Claim<Part>[]): Promise<Part[]> {
  const parts = new Map<Claim<Part>, Part>();
  const partsOf = (some: Claim<Part>[]): Part[] => some.map((claim) => parts.get(claim) as Part);
  let [room, open] = [budget, claims];
  for (;;) {
    const settled = await offer(room, open, parts);
    if (settled.length === 0) return partsOf(claims);
    room -= tokensOf(partsOf(settled));
    open = [...new Set(open).difference(new Set(settled))];
  }
}
