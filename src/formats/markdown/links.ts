/** Whether the target is a file's content, which is left out. */
export const isEmbedded = (target: string): boolean => /^\s*data:/i.test(target);

const LEADS_NOWHERE = /^(?:$|#|(?:javascript|vbscript|data|blob|about|cid|x-apple-data-detectors):)/i;
const IS_CONTACT = /^(?:mailto|tel|sms|callto):/i;

function decoded(escapes: string): string {
  try {
    return decodeURIComponent(escapes);
  } catch {
    return escapes;
  }
}

/** What is left of an address when its usual spellings are set aside. */
function essence(address: string, isNumber: boolean): string {
  if (isNumber) return address.replace(/\D/g, "");
  return address.replace(/^(?:mailto:|https?:\/\/)?(?:www\.)?|\/$/gi, "");
}

/** A link's target as it is written, or `undefined` if it tells a reader no more than the link's text does. */
export function shownTarget(link: string, text: string): string | undefined {
  // The URL Standard §4.4 drops tabs and line breaks.
  const typed = link.replace(/[\t\r\n]/g, "").trim();
  if (LEADS_NOWHERE.test(typed)) return undefined;
  const target = IS_CONTACT.test(typed) ? typed.replace(/(?:%[\da-f]{2})+/gi, decoded).replace(/\s+/g, " ") : typed;
  const isNumber = /^(?:tel|callto):[^a-z]*$/i.test(target);
  return essence(target, isNumber) === essence(text, isNumber) ? undefined : target;
}
