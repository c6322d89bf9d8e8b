import type { Value } from "../value/value.ts";
import type { ResultPlace, ToolCall } from "./shape.ts";

/** The calls of one turn that have one id, and the results that follow with that id. */
interface Group {
  calls: ToolCall[];
  answers: { result: ResultPlace; name: Value | undefined }[];
}

/** The call of each answer, where it can be told. */
function callsFor({ calls, answers }: Group): (ToolCall | undefined)[] {
  if (calls.every(({ tool }) => tool === calls[0].tool)) return answers.map(() => calls[0]);
  const open = [...calls];
  const named = answers.map(({ name }) => {
    const index = open.findIndex(({ tool }) => tool === name);
    return index < 0 ? undefined : open.splice(index, 1)[0];
  });
  // With a result missing, the order tells nothing.
  return answers.length === calls.length ? named.map((call) => call ?? open.shift()) : named;
}

/**
 * Finds the call that each result of a body answers. Some servers give all calls the same id, or number them anew in
 * each turn. A result then goes by the name that it states, or else by its order.
 */
export class CallPairs {
  private readonly groups: Group[] = [];
  private readonly latest = new Map<string, Group>();

  addCall(call: ToolCall): void {
    const group = this.latest.get(call.id);
    if (group?.answers.length === 0) {
      group.calls.push(call);
      return;
    }
    const own = { calls: [call], answers: [] };
    this.groups.push(own);
    this.latest.set(call.id, own);
  }

  addResult(result: ResultPlace, name: Value | undefined): void {
    this.latest.get(result.callId)?.answers.push({ result, name });
  }

  /** Gives each result what its call tells of it. */
  settle(): void {
    for (const group of this.groups) {
      for (const [index, call] of callsFor(group).entries()) takeCall(group.answers[index].result, call);
    }
  }
}

export function takeCall(result: ResultPlace, call: ToolCall | undefined): void {
  result.tool ??= call?.tool;
  result.isForScript ||= call?.isForScript;
}
