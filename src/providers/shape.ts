import { isObject, type JsonObject, keysOf, objectOr, setMember, type Value, withMembers } from "../value/value.ts";
import { CallPairs } from "./call-pairs.ts";
import { holdsBase64, isOfProtocol, type KeyTest, mediaTypeIn } from "./member-names.ts";
import { base64Of, isMediaType, mayBeTextType, textOfBase64 } from "./request/file-bytes.ts";

/** A member of a body, which can be replaced. */
export interface Slot {
  value: Value;
  key: string;
  /** The nearest object around it. */
  owner: JsonObject;
  set(value: Value): void;
}

export interface ToolCall {
  id: string;
  tool: string;
  /** Whether a script of the model's made the call, and so parses its result. */
  isForScript?: boolean;
}

/**
 * `text` is written by a user or a program, and `prose` by the model. `reasoning` is the model's too, but is never
 * restored. `data` is a user's own JSON. A `field` is any other string, and is read with its key as a clue.
 */
export interface TextPlace {
  kind: "text" | "prose" | "reasoning" | "data" | "field";
  slot: Slot;
  /** Whether it is a part of a system prompt, of a tool's definition or of a schema. */
  isFixed?: boolean;
}

export interface ArgumentsPlace extends ToolCall {
  kind: "arguments";
  slot: Slot;
  /** Whether the slot holds the arguments as JSON text. */
  isJsonText: boolean;
}

export interface ResultPlace {
  kind: "result";
  /** The whole content, and the texts in it. */
  slot: Slot;
  texts: Slot[];
  /** Puts one text in the place of all the blocks that hold text. Absent where the content has no blocks. */
  join?(text: string): void;
  /** The same result with the member that it was taken from, for rules whose paths begin there. */
  wrapped?: Value;
  callId: string;
  /** Known where the result or an earlier call in the body names it. */
  tool: string | undefined;
  isError: boolean;
  isForScript?: boolean;
}

export type Place = TextPlace | ArgumentsPlace | ResultPlace;

/** Names earlier turns that the provider holds. */
export interface Reference {
  id: string;
  /** The request continues those turns, or gives the id in place of an item, or sends the item too. */
  use: "continued" | "alone" | "beside";
}

/** What can't be protected. */
export interface Unreadable {
  what: string;
  advice: string;
  /** Whether it is a tool's result, to which a budget would apply. */
  isResult?: boolean;
  file?: AttachedFile;
}

export interface AttachedFile {
  base64: string;
  mediaType: string;
  name: string;
}

/** A block with a file that can't be protected as it is. */
export interface Attachment {
  what: string;
  file: AttachedFile;
  /** Of the call whose result it belongs to, if it is not the user's own. */
  callId: string | undefined;
  /** Puts the file's text in its place. */
  putText(text: string): void;
  /** Puts a block of plain text in its place. */
  putNote(note: string): void;
}

/** The `enum` or the `const` of a schema, with the choices that it had before they were protected. */
export interface Choices extends Pick<Slot, "owner" | "key"> {
  given: Value[];
}

/** A position in a text that the model wrote. */
export interface Offset {
  slot: Slot;
  /** As the program has it. */
  text: string;
}

/** What a shape found in a body, in the order in which the model reads it. */
export class Contents {
  model = "";
  readonly places: Place[] = [];
  readonly references: Reference[] = [];
  readonly parsedCopies: Slot[] = [];
  readonly offeredTools = new Set<string>();
  /** The tools whose results have a schema. */
  readonly typedTools = new Set<string>();
  readonly calls = new CallPairs();
  readonly schemas: Slot[] = [];
  readonly choices: Choices[] = [];
  readonly offsets: Offset[] = [];
  readonly unreadable: Unreadable[] = [];
  readonly attachments: Attachment[] = [];
  /** The call whose result is being read, or came last, until the model speaks again. */
  answeredCall: string | undefined;
  /** The words with which the history has the model begin its reply. */
  prefill = "";

  constructor(readonly isPersonalKey: KeyTest) {}
}

export type Shape = (slot: Slot, contents: Contents) => void;

