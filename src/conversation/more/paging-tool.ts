import { Excerpter } from "../../budget/excerpt.ts";
import { createSizer } from "../../budget/size.ts";
import { measureWhole } from "../../budget/whole.ts";
import { parsePath } from "../../jsonpath/parse.ts";
import { compileSelector, stepsOf } from "../../jsonpath/select.ts";
import { singularSteps } from "../../jsonpath/syntax.ts";
import type { Fitter } from "../../pipeline/fit.ts";
import { TamisError } from "../../value/errors.ts";
import { pathText, type Step } from "../../value/pointer.ts";
import { isContainer, type JsonObject, keysOf, setMember, type Value } from "../../value/value.ts";
import type { Part, PartWriter, Written } from "../part.ts";
import { callOf, MORE } from "./hint.ts";
import type { Store } from "./store.ts";

export const MORE_TOOL: JsonObject = {
  name: MORE,
  description:
    "Returns the parts that were cut from a recent tool result, in order and in pages. " +
    "A page that is not the last says how to get the next.",
  inputSchema: {
    type: "object",
    properties: {
      id: { type: "string", description: "The id that the cut result gives." },
      path: {
        type: "string",
        description: "JSONPath into the uncut result: $.items[20:40], $.items[?@.id==7].body. Default: $",
      },
      offset: { type: "integer", minimum: 0, description: "How many items, keys or characters to skip." },
    },
    required: ["id"],
  },
  annotations: { readOnlyHint: true, openWorldHint: false },
};

/** What a path selects, from an offset on, as a run of units. */
interface Sequence {
  noun: string;
  total: number;
  /** The page of about `length` units, and how many it has. */
  page(length: number): Part & { length: number };
  /** The place of the first unit, where that has parts of its own. */
  first?: Step[];
}

function characters(text: string, offset: number): Sequence {
  let total = 0;
  let start = 0;
  for (const character of text) if (total++ < offset) start += character.length;
  const excerpter = new Excerpter(text.slice(start));
  const page: Sequence["page"] = (length) => {
    const value = length >= total - offset ? excerpter.text : excerpter.text.slice(0, excerpter.ends(length).head);
    return { value, form: "text", length: [...value].length };
  };
  return { noun: "characters", total, page };
}

function items(list: Value[], offset: number, first: Step[] | undefined): Sequence {
  const page: Sequence["page"] = (length) => ({ value: list.slice(offset, offset + length), form: "document", length });
  return { noun: "items", total: list.length, page, first };
}

function members(object: JsonObject, offset: number, steps: Step[]): Sequence {
  const keys = keysOf(object);
  const page: Sequence["page"] = (length) => {
    const value: JsonObject = {};
    for (const key of keys.slice(offset, offset + length)) setMember(value, key, object[key]);
    return { value, form: "document", length };
  };
  return { noun: "keys", total: keys.length, page, first: [...steps, keys[offset]] };
}

function sequenceAt(root: Value, path: string, offset: number): Sequence {
  const nodes = compileSelector(path).select(root);
  if (nodes.length === 0) throw new TamisError("path", "The path matches nothing. The path $ gives the whole result.");
  if (!singularSteps(parsePath(path, "default").segments)) {
    const values = nodes.map(({ value }) => value);
    return items(values, offset, nodes[offset] && stepsOf(nodes[offset]));
  }
  const { value } = nodes[0];
  const steps = stepsOf(nodes[0]);
  if (!isContainer(value)) return characters(String(value), offset);
  return Array.isArray(value) ? items(value, offset, [...steps, offset]) : members(value, offset, steps);
}

/** The greatest length up to `most` that fits, or 0. It tries nothing much longer than that. */
function longest(most: number, fits: (length: number) => boolean): number {
  let [good, bad] = [0, most + 1];
  while (bad - good > 1) {
    const length = bad > most ? Math.min(most, 2 * good + 1) : (good + bad) >> 1;
    if (fits(length)) good = length;
    else bad = length;
  }
  return good;
}

/** The tool that pages through stored results. They are protected already, and it adds nothing to them. */
export class PagingTool {
  constructor(
    private readonly budget: number,
    private readonly fitter: Fitter,
    private readonly writer: PartWriter,
    private readonly store: Store,
  ) {}

  /** A page and, unless it is the last, a hint. */
  call({ id, path: givenPath, offset: givenOffset }: JsonObject): Written[] {
    const [path, offset] = [givenPath ?? "$", givenOffset ?? 0];
    if (typeof id !== "string" || typeof path !== "string" || !Number.isSafeInteger(offset) || (offset as number) < 0) {
      throw new TamisError("option", "id and path must be strings, and offset a whole number.");
    }
    const root = this.store.get(id);
    if (root === undefined) throw new TamisError("option", "No recent result has this id. Call the first tool again.");
    return this.page(sequenceAt(root, path, offset as number), id, path, offset as number);
  }

  private page({ noun, total, page, first }: Sequence, id: string, path: string, offset: number): Written[] {
    const { writer, budget } = this;
    if (offset > 0 && offset >= total) throw new TamisError("option", `The offset is past all ${total} ${noun}.`);
    const next = (length: number): string[] =>
      offset + length < total
        ? [`${total - offset - length} more ${noun}: ${callOf({ id, path, offset: offset + length })}`]
        : [];
    const roomBeside = (hints: string[]): number =>
      budget - (hints.length > 0 ? writer.count(hints.join("\n")) + 1 : 0);
    const measurer = (part: Part) => (value: Value) => writer.write({ ...part, value }).tokens();
    const written = (part: Part, hints: string[]): Written[] =>
      hints.length > 0 ? [writer.write(part), writer.text(hints.join("\n"))] : [writer.write(part)];

    const best = page(
      longest(total - offset, (length) => {
        const part = page(length);
        const room = roomBeside(next(part.length));
        return measureWhole(part.value, room, createSizer(), measurer(part)) <= room;
      }),
    );
    if (best.length > 0 || total === 0) return written(best, next(best.length));
    if (!first) throw new TamisError("budget", "The next word is longer than the budget. Skip it with offset.");

    const part = page(1);
    const hints = [`For the cut parts: ${callOf({ id, path: pathText(first) })}`, ...next(1)];
    try {
      const { value } = this.fitter.fit(part.value, roomBeside(hints), measurer(part), []);
      return written({ ...part, value }, hints);
    } catch (error) {
      if (!(error instanceof TamisError) || error.code !== "budget") throw error;
      if (roomBeside(hints) >= 0) return [writer.text(hints.join("\n"))];
      throw new TamisError("budget", "The budget is too small for this page. Give a path to a part of it.");
    }
  }
}
