import { Chain } from "./chain.ts";
import { readContext } from "./context-features.ts";
import { Network, type Weights } from "./network.ts";
import { PLACES, REACH, type Run, type RunReader } from "./runs.ts";
import { WordShares } from "./word-shares.ts";

/** Tells how likely each word of a run is to be part of a person's name. */
export class Tagger {
  private readonly network: Network;
  private readonly shares: WordShares;
  private readonly hidden: Int32Array;
  private readonly chain = new Chain();
  private readonly starts = new Int32Array(PLACES);
  private readonly context: number[] = [];

  constructor(weights: Weights) {
    this.network = new Network(weights);
    this.shares = new WordShares(this.network);
    this.hidden = new Int32Array(weights.hiddenSize);
  }

  /** The probabilities of a run's words, which hold until the next call. */
  probabilitiesOf(reader: RunReader, run: Run): Float64Array {
    const { network, shares, hidden, chain, context, starts } = this;
    for (let index = run.first; index < run.end; index++) {
      readContext(context, reader, run, index);
      network.startWith(hidden, context);
      for (let place = 0; place < starts.length; place++)
        starts[place] = shares.placeOfShare(reader.words, index - REACH + place, place);
      network.finish(hidden, shares.numbers, starts, chain, index - run.first);
    }
    chain.solve(run.end - run.first);
    return chain.probabilities;
  }
}
