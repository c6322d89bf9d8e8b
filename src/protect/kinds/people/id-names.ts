const NUMBER = String.raw`[ -]?(?:numbers?|no\b|nr\b|num\b|id\b|#|card|code)`;
const NUMMER = "-?n(?:umme)?r";
/** Spanish, French and Italian say "number of" first, and then whose or what it is. */
const NUMBER_OF = "(?:n[uú]m[eé]ro|n\\.?[°º]|c[oó]digo|code|codice|identifi(?:ant|cador|cativo)) (?:d[ei]l? |d['’])?";
const HOLDER =
  "pa[ctz]ient|asegur|assicur|assur|af+ili|adh[eé]rent|socio|soci[eé]taire|membre|mutu|emplead|employ|salari[eé]|dipendent|matr[ií]c|contribu|identi|fiscal|na[ctz]ional|historia|permis|tva";

/** How the names of identity documents and numbers start, as alternatives of an expression. */
export const ID_NAMES = [
  // English
  "passport|driv(?:ers?|er['’]s|ing) licen[cs]e|(?:residence|work) permit|(?:licen[cs]e|number) plate",
  "(?:identity|identification|id|insurance|health|residence|green) card",
  String.raw`(?:national|tax|taxpayer|government|state|voter|personal) (?:id\b|identi)`,
  "(?:national|social|health) insurance|insurance policy|medical record|tax(?:payer)? (?:reference|file)|medicare|medicaid|aadhaar",
  `(?:licen[cs]e|tax|vat|ni|nhs|id|identity|identification|personal|citizen service|visa|bank account)${NUMBER}`,
  `(?:patient|chart|hospital|insurance|policy|member|membership|subscriber|employee|staff|student)${NUMBER}`,
  "(?:my|his|her|your|their) account number",
  // German
  `reisepass|pass${NUMMER}|(?:personal)?ausweis|führerschein|aufenthaltstitel|(?:gesundheits|versicherten)karte`,
  `steuer-?id|steuer${NUMMER}|identifikationsn|ust-?id|idnr|(?:sozial|kranken|renten)?versicher(?:ungs|ten)${NUMMER}`,
  `(?:sv|ahv|kv|patienten|fall|personal|matrikel|konto)${NUMMER}|(?:patienten|kranken)akte|patienten-?id`,
  "versicherungs(?:schein|police)|(?:mitglieds|policen)-?n",
  // Spanish, French and Italian
  `${NUMBER_OF}(?:${HOLDER})|p[oó]lizz?a|police d['’]assurance|matricule|matricola`,
  // Spanish
  "pasaporte|(?:carn[eé]t?|permiso|licencia) de conduc|(?:documento|carn[eé]t?)(?: nacional)? de identidad|c[eé]dula",
  "identificaci[oó]n fiscal|seguridad social|(?:historial?|expediente) (?:cl[ií]nic|m[eé]dic)|tarjeta sanitaria",
  // French
  "passeport|permis (?:de conduire|n)|(?:carte|pi[eè]ce)(?: nationale)? d['’]identit|titre de s[eé]jour|registre national",
  String.raw`s[eé]curit[eé] sociale|s[eé]cu\b|carte vitale|dossier (?:m[eé]dical|patient)`,
  "num[eé]ro de police|contrat d['’]assurance",
  // Italian
  "passaporto|patente|(?:carta|documento) d(?:['’]|i )identit|permesso di soggiorno",
  String.raw`codice fiscale|cod\. ?fisc|partita iva|p\. ?iva|tessera sanitaria|cartella (?:clinic|sanitari)`,
  // Dutch
  "paspoort|rijbewijs|(?:zorg|verzekerings)?polis\\b|zorgpas|identiteits(?:kaart|bewijs)|id-kaart|verblijfsvergunning|(?:medisch |pati[eë]nten)dossier",
  `(?:burgerservice|sofi|rijksregister|btw|polis|pati[eë]nt(?:en)?|verzekerden|personeels|zorgverzekerings|document)${NUMMER}`,
].join("|");

/** In capitals, since in lower case some are words: "nie", "tin", "sin". */
export const ID_ABBREVIATIONS = String.raw`
  MRN NHS NINO TIN EIN UTR SIN TFN PPSN? NPI DL DNI D\.N\.I NIE NIF CURP RFC(?=.[A-Z]{4}) RUT NUSS NSS NHC NIR CNI IPP AVS AHV KVNR
  C\.F CF(?!-) BSN CPF PESEL dni bsn mrn`
  .trim()
  .replace(/\s+/g, "|");
