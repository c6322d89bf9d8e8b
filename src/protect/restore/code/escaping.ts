/** Writes a value so that it arrives whole through each layer that stands round its pseudonym. */
import { escaped } from "../../json-context.ts";
import type { Level } from "./code-reader.ts";
import { JSON_STRING, type Quoting } from "./quoting.ts";
import type { Sighting } from "./sighting.ts";

export interface Escaped {
  text: string;
  /** False if the text may mean another value where it stands. */
  isSure: boolean;
  /** What the text becomes as its layers are undone. */
  spellings?: string[];
}

type Layer = Level & { quoting: Quoting; isJson?: boolean };

/** The levels that have a layer. The outermost double quotes are those of JSON, as many as are known to be open. */
function layersOf(levels: Level[], jsonLevels: number): { layers: Layer[]; outerJsonLevels: number } {
  let left = jsonLevels;
  const layers = levels.flatMap((level): Layer[] => {
    const { quoting } = level;
    if (!quoting) return [];
    if (quoting.quote !== '"' || left === 0) return [{ ...level, quoting }];
    left--;
    return [{ ...level, quoting: quoting.isGuess ? JSON_STRING : quoting, isJson: true }];
  });
  return { layers, outerJsonLevels: left };
}

function through(layers: Layer[], value: string): Escaped {
  const result = { text: value, isSure: true, spellings: [value] };
  for (const { quoting, line } of layers.toReversed()) {
    const text = quoting.escape(result.text, line);
    if (text === undefined) result.isSure = false;
    else result.text = text;
    result.spellings.push(result.text);
  }
  return result;
}

/** The value within the layers that only carry its line, if that line was read. */
export function asRead(levels: Level[], sighting: Sighting | undefined): Escaped | undefined {
  for (const [depth, level] of levels.entries()) {
    const spelled = sighting?.spellingAfter(level);
    if (spelled !== undefined) return through(layersOf(levels.slice(0, depth), 0).layers, spelled);
  }
  return undefined;
}

/** For a line that the model wrote itself. Without a sighting, the value has no escapes of its own. */
export function escapeNew(value: string, levels: Level[], jsonLevels: number, sighting: Sighting | undefined): Escaped {
  const { layers, outerJsonLevels } = layersOf(levels, jsonLevels);
  const innermost = layers.at(-1);
  const meaning = sighting ? sighting.meaning : value;
  const inSameQuotes = innermost && innermost.use !== "run" && sighting?.inQuotes.get(innermost.quoting.quote);
  let result = through(layers, meaning ?? sighting?.spelled ?? value);
  if (innermost?.quoting.keepsSpelling) result = through(layers, sighting?.spelled ?? value);
  else if (inSameQuotes && (meaning === undefined || !result.isSure || innermost.quoting.quote === "url")) {
    result = through(layers.slice(0, -1), inSameQuotes);
  } else if (meaning === undefined && levels.some(({ quoting }) => quoting?.quote)) result.isSure = false;
  return { ...result, text: escaped(result.text, outerJsonLevels) };
}

function wouldClose({ tokens }: Quoting, text: string): boolean {
  return tokens !== undefined && text.matchAll(tokens).some(({ groups }) => Boolean(groups?.end));
}

/**
 * For a text of which nothing says whether a model wrote it or it is the protected text itself, whose values have their
 * escapes already. A value is escaped only where it would end its quotes, and so can't have stood there.
 */
export function escapeIfBroken(value: string, levels: Level[], jsonLevels: number): Escaped {
  const { layers, outerJsonLevels } = layersOf(levels, jsonLevels);
  let text = value;
  let isSure = true;
  for (const { quoting, line, isJson } of layers.toReversed()) {
    const spelled = quoting.escape(text, line);
    if (spelled === text || (quoting.keepsSpelling && text === value)) continue;
    if (spelled !== undefined && (isJson || text !== value || wouldClose(quoting, text))) text = spelled;
    else isSure = false;
  }
  return { text: escaped(text, outerJsonLevels), isSure };
}
