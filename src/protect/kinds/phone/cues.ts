/**
 * What says that a national number is a phone's, in English, German, Spanish, French, Italian, Dutch and a few other
 * languages. The cues are stems, so that they fit any form of their word. Words are compared without their accents.
 */
const wordsIn = (...lists: string[]): RegExp => new RegExp(`^(?:${lists.join("|")})$`);

const NOUN = wordsIn(
  ".*(?:(?<!^i|micro|head|ear|mega|saxo)phone|tele(?:fon|phon|foon)|(?<!hali|fair|equi)fax).*",
  "tel|tlf|tfno?|telf|mob|mobi(?:le?|el).*|cell|cel|cellulare|celular|movil|telemovel|portable|gsm|handy.*",
  "hotline|landline|helpline|voicemail|switchboard|whatsapp|msisdn|rufnummer|durchwahl|festnetz.*|fijo|fixe|fisso",
  "recapito|puhelin.*|komork.|телефон.*|тел|моб|τηλ.*|.*(?:电话|電話|手机|携帯|전화).{0,4}",
);
const VERB = wordsIn(
  "(?:call|dial|ring|text|sms|messag|contact|reach|answer)(?:e?[sd]|e|l?ing|able|back)?|rang",
  "(?:an|zuruck|ruck)?(?:ge|zu)?ruf(?:e|en|t)?|erreich.*|wahle?n?|kontakt.*",
  "llam.+|marque|marcar|localiza.*|cont(?:act|att|at).+|lig(?:ue|ar|a)",
  "r?appel.*|joi(?:ndre|gn.+)|compose[rz]|(?:ri)?chiam.+|raggiung.+|reperibile",
  "(?:terug|ge)?bel(?:len|t|d)?|bereik.*|.*dzwo.+|ring[ae]|soit[at].*|.*звон.+|.*дзвон.+",
  "(?:za)?vol(?:ej|at|aj).*|(?:fel)?hiv(?:j|h).*|sun(?:a|ati)|apel(?:a|ati)|aray.n.*|(?:na)?zovite|poklicite|καλε.+|skambin.+",
);
const NUMBER = wordsIn("number|nummer|numero|numer|numar.*|cislo|nr|no|n|номер");
const POSSESSIVE = wordsIn("my|his|her|our|your|their|new|contact|meine|mi|mon|mio|mijn|meu|moj|moje|mitt?|мои");
const PRONOUN = wordsIn("me|us|him|her|them|mich|uns|moi|nous|mij|ons|m[ie]g|oss");
const PREPOSITION = wordsIn("at|on|to|from|via|unter|uber|an|al|en|au|sur|le|allo|op|naar|para|pod|pa|na|la|στο|по");
const FILLER = wordsIn("you|back|is|was|ist|lautet|es|est|e|de|di|du|el|il|ar|er|je");
const PLACE = wordsIn("office|desk|home|work|direct|main|ph|contact|buro|privat|bureau|oficina|ufficio|kantoor|[tmp]");
/** What else has a number. */
const OTHER_NOUN = wordsIn(
  "order|invoice|ticket|case|id|ref|reference|account|serial|tracking|imei|version|build|error|code|amount|total|price",
  "port|bytes|offset|isbn|sku|rechnung.*|.*(?:auftrag|bestell|kunden|konto).*|factu.+|fattura|pedido|commande|ordine",
);
const ALTERNATIVE = /^(?:,? (?:or|oder|ou|o|of|oppure|eller|lub|nebo|или)|,) $/;
const MAX_CUE_WORDS = 7;

