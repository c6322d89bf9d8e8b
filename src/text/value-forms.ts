/**
 * How much a value looks like a credential: not at all (a placeholder, a type), as any word does, as a typical password
 * does, or as a random string does. Any word will do in `PASSWORD=sunshine`, but in `password = fallback` within a
 * program, or after "the token is", a word is something else.
 */
export const LIKELIHOOD = { none: 0, word: 1, password: 2, random: 3 } as const;
export type Likelihood = (typeof LIKELIHOOD)[keyof typeof LIKELIHOOD];

/** A long value is judged by its start. */
export const MAX_JUDGED_CHARS = 256;

const SCHEME = /^(?:Bearer|Basic|Token|Bot|Api-?Key|OAuth|JWT|SSWS|Negotiate|NTLM|Splunk|DPoP) +/i;
/** Variables and templates. One without its end is the first word of one. */
const VARIABLE = [
  String.raw`[$#%]\{(?:(?:env|ssm|vault|file|secrets?|sm|aws):)?[^{}:]*(?::(?:-?|\?[^{}]*))?\}`,
  String.raw`\$?\{\{[^{}]*\}\}|\$\([^()]*\)|<%[= ][^%]*%>|\{%[^%]*%\}|\{(?:[A-Za-z_][\w.[\]!'"()]*|\d?)\}`,
  String.raw`(?:\$?\{\{|[$#]\{|\$\(|<%=?)(?:[A-Za-z_.-]+(?:\(.*)?)?$`,
  String.raw`\$(?:env:\w+|[A-Z]+(?:_[A-Z\d]+)+|[A-Z]+|\d\d?)(?!\w)|%[A-Z_]+%|%(?:\(\w+\))?[sdrvq]|@[A-Z_]+@|__[A-Z]+(?:_[A-Z]+)*__`,
].join("|");
const BLANK = String.raw`<[A-Za-z][A-Za-z _/'.-]*>|[[(](?:redacted|filtered|hidden|masked|secure|sensitive(?: value)?|none|empty|not set|known after apply)[\])]|redacted|your[_ -][a-z_ -]+|[^\p{L}\p{N}]{1,2}|:?[?*.…•#_-]+|x{3,}|[a-z_-]{2,12}[_-](?:\.{3}|…|x{3,}|\*{3,})`;
const PLACEHOLDER = new RegExp(`^(?:(?:${VARIABLE})[:/.-]?){1,4}[;,]?$`);
const NO_VALUE = new RegExp(
  `^(?:${BLANK}|true|false|yes|no|on|off|null|none|nil|undefined|n/a|include|omit|same-origin)[;,]?$`,
  "iu",
);
const TYPE =
  /^(?:str(?:ing)?|bytes|int(?:eger)?|number|float|bool(?:ean)?|object|any|unknown|never|void|dict|list|text|varchar|char|symbol)[?!]?(?:\[\])?$/i;

