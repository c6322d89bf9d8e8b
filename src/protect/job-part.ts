import type { Engine } from "./engine.ts";
import type { Observer } from "./hide/walker.ts";
import { isFoundAnywhere } from "./known/distinctive.ts";
import type { KnownValues } from "./known/known-values.ts";
import { reachOf } from "./known/reach.ts";

/**
 * What a document shares with the other inputs of its job. Each is protected twice: first only to learn its values,
 * and then with those of all.
 */
export interface JobPart {
  values: KnownValues;
  /** Whether the document's findings are added to `values`. Nothing is hidden then. */
  isLearning?: boolean;
  /** Is shown what would be hidden, which then stays as it is. */
  observe?: Observer;
  /** Whether the detectors are known to find nothing in it, so that only known values are sought. */
  isClean?: boolean;
}

/** A vault makes all that it takes known to later inputs, even what a rule chose. So the earlier ones learn it too. */
function learnerOfPseudonyms({ hider, vaultValues }: Engine, values: KnownValues): Observer {
  return (finding, text) => {
    if (!vaultValues || hider.modeOf(finding) !== "pseudonymize") return;
    const value = text.slice(finding.start, finding.end);
    if (!isFoundAnywhere(finding.kind, value)) values.add(finding.kind, value, reachOf(finding));
  };
}

export function observerOf(engine: Engine, job: JobPart | undefined): Observer | undefined {
  if (!job?.isLearning) return job?.observe;
  const learn = learnerOfPseudonyms(engine, job.values);
  return (...finding) => {
    learn(...finding);
    job.observe?.(...finding);
  };
}
