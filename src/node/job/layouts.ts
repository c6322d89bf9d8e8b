/** The three shapes of a job's output: an object, a text with headings, and a folder. */
import { STREAMED } from "../../formats/reader.ts";
import { type Extent, pieceDecoder, piecesOf, type Spool, type SpoolMaker } from "../../formats/spool.ts";
import { givesText } from "../../formats/table.ts";
import { joinedText } from "../../formats/text.ts";
import { TypedYaml } from "../../formats/yaml/typed.ts";
import { budgetOutput } from "../../pipeline/fit.ts";
import type { OutputFormat, TextFormat } from "../../pipeline/options.ts";
import { type Output, openOutput } from "../../pipeline/output.ts";
import { render } from "../../pipeline/render.ts";
import type { Report } from "../../pipeline/report.ts";
import { outputTo } from "../../pipeline/without-writer.ts";
import { lineEndOf } from "../../pipeline/write.ts";
import type { Counter } from "../../tokens/count.ts";
import { batchOf, type Sink } from "../../value/sink.ts";
import { type JsonObject, setMember, type Value } from "../../value/value.ts";
import type { JobInput } from "./inputs.ts";
import { type Job, repeating } from "./job.ts";

/** One input's share of the output, cut to a budget. */
export interface Part<Content> {
  content: Content;
  /** With its name. */
  tokens: number;
  report: Report;
}

/** A stretch of the job's spool. */
export interface Section extends Extent {
  format: TextFormat;
}

/** All of the output: one section, or one for each input. */
export interface Sections {
  sections: Section[];
  reports: Report[];
}

export interface Layout<Content = unknown> {
  /** Writes all inputs in full, as they are read. */
  stream(): Promise<Sections>;
  /** @throws If not even its outline fits. */
  fit(input: JobInput, budget: number): Promise<Part<Content>>;
  /** What stands for an input of which only this mark is left. */
  marked(input: JobInput, mark: string): Omit<Part<Content>, "report">;
  /** Writes the parts, and counts them as they then stand. */
  join(contents: Content[]): { sections: Section[]; tokens: number };
}

export interface LayoutContext {
  job: Job;
  spool: Spool;
  makeSpool: SpoolMaker;
  count: Counter;
  nameOf(input: JobInput): string;
}

function appended(spool: Spool, text: string, format: TextFormat): Section {
  const start = spool.size;
  spool.append(text);
  return { start, end: spool.size, format };
}

/** Makes a document a member of the object that is open. */
function asMember(object: Sink, name: string, size: number): Sink {
  let depth = 0;
  return {
    whole: (value) => object.batch(batchOf(name, value), size),
    open: (kind, key) => object.open(kind, depth++ === 0 ? name : key),
    batch: (members, batchSize) => object.batch(members, batchSize),
    close: () => object.close(),
  };
}

