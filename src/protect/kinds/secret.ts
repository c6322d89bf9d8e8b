import { CLUE } from "../../text/clues.ts";
import { MIN_SENTENCE_CHARS } from "../../text/labels/scan.ts";
import type { LabelSearch } from "../../text/labels/search.ts";
import { eachMatch } from "../../text/patterns.ts";
import { isLocator, isRandom, LIKELIHOOD, secretLikelihood } from "../../text/value-forms.ts";
import type { Words } from "../languages/words.ts";
import type { Kind, Report } from "./kind.ts";
import { findConnectionPasswords } from "./secret/connection-strings.ts";
import { isNameOfType, isNoCredential } from "./secret/harmless-values.ts";
import { isSecretValue } from "./secret/judgement.ts";
import { KeyLines } from "./secret/key-lines.ts";
import { findPrivateKeys } from "./secret/private-keys.ts";
import { findPositionalSecrets, findProgramArguments } from "./secret/programs.ts";
import { findProviderCredentials } from "./secret/providers.ts";
import { cuesOf } from "./secret/sentence-words.ts";
import { findInSentences } from "./secret/sentences.ts";
import { findSpacedSettings } from "./secret/spaced-settings.ts";
import { secretStemsIn } from "./secret/stems.ts";
import { matchingOfValue } from "./spreading.ts";

/** RFC 7519: base64url parts, the first of them a JSON object. */
const JWT = /(?<![\w-])eyJ[\w-]{8,}(?:\.[\w-]*){2}(?:\.[\w-]+){0,2}/g;

/** In these, the first group is the secret and ends where the match does. */
const URL_TOKEN = /(?::\/\/(?=[\w-]{20,256}@)|[?&](?:sig|signature|key|appid|code)=)([\w%+/=.~-]{19,}[\w=])/g;
const BEARER = /\bbearer {1,3}([\w.~+/|-]{7,}[\w~+/-]=*)/gi;
const BASIC = /\bBasic {1,3}([A-Za-z\d+/]{8,}=*)/g;

/** RFC 7617 §2: a user, a colon and a password, in base64. */
function isBasicCredential(text: string): boolean {
  try {
    return /^[ -9;-~]*:[^\p{Cc}]*$/u.test(atob(text.slice(0, 400)));
  } catch {
    return false;
  }
}

function findGroups(pattern: RegExp, text: string, accepts: (secret: string) => boolean, report: Report): void {
  eachMatch(pattern, text, ({ 1: secret }, end) => {
    if (accepts(secret)) report(end - secret.length, end);
  });
}

function find(text: string, report: Report, clues: number): void {
  if (clues & CLUE.longWord) {
    findProviderCredentials(text, report);
    eachMatch(JWT, text, ({ index }, end) => report(index, end));
    findPrivateKeys(text, report);
    findGroups(URL_TOKEN, text, isRandom, report);
  }
  if (clues & (CLUE.at | CLUE.address)) findConnectionPasswords(text, report);
  if (!(clues & CLUE.space)) return;
  if (!(clues & CLUE.longWord) && text.includes("----")) findPrivateKeys(text, report);
  findGroups(BEARER, text, (token) => secretLikelihood(token) >= LIKELIHOOD.password, report);
  if (text.includes("Basic ")) findGroups(BASIC, text, isBasicCredential, report);
}

function findLabelled(search: LabelSearch, clues: number, words: Words): void {
  const { text } = search;
  if (!(clues & CLUE.space) || text.length < MIN_SENTENCE_CHARS) return;
  if (text.includes("(")) findPositionalSecrets(search);
  const stems = secretStemsIn(text, words);
  if (stems.length > 0 || (clues & CLUE.phrase && / --?[A-Za-z]/.test(text))) findProgramArguments(search);
  findSpacedSettings(search, stems);
  findInSentences(search, words);
}

/** The keys of a secret that a person chooses. */
const PASSWORD_TERMS = "password|passwd|passphrase|passcode";
const PASSWORD_KEY = new RegExp(`(?:${PASSWORD_TERMS}|pass|pwd?|psk|pin(?:code)?|cv[cv]|phrase|answer)s?$`);
const KEY_OWNERS =
  "api|access|secret|private|priv|signing|sign|encryption|crypt|cipher|hmac|aes|master|account|auth|licen[sc]e|subscription|app|application|preshared|shared|consumer|admin|deploy|ssh|unseal|servicerole";

/** Tokens and keys that mark a place, name a thing or are public, and give access to nothing. */
const HARMLESS_TOKEN =
  "page|paging|pagination|next|prev|previous|continuation|continue|cursor|sync|delta|resume|scroll|forward|backward|starting|marker|idempotency|request|change|lock|sequence|progress|cancel|cancellation|stop|start|end|first|last|bos|eos|pad|unk|sep|cls|mask|per|design|input|output|public key";
const HARMLESS_KEY =
  "public|pub|publishable|site|host|foreign|partition|sort|range|row|hash|cache|object|s 3|bucket|file|path|idempotency|dedup|dedupe|deduplication|routing|group|grouping|lookup|index|search|unique|record|item|entity|issue|project|parent|node|message|event|task|job|run|lock|storage|translation|i 18 n|evaluated|map|tag|label|field|column|shard|thread|correlation|trace|asset|image|blob|content|natural|business|surrogate|composite|websocket|web socket";
