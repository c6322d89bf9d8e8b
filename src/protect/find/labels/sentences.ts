import { isDescription, isExpression, isIdentifier, isNameOfCredential, isState, LOOK, lookOf } from "../credential.ts";
import { eachMatch } from "../detectors/detector.ts";
import { literalAt } from "./literals.ts";
import type { LabelSearch, Span } from "./search.ts";
import { trimmed } from "./values.ts";

/**
 * Secrets that a sentence names, in English, German, Spanish, French, Italian and Dutch. From a cue such as "password",
 * the words of its sentence are read in order. A candidate is the word right after the cue or after a link ("is", a
 * colon, "to" after a verb of change), and is taken if it looks the part. In "The password for db01 is Tulip42.",
 * "db01" follows no link, and "Tulip42" does.
 */
const PASSWORD = String.raw`pass(?:[ -]?(?:word|code|phrase)|wd|wort|wörter)s?|kennwort|contraseñas?|contrasena|mots? de passe|parola d['’]ordine|wachtwoord|senha|\b(?:pwd?|mdp|clave(?! (?:de )?(?:la )?api))`;
const CODE = String.raw`\b(?:pin(?:[ -]?(?:code|number|nummer))?|otp|cv[vc]2?|(?:security|verification|access|recovery|backup|one-time|2fa|mfa|login|door|auth\w*) code|c[oó]digo (?:de )?(?:acceso|seguridad|verificaci[oó]n|secreto)|code (?:secret|confidentiel|d['’]accès|de (?:sécurité|vérification))|codice (?:segreto|di (?:accesso|sicurezza|verifica)))|geheimzahl|(?:zugangs|sicherheits|bestätigungs|toegangs|beveiligings|verificatie)code`;
const TOKEN = String.raw`tokens?|schlüssel|sleutel|geheimnis|\b(?:api[ _-]?key|key|secret[eo]?|segreto|geheim|credentials?|creds|zugangsdaten|credenciales|identifiants|credenziali|inloggegevens|jeton|cl[eé]f?|chiave|llave|clave)`;
const CUE = new RegExp(`(?:(${PASSWORD})|(${CODE})|${TOKEN})(?![\\wÀ-ÿ-])`, "gi");

const wordsIn = (list: string): RegExp => new RegExp(`^(?:${list})$`, "i");
const COPULA = wordsIn(
  "is|was|are|be|been|'s|’s|reads|remains|becomes|ist|war|lautet|lautete|heißt|sind|lauten|es|era|será|sería|son|est|était|sera|c['’]est|sont|è|é|e['’]|sarà|sono|luidt|wordt|zijn|[:=→–—-]|->|=>",
);
const ADVERB = wordsIn(
  "now|still|just|simply|currently|actually|always|probably|either|jetzt|nun|noch|weiterhin|übrigens|ahora|todavía|sigue|siendo|maintenant|désormais|toujours|ora|adesso|ancora|nu|nog|steeds|el|le|la|il|siguiente|suivante?|seguente",
);
const PREPOSITION = wordsIn("to|from|as|auf|von|zu|a|por|como|en|à|par|in|con|su|da|naar|op|van");
const CHANGE =
  /chang|\b(?:re)?set\b|updat|rotat|änder|setz|cambi|establec|actualiz|modifi|initialis|défini|remplac|impost|aggiorn|wijzig|verander|ingesteld|gezet/i;
/** After a cue, these show that the sentence is about something else: "password policy", "token count". */
const OTHER_SUBJECT = wordsIn(
  "policy|policies|length|ids?|name|type|file|field|count|limit|usage|budget|size|format|version|hash\\w*|manager|prompt|page|form|link|url|e?mail|request|endpoint|address|contract|expir\\w+|fail\\w*|error|fingerprint|algorithm|pair|ring|index|number|strength|ticket|issue|rules?|authentication|not",
);
/** Before "key" or "token", these make it one that opens nothing. */
const OTHER_CUE =
  /\b(?:public|publishable|primary|foreign|partition|sort|cache|object|idempotency|host|gpg|pgp|duplicate|unknown|unexpected|missing|page|next|continuation|issue|project|row|pagination|öffentlichen?)[ _-]$/i;
