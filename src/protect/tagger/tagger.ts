import { Chain } from "./chain.ts";
import { readContext } from "./context-features.ts";
import { Network, type Weights } from "./network.ts";
import { REACH, type Run, type RunReader } from "./runs.ts";
import { WordShares } from "./word-shares.ts";

/** Tells how likely each word of a run is to be part of a person's name. */
export class Tagger {
  private readonly network: Network;
  private readonly shares: WordShares;
  private readonly hidden: Float64Array;
  private readonly chain = new Chain();
  private readonly context: number[] = [];

  constructor(weights: Weights) {
    this.network = new Network(weights);
    this.shares = new WordShares(this.network);
    this.hidden = new Float64Array(weights.hiddenSize);
  }

  /** The probabilities of a run's words, which hold until the next call. */
  probabilitiesOf(reader: RunReader, run: Run): Float64Array {
    const { network, shares, hidden, chain, context } = this;
    for (let index = run.first; index < run.end; index++) {
      hidden.fill(0);
      for (let place = 0; place <= 2 * REACH; place++) shares.add(hidden, reader.words, index - REACH + place, place);
      readContext(context, reader, run, index);
      network.addContext(hidden, context);
      chain.ownScores[index - run.first] = network.score(hidden, 0);
      chain.linkScores[index - run.first] = network.score(hidden, 1);
    }
    chain.solve(run.end - run.first);
    return chain.probabilities;
  }
}
