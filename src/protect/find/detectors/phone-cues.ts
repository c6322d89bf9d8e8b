/**
 * What says that a national number is a phone's, in English, German, Spanish, French, Italian, Dutch, Portuguese,
 * Polish, the Nordic languages and a few others. The cues are stems, so that they fit any form of their word.
 */
const NOUN = [
  String.raw`\p{L}{0,10}(?:(?<!i|micro|head|ear|mega|saxo)phone|t[eé]l[eé](?:f[oó]n|phon|foon)|fax)\p{L}{0,10}`,
  String.raw`t[eé]l|tlf|tfno?|telf|mob|mobi(?:le?|el)\p{L}{0,8}|cell|cel|cellulare|celular|m[oó]vil|telem[oó]vel|portable|gsm|handy\p{L}{0,8}`,
  String.raw`hotline|landline|helpline|voicemail|switchboard|whatsapp|msisdn|rufnummer|durchwahl|festnetz\p{L}{0,8}|fijo|fixe|fisso|recapito|puhelin\p{L}{0,8}|komórk\p{L}|телефон\p{L}{0,2}|тел|моб|τηλ\p{L}{0,6}`,
  "(?:my|his|her|our|your|their|contact|meine|mi|mon|mio|mijn) (?:new )?n[uú]m(?:ber|mer|[eé]ro)",
].join("|");
const VERB = [
  "(?:call|dial|ring|text|sms|messag|contact|reach|answer)(?:e?[sd]|e|l?ing|able|back)?|rang",
  String.raw`\p{L}{0,6}ruf(?:e|en|t)?|\p{L}{0,2}gerufen|anzurufen|erreich\p{L}{1,4}|wähl\p{L}{1,2}|kontakt\p{L}{0,6}`,
  String.raw`ll[aá]m\p{L}{1,7}|marque|marcar|localiza\p{L}{0,5}|cont[aá](?:ct|tt|t)\p{L}{1,7}|lig(?:ue|ar|a)`,
  String.raw`r?appel\p{L}{0,4}|joi(?:ndre|gn\p{L}{2,5})|compose[rz]`,
  String.raw`(?:ri)?chiam\p{L}{1,7}|raggiung\p{L}{2,6}|reperibile`,
  String.raw`(?:terug|ge)?bel(?:len|t|d)?|bereik\p{L}{0,4}|\p{L}{0,2}dzwo\p{L}{1,4}|ring\p{L}{1,2}|soita|\p{L}{0,3}звон\p{L}{1,4}`,
].join("|");
const PREPOSITION = "at|on|to|from|via|unter|über|an|al|en|au|sur|le|allo|op|naar|para|no|pod|på|по";
const FILLER = String.raw`${PREPOSITION}|me|us|him|her|them|you|back|is|was|my|our|new|number|nr|n[°º]|nummer|n[uú]m[eé]ro|ist|lautet|es|est|è|é|de|di|du|el|il|\d(?=:)`;
const PLACE = "office|desk|home|work|direct|main|ph|contact|büro|privat|bureau|oficina|ufficio|kantoor|[tmp]";
/** What else has a number. */
const OTHER_NOUN = String.raw`order|invoice|ticket|case|id|ref\p{L}*|account|serial|tracking|imei|version|build|error|code|amount|total|price|port|bytes|line|offset|rechnung\p{L}*|\p{L}*(?:auftrag|bestell|kunden|konto)\p{L}*|factu\p{L}+|fattura|pedido|commande|ordine|bestelling|isbn|sku|siret|siren`;

const GAP = String.raw`[\s.,:#=_"'()>|-]{0,6}`;
const word = (stems: string): string => String.raw`(?<![\p{L}\d])(?:${stems})(?!\p{L})`;
const ending = (source: string): RegExp => new RegExp(`(?:${source})${GAP}$`, "iu");
/** Up to five more words of the same sentence. */
const WORDS = String.raw`(?:[ ,'’-]{1,2}\p{L}{1,16}){0,5}`;

const LABEL = ending(`${word(NOUN)}(?:${GAP}(?:${FILLER})){0,4}|电话|電話(?:番号)?|手机|携帯|전화(?:번호)?`);
const ADDRESSED = ending(`${word(VERB)} (?:me|us|him|her|them)(?: (?:${FILLER})){0,3}`);
const IN_SENTENCE = ending(`${word(`${NOUN}|${VERB}`)}${WORDS}|${word(PLACE)} ?:`);
const AFTER_PREPOSITION = ending(word(PREPOSITION));
const OF_OTHER_THING = ending(`${word(OTHER_NOUN)}(?:${GAP}(?:${FILLER})){0,2}`);
const LABEL_AFTER = new RegExp(String.raw`^[ (-]{1,3}(?:${NOUN}|office|home|work)(?! ?\p{L})`, "iu");
/** German and Dutch put the verb last. */
const VERB_AFTER = new RegExp(String.raw`^(?: \p{L}{1,12}){0,3} ${word(VERB)}`, "iu");
const HAS_CUE = new RegExp(word(`${NOUN}|${VERB}`), "iu");
/** A trunk prefix or an area code in brackets, and then groups. */
const NATIONAL_FORM = /^(?:0[1-9]\d{0,3}|\(0?\d{2,5}\))[ ./-]{1,3}\d{2}/;
const FRENCH_FORM = /^0[1-9]([ .])\d\d(?:\1\d\d){3}$/;
const AMOUNT = /^[1-9]\d{0,2}(?:[ .]\d{3})*[ .]000$|^[1-9]\d?(?:[ .]\d{3})+$|^\d+0-\d+0$/;

/** Whether the words before or after a national number say that it is a phone's. */
export function hasPhoneCue(before: string, number: string, after: string): boolean {
  if (LABEL.test(before) || ADDRESSED.test(before)) return true;
  const isGrouped = /\D/.test(number);
  const digits = number.replace(/\D/g, "").length;
  // These cues also stand near ids and counts, so the number has to be written like a phone's.
  if (!isGrouped && (digits < 9 || digits > 11)) return false;
  if (OF_OTHER_THING.test(before)) return false;
  const followsPreposition = AFTER_PREPOSITION.test(before);
  if (!isGrouped) return (followsPreposition || number[0] === "0") && IN_SENTENCE.test(before) && HAS_CUE.test(before);
  if (LABEL_AFTER.test(after) || (IN_SENTENCE.test(before) && (followsPreposition || !AMOUNT.test(number))))
    return true;
  if (digits < 9 || digits > 12) return false;
  return FRENCH_FORM.test(number) || (followsPreposition && (NATIONAL_FORM.test(number) || VERB_AFTER.test(after)));
}
