import { isObject, type JsonObject, objectOr, type Value, withMembers } from "../../../value/value.ts";
import { movedBy, type Retrying, stoppedRange, totalUsage, withoutPositions } from "../../retry/retrying.ts";
import { objectsIn, stringOr } from "../../shape.ts";
import { inputOf, isCall, LAST_EVENTS, resultFor } from "./reply.ts";
import { items } from "./request.ts";

const outputOf = ({ output }: JsonObject): JsonObject[] => objectsIn(output);
const isResult = ({ type }: JsonObject): boolean => stringOr(type).endsWith("_call_output");
const isLast = ({ type }: JsonObject): boolean => LAST_EVENTS.includes(stringOr(type));
const opensCall = ({ type, item }: JsonObject): boolean =>
  stringOr(type).startsWith("response.output_item.") && isCall(item);

/** Whether an item waits for something that is not a text, or is the result of a call that the provider has run. */
function barsRetry(item: JsonObject): boolean {
  const { type, execution } = item;
  const isClientSearch = type === "tool_search_call" && execution === "client";
  return type === "computer_call" || type === "mcp_approval_request" || isClientSearch || isResult(item);
}

function callsIn(attempt: JsonObject, request: JsonObject): JsonObject[] {
  const output = outputOf(attempt);
  // A background response can be fetched or resumed by its id, which would give the first attempt.
  if (attempt.status !== "completed" || request.background === true || output.some(barsRetry)) return [];
  return output.filter(isCall);
}

function join(earlier: JsonObject, later: JsonObject): JsonObject {
  const output = [...outputOf(earlier), ...outputOf(later)];
  const output_text =
    later.output_text === undefined ? undefined : stringOr(earlier.output_text) + stringOr(later.output_text);
  return withMembers(later, { output, output_text, usage: totalUsage(earlier.usage, later.usage) });
}

const putBack: Retrying["putBack"] = (request, find) => {
  if (!Array.isArray(request.input)) return;
  const input: Value[] = [];
  let first = 0;
  for (const value of request.input) {
    const item = objectOr(value);
    const isByModel = (item.role ?? "assistant") === "assistant" && !isResult(item);
    const found = isByModel ? find(item) : undefined;
    if (found) {
      const [start, end] = stoppedRange(found, input.length, first);
      input.splice(start, end - start, ...found.turn.entries);
    }
    input.push(value);
    if (found || !isByModel) first = input.length;
  }
  request.input = input;
};

/** Some servers leave the output out of their last event. */
function collect(events: JsonObject[]): JsonObject {
  const response = objectOr(events.findLast((event) => isObject(event.response))?.response);
  const done = events.filter(({ type }) => type === "response.output_item.done");
  const output = done.toSorted((a, b) => Number(a.output_index) - Number(b.output_index)).map(({ item }) => item);
  return outputOf(response).length > 0 ? response : withMembers(response, { output });
}

function continuing(earlier: JsonObject): (event: JsonObject) => JsonObject[] {
  const done: JsonObject[] = [];
  return (event) => {
    if (event.type === "response.output_item.done") done.push(event);
    if (!isObject(event.response)) return [movedBy(event, "output_index", outputOf(earlier).length)];
    if (!isLast(event)) return [];
    // OpenAI's client refuses a stream whose id changes.
    const response = withMembers(join(earlier, collect([...done, event])), { id: earlier.id });
    return [withMembers(event, { response })];
  };
}

export const retrying: Retrying = {
  call: items,
  callsIn,
  entriesOf(attempt, stopped, { store }) {
    // Reasoning that is neither stored nor sent along is an unknown id to the provider.
    const isLost = (item: JsonObject): boolean =>
      item.type === "reasoning" && store === false && !item.encrypted_content;
    return [...outputOf(attempt).filter((item) => !isLost(item)), ...stopped.flatMap(resultFor)];
  },
  // A conversation has taken in the input and the attempt already.
  followUp: (request, _, entries) =>
    withMembers(request, {
      input: request.conversation ? entries.filter(isResult) : [...inputOf(request), ...entries],
    }),
  withoutCalls: (attempt) => withMembers(attempt, { output: outputOf(attempt).filter((item) => !isCall(item)) }),
  join,

  partsOf: outputOf,
  keysOf: ({ id, call_id, encrypted_content }) => [id, call_id, encrypted_content].map(stringOr).filter(Boolean),
  putBack,

  opensCall,
  isLast,
  collect,
  withoutCallEvents(events) {
    const calls = events.filter(opensCall).map(({ output_index }) => output_index);
    const ofItems = events.filter((event) => !isLast(event));
    return withoutPositions(ofItems, "output_index", calls);
  },
  continuing,
  numbered: (event, position) =>
    event.sequence_number === undefined ? event : withMembers(event, { sequence_number: position }),
};