const NAMED_KEY =
  /(?:api|access|secret|private|licen[sc]e|signing|encryption|auth|product|activation|wi-?fi|wpa2?|network|master|lizenz|zugangs|licentie)[ _-]?$/i;
const VALUE_BEFORE =
  /(?:^|\s)(["'`“]?)([^\s"'`“”]{4,200})["'`”]? (?:(?:as|als|como|comme|come) (?:\p{L}{1,10} ){0,3}|(?:is|ist|es|est|è|was) (?:the|my|your|our|his|her|das|mein|dein|ihr|unser|la|el|mi|tu|su|le|mon|ton|votre|il|het|mijn|je|uw) (?:[\p{L}-]{1,12} ){0,2})\p{L}{0,12}$/iu;
const NEXT_WORD = /[ \t]{0,8}(?:(?<=:\s{0,8})\r?\n\s{0,40})?(?:,[ ]|\((?=[a-z]+[ )]))?(?=(\S{1,2000}))/y;
const SECOND_OF_PAIR = / (?:\/|and|und|y|et|e|en) (\S{1,200})/y;
const MAX_SENTENCE_WORDS = 14;

type Cue = "password" | "code" | "token" | "key";
type Link = "adjacent" | "copula" | "preposition" | undefined;

/** "The password is sunshine." has a plain word at the end of its clause, as "The password is wrong." has. */
function isPlainPassword(search: LabelSearch, span: Span): boolean {
  const word = search.textOf(span);
  const endsClause = /^(?:[.!,;]?[ \t]*(?:[\r\n]|$)|[.!,;] | (?:and|und|y|et|e|en) )/.test(
    search.text.slice(span.end, span.end + 6),
  );
  if (
    !endsClause ||
    !/^\p{L}[\p{L}_-]{5,}$/u.test(word) ||
    isState(word.replace(/.*-/, "")) ||
    isNameOfCredential(word)
  )
    return false;
  return !search.isInCode(span.start);
}

function isSecret(search: LabelSearch, cue: Cue, link: Link, span: Span, isQuoted: boolean): boolean {
  const value = search.textOf(span);
  const look = lookOf(value);
  if (
    look === LOOK.none ||
    (!isQuoted && (isExpression(value) || /^[\w.-]+=[^=]|^[-({[<]|^\S+@\S+\.[a-z]{2,}$/.test(value)))
  )
    return false;
  if (/^\d[\d -]*$/.test(value)) {
    const isCounted = /^ (?:char|dig|bit|byte|time|day|sec|min|token)/.test(search.text.slice(span.end, span.end + 8));
    return !isCounted && (cue === "code" ? value.length >= 3 : cue === "password" && value.length >= 4);
  }
  if (look === LOOK.random) return cue !== "key" || value.length >= 16 || link === "copula";
  if (cue === "key" || isNameOfCredential(value)) return false;
  if (cue === "token")
    return look === LOOK.password && value.length >= 8 && /\d/.test(value) && !search.isInCode(span.start);
  if (look === LOOK.password)
    return (
      (isQuoted || !isIdentifier(value) || /^\p{L}+[\d!]$/u.test(value)) &&
      (/\d/.test(value) || !search.isInCode(span.start))
    );
  if (cue === "code") return false;
  if (isQuoted)
    return (
      !/password|passwort/i.test(value) &&
      !isState(value) &&
      (!isDescription(value) || link === "copula") &&
      !search.isInCode(span.start)
    );
  return link === "copula" && isPlainPassword(search, span);
}

function readAfter(search: LabelSearch, cue: Cue, cueStart: number, cueEnd: number): void {
  let link: Link = "adjacent";
  let at = cueEnd;
  // What a key is given has been judged with more of its syntax in view.
  const isAssignment =
    /^ ?[:=]/.test(search.text.slice(cueEnd, cueEnd + 2)) &&
    (cue === "key" || search.label(search.text.slice(cueStart, cueEnd), 0));
  for (let count = 0; count < MAX_SENTENCE_WORDS; count++) {
    const match = search.matchAt(NEXT_WORD, at);
    if (!match || (count === 0 && match[0] === "" && !/^(?::|['’]s)$/.test(match[1]))) return;
    const start = at + match[0].length;
    const word = match[1];
    const literal =
      match[0] === "" || (/^[, ]|^.[,;)]/.test(search.text.slice(start + 1, start + 2) || " ") && word[0] !== "«")
        ? undefined
        : literalAt(search, start);
    const digits = cue === "code" ? search.matchAt(/\d{2,4}(?:[ -]\d{2,4}){1,3}(?!\w)/y, start)?.[0] : undefined;
    const span =
      literal ??
      trimmed(search, {
        start,
        end: start + (digits ?? word.replace(/\?$|(?:\\[rn"]|["`]\W|["`]$|<\/).*/, "")).length,
      });
    if (link && !(count === 1 && isAssignment) && isSecret(search, cue, link, span, literal !== undefined)) {
      search.report("secret", span);
      // "changed from old1 to new2"
      if (link !== "preposition") return;
    } else if (link === "copula" && cue === "token") readSecondOfPair(search, span);
    at = literal?.after ?? start + word.length;
    const plain = word.replace(/[:,]$/, "") || word;
    if (
      /[.!?;]$|\\[rn]/.test(word) ||
      (count === 0 && OTHER_SUBJECT.test(plain)) ||
      /^(?:fail|error|denied|invalid)/i.test(word)
    )
      return;
    if (COPULA.test(plain) || word.endsWith(":")) link = "copula";
    else if (PREPOSITION.test(word) && CHANGE.test(search.text.slice(Math.max(0, cueStart - 60), at + 60)))
      link = "preposition";
    else if (
      link === "adjacent" &&
      /^(?:api|wi-?fi|temporal|temporanea|temporaire|provisoire|provvisoria|provisional|actuel|actual|attuale|secr[eè]t[ea]|segreta|d['’]accès|d['’]api|de|di|acceso|accesso|admin|root)$/i.test(
        word,
      )
    )
      continue;
    else if (!ADVERB.test(word)) link = undefined;
  }
}

