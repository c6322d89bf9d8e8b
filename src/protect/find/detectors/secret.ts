import { CLUE } from "./clues.ts";
import { type Detector, eachMatch, type Report } from "./detector.ts";

/** Credentials that announce themselves. Each ends in a run with no upper bound, so nothing of a longer one shows. */
const FORMATS = [
  /(?:AKIA|ASIA|ABIA|ACCA)[A-Z\d]{16}(?![A-Za-z\d])/, // AWS
  /gh[pousr]_[A-Za-z\d]{20,}|github_pat_\w{22,}/, // GitHub
  /gl(?:pat|ptt|dt|rt|cbt|oas)-[\w-]{20,}(?:\.\w+)*/, // GitLab
  /x(?:ox[abeprs]|app)-[A-Za-z\d-]{10,}/, // Slack
  /(?<=hooks\.slack\.com\/(?:services|workflows|triggers)\/)[\w/]{20,}/,
  /(?<=discord(?:app)?\.com\/api\/webhooks\/)[\w/-]{20,}/,
  /[sr]k_(?:live|test)_[A-Za-z\d]{10,}|whsec_[A-Za-z\d+/=]{20,}/, // Stripe
  /sk-(?:(?:proj|ant|svcacct|admin|or)-[\w-]{16,}|[A-Za-z\d]{20}[\w-]*)/, // OpenAI, Anthropic and their like
  /AIza[\w-]{30,}|ya29\.[\w.-]{20,}|GOCSPX-[\w-]{20,}/, // Google
  /SG\.[\w-]{16,64}\.[\w-]{16,}/, // SendGrid
  /SK[\da-f]{32,}/, // Twilio
  /(?:npm|hf|gsk|r8|lin_api|ntn|sbp|glsa|dop_v1|shp(?:at|ss|ca|pa))_[A-Za-z\d]{30}\w*/,
  /(?:xai|pplx)-[A-Za-z\d]{32,}|pypi-AgE[\w-]{30,}|dckr_pat_[\w-]{20,}|dapi[\da-f]{32,}|hv[sb]\.[\w-]{24,}/,
  /sq0(?:atp|csp)-[\w-]{22,}|ATATT3[\w=-]{30,}|AGE-SECRET-KEY-1[A-Z\d]{50,}/,
  /\d{8,10}:AA[\w-]{32,}/, // Telegram
];
const TOKEN = new RegExp(String.raw`(?<![A-Za-z\d])(?:${FORMATS.map(({ source }) => source).join("|")})`, "g");
/** RFC 7519: base64url parts, the first of them a JSON object. */
const JWT = /(?<![\w-])eyJ[\w-]{8,}(?:\.[\w-]*){2}(?:\.[\w-]+){0,2}/g;
const KEY_START = /-----BEGIN [A-Z\d ]{0,24}PRIVATE KEY(?: BLOCK)?-----/g;
const KEY_END = /-----END [A-Z\d ]{0,40}-----|"|$/g;