/** What stands where a value would: `${TOKEN}`, `Bearer <token>`, `?` or `$1` in a query, `***`, `false`, `string`. */
export function isPlaceholder(value: string): boolean {
  if (value.length > MAX_JUDGED_CHARS) return false;
  const text = value.replace(SCHEME, "").trim();
  return text === "" || (/^[$#%{<@_]/.test(text) && PLACEHOLDER.test(text)) || NO_VALUE.test(text) || TYPE.test(text);
}

/** The words and numbers of an identifier. */
export const PIECE = /[A-Z]?[a-z]+|[A-Z]+(?![a-z])|\d+/g;
const PRONOUNCEABLE = /^(?:(?=.*[aeiouy])[a-z]{3,}|by|id|to|of|in|on|is|at|as|or|if|up|no|db)$/i;
/** A path, a URL, a resource's name, or a date. */
const LOCATOR =
  /^(?:[a-z][a-z\d+]*:\/\/|arn:|urn:|\.{1,2}\/|~\/|[A-Z]:\\|\/[a-z._-]+(?:\/|$)|\d{4}-\d\d-\d\d)|^[\w./-]+\.(?:pem|key|crt|json|txt|ya?ml|p12|jks|env|html?|[jt]s|py|png|jpg|pdf|csv|gz|zip|log|xml|md)(?::\d+){0,2}$/;
/** Names with digits that stand near passwords in code and manuals. */
const TECHNICAL =
  /^(?:(?:sha|md|utf|base|aes|rsa|[hrep]s|latin|iso|cp|pbkdf|argon|oauth|pkcs|x|ed|u?int|float|ipv|tlsv?|https?|wpa|rfc|ec|s|v|win|krb|ntlmv|fido|(?:s?cram|hmac|digest)-(?:sha|md))[-_#/ ]?\d[\d._-]*(?:[a-z]{1,3})?|\d+-?(?:fa|bits?|bytes?|char(?:acter)?s?|digits?|days?|hours?|m?s|m|h|d|x|th|st|nd|rd)|0x[\da-f]{1,8}l?|\d+(?:\.\d+)+|\d\*\d?[<(]?[a-z-]+)$/i;
export const DIGITS_IN_NAME =
  /oauth2|x509|base64|pbkdf2|utf-?8|int(?:8|16|32|64)|sha-?(?:1|256|384|512)(?!\d)|(?<=^|[_.-])(?:s3|ec2|v\d)(?=$|[_.-])/gi;

/**
 * Whether a text looks made by a generator. Names are words in a row (`getUserById`, `eu-west-1`), while a random
 * string keeps changing between digits, capitals and small letters without making words.
 */
export function isRandom(value: string): boolean {
  const text = value.slice(0, MAX_JUDGED_CHARS);
  if (text.length < 10 || /\s/.test(text) || LOCATOR.test(text)) return false;
  if (/(?<![a-z\d])(?=\d*[a-f])(?=[a-f]*\d)[\da-f]{16}/i.test(text)) return true;
  let changes = 0;
  for (const segment of text.split(/[^A-Za-z\d]+/)) {
    if (segment.length >= 16 && /[b-df-hj-np-tv-xz]{6}|[B-DF-HJ-NP-TV-XZ]{7}|q[a-tv-z]/.test(segment)) return true;
    const areWords = (segment.match(PIECE) ?? []).map((piece) => PRONOUNCEABLE.test(piece));
    changes += areWords.filter((isWord, index) => index > 0 && !(isWord && areWords[index - 1])).length;
  }
  return changes >= Math.max(3, text.length / 8);
}

/** Letters with digits or symbols, as people are told to choose them. */
function isLikePassword(text: string): boolean {
  if (text.length < 5 || /\s/.test(text) || TECHNICAL.test(text) || LOCATOR.test(text)) return false;
  return /\p{L}/u.test(text) && /\d|[!@#$%^&*+?~].|[!#$@%&*]$/.test(text.replace(DIGITS_IN_NAME, "x"));
}

export function secretLikelihood(value: string): Likelihood {
  if (isPlaceholder(value)) return LIKELIHOOD.none;
  const text = value.slice(0, MAX_JUDGED_CHARS).replace(SCHEME, "");
  if (isRandom(text)) return LIKELIHOOD.random;
  return isLikePassword(text) ? LIKELIHOOD.password : LIKELIHOOD.word;
}

/** The name of an algorithm, an encoding or a standard. */
export function isTechnical(value: string): boolean {
  return TECHNICAL.test(value);
}

export function isLocator(value: string): boolean {
  return LOCATOR.test(value);
}

const NAME = String.raw`[A-Za-z_$][\w$]*`;
const MEMBERS = String.raw`(?:(?:[?!]?\.|::|->)#?${NAME})`;
const CALL = new RegExp(
  String.raw`^[!*&@(]{0,3}${NAME}${MEMBERS}*(?:\?\.)?(?:[([](?:$|[brf]?["'\`]|[{[]|[\w$.*:=-]*(?:[([]|,?$|[)\]]+(?:$|[.,;:[(!?])))|<[\w.]+[,>[<])`,
);
const PATH = new RegExp(`^[!*&@(]{0,3}${NAME}${MEMBERS}+[!?]?$`);
const REGULAR_EXPRESSION = /^\/[\^[(\\].*\/[a-z]{0,4}[;,]?$/;
const RECEIVER =
  /^[!*&(]*\$?(?:self|this|cls|process|os|env|var|local|data|module|config|cfg|conf|settings|secrets|options|opts|args|params|props|req|request|res|response|ctx|context|user|form|body|state|values|input)(?:[?!]?\.|->)/i;

/** A call, an index or a generic type, and a member of a usual object: `getToken(1)`, `Optional[str]`, `self.token`. */
export function isExpression(value: string): boolean {
  if (REGULAR_EXPRESSION.test(value)) return true;
  if (CALL.test(value)) return !isRandom(value.split(/[([<]/)[0].replace(DIGITS_IN_NAME, "X")) || /\(\)?$/.test(value);
  if (/^\((?:["']|[A-Za-z_][A-Za-z_.]*(?:[,)]|$))/.test(value)) return true;
  return PATH.test(value) && RECEIVER.test(value);
}

/** A name that a program could have for something: `user.pin`, `$pw`, `hash2`. */
export function isIdentifier(value: string): boolean {
  return PATH.test(value)
    ? !value.split(".").some(isRandom)
    : /^[!*&@:$]{0,2}[A-Za-z_][A-Za-z_$]*\d?[!?]?$/.test(value.replace(DIGITS_IN_NAME, "x"));
}

const lettersOf = (text: string): string => text.replace(/[^A-Za-z]/g, "").toLowerCase();

/** Whether a value is the label again, or a part of it: `password: password`, `ACCESS_TOKEN = "access_token"`. */
export function repeatsLabel(value: string, label: string): boolean {
  const letters = lettersOf(value);
  return letters.length > 2 && /^[\w$@:. -]*[A-Za-z_]\d?$/.test(value) && lettersOf(label).includes(letters);
}

/** The small words of manuals and of programs' messages. */
const FUNCTION_WORD =
  /^(?:the|an?|to|of|for|is|are|was|be|must|should|can|cannot|not|no|if|or|and|in|on|with|from|your|this|that|it)$/;

/** @param others Those of other languages than English. */
export function isFunctionWord(written: string, others?: ReadonlySet<string>): boolean {
  const word = written.toLowerCase();
  return FUNCTION_WORD.test(word) || others?.has(word) === true;
}

/** Whether words read as a sentence about a value, and not as a passphrase. */
export function isDescription(value: string, functionWords: ReadonlySet<string> | undefined): boolean {
  if (!value.includes(" ")) return false;
  const hasFunctionWord = value.split(" ").some((word) => isFunctionWord(word, functionWords));
  return hasFunctionWord || /password|token|secret|\bkey\b|(?:[.:?…]| \d+m?s)$/i.test(value);
}

export const TYPE_NAME =
  /^(?:[A-Z][a-z]+)*(?:Str(?:ing)?|Type|Token|Credentials?|Provider|Key|Info|Config|Options|Bytes|Buffer|Array|Name|Address|Date|Number)$/;
const INTERPOLATION = /\$\{[^{}]*\}?|\{\{[^{}]*(?:\}\})?|\{(?:[A-Za-z_]\w*[.([][^{}]*|[A-Za-z_]*\})|%s|%\(\w+\)s/g;

/** A random password may have a `%s` in it by chance. */
export function isTemplate(value: string): boolean {
  const rest = value.replace(INTERPOLATION, "");
  return (
    rest !== value &&
    !(rest.length >= 8 && /[a-z]/.test(rest) && /[A-Z]/.test(rest) && secretLikelihood(rest) >= LIKELIHOOD.password)
  );
}

/** A value with composed letters, and with single spaces in place of its line breaks and tabs. */
export const oneLine = (value: string): string =>
  /[^ -~]| {2}/.test(value) ? value.normalize().replace(/\s+/g, " ").trim() : value.trim();

export const CODE_REACH_CHARS = 240;
/** What programs have and settings, logs and prose don't. */
export const SIGN_OF_CODE = new RegExp(
  [
    String.raw`\b(?:self|this|cls)\.\w|\b(?:const|let|var) [\w${"$"}{[]+(?: =|:|,)|\b(?:def|function\*?|func|fn) ?\w*\(|\bclass \w+(?:[:(]| \{| extends)`,
    String.raw`\) (?:=>|\{|->)|\);(?![A-ZÀ-Þ]|(?<=\(s\);)[a-z])|[!=]==| is (?:not )?None\b|[=:(,] ?(?:None|undefined)[,);]|"""|\/\*\*|\*\/|:param |@param `,
    String.raw`\b(?:if|for|while|switch) \(|\b(?:interface|enum|type) \w+ [{=]|\w\?: \w|: (?:string|number|boolean)[;,]|\];|\breadonly \w+:`,
    String.raw`\braise \w+\(|(?:^|\n)[\d\s+>→|:.TZ-]{0,60}(?:return\b|import [\w{*]|from [\w.]+ import|(?:el)?if [^\n]{1,100}:\r?\n|else:|try:|\)[,:]?\r?\n)`,
    String.raw`\w\(\r?\n|\w = [\w.]{1,60}\(|(?:[\w'")\]],\r?\n[^\n]{1,100}){2},\r?\n[^"]{0,40}\w[=:]`,
  ].join("|"),
);