/** "The credentials are admin / hunter2." */
function readSecondOfPair(search: LabelSearch, first: Span): void {
  const second =
    /cred|daten|identifiants|gegevens/i.test(search.before(first.start, 60)) &&
    search.matchAt(SECOND_OF_PAIR, first.end);
  if (!second) return;
  const end = first.end + second[0].length;
  const span = trimmed(search, { start: end - second[1].length, end });
  if (lookOf(search.textOf(span)) >= LOOK.password) search.report("secret", span);
}

/** "Use hunter2 as the password." */
function readBefore(search: LabelSearch, cue: Cue, cueStart: number): void {
  const before = search.before(cueStart, 260);
  const match = / (?:a[ls]?s|com+[eo]|ist?|est?|è|was) /.test(before.slice(-50)) ? VALUE_BEFORE.exec(before) : null;
  if (!match) return;
  const start = cueStart - before.length + match.index + match[0].indexOf(match[2]);
  const span = { start, end: start + match[2].length };
  if (isSecret(search, cue, "adjacent", span, match[1] !== "")) search.report("secret", span);
}

function cueOf(search: LabelSearch, match: RegExpExecArray): Cue | undefined {
  if (match[1] !== undefined) return "password";
  if (match[2] !== undefined) return "code";
  const before = search.before(match.index, 16);
  if (
    OTHER_CUE.test(before) ||
    /^ (?:p[uú]bli|primari|primaire)/.test(search.text.slice(match.index + match[0].length, match.index + 20))
  )
    return undefined;
  const isKey = /^(?:key|cl[eé]f?|chiave|llave|schlüssel|sleutel)$/i.test(match[0]);
  const isNamed =
    NAMED_KEY.test(before) ||
    /^ (?:d['’]|de |di )?(?:api|acc|secr|segr|licen)/i.test(
      search.text.slice(match.index + match[0].length, match.index + 20),
    );
  return isKey && !isNamed ? "key" : "token";
}

export function findInSentences(search: LabelSearch): void {
  if (!search.label("password", 0)) return;
  eachMatch(CUE, search.text, (match, end) => {
    const cue = cueOf(search, match);
    if (cue === undefined) return;
    readAfter(search, cue, match.index, end);
    readBefore(search, cue, match.index);
  });
}
