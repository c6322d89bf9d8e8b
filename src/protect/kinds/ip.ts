import { CLUE } from "../../text/clues.ts";
import { eachMatch, leadIn } from "../../text/patterns.ts";
import { isOneWordField } from "./fitting.ts";
import type { Kind, Report } from "./kind.ts";

const OCTET = String.raw`(?:25[0-5]|2[0-4]\d|[01]\d\d|[1-9]?\d)`;
const QUAD = String.raw`${OCTET}(?:\.${OCTET}){3}`;
const IPV4 = new RegExp(String.raw`(?<![A-Za-z\d]|\d\.)${QUAD}(?![A-Za-z\d]|\.\d)`, "g");
const IPV6 = new RegExp(
  String.raw`(?<![a-z\d])(?:[a-f\d]{1,4}:|:(?=:))(?:[a-f\d]{0,4}:){1,7}(?:${QUAD}|[a-f\d]{1,4}|(?<=::))(?![a-z\d]|\.\d)`,
  "gi",
);

/** Groups that are left out, or more of them than a time has. */
const SIGN_OF_IPV6 = /:(?::|(?:\w{1,4}:){3})/;

/** "Any address" and netmasks belong to nobody, and hiding them would change what a firewall rule means. */
const NOBODYS = /^(?:(?:0\.0\.0\.0|::)$|255\.)/;
const VERSION_WORD =
  /(?:version|\b(?:v|ver|rv|rev|release|build|firmware|section|clause|sections|sec|chapter|spec|oid)|identifier)["']?[ .:=(]{1,3}["'`]?$|§ ?$|\bRFC ?\d+,? $/i;
/** The arcs of object identifiers that certificates use. */
const OBJECT_ID = /^(?:2\.5\.(?:4|29)|1\.3\.101)\./;
/** `Chrome/`, `library-`, `package@`, `package==`. */
const PRODUCT = /(?:(?:^|[\s(;])[A-Za-z][\w-]*\/|[A-Za-z][-_@]|[=~]=|[~^])$/;
const UPGRADE = /\b(?:(?:up|down)grad|bump)/i;
const BROWSER = /(?:Chrom(?:e|ium)|Safari|Firefox|Edg\w*|OPR|CriOS|Browser|FBAV)\/$/;

function isVersion(text: string, start: number, end: number): boolean {
  const before = leadIn(text, start);
  if (OBJECT_ID.test(text.slice(start, end)) || VERSION_WORD.test(before) || BROWSER.test(before)) return true;
  if (UPGRADE.test(before) && text[start + 1] === ".") return true;
  if (!PRODUCT.test(before) || /^[:/]\d/.test(text.slice(end, end + 2))) return false;
  // After a name, either is likely. Versions have a small major number or end in zero, and few hosts do.
  return /^\d\.|\.0$/.test(text.slice(start, end)) && !/(?:root|admin|user)@$/.test(before);
}

/** RFC 4291 §2.2, less what is more often code, a time or a fingerprint: `a::b`, `x[1::2]`, `0a:1b:2c:…`. */
function isIpv6(candidate: string): boolean {
  const halves = candidate.split("::");
  const groups = halves.flatMap((half) => (half === "" ? [] : half.split(":")));
  const count = groups.length + (candidate.includes(".") ? 1 : 0);
  if (groups.includes("") || halves.length > 2 || (halves.length === 2 ? count > 7 : count !== 8)) return false;
  if (!/\d/.test(candidate)) return count > 3;
  if (halves.length === 1) return groups.some((group) => group.length !== 2);
  return candidate === "::1" || count > 3 || groups.some((group) => group.length > 3 && /[a-f.]|^[23]/i.test(group));
}

function find(text: string, report: Report): void {
  eachMatch(IPV4, text, ({ 0: address, index }, end) => {
    if (!NOBODYS.test(address) && !isVersion(text, index, end)) report(index, end);
  });
  if (!SIGN_OF_IPV6.test(text)) return;
  eachMatch(IPV6, text, ({ 0: candidate, index }, end) => {
    const isSlice = candidate === "::1" && /\w\[$/.test(leadIn(text, index));
    if (!isSlice && isIpv6(candidate)) report(index, end);
  });
}

export const ip: Kind = {
  name: "ip",
  keys: {
    certain: "(?:client|remote|user|login|visitor)ip(?:addr(?:ess)?)?",
    possible: "ipv?(?:addr(?:ess)?)?|remoteaddr(?:ess)?|forwardedfor",
    resembles: (text) => /^[\da-f.:-]{7,45}$/i.test(text) && /\d/.test(text) && !NOBODYS.test(text),
    unlike: { keys: /(?:versions?|(?:^| )(?:ver|build|release|firmware|oid))$/, values: /^[\d.]+$/ },
    mayHoldMore: true,
  },
  fits: isOneWordField,
  spreads: () => true,
  isFoundAnywhere: () => true,
  isLong: true,
  clues: CLUE.address,
  find,
  whole: new RegExp(`^(?!0|255)${QUAD}$`),
};
