/** A progress meter writes over its line after each carriage return, so one line may hold thousands of messages. */
import { countedForm, type Form, LineForms } from "./forms.ts";

export type Part = [from: number, to: number];

const SEVERITY_ORDER = { error: 0, mention: 1, none: 2 };

export function partAround(line: string, at: number): Part {
  const end = line.indexOf("\r", at);
  return [line.lastIndexOf("\r", at) + 1, end < 0 ? line.length : end];
}

/**
 * The last part of each form, which for a meter is how far it got. Errors come first, and then the rarest.
 * Gives `undefined` unless the text is one line that carriage returns divide.
 */
export function tellingParts(line: string): Part[] | undefined {
  const first = line.indexOf("\r");
  if (first < 0 || first === line.length - 1 || line.slice(0, -1).includes("\n")) return undefined;
  const forms = new LineForms();
  const lastParts = new Map<Form, Part>();
  for (const { 0: part, index } of line.matchAll(/[^\r]+/g)) {
    if (/\S/.test(part)) lastParts.set(forms.add(part, 0, part.length), [index, index + part.length]);
  }
  const inOrder = [...lastParts].sort(([, a], [, b]) => a[0] - b[0]);
  const byForm = new Map(inOrder.map(([form, part]) => [countedForm(form), part]));
  const ranked = [...byForm].sort(
    ([a], [b]) => SEVERITY_ORDER[a.severity] - SEVERITY_ORDER[b.severity] || a.count - b.count,
  );
  return ranked.length > 0 ? ranked.map(([, part]) => part) : undefined;
}