/** In these, the first group is the secret and ends where the match does. */
const URL_PASSWORD = /:\/\/[^\s/:@"]{0,128}:([^\s/"]{1,256})(?=@[\w[])/g;
const URL_TOKEN = /(?::\/\/(?=[\w-]{20,256}@)|[?&](?:sig|signature|key)=)([\w%+/=-]{20,})/g;
const CURL_USER = / (?:-u|--user) ["']?[^\s:"']{1,64}:([^\s"']+)/g;
const BEARER = /\bbearer {1,3}([\w.~+/-]{7,}[\w~+/-]=*)/gi;
const BASIC = /\bBasic {1,3}([A-Za-z\d+/]{8,}=*)/g;
const FLAG =
  /(?<![\w-])--(?:[a-z]{1,16}-){0,2}(?:password|passwd|secret|(?<!page-|next-)token|api-?key) ([^\s"'<$-]\S*)/g;
const SAID = /\b(?:pass(?:word|code|phrase)|api key|pin) (?:is|was):? ["'`]?([^\s"'`]{3,256}[^\s"'`.,;:)])/gi;

/** What stands where a secret would: `${TOKEN}`, `Bearer <token>`, `?` or `$1` in a query, `***`. */
const PLACEHOLDER =
  /^(?:(?:Bearer|Basic|[Tt]oken) )?(?:\$\{|\$\(|\{\{|(?:\$(?:[A-Z_]+|\d\d?)|<[\w -]*>|\{\w+\}|%\w|[?*.…]+|true|false|null|none|None|nil|undefined)[;,]?$)/;

export const isPlaceholder = (text: string): boolean => PLACEHOLDER.test(text);

/** Unlike a word, a credential has a digit, padding, or capitals within. */
const isRandom = (text: string): boolean => /\d|=$|[a-z][A-Z]/.test(text);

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
    if (accepts(secret) && !isPlaceholder(secret)) report(end - secret.length, end);
  });
}

function findPrivateKeys(text: string, report: Report): void {
  eachMatch(KEY_START, text, ({ index }, bodyStart) => {
    // A key that was cut off is hidden to the end of its string.
    KEY_END.lastIndex = bodyStart;
    const { 0: ending, index: at } = KEY_END.exec(text) as RegExpExecArray;
    KEY_START.lastIndex = ending === '"' ? at : at + ending.length;
    report(index, ending === '"' && text[at - 1] === "\\" ? at - 1 : KEY_START.lastIndex);
  });
}

function find(text: string, report: Report): void {
  for (const pattern of [TOKEN, JWT]) eachMatch(pattern, text, ({ index }, end) => report(index, end));
  findPrivateKeys(text, report);
  findGroups(URL_PASSWORD, text, (password) => !/^\d+[?#]/.test(password), report);
  findGroups(URL_TOKEN, text, (token) => /\d/.test(token), report);
  if (!text.includes(" ")) return;
  if (text.includes("curl ")) findGroups(CURL_USER, text, (password) => !password.startsWith("/"), report);
  findGroups(BEARER, text, isRandom, report);
  findGroups(BASIC, text, isBasicCredential, report);
  findGroups(FLAG, text, (word) => !/^(?:flag|option|argument|is|to|or|and)$/.test(word), report);
  findGroups(SAID, text, isRandom, report);
}

/** Tokens that mark a place in a list or a piece of a text, and give access to nothing. */
const HARMLESS_TOKEN =
  "page|paging|pagination|next|prev|previous|continuation|continue|cursor|sync|delta|resume|scroll|idempotency|cancel|cancellation|stop|start|end|first|last|bos|eos|pad|unk|sep|cls|mask|per";
/** In the plural, tokens are nearly always a language model's. */
const TOKEN_LIST = "(?<!(?:access|auth|api|refresh|session) ?)tokens$";
/** A path, a URL, a number, a range of versions, or the name of a method. */
const HARMLESS_SETTING =
  /^(?:\.{0,2}\/|~\/|[A-Z]:\\|https?:|[~^>= ]{0,3}[\d.]+$|(?:none|basic|bearer|oauth2?|true|false|yes|off)$)/i;
/** Members that say what a secret is for, or describe it in a schema. */
const DESCRIPTIVE =
  "type|kind|format|description|title|ref|in|scheme|required|(?:min|max)length|(?:secret)?name|namespace|path|domain|samesite|scopes?|provider|defaultmode|expir[a-z]*|(?:created|updated)(?:at)?";

export const secret: Detector = {
  kind: "secret",
  keys: {
    certain: [
      "[a-z]*(?:password|passwd|passphrase|secret|apikey|(?:access|auth|api|refresh|session)token)",
      "passcode|passwort|kennwort|motdepasse|contrasena|senha|(?:db|user|admin|smtp|mail|ftp|proxy)(?:pass|pwd)",
      "(?:access|secret|private|signing|encryption|master|account|auth|license|subscription|app|preshared)key(?:data|base|pem)?",
      "accesskeyid|clientkeydata|token|bearer|authorization|cookies|credential|jsessionid|phpsessid",
      "cv[cv]|(?:card)?securitycode|(?:recovery|backup)code|(?:seed|recovery)phrase|amzsignature",
    ].join("|"),
    possible: "pass|pwd|pw|pin(?:code)?|t?otp|auth|jwt|cookie",
    resembles: (text) => /^\d{4,8}$|^\w+=/.test(text) || (text.length >= 3 && !HARMLESS_SETTING.test(text)),
    except: new RegExp(`(?:^| )(?:(?:${HARMLESS_TOKEN}) token|image pull secrets|passes)$|${TOKEN_LIST}`),
    members: { certain: new RegExp(`^(?!(?:${DESCRIPTIVE})$)`) },
  },
  clues: CLUE.longWord | CLUE.phrase | CLUE.at,
  find,
};
