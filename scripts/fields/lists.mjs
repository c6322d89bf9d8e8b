// Reads the labelled lists from a folder that holds each repository of sources.tsv under `owner/name`.
import { readFileSync } from "node:fs";
import { join } from "node:path";

/** The records of one stream, in a file that has a line for each record of any stream. */
function streamIn(text, stream) {
  const lines = text.split("\n").filter((line) => line.startsWith("{"));
  const records = lines.map((line) => JSON.parse(line)).filter((record) => record.stream === stream);
  return JSON.stringify(records.map(({ data }) => data));
}

/** The lists of a part: `fit`, `choice`, `report` or `fresh`. A list's `fields` and `rowsPath` are keys joined by dots. */
export function listsOf(folder, part) {
  if (folder === undefined) throw new Error("Name the folder of lists. docs/budget.md says what it holds.");
  const labels = readFileSync(join(import.meta.dirname, "labels.tsv"), "utf8").trimEnd();
  const lines = labels.split("\n").map((line) => line.split("\t"));
  return lines
    .filter(([own]) => own === part)
    .map(([, api, repository, path, place, fields]) => {
      const file = readFileSync(join(folder, repository, path), "utf8").replace(/^\ufeff/, "");
      const stream = place.match(/^stream=(.*)/)?.[1];
      const text = stream ? streamIn(file, stream) : file;
      const rowsPath = stream || place === "-" ? "" : place;
      const rows = (rowsPath.match(/[^.]+/g) ?? []).reduce((value, key) => value[key], JSON.parse(text));
      return { api, name: `${api} ${stream ?? path.split("/").at(-1)}`, text, rowsPath, rows, fields };
    });
}
