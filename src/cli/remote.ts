import { HEADER_NAME } from "../mcp/http/mirrored-headers.ts";
import type { Remote } from "../mcp/http/relay.ts";
import { TamisError } from "../value/errors.ts";

export interface RemoteFlags {
  url?: string;
  header?: string[];
  timeout?: number;
}

/** Under the minute after which most clients give up, so that the model gets the reason. */
export const DEFAULT_TIMEOUT_SECONDS = 55;
/** A timer holds no more. */
const MAX_TIMEOUT_SECONDS = 2_000_000;

/** `${NAME}` anywhere, and `$NAME` where it starts a word. */
const VARIABLE = /\$\{(\w+)\}|(?<!\S)\$([A-Z_][A-Z\d_]*)\b/g;

/** No error quotes a header's value. */
function headerOf(flag: string, index: number): [name: string, value: string] {
  const colon = flag.indexOf(":");
  const name = flag.slice(0, Math.max(colon, 0)).trim();
  if (!HEADER_NAME.test(name)) throw new TamisError("option", `Header ${index + 1} is not written as "Name: value".`);
  const value = flag.slice(colon + 1).replace(VARIABLE, (_, braced?: string, bare?: string) => {
    const variable = (braced ?? bare) as string;
    const found = process.env[variable];
    if (found) return found.trim();
    throw new TamisError("option", `The header ${name} needs the environment variable ${variable}, which is not set.`);
  });
  if (/[^\t -~]/.test(value))
    throw new TamisError("option", `The header ${name} has a line break, or a character that is not ASCII.`);
  return [name.toLowerCase(), value.trim()];
}

/** The server that the flags name, or `undefined` if they name none. */
export function remoteOf({ url, header = [], timeout }: RemoteFlags): Remote | undefined {
  if (url === undefined) {
    if (header.length > 0 || timeout !== undefined)
      throw new TamisError("option", "--header and --timeout need --url.");
    return undefined;
  }
  if (!/^https?:\/\//i.test(url) || !URL.canParse(url)) {
    throw new TamisError("option", "--url must be a whole address, such as https://example.com/mcp.");
  }
  if (timeout === 0) throw new TamisError("option", "--timeout must be 1 second or more.");
  const headers = new Map<string, string>();
  for (const [name, value] of header.map(headerOf)) {
    const earlier = headers.get(name);
    headers.set(name, earlier === undefined ? value : `${earlier}${name === "cookie" ? ";" : ","} ${value}`);
  }
  const timeoutSeconds = Math.min(timeout ?? DEFAULT_TIMEOUT_SECONDS, MAX_TIMEOUT_SECONDS);
  return { url: new URL(url), headers: Object.fromEntries(headers), timeoutSeconds };
}
