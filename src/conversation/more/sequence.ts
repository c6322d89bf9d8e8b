import type { Step } from "../../value/pointer.ts";
import { isContainer, type JsonObject, keysOf, setMember, type Value } from "../../value/value.ts";
import type { Part } from "../part.ts";

export interface Page extends Part {
  /** How many units it has. */
  length: number;
}

/** A value as a run of units: its items, its keys or its characters. */
export interface Sequence {
  noun: "items" | "keys" | "characters";
  total: number;
  /** The page of at most `length` units. */
  page(offset: number, length: number): Page;
  /** The step to a unit, and its value. Characters have none. */
  member(index: number): { step: Step; value: Value } | undefined;
}

const LAST_WORD = /[\p{L}\p{N}_]{1,80}$/u;
const WORD_START = /^[\p{L}\p{N}_]/u;

/** The index that lies `count` characters after `start`. */
export function advance(text: string, start: number, count: number): number {
  let at = start;
  for (let left = count; left > 0 && at < text.length; left--) at += (text.codePointAt(at) as number) > 0xffff ? 2 : 1;
  return at;
}

/** Ends a page after a line if it has one, else between words, so that no pseudonym is split. */
function wholeLinesOrWords(page: string, after: string): string {
  if (after === "") return page;
  const lines = page.slice(0, page.lastIndexOf("\n") + 1);
  if (lines !== "" || !WORD_START.test(after)) return lines || page;
  const word = LAST_WORD.exec(page.slice(-100))?.[0] ?? "";
  return page.slice(0, page.length - word.length) || page;
}

function characters(text: string): Sequence {
  const hasPairs = /[\ud800-\udbff]/.test(text);
  const indexOf = (start: number, count: number): number => (hasPairs ? advance(text, start, count) : start + count);
  const lengthOf = (part: string): number => part.length - (part.match(/[\ud800-\udbff][\udc00-\udfff]/g)?.length ?? 0);
  const page = (offset: number, length: number): Page => {
    const start = indexOf(0, offset);
    const end = indexOf(start, length);
    const value = wholeLinesOrWords(text.slice(start, end), text.slice(end, end + 2));
    return { value, form: "text", length: lengthOf(value) };
  };
  return { noun: "characters", total: lengthOf(text), page, member: () => undefined };
}

function items(list: Value[]): Sequence {
  return {
    noun: "items",
    total: list.length,
    page: (offset, length) => ({ value: list.slice(offset, offset + length), form: "document", length }),
    member: (index) => (index < list.length ? { step: index, value: list[index] } : undefined),
  };
}

function members(object: JsonObject): Sequence {
  const keys = keysOf(object);
  const page = (offset: number, length: number): Page => {
    const value: JsonObject = {};
    for (const key of keys.slice(offset, offset + length)) setMember(value, key, object[key]);
    return { value, form: "document", length };
  };
  const member: Sequence["member"] = (index) =>
    index < keys.length ? { step: keys[index], value: object[keys[index]] } : undefined;
  return { noun: "keys", total: keys.length, page, member };
}

export function sequenceOf(value: Value): Sequence {
  if (!isContainer(value)) return characters(String(value));
  return Array.isArray(value) ? items(value) : members(value);
}
