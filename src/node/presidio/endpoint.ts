import { TamisError } from "../../value/errors.ts";

/** Where an analyzer listens, and what each request says besides its text, under Presidio's own names. */
export interface Endpoint {
  url: URL;
  settings: { language: string; score_threshold?: number; entities?: string[] };
}

const refusal = (message: string): TamisError => new TamisError("option", message);

function takeParameter(url: URL, name: string): string | undefined {
  const value = url.searchParams.get(name) ?? undefined;
  if (value === "") throw refusal(`In the URL of --recognizer, ${name} is empty.`);
  if (value !== undefined) url.searchParams.delete(name);
  return value;
}

function thresholdOf(text: string): number {
  if (/^(?:0|1|0?\.\d+|1\.0+)$/.test(text)) return Number(text);
  throw refusal("In the URL of --recognizer, score_threshold must be a number from 0 to 1.");
}

/**
 * Reads the URL that a user gave. No message repeats it, since it may hold a key.
 * @param defaultLanguage For a URL whose query names none.
 */
export function endpointOf(text: string, defaultLanguage = "en"): Endpoint {
  const url = URL.parse(text);
  if (url?.protocol !== "https:" && url?.protocol !== "http:") {
    throw refusal("--recognizer must be the URL of a Presidio analyzer, such as http://localhost:5002.");
  }
  if (url.username !== "" || url.password !== "") throw refusal("--recognizer can't hold a user name or a password.");
  url.pathname = url.pathname.replace(/(?:\/analyze)?\/?$/, "/analyze");
  const threshold = takeParameter(url, "score_threshold");
  const settings = {
    language: takeParameter(url, "language") ?? defaultLanguage,
    score_threshold: threshold === undefined ? undefined : thresholdOf(threshold),
    entities: takeParameter(url, "entities")?.split(/\s*,\s*/),
  };
  return { url, settings };
}
