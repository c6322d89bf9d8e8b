/**
 * Matches a pattern in time that is linear in the text, since a path may come from a model. The pattern becomes a graph
 * of states, and all the states that the text so far can reach advance together, so nothing is ever tried again.
 *
 * `(a+)+b` on a run of 10,000 "a" takes 10,000 steps over a few states.
 */
import { TamisError } from "../value/errors.ts";

export type Term =
  | { type: "char"; accepts: (char: string) => boolean }
  | { type: "anchor"; at: "start" | "end" }
  | { type: "sequence" | "choice"; terms: Term[] }
  | { type: "repeat"; term: Term; least: number; most: number };

export type Pattern = (text: string, extent: "whole" | "part") => boolean;

interface State {
  accepts?: (char: string) => boolean;
  anchor?: "start" | "end";
  next: State[];
  /** The last round in which it was reached. */
  round?: number;
}

const MAX_STATES = 20_000;

export function patternTooLarge(): TamisError {
  return new TamisError(
    "limit",
    "A pattern is over the limit of 20,000 steps or 100 levels. Use smaller {n,m} counts.",
  );
}

/** Thompson's construction, built from the end backwards. */
function statesOf(whole: Term, final: State): State {
  let count = 0;
  const build = (term: Term, next: State): State => {
    if (++count > MAX_STATES) throw patternTooLarge();
    switch (term.type) {
      case "char":
        return { accepts: term.accepts, next: [next] };
      case "anchor":
        return { anchor: term.at, next: [next] };
      case "sequence":
        return term.terms.reduceRight((rest, each) => build(each, rest), next);
      case "choice":
        return { next: term.terms.map((each) => build(each, next)) };
      case "repeat": {
        let state: State = { next: [next] };
        if (term.most === Infinity) state.next.push(build(term.term, state));
        else for (let n = term.least; n < term.most; n++) state = { next: [build(term.term, state), next] };
        for (let n = 0; n < term.least; n++) state = build(term.term, state);
        return state;
      }
    }
  };
  return build(whole, final);
}

/** Follows every alternative at once, so the time is linear in the text, even for a pattern from the document. */
export function automatonOf(term: Term): Pattern {
  const final: State = { next: [] };
  const start = statesOf(term, final);
  let round = 0;

  /** The states that wait for a character, of those that `pending` leads to without one. */
  const settle = (pending: State[], atStart: boolean, atEnd: boolean): State[] => {
    const waiting: State[] = [];
    round++;
    for (let state = pending.pop(); state; state = pending.pop()) {
      if (state.round === round) continue;
      state.round = round;
      if (state.accepts) waiting.push(state);
      else if (!state.anchor || (state.anchor === "start" ? atStart : atEnd)) {
        for (const next of state.next) pending.push(next);
      }
    }
    return waiting;
  };

  return (text, extent) => {
    let waiting = settle([start], true, text === "");
    let at = 0;
    for (const char of text) {
      if (extent === "part" && final.round === round) return true;
      if (extent === "whole" && waiting.length === 0) return false;
      const pending = extent === "part" ? [start] : [];
      for (const state of waiting) if (state.accepts?.(char)) pending.push(state.next[0]);
      at += char.length;
      waiting = settle(pending, false, at === text.length);
    }
    return final.round === round;
  };
}