export const stringOr = (value: Value | undefined): string => (typeof value === "string" ? value : "");
export const objectsIn = (value: Value | undefined): JsonObject[] =>
  Array.isArray(value) ? value.filter(isObject) : [];

export const slotOf = (owner: JsonObject, key: string): Slot => ({
  value: owner[key],
  key,
  owner,
  set: (value) => setMember(owner, key, value),
});

/** @param isPersonalKey Tells the keys whose values are read, however much they look like a protocol's ids. */
export function contentsOf(body: Value, shape: Shape, isPersonalKey: KeyTest = () => false): Contents {
  const contents = new Contents(isPersonalKey);
  shape(slotOf({ body }, "body"), contents);
  contents.calls.settle();
  return contents;
}

/** A shape for a string and an object. It takes lists of them too, and passes numbers, booleans and null. */
export function stringOrObject(
  ofString: Shape,
  ofObject: (object: JsonObject, slot: Slot, contents: Contents) => void,
): Shape {
  return function shape(slot, contents): void {
    const { value } = slot;
    if (typeof value === "string") ofString(slot, contents);
    else if (isObject(value)) ofObject(value, slot, contents);
    else if (Array.isArray(value)) {
      for (const [index, item] of value.entries()) {
        shape({ ...slot, value: item, set: (changed) => value.splice(index, 1, changed) }, contents);
      }
    }
  };
}

export const place =
  (kind: TextPlace["kind"]): Shape =>
  (slot, contents) => {
    if (slot.value === "" || slot.value === null) return;
    contents.places.push({ kind, slot });
    if (kind === "prose") contents.answeredCall = undefined;
  };

const DATA_URL = /^data:([\w.+/-]*)(?:;[\w=.-]+)*,/;

export const keep: Shape = () => {};

/** Names the members that pass as they are: `members({ ...kept("voice format") })`. */
export const kept = (keys: string): Record<string, Shape> =>
  Object.fromEntries(keys.split(" ").map((key) => [key, keep]));

/**
 * An object, whose named members are visited first and in the order given.
 * @param ofString For a string in the object's place.
 * @param ofOthers For the members that are not named.
 */
export function members(shapes: Record<string, Shape>, ofString?: Shape, ofOthers?: Shape): Shape {
  const named = Object.entries(shapes).filter(([, shape]) => shape !== keep);
  return stringOrObject(ofString ?? place("field"), (object, _, contents) => {
    for (const [key, shape] of named) if (Object.hasOwn(object, key)) shape(slotOf(object, key), contents);
    for (const key of keysOf(object)) {
      if (Object.hasOwn(shapes, key) || isOfProtocol(key, object[key], contents.isPersonalKey)) continue;
      (ofOthers ?? field)(slotOf(object, key), contents);
    }
  });
}

/** Objects told apart by one member. The shape under `""` is for those that lack it. */
export function byMember(key: string, shapes: Record<string, Shape>, ofString = field, ofOthers = field): Shape {
  return stringOrObject(ofString, (object, slot, contents) => {
    const name = stringOr(object[key]);
    (Object.hasOwn(shapes, name) ? shapes[name] : ofOthers)(slot, contents);
  });
}

export const byType = (shapes: Record<string, Shape>, ofString?: Shape, ofOthers?: Shape): Shape =>
  byMember("type", shapes, ofString, ofOthers);

export const all =
  (...shapes: Shape[]): Shape =>
  (slot, contents) => {
    for (const shape of shapes) shape(slot, contents);
  };

/** A system prompt, the definitions of tools, or a schema. */
export const fixed =
  (shape: Shape): Shape =>
  (slot, contents) => {
    const start = contents.places.length;
    shape(slot, contents);
    for (const found of contents.places.slice(start)) {
      if (found.kind !== "arguments" && found.kind !== "result") found.isFixed = true;
    }
  };

/** A list of turns. The model goes on from a last one that is its own. */
export const history =
  (turns: Shape): Shape =>
  (slot, contents) => {
    turns(slot, contents);
    const last = contents.places.findLast(({ kind }) => kind !== "field");
    if (last?.kind === "prose") contents.prefill = last.slot.value as string;
  };

