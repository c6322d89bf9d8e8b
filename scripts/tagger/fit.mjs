// Fits the weights of src/protect/tagger/network.ts by gradient descent, with Adam's steps.
import { Chain } from "../../src/protect/tagger/chain.ts";
import { CONTEXT_FEATURES } from "../../src/protect/tagger/context-features.ts";
import { MAX_RUN_WORDS, PLACES, REACH } from "../../src/protect/tagger/runs.ts";

/** A word's own score, its link's, and whether it names something else. The last only helps to shape the others. */
const OUTPUTS = 3;
/** A word's first features, its shape, its length and its lists, are never left out. */
const KEPT_FEATURES = 4;
const BATCH_RUNS = 64;

/** Rows of weights, of which a step changes only those that were used. */
class Matrix {
  constructor(rows, width, spread, random) {
    this.width = width;
    this.values = Float32Array.from({ length: rows * width }, () => (random.next() * 2 - 1) * spread);
    [this.gradient, this.mean, this.variance] = [0, 1, 2].map(() => new Float32Array(rows * width));
    this.isUsed = new Uint8Array(rows);
    this.used = [];
  }

  addRowTo(sum, at, row, factor) {
    const { values, width } = this;
    for (let from = row * width, to = at; to < at + width; from += 4, to += 4) {
      sum[to] += factor * values[from];
      sum[to + 1] += factor * values[from + 1];
      sum[to + 2] += factor * values[from + 2];
      sum[to + 3] += factor * values[from + 3];
    }
  }

  /** Adds the first `count` rows, each times a factor. Four at a time take a third as long. */
  addProductTo(sum, at, factors, first, count) {
    const { values, width } = this;
    for (let row = 0; row < count; row += 4) {
      const [a, b, c, d] = [
        factors[first + row],
        factors[first + row + 1],
        factors[first + row + 2],
        factors[first + row + 3],
      ];
      for (let from = row * width, to = at; to < at + width; from++, to++)
        sum[to] +=
          a * values[from] + b * values[from + width] + c * values[from + 2 * width] + d * values[from + 3 * width];
    }
  }

  /** `learn` for every row, where only some columns of the change are not zero. Adds each row's product to `sums`. */
  learnProduct(change, columns, factors, sums, first) {
    const { gradient, values, width, isUsed } = this;
    if (this.used.length === 0) this.used.push(...isUsed.keys());
    for (let row = 0; row < isUsed.length; row++) {
      const factor = factors[first + row];
      let product = 0;
      for (let index = 0; index < columns.length; index++) {
        const column = columns[index];
        gradient[row * width + column] += factor * change[column];
        product += values[row * width + column] * change[column];
      }
      sums[first + row] += product;
    }
  }

  /** Adds to a row's gradient. */
  learn(row, change, at, factor) {
    const { gradient, width } = this;
    if (!this.isUsed[row]) this.used.push(row);
    this.isUsed[row] = 1;
    for (let column = 0, from = row * width; column < width; column++)
      gradient[from + column] += factor * change[at + column];
  }

  step(rate, decay) {
    const { values, gradient, mean, variance, width } = this;
    for (const row of this.used) {
      this.isUsed[row] = 0;
      for (let at = row * width, end = at + width; at < end; at++) {
        mean[at] += 0.1 * (gradient[at] - mean[at]);
        variance[at] += 0.002 * (gradient[at] * gradient[at] - variance[at]);
        values[at] -= rate * (mean[at] / (Math.sqrt(variance[at]) + 0.01) + decay * values[at]);
        gradient[at] = 0;
      }
    }
    this.used.length = 0;
  }
}

export class Fitting {
  constructor(featureCount, settings, random) {
    const { wordSize, hiddenSize } = settings;
    Object.assign(this, { settings, random, chain: new Chain() });
    this.words = new Matrix(featureCount, wordSize, 0.02, random);
    this.places = new Matrix(PLACES * wordSize, hiddenSize, 0.25, random);
    this.contexts = new Matrix(CONTEXT_FEATURES, hiddenSize, 0.05, random);
    this.outputs = new Matrix(OUTPUTS, hiddenSize, 0.2, random);
    this.vectors = new Float32Array((MAX_RUN_WORDS + 2 * REACH) * wordSize);
    this.vectorChanges = new Float32Array(this.vectors.length);
    this.hidden = new Float32Array(MAX_RUN_WORDS * hiddenSize);
    this.change = new Float32Array(hiddenSize);
    this.otherScores = new Float32Array(MAX_RUN_WORDS);
  }

