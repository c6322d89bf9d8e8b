/** A client of `POST /analyze`, of the REST API of Presidio's analyzer. */

import { fault, type Recognizer } from "../../protect/recognize/recognizer.ts";
import type { Finding } from "../../value/marked.ts";
import type { Endpoint } from "./endpoint.ts";
import { IMPERSONAL_TYPES, kindOf } from "./entities.ts";

/** For an analyzer that takes one text in each request. */
const PARALLEL_REQUESTS = 4;

interface Reply {
  status: number;
  /** Absent after an error, and where it is no JSON. */
  body: unknown;
}

/** For each code point of a text, and for its end, the offset in UTF-16 units. Python counts code points. */
function offsetsIn(text: string): number[] {
  const offsets = [0];
  for (const character of text) offsets.push(offsets[offsets.length - 1] + character.length);
  return offsets;
}

function parsedOrNothing(json: string): unknown {
  try {
    return JSON.parse(json);
  } catch {
    return undefined;
  }
}

class Analyzer {
  /** Whether it takes a list of texts, as Presidio does from 2.2.361 on. The first answer to a list tells. */
  private takesLists: boolean | undefined;

  constructor(private readonly endpoint: Endpoint) {}

  async analyze(texts: string[], signal: AbortSignal): Promise<Finding[][]> {
    if (texts.length === 1 || this.takesLists === false) return this.analyzeEach(texts, signal);
    const reply = await this.post(texts, signal);
    const { status, body } = reply;
    if (Array.isArray(body) && body.length === texts.length && body.every(Array.isArray)) {
      this.takesLists = true;
      return body.map((results, index) => this.findingsOf(results, texts[index]));
    }
    const mayBeOlder = this.takesLists === undefined && [200, 400, 500].includes(status);
    if (!mayBeOlder) throw this.faultOf(reply);
    const findings = await this.analyzeEach(texts, signal);
    this.takesLists ??= false;
    return findings;
  }

  private async analyzeEach(texts: string[], signal: AbortSignal): Promise<Finding[][]> {
    const findings: Finding[][] = [];
    const queue = texts.entries();
    const work = async (): Promise<void> => {
      for (const [index, text] of queue) {
        const reply = await this.post(text, signal);
        if (!Array.isArray(reply.body)) throw this.faultOf(reply);
        findings[index] = this.findingsOf(reply.body, text);
      }
    };
    await Promise.all(Array.from({ length: PARALLEL_REQUESTS }, work));
    return findings;
  }

  private async post(given: string | string[], signal: AbortSignal): Promise<Reply> {
    const { url, settings } = this.endpoint;
    // Python can't encode half a character. What takes its place counts as one code point too.
    const text = Array.isArray(given) ? given.map((one) => one.toWellFormed()) : given.toWellFormed();
    try {
      const response = await fetch(url, {
        method: "POST",
        headers: { "content-type": "application/json" },
        body: JSON.stringify({ text, ...settings }),
        redirect: "manual",
        signal,
      });
      const json = await response.text();
      return { status: response.status, body: response.ok ? parsedOrNothing(json) : undefined };
    } catch (error) {
      const { code } = Object((error as Error).cause);
      throw fault(`can't be reached${/^[A-Z_]{1,40}$/.test(code) ? ` (${code})` : ""}. Check the URL of --recognizer.`);
    }
  }

  /** The analyzer's own message may quote the text. */
  private faultOf({ status }: Reply): Error {
    if (status < 300) return fault("gave an answer that is not a Presidio analyzer's. Check the URL of --recognizer.");
    if (status < 400) return fault(`redirects (status ${status}), which tamis doesn't follow. Give its final URL.`);
    const { language } = this.endpoint.settings;
    const advice = status === 500 ? `See its log, and check that it has a model for the language ${language}.` : "";
    return fault(`answered with status ${status}. ${advice || "Check the URL of --recognizer."}`);
  }

  private findingsOf(results: unknown[], text: string): Finding[] {
    const offsets = results.length > 0 ? offsetsIn(text) : [];
    // A span out of range stays one, and is refused with those of any other recognizer.
    const offsetOf = (index: unknown): number => (typeof index === "number" ? offsets[index] : undefined) ?? -1;
    return results.flatMap((result) => {
      const { entity_type: type, start, end } = Object(result) as Record<string, unknown>;
      if (typeof type !== "string") throw fault("gave a result without an entity_type.");
      if (IMPERSONAL_TYPES.includes(type) && !this.endpoint.settings.entities?.includes(type)) return [];
      return { kind: kindOf(type), start: offsetOf(start), end: offsetOf(end) };
    });
  }
}

export function presidioRecognizer(endpoint: Endpoint): Recognizer {
  const analyzer = new Analyzer(endpoint);
  return (texts, { signal }) => analyzer.analyze(texts, signal);
}
