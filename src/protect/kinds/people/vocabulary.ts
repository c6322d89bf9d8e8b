// The words around a name, in English, German, Spanish, French, Italian and Dutch.

/** A set of the words in a text, which are spelled as `spellingOf` gives them. */
export function wordSet(words: string): ReadonlySet<string> {
  return new Set(words.trim().split(/\s+/));
}

/** What stands between given names and surnames, or starts a surname. */
export const PARTICLES = wordSet(`
  van von vom zu zur der den de del dela delos della dell dello degli dei di da dal dalla das dos do du des la le las los lo
  ten ter te het t op bin bint ibn ben al el abu af av ap ni nic ui mac st`);

/** Forms of address, which nearly always stand before a name. */
export const TITLES = wordSet(`
  mr mrs ms mx miss mister dr prof sir dame madam rev fr
  herr herrn frau hr frl sr sra srta senor senora senorita don dona dna dra lic
  monsieur madame mademoiselle mme mlle maitre docteur pr
  sig sigra signra signor signore signora signorina dott dottssa dottor dottore dottoressa profssa avv ing geom rag
  me mag dipling dhr mevr mw dokter doktor doctora familie meneer mijnheer mevrouw heer drs ir`);

/** These titles are also words, units or given names: "miss", "rev. 2", "Fr" for Friday. */
export const AMBIGUOUS_TITLES = wordSet(
  "miss sir dame madam rev fr hr sr don dna lic pr sig ing geom rag ir mw mx me mag",
);

/** Generations and degrees, after a name. */
export const NAME_SUFFIXES = wordSet("jr sr ii iii iv md phd dds dvm esq mba cpa rn");

/** What opens a letter, or ends it before the signature. */
export const GREETINGS = wordSet(`
  welcome dear hi hello hey thanks thx regards sincerely cheers best wishes faithfully truly congratulations congrats
  hallo liebe lieber moin servus danke gruss grusse grussen mfg vg lg
  hola estimado estimada querido querida gracias saludos saludo atentamente cordialmente abrazo
  bonjour bonsoir salut cher chere merci cordialement amicalement salutations
  ciao salve buongiorno buonasera gentile gentilissima gentilissimo egregio caro cara carissimo carissima grazie saluti
  beste geachte hoi dag goedemorgen goedemiddag bedankt groet groeten groetjes mvg hoogachtend`);

/** After these a new line starts the letter, and not the signature. */
export const OPENINGS = wordSet(
  "dear hi hello hey hallo moin hola bonjour bonsoir salut salve buongiorno buonasera hoi",
);

/** Offices, trades and relations. They stand before a name, and are no part of it. */
export const ROLES = wordSet(`
  customer client patient colleague coworker employee manager supervisor director ceo cfo cto founder owner chairman
  president secretary minister senator sen rep governor gov mayor judge ambassador spokesman spokeswoman spokesperson
  leader chief officer sergeant sgt captain capt colonel col lt gen lieutenant detective professor doctor nurse
  attorney lawyer engineer technician analyst consultant accountant assistant driver courier tenant landlord applicant
  candidate student teacher coach guest passenger recipient caller author writer reporter journalist editor assignee
  boss cardholder beneficiary claimant witness inspector agent approver requester signatory buyer seller payee policyholder
  subscriber attendee attendees trainee intern contractor therapist dentist surgeon solicitor auditor mechanic plumber
  electrician installer supervisor receptionist resident partner fiance fiancee grandson granddaughter nephew niece
  reviewer maintainer pastor rabbi imam sheikh sheik mullah ayatollah pope king queen prince princess
  wife husband son daughter mother father mom dad brother sister uncle aunt cousin friend spouse neighbor neighbour
  kunde kundin kunden patientin kollege kollegin kollegen mitarbeiter mitarbeiterin ansprechpartner ansprechpartnerin
  geschaftsfuhrer geschaftsfuhrerin leiter leiterin sachbearbeiter sachbearbeiterin techniker fahrer mieter mieterin
  bewerber bewerberin empfanger absender prasident ehemann ehefrau sohn tochter mutter vater bruder
  schwester anrufer anruferin eigentumer eigentumerin bearbeiter bearbeiterin vermieter vermieterin antragsteller
  antragstellerin versicherungsnehmer versicherungsnehmerin kontoinhaber kontoinhaberin inhaber inhaberin berater beraterin
  teamleiter teamleiterin nachbar nachbarin zeuge zeugin arzt arztin azubi teilnehmer teilnehmerin
  cliente clienta paciente companero companera colega empleado empleada gerente directora presidente tecnico abogado
  abogada titular destinatario candidato candidata esposo esposa marido hijo hija madre padre hermano hermana
  profesor profesora inquilino inquilina propietario propietaria solicitante repartidor conductor jefe jefa vecino vecina
  patiente collegue salarie salariee employe directeur directrice responsable technicien livreur locataire destinataire
  candidat candidate epoux epouse fils fille mere pere frere soeur
  titulaire proprietaire conseiller conseillere beneficiaire stagiaire gerant gerante voisin voisine interlocuteur
  paziente collega dipendente direttore direttrice responsabile referente avvocato ingegner ingegnere intestatario
  moglie marito figlio figlia fratello sorella titolare proprietario proprietaria inquilina richiedente corriere autista
  klant patiente medewerker medewerkster contactpersoon monteur chauffeur huurder sollicitant ontvanger
  echtgenoot echtgenote zoon dochter moeder vader broer zus beller eigenaar huurster behandelaar aanvrager buurman buurvrouw`);

