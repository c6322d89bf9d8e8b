/** The members of a request or a tool that are for the server, and not for the model. */
import { objectOr, type Value, withMembers } from "../../value/value.ts";
import { isForServer, namesMethod } from "../member-names.ts";
import { data, field, members, type Shape } from "../shape.ts";

/** A user's own data, in which only the name of a way of signing in passes. */
export const metadata: Shape = (slot, contents) => {
  const { auth = null } = objectOr(slot.value);
  if (!namesMethod(auth)) return data(slot, contents);
  const set = (hidden: Value): void => slot.set(withMembers(objectOr(hidden), { auth }));
  data({ ...slot, value: withMembers(objectOr(slot.value), { auth: null }), set }, contents);
};

const unlessForServer =
  (shape: Shape): Shape =>
  (slot, contents) => {
    if (!isForServer(slot.key, slot.value)) shape(slot, contents);
  };

const clientMetadata = members({ auth: (slot, contents) => namesMethod(slot.value) || field(slot, contents) });
const setting = unlessForServer((slot, contents) =>
  (/metadata$/.test(slot.key) ? clientMetadata : field)(slot, contents),
);

/** `members` for a request or a tool, among whose other members are credentials that the server needs. */
export const withSettings = (shapes: Record<string, Shape>): Shape => members(shapes, undefined, setting);

/** How the server reaches another service. Credentials pass at every depth. */
export const service: Shape = members(
  {},
  field,
  unlessForServer((slot, contents) => service(slot, contents)),
);