/** In the plural, tokens are nearly always a language model's. */
const TOKEN_LIST = "(?<!(?:access|auth|api|refresh|session) ?)tokens$";
const CUE = new RegExp(
  `(?:^| )(?:(?<!(?:${HARMLESS_KEY}|${HARMLESS_TOKEN}) )(?<!^)keys?$|(?:api key|secret|password|passwd|(?<!(?:${HARMLESS_TOKEN}) )token)(?= )|(?:salt|pepper|signing|d?sonar login|(?<!(?:${HARMLESS_TOKEN}) )tokens|sid|sas|(?:github|gitlab|gh|azure|devops|ado|docker) pat|session(?: id)?)$)`,
);
/** After a cue, these say that the value is about a secret: `token_id`, `secretArn`. */
const ABOUT_SECRET =
  /(?:^| )(?:id|uid|uuid|guid|arn|name|url|uri|endpoint|file|path|ref|type|address|contract|mint|version|prefix|hint|fingerprint|sha|at|on|date|time|by|owner|count|account sid|message sid|call sid)s?(?: \d+)?$|^(?:sid|session(?: id)?|salt)$| session$/;

/** Spanish `clave` is also a record's key: `MX-001`. */
const CODE_OF_RECORD = /^[A-Z\d._-]+$/;
/** A number, a range of versions, or the name of a method. */
const HARMLESS_SETTING = /^(?:\/|[~^>= ]{0,3}[\d.]+$|(?:basic|bearer|oauth2?)$)/i;
/** Members that say what a secret is for, describe it in a schema or a form, or count its uses. */
const DESCRIPTIVE =
  "type(?:name)?|kind|object|class|apiversion|format|description|title|label|placeholder|message|error|ref|in|scheme|required|optional|enabled|(?:min|max)(?:imum|length)?|length|pattern|(?:secret|display)?name|namespace|path|file|ur[il]|domain|samesite|scopes?|provider|profile|region|version|algorithm|defaultmode|expir[a-z]*|ttl|(?:created|updated|issued)(?:at)?|status|state|count|total|errors|p|mean|avg|amount|currency";
/** Under `token` or `authorization` there may be a payment, a coin or a word. Only these members hold the credential. */
const HOLDS_CREDENTIAL = /^(?:value|key|raw|plain(?:text)?|access|refresh|hash|header|basic|jwt|old|new|current)$/;
const STATUS =
  /^(?:approved|declined|denied|granted|pending|(?:un)?authori[sz]ed|captured|voided|expired|revoked|required)$/i;
const NAMES_RECORD =
  /(?:id|address|hash|code|number|fingerprint|reference|ref|transaction|charge|customer|card|account|intent|method|cardholder|source|contract|mint)s?$/;

export const secret: Kind = {
  name: "secret",
  keys: {
    certain: [
      `[a-z]*(?:${PASSWORD_TERMS}|secret|apikey|token)`,
      "(?:db|user|admin|root|smtp|mail|ftp|proxy|ssh|store|key|mysql|redis|sql|ldap|bind|auth|require|login)(?:pass|pwd|pw)|masterauth",
      `(?:${KEY_OWNERS})key(?:data|base|pem|hex)?`,
      "accesskeyid|clientkeydata|dockerconfigjson|bearer|authorization|cookies|credential|jsessionid|phpsessid|connectsid",
      "cv[cv]|(?:card)?securitycode|(?:recovery|backup)code|(?:seed|recovery|secret|mnemonic)phrase|securityanswer|amzsignature",
    ].join("|"),
    possible: "pass|pwd|pw|psw|pswd|psk|pin(?:code)?|t?otp(?:code)?|auth|jwt|cookie|creds",
    resembles: (text) =>
      /^\d{4,8}$|^\w+=/.test(text) || (text.length >= 3 && !HARMLESS_SETTING.test(text) && !isLocator(text)),
    plainlyResembles: (text) => secretLikelihood(text) >= LIKELIHOOD.password && !CODE_OF_RECORD.test(text),
    rejects: isNoCredential,
    cue: { fits: (phrase) => CUE.test(phrase) && !ABOUT_SECRET.test(phrase), accepts: isRandom },
    except: new RegExp(
      `(?:^| )(?:(?:${HARMLESS_TOKEN}) ?token|image pull secrets|existing secret|passes)$|${TOKEN_LIST}`,
    ),
    members: { certain: new RegExp(`^(?!(?:${DESCRIPTIVE})$)`) },
    passwords: PASSWORD_KEY,
    records: {
      terms: /(?:token|authorization|bearer)s?$/,
      holds: HOLDS_CREDENTIAL,
      never: NAMES_RECORD,
      status: STATUS,
    },
  },
  fits: isSecretValue,
  extent: "opaque",
  findLabelled,
  follow: (isOfColumn) => new KeyLines(isOfColumn),
  // A person may well choose "admin_password". Under any other key, such a value more likely says what stands there.
  spreads: (value, key) => !isNameOfType(value) || PASSWORD_KEY.test(key),
  partsOf: (value) => /^(?:Bearer|Basic|Token) +(\S+)$/i.exec(value)?.slice(1) ?? [],
  matchingOf: (text) => matchingOfValue(text, { keepsCase: true }),
  isSecret: true,
  mayStandInWords: (text, { words }) => secretStemsIn(text, words).length > 0 || cuesOf(words).isIn(text),
  clues: CLUE.longWord | CLUE.space | CLUE.at | CLUE.address,
  find,
};
