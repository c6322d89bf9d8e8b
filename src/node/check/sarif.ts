import { isAbsolute } from "node:path";
import { pathToFileURL } from "node:url";
import type { CheckFinding } from "./finding.ts";

export interface SarifContents {
  version: string;
  /** By the masked name of their file. */
  findings: [file: string, findings: CheckFinding[]][];
  /** The messages about files that could not be read. */
  failures: string[];
}

const SCHEMA = "https://docs.oasis-open.org/sarif/sarif/v2.1.0/errata01/os/schemas/sarif-schema-2.1.0.json";

/** SARIF §3.4.3: a reference of RFC 3986. */
const uriOf = (file: string): string =>
  isAbsolute(file) ? pathToFileURL(file).href : file.split("/").map(encodeURIComponent).join("/");

function resultOf(file: string, { kind, position, place }: CheckFinding, ruleIndex: number): object {
  const where = position ? "" : place === undefined ? " in the file's path" : ` at ${place}`;
  const region = position && { startLine: position.line, startColumn: position.column };
  return {
    ruleId: kind,
    ruleIndex,
    level: "error",
    // §3.11.5 reserves single braces for placeholders.
    message: { text: `A sensitive value of the kind "${kind}" was found${where}.`.replace(/[{}]/g, "$&$&") },
    locations: [
      {
        physicalLocation: { artifactLocation: { uri: uriOf(file) }, region },
        logicalLocations: place === undefined ? undefined : [{ name: place }],
      },
    ],
  };
}

/** A log of SARIF 2.1.0, with a rule for each kind that was found. It has no snippet and no hash of a value. */
export function sarifOf({ version, findings, failures }: SarifContents): object {
  const kinds = [...new Set(findings.flatMap(([, inFile]) => inFile.map(({ kind }) => kind)))].sort();
  const rules = kinds.map((id) => ({ id, shortDescription: { text: `A sensitive value of the kind "${id}".` } }));
  const toolExecutionNotifications = failures.map((text) => ({ level: "error", message: { text } }));
  const run = {
    tool: { driver: { name: "tamis", version, rules } },
    invocations: [{ executionSuccessful: failures.length === 0, toolExecutionNotifications }],
    columnKind: "utf16CodeUnits",
    results: findings.flatMap(([file, inFile]) =>
      inFile.map((finding) => resultOf(file, finding, kinds.indexOf(finding.kind))),
    ),
  };
  return { $schema: SCHEMA, version: "2.1.0", runs: [run] };
}