  /** Leaves features out by chance, so that the network copes with words that no list and no corpus has. */
  rowsOf(word, unlistedShare) {
    const { random, settings } = this;
    const rows = random.chance(unlistedShare) ? word.unlistedRows : word.rows;
    const dropsWord = rows !== word.rows || random.chance(word.unknownShare);
    return rows.filter((row, at) =>
      row === word.ownRow ? !dropsWord : at < KEPT_FEATURES || !random.chance(settings.dropout),
    );
  }

  forward(run, rows) {
    const { vectors, hidden, chain, random } = this;
    const { wordSize, hiddenSize, hiddenDropout } = this.settings;
    vectors.fill(0, 0, rows.length * wordSize);
    hidden.fill(0, 0, run.labels.length * hiddenSize);
    for (let index = 0; index < rows.length; index++)
      for (const row of rows[index]) this.words.addRowTo(vectors, index * wordSize, row, 1);
    const { values } = this.outputs;
    for (let index = 0; index < run.labels.length; index++) {
      const at = index * hiddenSize;
      for (const row of run.contexts[index]) this.contexts.addRowTo(hidden, at, row, 1);
      this.places.addProductTo(hidden, at, vectors, index * wordSize, PLACES * wordSize);
      let [own, link, other] = [0, 0, 0];
      for (let unit = 0; unit < hiddenSize; unit++) {
        const value =
          hidden[at + unit] <= 0 || random.chance(hiddenDropout) ? 0 : hidden[at + unit] / (1 - hiddenDropout);
        hidden[at + unit] = value;
        own += value * values[unit];
        link += value * values[hiddenSize + unit];
        other += value * values[2 * hiddenSize + unit];
      }
      chain.ownScores[index] = own;
      chain.linkScores[index] = link;
      this.otherScores[index] = other;
    }
    chain.solve(run.labels.length);
  }

  weightOf({ labels, weightIfNoName = 1 }) {
    // A full name that is missed gives more away than a lone one, and is seldom anything else.
    const hasFullName = labels.some((label, index) => label === "PER" && labels[index + 1] === "PER");
    if (labels.includes("PER")) return hasFullName ? this.settings.fullNameWeight : 1;
    return labels.some((label) => label !== undefined) ? this.settings.thingWeight : weightIfNoName;
  }

  backward(run, rows) {
    const { labels, contexts, marksOthers } = run;
    const { vectors, vectorChanges, hidden, chain, change } = this;
    const { wordSize, hiddenSize, hiddenDropout, otherWeight } = this.settings;
    const runWeight = this.weightOf(run);
    vectorChanges.fill(0, 0, rows.length * wordSize);
    for (let index = 0; index < labels.length; index++) {
      const at = index * hiddenSize;
      const isName = labels[index] === "PER";
      const isOther = labels[index] !== undefined && !isName;
      const errors = [
        runWeight * (chain.probabilities[index] - isName),
        index === 0 ? 0 : runWeight * (chain.linkProbabilities[index] - (isName && labels[index - 1] === "PER")),
        marksOthers ? otherWeight * (1 / (1 + Math.exp(-this.otherScores[index])) - isOther) : 0,
      ];
      if (Math.abs(errors[0]) + Math.abs(errors[1]) + Math.abs(errors[2]) < 0.002) continue;
      change.fill(0);
      for (let output = 0; output < OUTPUTS; output++) {
        this.outputs.addRowTo(change, 0, output, errors[output] / (1 - hiddenDropout));
        this.outputs.learn(output, hidden, at, errors[output]);
      }
      const activeUnits = [];
      for (let unit = 0; unit < hiddenSize; unit++) {
        if (hidden[at + unit] === 0) change[unit] = 0;
        else activeUnits.push(unit);
      }
      for (const row of contexts[index]) this.contexts.learn(row, change, 0, 1);
      this.places.learnProduct(change, activeUnits, vectors, vectorChanges, index * wordSize);
    }
    for (let index = 0; index < rows.length; index++)
      for (const row of rows[index]) this.words.learn(row, vectorChanges, index * wordSize, 1);
  }

  /** One pass over some runs, with a step size that falls from one share of its first size to another. */
  pass(runs, fromShare, toShare) {
    const { rate, wordRate, wordDecay, decay } = this.settings;
    for (const [index, run] of runs.entries()) {
      const rows = run.words.map((word) => this.rowsOf(word, run.unlistedShare));
      this.forward(run, rows);
      this.backward(run, rows);
      if ((index + 1) % BATCH_RUNS !== 0) continue;
      const share = fromShare + ((toShare - fromShare) * index) / runs.length;
      this.words.step(wordRate * share, wordDecay);
      for (const matrix of [this.places, this.contexts, this.outputs]) matrix.step(rate * share, decay);
    }
  }
}