export const modelId: Shape = ({ value }, contents) => {
  contents.model = stringOr(value);
};

export const unreadable =
  (what: string, advice: string): Shape =>
  (_, contents) =>
    contents.unreadable.push({ what, advice });

/** Makes a block of plain text that takes the place of others. */
export type TextBlock = (text: string, replaced: Value[]) => JsonObject;

/** @param cacheMarks The members that mark a block for the provider's cache. The last one of each is kept. */
export const textBlockOf =
  (type: string, cacheMarks: string[]): TextBlock =>
  (text, replaced) => {
    const lastOf = (key: string) => objectsIn(replaced).findLast((other) => other[key])?.[key];
    return withMembers({ type, text }, Object.fromEntries(cacheMarks.map((key) => [key, lastOf(key)])));
  };

/**
 * A block that holds a file. Where a result can't hold one, agents send it in a user's message right after the result.
 * So all between a result and the model's next words counts as the tool's.
 * @param withText Makes a block like the given one that holds a text, where the protocol has such.
 */
export const attachment =
  (block: Shape, textBlock: TextBlock, withText?: (block: JsonObject, text: string) => JsonObject): Shape =>
  (slot, contents) => {
    const { unreadable: faults, attachments, answeredCall: callId } = contents;
    const start = faults.length;
    block(slot, contents);
    const { what, file: attached } = faults[start] ?? {};
    if (!attached) return;
    faults.splice(start);
    const putNote = (note: string): void => slot.set(textBlock(note, [slot.value]));
    const putText = withText ? (text: string) => slot.set(withText(objectOr(slot.value), text)) : putNote;
    attachments.push({ what, file: attached, callId, putText, putNote });
  };

/** What a client's `parse` helper adds to a reply beside its text. It holds restored values, and no provider reads it. */
export const parsedCopy: Shape = (slot, { parsedCopies }) => parsedCopies.push(slot);

/**
 * A file in base64, as a data URL or beside its media type. Text is read, and an image or a sound passes.
 * @param describe Gets the object that holds it.
 */
export const fileOf =
  (describe: (owner: JsonObject) => Partial<Omit<AttachedFile, "base64">>): Shape =>
  (slot, contents) => {
    if (typeof slot.value !== "string") return field(slot, contents);
    const { mediaType: statedType = "", name = "" } = describe(slot.owner);
    const [prefix, mediaType] = DATA_URL.exec(slot.value) ?? ["", statedType];
    if (isMediaType(mediaType)) return;
    const base64 = slot.value.slice(prefix.length);
    const value = mayBeTextType(mediaType) ? textOfBase64(base64) : undefined;
    const set = (changed: Value): void => slot.set(prefix + base64Of(changed as string));
    if (value !== undefined) return text({ ...slot, value, set }, contents);
    const what = `a file that is not plain text (${mediaType || "no media type"})`;
    contents.unreadable.push({ what, advice: "Send its text", file: { base64, mediaType, name } });
  };

const unnamedFile = fileOf((owner) => ({ mediaType: mediaTypeIn(owner) }));

const fileOr =
  (file: Shape, other: Shape): Shape =>
  (slot, contents) => {
    const isFile = DATA_URL.test(slot.value as string) || holdsBase64(slot.key, slot.owner);
    (isFile ? file : other)(slot, contents);
  };

/** What no shape names. */
export const field: Shape = members({}, fileOr(unnamedFile, place("field")));

/** An image or a link, which passes. Some providers take any file in its place, and that is read like one. */
export function linkOr(file: Shape): Shape {
  const link: Shape = members({}, fileOr(file, keep), (slot, contents) => link(slot, contents));
  return link;
}

export const media = linkOr(unnamedFile);

export const text: Shape = members({}, place("text"));
export const data: Shape = place("data");
/** Every string in what the model wrote. */
export const prose: Shape = members({}, place("prose"), (slot, contents) => prose(slot, contents));

export const reference =
  (use: Reference["use"]): Shape =>
  ({ value }, { references }) => {
    const id = stringOr(isObject(value) ? value.id : value);
    if (id !== "") references.push({ id, use });
  };
