/** After this many candidates that don't fit, no further one is tried. */
const MAX_MISSES = 8;
/** The floor for what has to be shown, whatever it takes. */
export const NO_FLOOR = Number.NEGATIVE_INFINITY;

/**
 * The tokens that a choice has left. It spends them on tiers of candidates, the most wanted tier first. Each tier has a
 * floor: the tokens that it leaves to the later ones.
 */
export class Room {
  constructor(public left: number) {}

  /** Spends tokens, unless fewer than `floor` would be left. */
  spend(tokens: number, floor: number): boolean {
    if (this.left - tokens < floor) return false;
    this.left -= tokens;
    return true;
  }

  /**
   * Offers candidates in order, until the floor is reached or too many have not fitted.
   * @param take Shows a candidate if the tokens above the floor pay for it, and tells whether they did.
   */
  takeTier<T>(
    candidates: Iterable<T>,
    floor: number,
    take: (candidate: T, tokens: number) => boolean,
    maxMisses = MAX_MISSES,
  ): void {
    let misses = 0;
    for (const candidate of candidates) {
      if (this.left <= floor) return;
      if (!take(candidate, this.left - floor) && ++misses === maxMisses) return;
    }
  }
}
