import { MAX_FORM_ROWS, readForm } from "../../text/labels/forms.ts";
import { isContainer, isObject, type JsonObject, keysOf, type Value } from "../../value/value.ts";
import type { KeyReader, Role } from "../find/keys.ts";
import { KindVocabulary } from "../find/labels.ts";
import { kindNamed } from "../kinds/index.ts";

/** The roles that the cells of a sheet or a CSV give one another. Its first row has become the keys. */
export interface FormRoles {
  ofKeys: Map<string, Role>;
  ofMembers: Map<JsonObject, Map<string, Role>>;
}

const NAME_OF_EMPTY_HEADING = /^column\d+$/;
const LABEL: Role = {};

const cellText = (value: Value | undefined): string =>
  value == null || isContainer(value) ? "" : String(value).trim();

export function formRolesOf(records: Value[], keys: KeyReader): FormRoles | undefined {
  if (records.length === 0 || records.length >= MAX_FORM_ROWS || !records.every(isObject)) return undefined;
  const names = keysOf(records[0]);
  const header = names.map((name) => (NAME_OF_EMPTY_HEADING.test(name) ? "" : name));
  const headerRows = header.some(Boolean) ? [header] : [];
  const rows = records.map((record) => names.map((name) => cellText(record[name])));
  const form = readForm([...headerRows, ...rows], new KindVocabulary(keys));
  if (!form) return undefined;
  const labels = form.rowLabels.flatMap(({ row, column }) => (row === 0 ? [[names[column], LABEL] as const] : []));
  const roles: FormRoles = {
    ofKeys: new Map(),
    ofMembers: new Map(records.map((record) => [record, new Map(labels)])),
  };
  for (const { row, column, kind } of form.values) {
    const inRow = roles.ofMembers.get(records[row - headerRows.length]) ?? roles.ofKeys;
    inRow.set(names[column], { kind: kindNamed(kind) });
  }
  return roles;
}
