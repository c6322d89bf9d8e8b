// Fits two tables of weights: one ranks a list's fields by their own features, and one turns that into a chance.
import { sampleOf } from "../../src/budget/choose/ranking.ts";
import { ownFeatures, rivalFeatures, scoreOf } from "../../src/budget/fields/features.ts";
import { keysIn, profilesOf } from "../../src/budget/fields/profile.ts";
import { surveyFor } from "../../src/budget/fit.ts";
import { Random } from "../tagger/random.mjs";

export const SETTINGS = { seed: 1, passes: 30, step: 0.15, ownPenalty: 14, rivalPenalty: 1, minApis: 3 };

/** A list's fields as a budget sees them, and which of them are labelled. */
export function exampleOf({ api, rows, fields }) {
  const survey = surveyFor(rows.length, undefined);
  const profiles = profilesOf(sampleOf(survey.listOf(rows)), survey);
  // A label names an array's first item, and a field all its items.
  const labels = fields.split(" ").map((label) => `${label.replaceAll(/\.\d+(?=\.)/g, "")}.`);
  const wanted = profiles.map((profile) => labels.some((label) => label.startsWith(`${keysIn(profile).join(".")}.`)));
  return { api, profiles, wanted, features: ownFeatures(profiles) };
}

/** A feature that few APIs have would learn those APIs, and not what readers want. */
function commonNames(examples, minApis) {
  const apis = new Map();
  for (const { api, features } of examples) {
    const names = features.flatMap((each) => Object.keys(each).filter((name) => each[name]));
    for (const name of names) apis.getOrInsertComputed(name, () => new Set()).add(api);
  }
  return [...apis.keys()].filter((name) => apis.get(name).size >= minApis).sort();
}

/** The wanted fields should have all of the softmax over their list. */
function rankingErrors(scores, wanted) {
  const top = Math.max(...scores);
  const odds = scores.map((score) => Math.exp(score - top));
  const others = odds.reduce((sum, each, at) => sum + (wanted[at] ? 0 : each), 0);
  // Each wanted field is set against the unwanted ones alone, so that two wanted ones don't compete.
  const pull = odds.reduce((sum, each, at) => sum + (wanted[at] ? 1 / (each + others) : 0), 0);
  return odds.map((each, at) => (wanted[at] ? -others / (each + others) : each * pull));
}

const chanceErrors = (scores, wanted) => scores.map((score, at) => 1 / (1 + Math.exp(-score)) - Number(wanted[at]));

/** AdaGrad over the lists in a shuffled order, with a penalty on the squares of the weights. */
function descend(examples, errorsOf, penalty, { seed, passes, step, minApis }) {
  const names = commonNames(examples, minApis);
  const indices = new Map(names.map((name, index) => [name, index]));
  const sparse = (features) =>
    Object.entries(features).flatMap(([name, value]) =>
      value && indices.has(name) ? [[indices.get(name), +value]] : [],
    );
  const lists = examples.map(({ features, wanted }) => ({ fields: features.map(sparse), wanted }));
  const weights = new Float64Array(names.length);
  const squares = new Float64Array(names.length).fill(0.1);
  const random = new Random(seed);
  for (let pass = 0; pass < passes; pass++) {
    for (const { fields, wanted } of random.shuffled(lists)) {
      const scores = fields.map((field) => field.reduce((sum, [index, value]) => sum + weights[index] * value, 0));
      const slopes = weights.map((weight) => (penalty * weight) / lists.length);
      for (const [at, error] of errorsOf(scores, wanted).entries())
        for (const [index, value] of fields[at]) slopes[index] += error * value;
      for (let index = 0; index < slopes.length; index++) {
        squares[index] += slopes[index] ** 2;
        weights[index] -= (step * slopes[index]) / Math.sqrt(squares[index]);
      }
    }
  }
  const rounded = names.map((name, index) => [name, Number(weights[index].toFixed(2))]);
  return Object.fromEntries(rounded.filter(([, weight]) => Math.abs(weight) >= 0.05));
}

export function fitWeights(examples, settings) {
  const own = descend(examples, rankingErrors, settings.ownPenalty, settings);
  const amongRivals = examples.map((example) => {
    const scores = example.features.map((features) => scoreOf(features, own));
    return { ...example, features: rivalFeatures(example.profiles, scores) };
  });
  return { own, rival: descend(amongRivals, chanceErrors, settings.rivalPenalty, settings) };
}
