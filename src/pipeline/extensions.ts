import type { InputFormat } from "./options.ts";

const EXTENSIONS: Record<string, InputFormat> = {
  jsonl: "jsonl",
  ndjson: "jsonl",
  json: "json",
  toon: "toon",
  dense: "dense",
  csv: "csv",
  tsv: "tsv",
  tab: "tsv",
  yaml: "yaml",
  yml: "yaml",
  txt: "text",
  log: "text",
  md: "text",
};

/** The format that a file's name stands for. */
export function formatOf(path: unknown): InputFormat | undefined {
  const extension = typeof path === "string" ? /\.(\w+?)(?:\.gz)?$/.exec(path.toLowerCase())?.[1] : undefined;
  return extension !== undefined && Object.hasOwn(EXTENSIONS, extension) ? EXTENSIONS[extension] : undefined;
}
