/** The values of a form's controls. Each is written after a label, by which protection knows what it is. */
import type { Attributes } from "./elements.ts";

/** A browser doesn't show what these hold. */
export const isConcealed = ({ type = "" }: Attributes): boolean => /^(?:hidden|password)$/i.test(type);

/** The text of a button or a tick box, which needs no label. */
export function faceOfInput({ type = "", value = "", alt = "", checked }: Attributes): string | undefined {
  if (/^(?:checkbox|radio)$/i.test(type)) return checked === undefined ? "[ ]" : "[x]";
  if (/^(?:submit|reset|button)$/i.test(type)) return value;
  return type.toLowerCase() === "image" ? alt : undefined;
}

/** @param labels The text of each `label` so far, by the id of its control. */
export function nameOfControl(attributes: Attributes, labels: Map<string, string>): string | undefined {
  const { id, name, placeholder, title } = attributes;
  const label = id === undefined ? undefined : labels.get(id);
  return label || attributes["aria-label"] || name || placeholder || title || id;
}

export interface Option {
  text: string;
  isSelected: boolean;
}

/** A list that opens on a click shows its first option if none is selected (HTML §4.10.7). */
export function chosenOptions(options: Option[], { multiple }: Attributes): string {
  const selected = options.filter(({ isSelected }) => isSelected);
  const shown = selected.length > 0 || multiple !== undefined ? selected : options.slice(0, 1);
  return shown.map(({ text }) => text).join(", ");
}
