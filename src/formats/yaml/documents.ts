import {
  Composer,
  type CST,
  type Document,
  type ErrorCode,
  Lexer,
  type ParsedNode,
  Parser,
  type YAMLError,
} from "yaml";
import { type ErrorDetails, TamisError } from "../../value/errors.ts";
import { errorAt, excerptAt, positionAt } from "../../value/excerpt.ts";
import { LIMITS, tooDeep } from "../../value/limits.ts";

type Collection = CST.BlockMap | CST.BlockSequence | CST.FlowCollection;

export interface YamlDocument {
  root: ParsedNode | null;
  version: string;
  /** The content of each collection that `cutLayers` left hollow, by its token. */
  layers: Map<unknown, ParsedNode | null>;
}

/** Scalars stay text, for scalar.ts to read exactly. The library's check for repeated keys takes quadratic time. */
const OPTIONS = {
  schema: "failsafe",
  resolveKnownTags: false,
  merge: false,
  uniqueKeys: false,
  keepSourceTokens: true,
} as const;

/** The library composes by recursion, and overflows the stack some way short of our depth limit. */
const LAYER_DEPTH = 100;

/** The library needs about a hundred times a document's size, so its limit is on memory and not on characters. */
const MAX_MEMORY_BYTES = 2 * 1024 ** 3;
const TOO_LARGE =
  "A YAML document would take more than the limit of 2 GB to read. Split it with --- lines, or convert it to JSON.";

/** The library's own message is shown only for the codes that are absent here: those never quote the input. */
const MESSAGES: Partial<Record<ErrorCode, string>> = {
  BAD_DIRECTIVE: "This is not a valid directive.",
  BAD_DQ_ESCAPE: "This is not a YAML escape. Write a backslash as \\\\, or use single quotes.",
  BAD_SCALAR_START: "A value can't start with this character. Put the value in quotes.",
  BLOCK_AS_IMPLICIT_KEY: "A key can't start here. Check the indentation, and quote a value that holds a colon.",
  MULTILINE_IMPLICIT_KEY: "A key must be on one line. It needs a colon and then a plain space, not a no-break one.",
  TAB_AS_INDENT: "YAML is indented with spaces. Replace the tabs.",
  TAG_RESOLVE_FAILED: "This tag is malformed. If it is text, put it in quotes.",
  UNEXPECTED_TOKEN: "This is not valid YAML here. Check the indentation, quotes and brackets.",
};

export function detailsAt(text: string, offset: number): ErrorDetails {
  return { ...positionAt(text, offset), excerpt: excerptAt(text, offset) };
}

function check([error]: YAMLError[], text: string): void {
  if (!error) return;
  const at = Math.min(error.pos[0], text.trimEnd().length);
  if (error.code === "RESOURCE_EXHAUSTION") throw tooDeep(detailsAt(text, at));
  throw errorAt(MESSAGES[error.code] ?? `${error.message}.`, text, at);
}

/** Empties the collections at every hundredth level, and gives each with a copy that has its items. */
function cutLayers(document: CST.Document): [Collection, Collection][] {
  const cuts: [Collection, Collection][] = [];
  const stack: [CST.Token | null | undefined, number][] = [[document.value, 1]];
  for (let top = stack.pop(); top; top = stack.pop()) {
    const [token, depth] = top;
    if (!token || !("items" in token)) continue;
    for (const { key, value } of token.items) stack.push([key, depth + 1], [value, depth + 1]);
    if (depth % LAYER_DEPTH !== 0) continue;
    cuts.push([token, { ...token }]);
    token.items = [];
  }
  return cuts;
}

function composeLayers(document: CST.Document, text: string): YamlDocument["layers"] {
  const layers: YamlDocument["layers"] = new Map();
  for (const [hollow, value] of cutLayers(document).reverse()) {
    const [layer] = new Composer(OPTIONS).compose([{ type: "document", offset: value.offset, start: [], value }]);
    check(layer.errors, text);
    layers.set(hollow, layer.contents);
    // The layer above, which is composed later, measures its next key from where this one ends.
    if (hollow.type !== "flow-collection") hollow.offset = layer.range[1];
  }
  return layers;
}

/** About how many bytes the library holds for a piece of text. */
function memoryFor(lexeme: string): number {
  if (lexeme.length === 1) return "[{-?,".includes(lexeme) ? 1000 : 250;
  // It joins a double-quoted string character by character, and splits any other scalar into lines.
  return 250 + (lexeme.startsWith('"') ? 32 * lexeme.length : 200 * (positionAt(lexeme, lexeme.length).line - 1));
}

/** The syntax trees of a text, up to the first that is an error. One that passes a limit is refused at once. */
function* tokensOf(text: string): Generator<CST.Token> {
  const parser = new Parser();
  let memory = 0;
  for (const lexeme of new Lexer().lex(text)) {
    for (const token of parser.next(lexeme)) {
      yield token;
      if (token.type === "error") return;
      if (token.type === "document") memory = 0;
    }
    // Besides the collections, the stack holds the document and a scalar.
    if (parser.stack.length > LIMITS.depth + 2) throw tooDeep(detailsAt(text, parser.offset));
    memory += memoryFor(lexeme);
    if (memory > MAX_MEMORY_BYTES) throw new TamisError("limit", TOO_LARGE, detailsAt(text, parser.offset));
  }
  yield* parser.end();
}

/** Each document of a YAML stream, one at a time. */
export function* documentsOf(text: string): Generator<YamlDocument> {
  const composer = new Composer(OPTIONS);
  // The composer gives a document only once the next has begun.
  const waiting: YamlDocument["layers"][] = [];
  const checked = ({ errors, contents, directives }: Document.Parsed): YamlDocument => {
    check(errors, text);
    return { root: contents, version: directives.yaml.version, layers: waiting.shift() ?? new Map() };
  };
  for (const token of tokensOf(text)) {
    if (token.type === "document") waiting.push(composeLayers(token, text));
    for (const document of composer.next(token)) yield checked(document);
  }
  for (const document of composer.end(true, text.length)) yield checked(document);
}
