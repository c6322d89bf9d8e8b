/**
 * Tells, among the members that no shape names, those that no model reads. A name alone proves nothing, since a program
 * may call its own data `signature` or `national_id`. So a member passes only if its value has the form that the
 * protocol gives it, and if protection doesn't know its key as that of personal data. No name here belongs to one
 * protocol, since gateways carry each provider's members in the others' requests.
 */
import type { JsonObject, Value } from "../value/value.ts";

export type KeyTest = (key: string) => boolean;

/** What every protocol uses for itself. */
const PROTOCOL_KEY = /^(?:type|role|status|id|signature|thought_signature|thoughtSignature)$/;
/** What providers add to, and programs too. */
const LIKELY_PROTOCOL_KEY = /^(?!(?:\w+_)?user_id$)(?:ids|\w+_ids?|encrypted_\w+)$/;
const IDENTIFIER = /^[\w.:/+=|-]*$/;
const LONG_TOKEN = /^[\w.:/+=|-]{32,}$/;
/** Vertex AI puts a version after `@`, which has no dot as a mail domain does. */
const MODEL = /^[\w.:/[\]@-]*$(?<!@[\w-]+\.[\w.-]+)/;

const CREDENTIAL_KEY = /^(?:\w+_)?(?:api_key|access_key|access_token|session_token|credentials)$/;
const CONNECTION_KEY = /^(?:authentication|authorization|(?:extra_)?headers|connection_string|server_url|api_base)$/;
const METHOD_NAME = /^[a-z_-]{1,20}$/;

const hasForm = (value: Value, form: RegExp): boolean =>
  Array.isArray(value) ? value.every((item) => hasForm(item, form)) : typeof value === "string" && form.test(value);

export function isOfProtocol(key: string, value: Value, isPersonalKey: KeyTest): boolean {
  if (key === "cache_control") return true;
  if (key === "model") return hasForm(value, MODEL);
  if (PROTOCOL_KEY.test(key)) return hasForm(value, IDENTIFIER);
  if (key.endsWith("_signature")) return hasForm(value, LONG_TOKEN);
  return LIKELY_PROTOCOL_KEY.test(key) && hasForm(value, IDENTIFIER) && !isPersonalKey(key);
}

export const holdsBase64 = (key: string, owner: JsonObject): boolean => key === "data" && owner.type === "base64";

export function mediaTypeIn({ media_type, mime_type, mimeType }: JsonObject): string | undefined {
  const mediaType = media_type ?? mime_type ?? mimeType;
  return typeof mediaType === "string" ? mediaType : undefined;
}

/** Whether a setting of a request or of a tool is one with which the server reaches another service, or keys its cache. */
export function isForServer(key: string, value: Value): boolean {
  return CREDENTIAL_KEY.test(key) || CONNECTION_KEY.test(key) || (key === "cache_salt" && hasForm(value, IDENTIFIER));
}

/** Whether the `auth` of some metadata names a way of signing in, and so is no credential. */
export const namesMethod = (auth: Value): boolean => hasForm(auth, METHOD_NAME);
