/**
 * A shape says what the members of a protocol's body are. Laid over a body, it lists the places that hold text, for a
 * request to be protected or a reply restored. A string that no shape names is still a place, so none goes out unread.
 *
 * Over `{"role":"user","content":"Hi","note":"x"}`, `members({ content: text })` finds the text "Hi" and the field "x".
 */
import { documentIn } from "../formats/json/in-text.ts";
import { writeJson } from "../formats/json/write.ts";
import { isObject, type JsonObject, keysOf, objectOr, setMember, type Value, withMembers } from "../value/value.ts";
import { CallPairs } from "./call-pairs.ts";
import { isForServer, isOfProtocol, type KeyTest, namesMethod } from "./member-names.ts";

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
}

/** A block of a tool's making that can't be protected. */
export interface Attachment {
  what: string;
  callId: string;
  /** Puts a block of text in its place. */
  replace(text: string): void;
}

/** The `enum` or the `const` of a schema, with the choices that it had before they were protected. */
export interface Choices extends Pick<Slot, "owner" | "key"> {
  given: Value[];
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

const slotOf = (owner: JsonObject, key: string): Slot => ({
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
function stringOrObject(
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

const place =
  (kind: TextPlace["kind"]): Shape =>
  (slot, contents) => {
    if (slot.value === "" || slot.value === null) return;
    contents.places.push({ kind, slot });
    if (kind === "prose") contents.answeredCall = undefined;
  };

const CACHE_MARKS = ["cache_control", "prompt_cache_breakpoint"];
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

/** A block that takes the place of others, with the last of their marks for the provider's cache. */
function withCacheMarks(block: JsonObject, replaced: Value[]): JsonObject {
  const lastOf = (key: string) => objectsIn(replaced).findLast((other) => other[key])?.[key];
  return withMembers(block, Object.fromEntries(CACHE_MARKS.map((key) => [key, lastOf(key)])));
}

/**
 * A block that holds a file. Where a result can't hold one, agents send it in a user's message right after the result.
 * So all between a result and the model's next words counts as the tool's.
 * @param textBlock Makes a block of plain text, or is the type of one.
 */
export const attachment =
  (block: Shape, textBlock: string | ((text: string) => JsonObject)): Shape =>
  (slot, contents) => {
    const { unreadable: faults, attachments, answeredCall: callId } = contents;
    const start = faults.length;
    block(slot, contents);
    if (callId === undefined || faults.length === start) return;
    const [{ what }] = faults.splice(start);
    const blockOf = (text: string) => (typeof textBlock === "string" ? { type: textBlock, text } : textBlock(text));
    const replace = (text: string): void => slot.set(withCacheMarks(blockOf(text), [slot.value]));
    attachments.push({ what, callId, replace });
  };

/** What a client's `parse` helper adds to a reply beside its text. It holds restored values, and no provider reads it. */
export const parsedCopy: Shape = (slot, { parsedCopies }) => parsedCopies.push(slot);

const isMedia = (mediaType: string): boolean => /^(?:image|audio|video)(?:\/|$)/i.test(mediaType);
const isText = (mediaType: string): boolean =>
  /^text\/|^application\/(?:[\w.-]+\+)?(?:json|jsonl|x-ndjson|xml|(?:x-)?yaml|toml|sql|javascript)$/.test(mediaType);

/** Formats that may be all ASCII, and yet hold their text in an encoding of their own. */
const DOCUMENT_START = /^(?:.{0,1024}%PDF-\d|\{\\rtf|%!PS)/s;

function textOfBase64(base64: string): string | undefined {
  try {
    const bytes = Uint8Array.from(atob(base64), (char) => char.charCodeAt(0));
    const text = new TextDecoder("utf-8", { fatal: true, ignoreBOM: true }).decode(bytes);
    // UTF-16 without a byte-order mark is valid UTF-8, in which no detector would find anything.
    return text.includes("\0") || DOCUMENT_START.test(text) ? undefined : text;
  } catch {
    return undefined;
  }
}

const base64Of = (text: string): string =>
  btoa(Array.from(new TextEncoder().encode(text), (byte) => String.fromCharCode(byte)).join(""));

/** A file in base64, as a data URL or beside its media type. Text is read, and an image or a sound passes. */
export const file: Shape = (slot, contents) => {
  if (typeof slot.value !== "string") return field(slot, contents);
  const { media_type, mimeType, mime_type } = slot.owner;
  const [prefix, mediaType] = DATA_URL.exec(slot.value) ?? ["", stringOr(media_type ?? mimeType ?? mime_type)];
  if (isMedia(mediaType)) return;
  const mayBeText = isText(mediaType) || mediaType === "" || mediaType === "application/octet-stream";
  const value = mayBeText ? textOfBase64(slot.value.slice(prefix.length)) : undefined;
  const set = (changed: Value): void => slot.set(prefix + base64Of(changed as string));
  if (value !== undefined) text({ ...slot, value, set }, contents);
  else unreadable(`a file that is not UTF-8 text (${mediaType || "no media type"})`, "Send its text")(slot, contents);
};

const fileOr =
  (other: Shape): Shape =>
  (slot, contents) => {
    const isFile = DATA_URL.test(slot.value as string) || (slot.key === "data" && slot.owner.type === "base64");
    (isFile ? file : other)(slot, contents);
  };

/** What no shape names. */
export const field: Shape = members({}, fileOr(place("field")));

/** An image or a link, which passes. Some providers take any file in its place, and that is read like one. */
export const media: Shape = members({}, fileOr(keep), (slot, contents) => media(slot, contents));

/** Records in the place of a result's blocks would pass its rules. */
export const unknownBlock: Shape = (_, contents) => {
  const what = "a tool's result that is not text or known blocks";
  contents.unreadable.push({ what, advice: "Give JSON as a string", isResult: true });
};

export const text: Shape = members({}, place("text"));
export const data: Shape = place("data");
/** Every string in what the model wrote. */
export const prose: Shape = members({}, place("prose"), (slot, contents) => prose(slot, contents));

const REASONING_TEXTS = ["text", "thinking", "summary", "content"];
const SIGNATURES = ["signature", "thoughtSignature", "thought_signature", "encrypted_content", "reasoning_opaque"];
const isSigned = (object: JsonObject): boolean => SIGNATURES.some((key) => object[key]);

const unsignedReasoning: Shape = members(
  Object.fromEntries(REASONING_TEXTS.map((key): [string, Shape] => [key, (slot, found) => reasoning(slot, found)])),
  place("reasoning"),
  keep,
);

/** The model's reasoning, as a text, a block or a list of pieces. Any change would break a signature, so that passes. */
export const reasoning: Shape = (slot, contents) => {
  const holders = typeof slot.value === "string" ? [slot.owner] : objectsIn([slot.value].flat());
  if (!holders.some(isSigned)) unsignedReasoning(slot, contents);
};

/** A user's own data, in which only the name of a way of signing in passes. */
export const metadata: Shape = (slot, contents) => {
  const { auth = null } = objectOr(slot.value);
  if (!namesMethod(auth)) return data(slot, contents);
  const set = (hidden: Value): void => slot.set(withMembers(objectOr(hidden), { auth }));
  data({ ...slot, value: withMembers(objectOr(slot.value), { auth: null }), set }, contents);
};

const unlessForServer =
  (shape: Shape): Shape =>
  (slot, contents) => {
    if (!isForServer(slot.key, slot.value)) shape(slot, contents);
  };

const clientMetadata = members({ auth: (slot, contents) => namesMethod(slot.value) || field(slot, contents) });
const setting = unlessForServer((slot, contents) =>
  (/metadata$/.test(slot.key) ? clientMetadata : field)(slot, contents),
);

/** `members` for a request or a tool, among whose other members are credentials that the server needs. */
export const withSettings = (shapes: Record<string, Shape>): Shape => members(shapes, undefined, setting);

/** How the server reaches another service. Credentials pass at every depth. */
export const service: Shape = members(
  {},
  field,
  unlessForServer((slot, contents) => service(slot, contents)),
);

const schemasByName: Shape = stringOrObject(text, (object, _, contents) => {
  for (const key of keysOf(object)) subschema(slotOf(object, key), contents);
});

/** A value that fits a schema is the user's own, whatever its keys. */
const instances: Shape = stringOrObject(text, (_, slot, contents) => data(slot, contents));

const choices: Shape = (slot, contents) => {
  contents.choices.push({ owner: slot.owner, key: slot.key, given: [slot.value].flat() });
  instances(slot, contents);
};

/** Its keys are no clue, since `"password": {"description": …}` holds no password. */
const subschema: Shape = members(
  {
    ...kept("type required format $ref $schema"),
    ...{ properties: schemasByName, $defs: schemasByName, definitions: schemasByName, default: data },
    ...{ examples: instances, example: instances, enum: choices, const: choices },
  },
  text,
  (slot, contents) => subschema(slot, contents),
);

/** A JSON Schema. */
export const schema: Shape = all((slot, { schemas }) => schemas.push(slot), fixed(subschema));

/** The schema of a tool's results, beside its name. */
export const outputSchema: Shape = all(({ value, owner }, { typedTools }) => {
  if (value) typedTools.add(stringOr(owner.name));
}, schema);

/** The name of a tool that the model may call. */
export const offeredTool: Shape = ({ value }, { offeredTools }) => offeredTools.add(stringOr(value));

/** Names tools, and may repeat their definitions. */
export const toolChoice: Shape = members(
  { ...kept("name mode server_label"), parameters: schema },
  keep,
  (slot, contents) => (typeof slot.value === "string" ? field : toolChoice)(slot, contents),
);

export const reference =
  (use: Reference["use"]): Shape =>
  ({ value }, { references }) => {
    const id = stringOr(isObject(value) ? value.id : value);
    if (id !== "") references.push({ id, use });
  };

/** Whether a call, or its result, says that a script made it. */
export const hasScriptCaller = ({ caller }: JsonObject): boolean => isObject(caller) && caller.type !== "direct";

/** A tool's arguments. @param callOf Gets the object that holds them. */
export const argumentsOf =
  (callOf: (owner: JsonObject) => ToolCall, isJsonText: boolean): Shape =>
  (slot, { places, calls }) => {
    const call = callOf(slot.owner);
    calls.addCall(call);
    places.push({ kind: "arguments", slot, ...call, isJsonText: isJsonText && typeof slot.value === "string" });
  };

/** Providers refuse a block with no text, and a source's block would lend its title to the texts of the others. */
function withJoinedText(blocks: Value[], content: Shape, joined: JsonObject): Value[] {
  const hasText = (block: Value): boolean => contentsOf(block, content).places.some(({ kind }) => kind === "text");
  return [withCacheMarks(joined, blocks.filter(hasText)), ...blocks.filter((block) => !hasText(block))];
}

/**
 * A tool's result: all that `content` finds as text.
 * @param textType The type of a block of plain text, if the content may have such.
 */
export const resultOf =
  (describe: (owner: JsonObject) => { callId: string; tool?: string }, content: Shape, textType?: string): Shape =>
  (slot, contents) => {
    const { places, calls } = contents;
    const { callId, tool } = describe(slot.owner);
    const { is_error, status, name } = slot.owner;
    const isError = is_error === true || status === "failed" || status === "error";
    const start = places.length;
    contents.answeredCall = callId;
    content(slot, contents);
    const texts: Slot[] = [];
    for (const found of places.splice(start)) {
      if (found.kind === "text") texts.push(found.slot);
      else places.push(found);
    }
    const isForScript = hasScriptCaller(slot.owner);
    const result: ResultPlace = { kind: "result", slot, texts, callId, tool, isError, isForScript };
    calls.addResult(result, name);
    if (texts.length === 0) return;
    const blocks = slot.value;
    if (textType && Array.isArray(blocks)) {
      result.join = (text) => slot.set(withJoinedText(blocks, content, { type: textType, text }));
    }
    places.push(result);
  };

/** Where a result that is an object has the tool's output: under `innerKey`, or else it is the output. */
interface ValueResult extends Pick<ResultPlace, "callId" | "tool" | "isError"> {
  innerKey: string | undefined;
  /** Takes a text that was made of the whole object. */
  outerKey: string;
}

/** A tool's result that has to be an object. Its output is read as JSON text, and is JSON again unless it is rewritten. */
export const resultValueOf =
  (describe: (owner: JsonObject) => ValueResult): Shape =>
  (slot, contents) => {
    const { innerKey, outerKey, ...call } = describe(slot.owner);
    const output = innerKey === undefined ? slot.value : objectOr(slot.value)[innerKey];
    const set = (text: Value): void => {
      const value = typeof output === "string" ? text : (documentIn(text as string) ?? text);
      if (innerKey !== undefined) slot.set(withMembers(objectOr(slot.value), { [innerKey]: value }));
      else slot.set(isObject(value) ? value : { [outerKey]: value });
    };
    const texts = [{ ...slot, value: typeof output === "string" ? output : writeJson(output), set }];
    contents.answeredCall = call.callId;
    contents.places.push({ kind: "result", slot, texts, ...call, ...(innerKey && { wrapped: slot.value }) });
  };