/** A trunk prefix or an area code in brackets, and then groups. */
const NATIONAL_FORM = /^(?:0[1-9]\d{0,3}|\(0?\d{2,5}\))[ ./-]{1,3}\d{2}/;
const FRENCH_FORM = /^0[1-9]([ .])\d\d(?:\1\d\d){3}$/;
/** Groups of unequal length, which neither an amount nor a series of figures has. */
const UNEVEN_GROUPS = /^(?!\d{1,3}(?: \d{3})+$|\d{4}(?: \d{4})+$)\d{2,5}(?: \d{2,7}){1,3}$/;
const YEAR = /\b(?:19|20)\d\d\b/;
const AMOUNT = /^[1-9]\d?(?:[ .]\d{3})+$|[ .]000$|^\d+0-\d+0$/;
/** A cue's reach ends at another number and at the end of a sentence, but not at the dot of "Tel." or "Nr.". */
const BEFORE_REACH = /^[\s\S]*(?:\d\d|[!?;={}]\s*(?=\p{L})|\p{L}{5}\.\s+(?=\p{L})|\n(?=.*\p{L}))/u;
const LABEL_AFTER = /^[ (-]{1,3}(\p{L}+)(?! ?\p{L})/u;

function wordsOf(text: string): string[] {
  const plain = text
    .normalize("NFD")
    .replace(/[\u0300-\u036f]/g, "")
    .normalize();
  return (
    plain
      .replace(/([a-z])(?=[A-Z][a-z])/g, "$1 ")
      .toLowerCase()
      .match(/\p{L}+/gu) ?? []
  );
}

const isCue = (word: string): boolean => NOUN.test(word) || VERB.test(word);
const isFiller = (word: string): boolean =>
  [PREPOSITION, FILLER, PRONOUN, NUMBER, POSSESSIVE].some((list) => list.test(word));

/** "Phone:", "my number is" and "call me on" leave no doubt, however the number is written. */
function isNamed(head: string, fillers: string[]): boolean {
  if (NOUN.test(head) || (VERB.test(head) && PRONOUN.test(fillers[0] ?? ""))) return true;
  const words = [head, ...fillers];
  return words.some((word, index) => POSSESSIVE.test(word) && NUMBER.test(words[index + 1] ?? ""));
}

/** Whether the text between a phone number and the next number offers that one as another. */
export function isAlternative(gap: string, number: string): boolean {
  if (!ALTERNATIVE.test(gap)) return false;
  return number[0] === "0" || (gap !== ", " && /\D/.test(number) && !AMOUNT.test(number));
}

/** Whether the words before or after a national number say that it is a phone's. */
export function hasPhoneCue(before: string, number: string, after: string): boolean {
  if (before === "" && after === "") return FRENCH_FORM.test(number);
  const words = wordsOf(before.replace(BEFORE_REACH, "")).slice(-MAX_CUE_WORDS);
  const headAt = words.findLastIndex((word) => !isFiller(word));
  const head = words[headAt] ?? "";
  if (isNamed(head, words.slice(headAt + 1))) return true;
  if (OTHER_NOUN.test(head)) return false;
  // The other cues also stand near ids and counts, so the number has to be written like a phone's.
  const digits = number.replace(/\D/g, "").length;
  const hasUsualLength = digits >= 9 && digits <= 12;
  const followsPreposition = PREPOSITION.test(words.at(-1) ?? "");
  const hasCue = words.some(isCue) || (PLACE.test(head) && /:\s*$/.test(before));
  if (!/\D/.test(number)) return hasCue && hasUsualLength && (followsPreposition || number[0] === "0");
  if (hasCue && (followsPreposition || !AMOUNT.test(number))) return true;
  const label = wordsOf(LABEL_AFTER.exec(after)?.[1] ?? "")[0] ?? "";
  if (NOUN.test(label) || /^(?:office|home|work)$/.test(label)) return true;
  const followsPerson = PRONOUN.test(words.at(-2) ?? "") && /^(?:at|on|unter|au|op|pa)$/.test(words.at(-1) ?? "");
  if (followsPerson && !AMOUNT.test(number) && !YEAR.test(number)) return true;
  if (!hasUsualLength || !followsPreposition) return FRENCH_FORM.test(number);
  if (/^(?:at|unter)$/.test(words.at(-1) ?? "") && UNEVEN_GROUPS.test(number) && !YEAR.test(number)) return true;
  // German and Dutch put the verb last.
  return NATIONAL_FORM.test(number) || wordsOf(after).slice(0, 4).some(isCue);
}