const phraseList = (phrases: string): string[] => phrases.trim().split(/,\s+/);

/** What follows these is a name, whatever it looks like. */
export const INTRODUCTIONS = phraseList(`
  my name is, my name's, his name is, her name is, his name was, her name was, whose name is, first name is, last name is,
  full name is, maiden name is, maiden name was, surname is,
  first name:, last name:, maiden name:, surname:, née, man named, woman named, guy named, lady named,
  mein name ist, ich heiße, ich heisse, nachname ist, nachname lautet, vorname ist, geburtsname ist, mädchenname ist, geborene,
  auf den namen, me llamo, mi nombre es, a nombre de, apellido es, je m'appelle, mon nom est, nom de jeune fille est, au nom de,
  mi chiamo, il mio nome è, cognome è, sottoscritto, sottoscritta, intestato a, intestata a,
  mijn naam is, ik heet, achternaam is, meisjesnaam is, op naam van`);

/** What follows these is a name more often than not. */
export const WEAK_INTRODUCTIONS = phraseList(`
  i am, i'm, this is, call me, calls me,
  thank you, on behalf of, attention of, care of, bill to:, ship to:, sold to:, atención de, l'attention de, all'attenzione di, händen von, good morning, good afternoon, good evening, name:, from:, to:, by:,
  ich bin, hier ist, guten tag, guten morgen, soy, buenos días, buenas tardes, nombre:, je suis, nom:, sono, nome:, ik ben, naam:`);

/** What is done to a person, or labels one. */
export const VERBS_BEFORE = wordSet(`
  ask asked call tell told contact email phone ping meet met thank invite invited remind inform notify hired
  interviewed replaced replaces per cc bcc attn attention signed says said wrote writes
  frag fragen kontaktieren sagte zhd llamar llama contactar dijo atencion contacter contactez appeler appelez relancer prevenir rappeler avisar anwesend
  contattare chiamare chiama bel vraag tav aldus hd laut segun selon secondo volgens demander firmado firmato gez`);

/**
 * What people do with each other, or to each other's work. With a preposition after it, such a word announces a name:
 * "approved by", "Termin mit", "ho parlato con".
 */
export const VERBS_BEFORE_PREPOSITION = wordSet(`
  passed copied introduced discussed agreed spoke spoken speak speaking talk talked talking chat chatted meet met meeting call interview appointment check checked
  ask assigned reassigned reassigning assign escalated escalate escalating forward forwarded forwarding handed addressed thanks
  approved signed countersigned reviewed raised reported submitted requested filed handled prepared written authorised authorized
  confirmed witnessed attended seen referred contacted loop message email note complaint voicemail according cover covering
  gemeldet termin gesprach telefonat rucksprache gesprochen telefoniert bearbeitet gepruft genehmigt freigegeben unterschrieben anruf
  nachricht beschwerde ruckfragen
  llama llamar llame avisa avisar avisad dile llamada paso hablado hable hablo hablar reunion cita entrevista atendido atendida firmado aprobado revisado preguntar pregunte preguntad
  appel parle parler vu rendezvous entretien suivi suivie valide validee signe signee approuve traite transmis transmettre
  parlato parlare colloquio appuntamento approvato approvata firmato seguita seguito assegnata assegnato chiedere chiedete chiedi
  gemeld overgedragen gesproken gesprek afspraak overleg overlegt goedgekeurd ondertekend behandeld doorgezet doorgestuurd vraag vragen`);
