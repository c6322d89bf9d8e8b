import { unmarked } from "../../../value/marked.ts";
import { getMember, isObject, type Value } from "../../../value/value.ts";
import { type KeyReader, memberRole, type Role } from "../keys.ts";

const MAX_LABEL_CHARACTERS = 160;
const MAX_PATH_STEPS = 16;
/** The members through which an object speaks as a label, such as a column's description or a FHIR concept. */
const TEXT_KEYS = ["name", "Name", "text", "display", "label", "Label", "title", "field", "column", "key", "id"];

/** The text of a value that serves as a label: a string, an object with a name, or the steps of a path. */
export function textOfLabel(given: Value | undefined): string | undefined {
  const label = unmarked(given);
  if (typeof label === "string") return label.length <= MAX_LABEL_CHARACTERS ? label : undefined;
  if (Array.isArray(label)) {
    const isPath = label.length <= MAX_PATH_STEPS && label.every((step) => typeof step !== "object");
    return isPath ? textOfLabel(label.join("/")) : undefined;
  }
  if (!isObject(label)) return undefined;
  return textOfLabel(TEXT_KEYS.map((key) => unmarked(getMember(label, key))).find((text) => typeof text === "string"));
}

/** The role that a label gives as if it were a key. A path is followed step by step: `/address/city`, `user.name`. */
export function roleOfLabel(keys: KeyReader, label: string): Role | undefined {
  const whole = label.startsWith("/") || label.includes("://") ? undefined : keys.read(label).role;
  if (whole?.kind !== undefined || !/[/.]/.test(label)) return whole;
  let role: Role | undefined;
  for (const step of label.split(/[/.[\]]/)) if (/\p{L}/u.test(step)) role = memberRole(role, keys.read(step));
  return role;
}
