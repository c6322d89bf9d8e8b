/**
 * Orders the forms of a log so that each kind of event comes once before any comes twice. Two forms may be one kind,
 * with another user or host in it, and no threshold tells that for every log. So the next form is always the one that
 * is least like all those before it. After "ann logged in" comes "the disk is full", then "bo logged out", and only
 * then "cy logged in", of whose like there are many.
 */
import { countedForm, type Form, type LineForms, siblingsOf } from "../../formats/lines/forms.ts";

/** Each form is compared with each, so any further ones keep their order. */
const MAX_COMPARED_FORMS = 1200;
/** A run of words that is likely to be a value counts for this much of a plain word. */
const VALUE_WEIGHT = 0.25;
/** In words: a form this far from all others is new, however much further it is. */
const MAX_DISTANCE = 3;
const NEAR_DISTANCE = 1;
/** About what a line's mark costs. */
const MARK_CHARACTERS = 20;

const RUN = /[\p{L}\p{N}_./\\@$-]+/gu;

export interface RankedForm {
  form: Form;
  /** About by how many words it differs from the most alike of the forms before it. */
  novelty: number;
}

interface Candidate extends RankedForm {
  /** Of forms that are as new, a short one leaves room for more, and a rare one is in no total. */
  priority: number;
  weights: Map<string, number>;
  /** The sum of the weights. */
  size: number;
  /** To the nearest form that has its place. */
  distance: number;
  /** How many of the forms that have their place are near. */
  neighbours: number;
  /** The weight that it has in common with the form that is being placed. */
  shared: number;
}

/** The words of a path, a dotted name or an id share one small weight, and so do those of a value after `=`. */
function weightsOf(form: Form, forms: LineForms): Map<string, number> {
  const { example } = form;
  const places = forms.wordsOf(form);
  const weights = new Map(places.map(([from, to]) => [example.slice(from, to), 0]));
  for (const { 0: run, index } of example.matchAll(RUN)) {
    const within = places.filter(([from]) => from >= index && from < index + run.length);
    const isValue = /[./\\@]\w|\d/.test(run) || /=["']?$/.test(example.slice(Math.max(0, index - 2), index));
    for (const [from, to] of within) {
      const word = example.slice(from, to);
      weights.set(word, Math.max(weights.get(word) ?? 0, isValue ? VALUE_WEIGHT / within.length : 1));
    }
  }
  return weights;
}

function candidateOf(form: Form, forms: LineForms): Candidate {
  const weights = weightsOf(form, forms);
  const size = weights.values().reduce((sum, weight) => sum + weight, 0);
  const priority = 1 / Math.sqrt((MARK_CHARACTERS + form.example.length) * Math.log10(10 * countedForm(form).count));
  return { form, novelty: MAX_DISTANCE, priority, weights, size, distance: MAX_DISTANCE, neighbours: 0, shared: 0 };
}

/** A word that differs says less the more forms differ in just a word. */
function noveltyOf({ form, distance, neighbours }: Candidate): number {
  if (distance > NEAR_DISTANCE) return distance;
  return distance / Math.sqrt(Math.max(1, neighbours, siblingsOf(form)));
}

const worthOf = ({ novelty, priority }: Candidate): number => novelty * priority;

/** @param given Their order settles ties. */
export function byNovelty(given: Form[], forms: LineForms): RankedForm[] {
  const left = given.slice(0, MAX_COMPARED_FORMS).map((form) => candidateOf(form, forms));
  const holders = new Map<string, [Candidate, weight: number][]>();
  for (const candidate of left) {
    for (const [word, weight] of candidate.weights) holders.getOrInsert(word, []).push([candidate, weight]);
  }
  const ranked: RankedForm[] = [];
  while (left.length > 0) {
    const next = left.reduce((best, each) => (worthOf(each) > worthOf(best) ? each : best));
    ranked.push(...left.splice(left.indexOf(next), 1));
    for (const [word, weight] of next.weights) {
      for (const [holder, own] of holders.get(word) ?? []) holder.shared += Math.min(weight, own);
    }
    for (const each of left) {
      const distance = (each.size + next.size) / 2 - each.shared;
      if (distance <= NEAR_DISTANCE) each.neighbours++;
      each.distance = Math.min(each.distance, distance);
      each.novelty = noveltyOf(each);
      each.shared = 0;
    }
  }
  return [...ranked, ...given.slice(MAX_COMPARED_FORMS).map((form) => ({ form, novelty: 0 }))];
}
