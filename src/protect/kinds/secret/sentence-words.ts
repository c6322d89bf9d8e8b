/** The words of sentences that name a secret, in English, German, Spanish, French, Italian and Dutch. */

const wordsIn = (...lists: string[]): RegExp => new RegExp(`^(?:${lists.join("|")})$`, "i");

/** These also end a compound, as in "Datenbankpasswort". */
const PASSWORD =
  "pass(?:[ -]?(?:word|code|phrase)|wd|wort|wörter)s?|kennwort|wacht(?:woord|zin)|contrase[nñ]as?|mots? de passe|parola (?:d['’]ordine|chiave)|senha|(?:f|ph)rase (?:de pas(?:o|se)|secr[eè]t[ae]|segreta|d['’]accesso|di sicurezza|de recuperación|de récupération)|(?:recovery|secret|seed) phrase";
const CODE = [
  "pin(?:[ -]?(?:code|number|nummer))?|otp|cv[vc]2?|geheimzahl",
  "(?:security|verification|access|recovery|backup|one-time|2fa|mfa|login|door|auth|authentication) code",
  "(?:zugangs|sicherheits|bestätigungs|einmal|toegangs|beveiligings|verificatie)code",
  "c[oó]digo (?:de )?(?:acceso|seguridad|verificaci[oó]n|secreto)",
  "code (?:secret|confidentiel|d['’]accès|de sécurité|de vérification)",
  "codice (?:segreto|di accesso|di sicurezza|di verifica)",
].join("|");
const PAIR =
  "credentials?|creds|login|(?:log|sign) ?in (?:with|using)|zugangsdaten|credenciales|identifiants|credenziali|inloggegevens";
const KEY = "key|cl[eé]f?|chiave|llave";
/** Its groups are the kinds of cue. */
export const CUE = new RegExp(
  `(?:(${PASSWORD})|(schlüssel|sleutel)|token|\\b(?:(pwd?|psk|mdp|clave)|(${CODE})|(${PAIR})|(${KEY})|apikey|secret[eo]?|segreto|geheim(?:nis)?|jeton))(?![\\wÀ-ÿ-])`,
  "gi",
);

/** Before or after "key" or "token", these make it one that opens nothing. */
export const HARMLESS_BEFORE =
  /\b(?:public|publishable|primary|foreign|partition|sort|cache|object|idempotency|host|gpg|pgp|duplicate|unknown|unexpected|missing|page|next|continuation|issue|project|row|pagination|öffentlichen?|primär|publieke)[ _-]?$/i;
export const HARMLESS_AFTER = /^ (?:p[uú]bb?li|primari|primaire)/;
/** Before or after "key", these make it a credential. */
export const NAMED_BEFORE =
  /(?:api|access|secret|private|licen[sc]e|signing|encryption|auth|product|activation|wi-?fi|wpa2?|network|master|lizenz|zugangs|zugriffs|aktivierungs|activerings|licentie|toegangs|geheime)[ _-]?$/i;
export const NAMED_AFTER = /^ (?:d['’]|de |di |de la )?(?:api|acc|secr|segr|licen)/i;

export const COPULA = wordsIn(
  "is|was|are|be|been|['’]s|reads|remains|becomes|ist|war|lautet|lautete|heißt|sind|lauten|es|era|será|sería|son",
  "sei|wäre|est|était|sera|serait|reste|c['’]est|sont|è|é|e['’]|sarà|sarebbe|resta|sono|bleibt|blijft|luidt|wordt|zijn|[:=→–—-]|->|=>",
);
/** These may stand between a copula and the secret. */
export const ADVERB = wordsIn(
  "now|still|just|simply|currently|actually|always|probably|either|jetzt|nun|noch|weiterhin|übrigens|ahora|todavía",
  "siendo|maintenant|désormais|toujours|ora|adesso|ancora|nu|nog|steeds|el|le|la|il|siguiente|suivante?|seguente",
);
/** The Romance languages put these between the cue and the secret, and routers a digit for its encoding. */
export const QUALIFIER = wordsIn(
  "[05789]|api|wi-?fi|admin|root|pin|value|tempor(?:al|anea|aneo|aire)|provisoire|provvisori[ao]|provisional|actuel|actual",
  "attuale|ini[ctz]ial?e?|secr[eè]t[eao]?|segret[ao]|d['’]acc[eè]s(?:so)?|d['’]api|de|di|acc?ess?o|personal|personnel",
);
export const PREPOSITION = wordsIn("to|from|as|auf|von|zu|a|por|como|en|à|par|sur|in|con|su|da|naar|op|van");
export const CHANGE =
  /chang|\b(?:re)?set\b|updat|rotat|änder|setz|cambi|establec|actualiz|modifi|initialis|défini|remplac|impost|aggiorn|wijzig|verander|ingesteld|gezet/i;
/** Right after a cue, these show that the sentence is about something else: "password policy", "token count". */
export const OTHER_SUBJECT = wordsIn(
  "policy|policies|length|ids?|name|type|file|field|count|limit|usage|budget|size|format|version|hash\\w*|manager",
  "prompt|page|form|link|url|e?mail|request|endpoint|address|contract|fingerprint|algorithm|pair|ring|index|number",
  "strength|ticket|issue|rules?|authentication|material|attempts?",
);
/** What follows these is whose secret it is, or where it is used: "for Admin2024", "host Db01Prod". */
export const OWNER = wordsIn(
  "for|of|by|on|at|in|from|to|via|as|für|von|vom|bei|auf|para|del?|en|pour|du|sur|per|di|della|su|voor|van|op",
  String.raw`\S*(?:user|name|account|login|host|server|client|customer|device|network|ssid|project|tenant|role|app|id)`,
  String.raw`\S*(?:session|request|order|ticket|job|build|version|commit|file|benutzer|konto|usuario|cuenta|compte|utente)`,
  "node|pod|cluster|instance|terminal|trace|ref|reference|utilisateur|gebruiker|serveur|servidor|netz|red|réseau|rete|netwerk",
);
/** What follows these is a reason or a time. */
export const FAILURE = /^(?:fail|error|denied|invalid|expire|not$)/i;
export const CONJUNCTION = "and|und|y|et|e|en";

const ARTICLE = "the|my|your|our|his|her|das|mein|dein|ihr|unser|la|el|mi|tu|su|le|mon|ton|votre|il|het|mijn|je|uw";
/** "… as the new" and "… is my", before a cue. */
export const LINK_BEFORE = new RegExp(
  ` (?:(?:as|als|como|comme|come) (?:[\\wÀ-ÿ-]{1,12} ){0,3}|(?:is|ist|es|est|è|was) (?:${ARTICLE}) (?:[\\wÀ-ÿ-]{1,12} ){0,2})[\\wÀ-ÿ-]{0,12}$`,
  "i",
);
