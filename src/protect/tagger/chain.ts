// Whether a word is part of a name depends on whether its neighbours are. So a run is a chain of two states, a
// conditional random field, and each word's probability is summed over all ways to label the run.

import { MAX_RUN_WORDS } from "./runs.ts";

export class Chain {
  /** The log-odds that each word is part of a name. */
  readonly ownScores = new Float64Array(MAX_RUN_WORDS);
  /** What is added where the word before it is part of one too. */
  readonly linkScores = new Float64Array(MAX_RUN_WORDS);
  readonly probabilities = new Float64Array(MAX_RUN_WORDS);
  /** The probability that both a word and the one before it are part of a name. */
  readonly linkProbabilities = new Float64Array(MAX_RUN_WORDS);
  /** The odds of each word, given only the words up to it. */
  private readonly forwardOdds = new Float64Array(MAX_RUN_WORDS);
  private readonly links = new Float64Array(MAX_RUN_WORDS);

  /** Fills the probabilities of the first `length` words from their scores. */
  solve(length: number): void {
    const { forwardOdds, links, probabilities, linkProbabilities } = this;
    let odds = 0;
    for (let at = 0; at < length; at++) {
      links[at] = at === 0 ? 1 : Math.exp(this.linkScores[at]);
      odds = (Math.exp(this.ownScores[at]) * (1 + odds * links[at])) / (1 + odds);
      forwardOdds[at] = odds;
    }
    probabilities[length - 1] = odds / (1 + odds);
    for (let at = length - 1; at > 0; at--) {
      const alone = forwardOdds[at - 1];
      const linked = alone * links[at];
      linkProbabilities[at] = (probabilities[at] * linked) / (1 + linked);
      probabilities[at - 1] = linkProbabilities[at] + ((1 - probabilities[at]) * alone) / (1 + alone);
    }
  }
}
