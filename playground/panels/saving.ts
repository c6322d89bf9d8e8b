import { byId } from "../dom.ts";
import type { Output } from "../messages.ts";
import { counted, grouped } from "../wording.ts";

/** If one of these matches nothing, the tokens are gone by mistake. */
const NARROWING_OPS = ["keep", "root", "select"];

function verdictOn({ tokens, inputTokens, cuts, doubtfulRules }: Output): [text: string, tone: string] {
  if (doubtfulRules.some(({ op }) => NARROWING_OPS.includes(op))) return ["check the rules", "warning"];
  if (cuts > 0) return ["cut to the budget", ""];
  const percent = Math.floor((100 * Math.abs(inputTokens - tokens)) / Math.max(inputTokens, 1));
  if (percent === 0) return ["about the same", ""];
  return tokens < inputTokens ? [`${percent}% fewer`, "good"] : [`${percent}% more`, ""];
}

/** The tokens before and after, in the bar that stays in view. */
export function showSaving(output: Output | undefined): void {
  const [text, tone] = output ? verdictOn(output) : ["", ""];
  const basis = output?.inputCountedAs ? ` as ${output.inputCountedAs}` : "";
  byId("totals").hidden = !output;
  byId("before").textContent = output ? grouped(output.inputTokens) + basis : "";
  byId("after").textContent = output ? counted(output.tokens, "token") : "";
  Object.assign(byId("saving"), { textContent: text, className: tone });
}