/** One document, with a member for each input. */
export function objectLayout(context: LayoutContext, to: OutputFormat): Layout<Value> {
  const { job, spool, makeSpool, count, nameOf } = context;
  // A collection carries how it was typed, so the writer needs no reader's own record of that.
  const newTypedYaml = (): TypedYaml | undefined => (to === "yaml" ? new TypedYaml() : undefined);
  const writing = { ...job.options, from: "json" as const, to, typedYaml: newTypedYaml() };
  const asTyped = (output: Output): Output => ({ ...output, typedYaml: newTypedYaml() });
  // The legend is written once for all.
  const measuring = { ...writing, legend: false, stats: false };
  const tokensOf = (input: JobInput, content: Value): number =>
    count(render(batchOf(nameOf(input), content), measuring, count).text);

  async function stream(): Promise<Sections> {
    const start = spool.size;
    const emit = (text: string): void => spool.append(text);
    const output = await openOutput(writing, { emit, makeSpool, count, sizes: STREAMED, warn() {} });
    const reports: Report[] = [];
    output.sink.open("object", undefined);
    for (const input of job.inputs) {
      const member = asMember(output.sink, nameOf(input), input.size);
      const sink = givesText(input.from) ? joinedText(`Writing text as ${to}`, member) : member;
      reports.push(await job.run(input, { to }, { openOutput: async () => asTyped(outputTo(sink)) }));
    }
    output.sink.close();
    const { rest, format } = output.finish();
    for (const piece of rest) spool.append(piece);
    return { sections: [{ start, end: spool.size, format }], reports };
  }

  return {
    stream: () => repeating(stream),
    async fit(input, budget) {
      let content: Value = null;
      const within = (candidate: Value): Value => {
        content = candidate;
        return batchOf(nameOf(input), candidate);
      };
      const fitting: typeof openOutput = async (own, host) =>
        asTyped(budgetOutput({ ...measuring, from: own.from, budget }, { ...host, within }));
      const report = await repeating(() => job.run(input, { to, budget }, { openOutput: fitting }));
      return { content, tokens: tokensOf(input, content), report };
    },
    marked: (input, mark) => ({ content: mark, tokens: tokensOf(input, mark) }),
    join(contents) {
      const object: JsonObject = {};
      for (const [index, input] of job.inputs.entries()) setMember(object, nameOf(input), contents[index]);
      const { text, format } = render(object, writing, count);
      const written = text + lineEndOf(text, format);
      return { sections: [appended(spool, written, format)], tokens: Math.max(count(text), count(written)) };
    },
  };
}

type Text = { text: string; format: TextFormat };

/**
 * Each input is written by itself.
 * @param headingOf Without it, each has a section of its own.
 */
export function separateLayout(
  { job, spool, count }: LayoutContext,
  formatOf: (input: JobInput) => OutputFormat,
  headingOf?: (input: JobInput) => string,
): Layout<Text> {
  const endOf = (lastByte: number): string => (headingOf && lastByte !== 10 ? "\n" : "");
  const partOf = (input: JobInput, body: string, format: TextFormat): Omit<Part<Text>, "report"> => {
    const headed = (headingOf?.(input) ?? "") + body;
    const text = headed + endOf(headed.charCodeAt(headed.length - 1));
    return { content: { text, format }, tokens: count(text) };
  };

  async function streamOne(input: JobInput): Promise<[Section, Report]> {
    const start = spool.size;
    if (headingOf) spool.append(headingOf(input));
    const report = await job.run(input, { to: formatOf(input) }, { write: (piece) => spool.append(piece) });
    if (headingOf) spool.append(endOf(spool.read(spool.size - 1, spool.size)[0]));
    return [{ start, end: spool.size, format: report.format }, report];
  }

  async function fitOne(input: JobInput, budget: number): Promise<Part<Text>> {
    const decode = pieceDecoder();
    let body = "";
    const write = (piece: Uint8Array | string): void => {
      body += decode(piece);
    };
    const report = await job.run(input, { to: formatOf(input), budget }, { write });
    return { ...partOf(input, body, report.format), report };
  }

  return {
    async stream() {
      const written: [Section, Report][] = [];
      for (const input of job.inputs) written.push(await repeating(() => streamOne(input)));
      return { sections: written.map(([section]) => section), reports: written.map(([, report]) => report) };
    },
    async fit(input, budget) {
      // A text's last line break may add a token, and so may the heading's.
      for (let room = budget - partOf(input, "", "text").tokens; ; room--) {
        const part = await repeating(() => fitOne(input, Math.max(1, room)));
        if (part.tokens <= budget || room <= 1) return part;
      }
    },
    marked: (input, mark) => partOf(input, mark, "text"),
    join(contents) {
      const texts = contents.map(({ text }) => text);
      const tokens = headingOf ? count(texts.join("")) : texts.reduce((total, text) => total + count(text), 0);
      return { sections: contents.map(({ text, format }) => appended(spool, text, format)), tokens };
    },
  };
}

export function* piecesOfAll(spool: Spool, sections: Section[]): Generator<Uint8Array> {
  for (const section of sections) yield* piecesOf(spool, section);
}
