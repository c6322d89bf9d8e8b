import { CLUE } from "../../text/clues.ts";
import { eachMatch, fitsAt, leadIn } from "../../text/patterns.ts";
import { isOneWordField } from "./fitting.ts";
import type { Kind, Report } from "./kind.ts";
import { ipForm } from "./normal-forms.ts";

const OCTET = String.raw`(?:25[0-5]|2[0-4]\d|[01]\d\d|[1-9]?\d)`;
const QUAD = String.raw`${OCTET}(?:\.${OCTET}){3}`;
const IPV4 = new RegExp(String.raw`(?<![A-Za-z\d]|\d\.)${QUAD}(?![A-Za-z\d]|\.\d)`, "g");
const IPV6 = new RegExp(
  String.raw`(?<![a-z\d])(?:[a-f\d]{1,4}:|:(?=:))(?:[a-f\d]{0,4}:){1,7}(?:${QUAD}|[a-f\d]{1,4}|(?<=::))(?![a-z\d]|\.\d)`,
  "gi",
);

/** Groups that are left out, or more of them than a time has. */
const SIGN_OF_IPV6 = /:(?::|(?:\w{1,4}:){3})/;

/** "Any address", loopback and netmasks belong to nobody, and hiding them would change what a setting means. */
const NOBODYS = /^(?:(?:0\.0\.0\.0|::1?|(?:0{1,4}:){7}0{0,3}1)$|(?:::ffff:)?127\.0\.[01]\.|255\.)/i;
const VERSION_WORD =
  /(?<=(?:(?<!\b(?:con|in|di|a))version|\b(?:v|ver|rv|rev|firmware|section|clause|sections|sec|chapter|spec|oid)|identifier)["']?[ .:=(>]{1,3}["'`]?|§ ?|\bRFC ?\d+,? )/iy;
/** The arcs of object identifiers that certificates use. */
const OBJECT_ID = /^(?:2\.5\.(?:4|29)|1\.3\.101)\./;
/** `Chrome/`, `library-`, `package@`, `package==`. */
const PRODUCT = /(?:(?:^|[\s(;])[A-Za-z][\w-]*\/|[A-Za-z][-_@]|[=~]=|[~^])$/;
const UPGRADE = /\b(?:(?:up|down)grad|bump)/i;
const BROWSER = /(?:Chrom(?:e|ium)|Safari|Firefox|Edg\w*|OPR|CriOS|Browser|FBAV)\/$/;

/** One public address in a thousand has such small parts, and nearly every version. */
const SMALL_PARTS = /^(?:\d|1[1-9]|20)\.[1-3]?\d\.1?\d\./;
/** These have them too, and stand for any address in examples or are public resolvers. */
const WELL_KNOWN = /^(?:1\.2\.3\.\d+|2\.3\.4\.5|4\.3\.2\.1|5\.6\.7\.8|(\d)\.\1\.\d\.\d|1\.0\.0\.1)$/;
/** A name or an operator, as in `rails (7.0.4.3)`, `rails: 7.0.4.3`, `>= 7.0.4.3` and `lib/7.0.4.3/`. */
const AFTER_NAME = /(?:[A-Za-z\d]["']?(?:[:=]? {1,40}[("']?|[/:_-])|[<>~!(,] ?= ?|[~>] )$/;
const NETWORK_WORD =
  /(?<![a-z])(?:ip(?:v4)?s?|addr|host|server|client|peer|remote|dns|gateway|proxy|src|source|dst|dest|from|to|at|via|on|by|for|ssh|ping|connect|log ?in|user|ban|block|allow|deny|inet|route)(?![b-df-rt-z])|:\/\//i;

function isVersion(text: string, start: number, end: number): boolean {
  const quad = text.slice(start, end);
  const before = leadIn(text, start);
  if (OBJECT_ID.test(quad) || fitsAt(VERSION_WORD, before, before.length) || BROWSER.test(before)) return true;
  // An address can be released too, and a host be called "build".
  if (/\b(?:release|build|kernel|linux)["']?[ :=(]{1,3}["'`]?$/i.test(before) && /^[1-3]?\d\.|\.0\./.test(quad))
    return true;
  if (text[start + 1] === "." && UPGRADE.test(before)) return true;
  if (/^[:/]\d+(?![\d.]*\.\d)/.test(text.slice(end, end + 12))) return false;
  const line = before.slice(before.lastIndexOf("\n") + 1);
  if (SMALL_PARTS.test(quad) && !WELL_KNOWN.test(quad) && AFTER_NAME.test(line) && !NETWORK_WORD.test(line))
    return true;
  // After a name, either is likely. Versions have a small major number or end in zero, and few hosts do.
  return (
    /^\d\.|\.0$/.test(quad) && PRODUCT.test(before) && !/(?:root|admin|user|ip|peer|host|addr)\W{1,2}$/.test(before)
  );
}

/** RFC 4291 §2.2, less what is more often code, a time or a fingerprint: `a::b`, `x[1::2]`, `0a:1b:2c:…`. */
function isIpv6(candidate: string): boolean {
  const halves = candidate.split("::");
  const groups = halves.flatMap((half) => (half === "" ? [] : half.split(":")));
  const count = groups.length + (candidate.includes(".") ? 1 : 0);
  if (groups.includes("") || halves.length > 2 || (halves.length === 2 ? count > 7 : count !== 8)) return false;
  if (!/\d/.test(candidate)) return count > 3;
  if (halves.length === 1) return groups.some((group) => group.length !== 2);
  return count > 3 || groups.some((group) => group.length > 3 && /[a-f.]|^[23]/i.test(group));
}

function find(text: string, report: Report): void {
  eachMatch(IPV4, text, ({ 0: address, index }, end) => {
    if (!NOBODYS.test(address) && !isVersion(text, index, end)) report(index, end);
  });
  if (!SIGN_OF_IPV6.test(text)) return;
  eachMatch(IPV6, text, ({ 0: candidate, index }, end) => {
    if (!NOBODYS.test(candidate) && isIpv6(candidate)) report(index, end);
  });
}

export const ip: Kind = {
  name: "ip",
  keys: {
    certain: "(?:client|remote|user|login|visitor)ip(?:addr(?:ess)?)?",
    possible: "ipv?(?:addr(?:ess)?)?|remoteaddr(?:ess)?|forwardedfor",
    resembles: (text) => /^[\da-f.:-]{7,45}$/i.test(text) && /\d/.test(text),
    rejects: (text) => NOBODYS.test(text),
    unlike: {
      keys: /(?:versions?|(?:^| )(?:ver|build|release|firmware|oid|dependencies|requires|packages))$/,
      values: /^[\d.]+$/,
      isInherited: true,
    },
    mayHoldMore: true,
  },
  normalForm: ipForm,
  fits: isOneWordField,
  spreads: () => true,
  isFoundAnywhere: () => true,
  isLong: true,
  clues: CLUE.address,
  find,
  whole: new RegExp(`^(?!0|127|255)${QUAD}$`),
};