export const DEALING_PREPOSITIONS = wordSet(
  "with by from to for in mit von an durch con por avec par a de da di van met door naar aan",
);

/** Verbs that follow any subject. */
export const AUXILIARIES = wordSet(
  "is has was wasn isn hasn will had can and hat ist wird kann und ha ya esta es est va heeft gaat zal kan from",
);

/** What a person does. */
export const VERBS_AFTER = wordSet(`
  said says told wrote writes asked asks called rang phoned emailed replied answered mentioned confirmed complained
  requested reported approved signed agreed explained suggested thinks thought wants wanted knows lives lived moved
  raised submitted sent needs prefers works starts takes visited resigned cancelled canceled claims believes promised
  joined left paid ordered spoke died born who whose himself herself
  sagte sagt schrieb schreibt fragt fragte bittet bat mochte wohnt meldet rief ubernimmt springt fragen anrufen braucht kummert zieht geboren geb
  dijo dice escribio llamo pidio pide solicita solicito quiere vive confirmo nacido nacida
  dit ecrit demande souhaite habite confirme signale ne nee
  risiede disse scrive chiede vuole abita segnala conferma nato nata residente
  bellen vragen mailen neemt zei zegt schreef vraagt vroeg belde wil woont meldt`);

/** These stand before people more often than before things. */
export const PREPOSITIONS = wordSet("with by from to mit von con por avec par chez met door aan");

/** These stand before things and places, and hardly ever before a person's name. */
export const NOT_BEFORE_NAMES = wordSet(`
  the in at near into using via im ins beim zum dem einen eine einem einer el los las un una une il nel nella
  sul het een della dalla alla
  company brand firma empresa societe ditta azienda bedrijf`);

/** The first word of a place or a firm that is named after someone. */
export const PLACE_PREFIXES = wordSet(`
  san santa santo sao st ste saint sainte sankt sint fort ft port lake mount mt cape new north south east west
  upper lower los las puerto rio villa bad hotel cafe restaurant hurricane rue avenue boulevard via viale corso piazza
  calle avenida plaza monte castel ciudad grupo gruppo groupe ufficio reparto officine departamento afdeling stichting`);

/** The last word of a place, a firm or a thing that is named after someone. */
export const THING_NOUNS = wordSet(`
  inc llc llp ltd limited plc corp corporation co company group holdings partners associates industries systems
  technologies labs gmbh ag kg se sa sl sas sarl spa srl bv nv bank capital foundation institute university college
  school academy hospital clinic center centre museum library theatre theater stadium arena airport intl international
  municipal muni regional memorial county city township station bridge tower building hotel restaurant cafe church
  street st avenue ave road rd boulevard blvd drive highway square river creek island islands valley bay beach
  springs falls heights mountain mountains harbor harbour award prize act syndrome disease theorem algorithm
  collection edition strasse platz allee weg`);

/** They have capitals, and lists have them as names. */
export const CALENDAR_WORDS = wordSet(`
  monday tuesday wednesday thursday friday saturday sunday mon tue wed thu fri sat
  january february march july september october november december feb apr jul aug sep sept oct nov dec
  montag dienstag mittwoch donnerstag freitag samstag sonntag januar februar marz juni juli oktober dezember`);

/** These are better known as software, as brands or in religion. Alone, they are a person only after a cue. */
export const NAMESAKES = wordSet(`
  claude gemini alexa siri cortana watson ruby ada haskell jenkins travis hudson cassandra kafka aurora
  python apache java german athena apollo electra kelvin tesla mercedes dior elle chanel nike santa jesus christ allah islam`);

/** Months that are given names too. */
export const MONTH_NAMES = wordSet("april may june august mai jan mar jun abril julio avril");
