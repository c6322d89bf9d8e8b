import { CLUE } from "../../text/clues.ts";
import { matchAt } from "../../text/patterns.ts";
import { isOneWordField } from "./fitting.ts";
import type { Kind, Report } from "./kind.ts";
import { caselessForm } from "./normal-forms.ts";

/** Scripts that are written without spaces, or with endings attached, so that prose runs straight into an address. */
const UNSPACED = String.raw`\p{scx=Han}\p{scx=Hiragana}\p{scx=Katakana}\p{scx=Hangul}\p{scx=Thai}`;
const SPACED_LETTER = String.raw`(?![${UNSPACED}])[\p{L}\p{M}\p{N}]`;
const LOCAL_PART = `(?:${SPACED_LETTER}|[_.%+'’-]){1,128}|[${UNSPACED}]{1,32}`;
const TOP_LEVEL = String.raw`xn--[a-zA-Z\d-]{2,59}|[a-zA-Z]{2,24}|[^\P{L}a-zA-Z]{2,24}`;
const DOMAIN = String.raw`(?:[\p{L}\p{M}\p{N}_-]{1,63}\.){1,12}(${TOP_LEVEL})(?![a-zA-Z])`;
const AROUND_AT = new RegExp(`(?<=(${LOCAL_PART}))@${DOMAIN}`, "uy");

/** Endings that are no top-level domain: `logo@2x.png`, `getty@tty1.service`. */
const FILE_ENDING = /^(?:png|jpe?g|gif|svg|webp|avif|ico|[cm]?js|tsx?|css|json|ya?ml|tgz|gz|patch|service|socket)$/i;

/** `widgets@5.0.0-beta.rc`. A host may start with numbers too, and then has a usual ending. */
const VERSION = /^@v?\d+\.[\dx]+[.-](?!(?:.*\.)?(?:com|org|net|edu|gov|io|cn|ru|de|uk)$)/;

function find(text: string, report: Report): void {
  for (let at = text.indexOf("@"); at >= 0; at = text.indexOf("@", at + 1)) {
    const match = matchAt(AROUND_AT, text, at);
    if (!match || FILE_ENDING.test(match[2])) continue;
    const end = AROUND_AT.lastIndex;
    const local = match[1].replace(/^[.%+'’-]+/, "");
    const start = at - local.length;
    const isGitRemote = local === "git" && (text[end] === ":" || text[end] === "/");
    const isAlgorithm = local.includes("-") && /^@(?:openssh\.com|libssh\.org)$/.test(text.slice(at, end));
    const isPackage = VERSION.test(text.slice(at, end));
    if (local !== "" && !isPackage && !isGitRemote && !isAlgorithm) report(start, end);
  }
}

export const email: Kind = {
  name: "email",
  keys: {
    certain: "[a-z]*email(?:addr(?:ess)?)?|mailaddress",
    possible: "mail|mailto|emailid",
    resembles: (text) => /^[^\s@]+@[^\s@]+$/.test(text),
    except: /voicemails?$/,
    members: { possible: /^(?:address|value|primary|home|work|personal)$/ },
  },
  normalForm: caselessForm,
  hint: (address) => /@([^@\s]+)$/.exec(caselessForm(address))?.[1],
  fits: isOneWordField,
  spreads: () => true,
  isFoundAnywhere: (value) => value.indexOf(".", value.indexOf("@") + 1 || value.length) > 0,
  // In `scheme://user:password@host`, the password and the host only look like an address.
  misreads(text, { start, end }, secretEnds) {
    const at = text.slice(start, end).indexOf("@");
    return at >= 0 && secretEnds.has(start + at);
  },
  showsPerson: "beside",
  isLong: true,
  clues: CLUE.at,
  find,
  whole: /^\w[\w.+-]{0,29}@(?!v?\d+\.)(?:[a-z\d-]{1,63}\.){1,4}(?:com|org|net|edu|gov|(?![jt]s|gz)[a-z]{2})$/,
};
