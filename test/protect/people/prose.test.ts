import * as fc from "fast-check";
import { describe, expect, it } from "vitest";
import { createProtector } from "../../../src/protect/protector.ts";

/** The text with each hidden value in «», and the kinds that were found. */
function marked(text, options) {
  const protector = createProtector({ mode: "pseudonymize", ...options });
  const output = protector.protect(text);
  const { pseudonyms } = protector.vault.toJSON();
  const kinds = new Set(Object.keys(pseudonyms).map((pseudonym) => pseudonym.replace(/_\d+$/, "").toLowerCase()));
  return { text: output.replace(/[A-Z]+_\d+/g, (pseudonym) => `«${pseudonyms[pseudonym]}»`), kinds: [...kinds] };
}

const plain = (text) => text.replace(/[«»]/g, "");

const SENTENCES = {
  address: [
    "Ship to «1600 Pennsylvania Ave NW, Washington, DC 20500».",
    "She lives at «221B Baker Street, London NW1 6XE», near the park.",
    "Send it to «Flat 3, 14 Elm Road, Leeds LS1 4AB, UK» today.",
    "Our office: «350 5th Ave, Suite 3400, New York, NY 10118-0110».",
    "Mail it to «P.O. Box 1234, Austin, Texas 78701» please.",
    "He moved to «742 Evergreen Terrace, Springfield» last year.",
    "Deliver to «12 Oak St. Apt 4B, Denver CO 80203». Thanks",
    "Deliver to «12 Oak St». Then call me.",
    "«9876 W Sunset Blvd #200, Los Angeles, CA 90069»",
    "«1234 MAIN ST APT 5, ANYTOWN NY 12345»",
    "at «55 El Camino Real, Palo Alto, CA 94301» on Monday",
    "Address:\n«8271 Kuhic Summit Suite 331\nNorth Jessica, OH 44101»\nPhone later",
    "Sent to «4521 Johnson Mews, Port Davidberg, Montana 59001».",
    "Bitte an «Hauptstr. 5, 10115 Berlin» senden.",
    "Bitte an «Hauptstr.5 in 10115 Berlin» senden.",
    "Sie wohnt in der «Berliner Straße 112a, 60311 Frankfurt am Main» und zahlt bar.",
    "Die Adresse lautet «Karl-Marx-Allee 90, 10243 Berlin». Danke",
    "Lieferung an «Am Alten Hafen 3, 27568 Bremerhaven» erfolgt morgen.",
    "Lieferadresse «Goethestraße 12, 3. OG, 80336 München».",
    "Wir ziehen in die «Bahnhofstrasse 21, CH-8001 Zürich» um.",
    "Sie wohnt «Unter den Linden 77, 10117 Berlin».",
    "Neue Anschrift: «Kurfürstendamm 21, 10719 Berlin»",
    "«Schillerstraße 4 in Ulm» ist die neue Adresse.",
    "Envíelo a «Calle de Alcalá 45, 3º B, 28014 Madrid», por favor.",
    "Vive en la «calle Mayor, 12, 2.º izq., 28013 Madrid».",
    "Vive en «C/ Serrano nº 21, 28001 Madrid (Madrid)».",
    "Domicilio: «Avda. de la Constitución, s/n, 41001 Sevilla».",
    "en «Paseo de Gracia 92, Barcelona» desde marzo",
    "en «Plaza España 3, 1ºA, Zaragoza 50001».",
    "Il habite au «12 bis, rue de la République, 69002 Lyon».",
    "Livrer au «5 avenue des Champs-Élysées, 75008 Paris Cedex 08».",
    "au «18 boulevard Saint-Germain à Paris» demain",
    "au «3 place du Général de Gaulle, 59000 Lille».",
    "au «27 rue du 8 Mai 1945, Bât. B, 93200 Saint-Denis».",
    "au «45 rue Victor Hugo 33000 Bordeaux» hier",
    "«Rue de la Loi 16, 1000 Bruxelles»",
    "au «7 rue du vieux moulin, 44000 Nantes».",
    "Abita in «via Giuseppe Garibaldi 10, 20121 Milano (MI)».",
    "Spedire a «Piazza del Duomo, 1 - 50122 Firenze FI».",
    "in «Corso Vittorio Emanuele II 45, 10125 Torino».",
    "in «Via XX Settembre 3/A, Genova» da maggio",
    "in «Viale dei Mille n. 7, 43125 Parma».",
    "Stuur het naar «Keizersgracht 123-II, 1015 CJ Amsterdam».",
    "Zij woont aan de «Van Baerlestraat 27, 1071AN Amsterdam».",
    "op «Laan van Meerdervoort 50, 2517 AM Den Haag».",
    "naar «Markt 12, 5211 JX 's-Hertogenbosch».",
    "naar «Jan van Galenstraat 4 te Utrecht».",
    "«Postbus 90801, 2509 LV Den Haag»",
    "She is at «The Old Rectory, Mill Road, Banbury OX15 4AB» now.",
    "It went to «Flat 2B, Albion House, 27 Hanover Street, Liverpool L1 3DN».",
    "Site address\n«Plot 9, Meadow View\nStation Road\nThirsk\nNorth Yorkshire\nYO7 1QH»",
    "He farms at «Knockroe, Borris, Co. Carlow».",
    "Rural delivery: «RR 2 Box 152, Elkins, WV 26241», by Friday.",
    "My postcode is «LS1 4AB».",
    "Sie zieht nach «60311 Frankfurt am Main, Zeil 106».",
    "Bitte an «Postfach 10 12 45, 44012 Dortmund» senden.",
    "Entrega en «Polígono Industrial El Olivar, nave 7, 50197 Zaragoza», por la tarde.",
    "Elle habite «Résidence Les Tilleuls, Bât. C, 8 allée des Peupliers, 69100 Villeurbanne».",
    "au «Lieu-dit Kervern, 29510 Briec» et au «102 bd Haussmann, Paris 8e».",
    "Risiede a «Bergamo, in via XXV Aprile 12».",
    "Ik woon op «Tweede Jan Steenstraat 37-hs, 1073 VL Amsterdam».",
    "«Rua Augusta 24, 1100-053 Lisboa»",
    "«ul. Marszałkowska 10, 00-590 Warszawa»",
    "«Storgatan 5, 114 55 Stockholm»",
    "Write to «PSC 1234, Box 5678\nAPO AE 09021».",
    "im at «84 kingsley avenue, southall ub1 2na» now",
  ],
  id: [
    "My passport is «X1234567» and it expires 2031-04-01.",
    "Passport no. «533 401 372», issued 2019.",
    "Driver's license «D123-4567-8901» (Florida)",
    "Her driver's license number is «F162-823-540-116».",
    "NI number: «QQ 12 34 56 C». Call later.",
    "NHS number «943 476 5919».",
    "Patient MRN: «00482913», admitted.",
    "tax ID «12-3456789» for the firm",
    "My tax identification number is «12 345 678 901».",
    "The employee ID is «E-48213».",
    "Meine Steuer-ID lautet «86 095 742 719».",
    "Personalausweisnummer: «L01X00T47»",
    "Mi DNI es «12345678-Z» y mi NIE «X1234567L».",
    "Numéro de sécurité sociale : «1 85 05 78 006 084 36».",
    "Il codice fiscale è «RSSMRA85M01H501Z».",
    "Mijn BSN is «1234.56.782».",
    "My national ID is «ab123456c».",
    "«X1234567» is my passport number.",
    "passport «C03005988» John",
    "The tax number on the form of our newest colleague is wrong; it should be «12 345 678 901».",
    "She gave «X1234567» as her passport number.",
    "Il codice assicurato «AS4471902» non risulta.",
    "Votre numéro de sociétaire, «S5582041», figure au dos.",
    "La póliza n.º «77-30518-02» vence en mayo.",
    "Insurance policy «POL-8841-2209» was renewed.",
  ],
  birthdate: [
    "DOB: «04/03/1980»",
    "She was born «March 4th, 1980» in Leeds.",
    "born in Leeds on «4 March 1980»",
    "Er wurde am «4. März 1980» in Ulm geboren.",
    "geb. «04.03.1980»",
    "née le «1er avril 1975» à Lyon",
    "nacido el «12 de enero de 1990»",
    "nato a Roma il «3/5/1971»",
    "geboren op «12 mei 1988»",
    "omdat zij op «12 mei 1988» is geboren",
    "The form has «04/03/1980» as her date of birth.",
    "His birthday is «June 5».",
    "Her date of birth is «1980-03-04» and she joined on 2020-01-01.",
  ],
  name: [
    "Mr. «Cook» and Ms «Li» met Dr. «van der Berg».",
    "Sehr geehrte Frau Dr. «Müller-Lüdenscheidt», anbei die Rechnung.",
    "Gentile Sig.ra «Bianchi», grazie.",
    "Geachte heer «De Vries», dank u.",
    "Bonjour Madame «Petit», merci.",
    "Signed by «Jean-Luc O'Brien» and «Mary-Kate McAdams».",
    "The contract was signed by «Oluwaseun Adeyemi-Clarke» on Monday.",
    "«Bartholomew Featherstonehaugh» has requested a refund.",
    "«Zbigniew Brzęczyszczykiewicz» hat die Rechnung bezahlt.",
    "Please forward this to «Grace Park» and «Mark Price».",
    "Ticket reassigned to «Jean DUPONT».",
    "«Иван Петров» called yesterday.",
    "My mother's maiden name is «Strosin».",
    "Thanks,\n«Priyanka»",
    "hi, this is «marcus okonkwo», order 5521 is late",
    "Admitted: «Okonkwo, Maria B.»",
    "Present: «Tom Ashdown», «Priyanka Deshmukh» and «Wei Zhang».",
    "Approved by «Lindqvist», after a call with «Thistlewood».",
    "Ho parlato con «Ferrari». Dossier suivi par «Moreau».",
    "Bill to: «HARGROVE, DENISE»",
    "«Ana Ruiz»; «Tom Oakes»",
    "Raised by «Charlene St. Pierre» and «Rhys ap Gwilym».",
    "Reclamo di «Gioele Zampieri» per il pacco.",
    "«Uwe» hat den Rabatt abgenickt.",
    "ok so «mateusz» says order 5521 is late",
    "«Nguyen Van An» and «Juan de Dios Barrionuevo» moved out.",
    "Kannst du «Svenja» fragen?",
  ],
};

describe.each(Object.entries(SENTENCES))("%s in prose", (kind, sentences) => {
  it.each(sentences)("is hidden, and nothing else is: %j", (text) => {
    expect(marked(plain(text))).toEqual({ text, kinds: [kind] });
  });
});

it.each([
  "Order 5521 Blue Widgets shipped in 3 Business Days.",
  "We bought 2 Western Digital Hard Drive units and a 500 GB Flash Drive.",
  "Sent via Outlook 365, Windows 11 Pro.",
  "Error 404 Not Found, see RFC 9110 Section 15.",
  "In 2019 Wall Street fell. The top 10 Supreme Court cases.",
  "Chapter 3, 2021 Annual Report",
  "Er belegte Platz 3 und den zweiten Platz 2019.",
  "Invoice 12, 45000 EUR due. Room 12, 10000 Steps.",
  "It is a 5 minute walk on a 4 lane road.",
  "Build Server, Level 3, 45000 Requests per second. Room 4, 2500 Seats.",
  "Halle 3, 12000 Quadratmeter. Projekt Alpha 3, 15000 Stunden.",
  "Booked to Cost Centre 4410, Northern Region. MacBook Air, M3 8GB.",
  "Approved by Finance, escalated to Legal and assigned to Platform Engineering.",
  "Step 2 Close the door. 3 Easy Way tips",
  "The passport fee is 13000 and passport 0.7.0 is out.",
  "The insurance policy follows ISO27001. Passport service v3.12.1 is out. Passport scan job 88213307 ended.",
  "I renewed my passport in 2019, order 88213307.",
  "The project was born in 2015. Release on 4 March 2020.",
  "Visual Studio Code and Google Cloud Platform work with Red Hat Enterprise Linux.",
  "Flights from San Francisco to Los Angeles via Salt Lake City and Santa Monica.",
  "class UserService extends BaseService implements Serializable { Optional<User> find(Long id) }",
  'throw new IllegalArgumentException("Invalid Request Body");',
  "Mozilla/5.0 (Macintosh; Intel Mac OS X 10_15_7) AppleWebKit/537.36 Chrome/120.0 Safari/537.36",
  "Mon Jan 15 10:00:00 UTC 2024 Max Retries exceeded, Min Value 3",
  "Bitte prüfen Sie die Lieferadresse Ihrer Bestellung im Kundenkonto unter Einstellungen.",
  "The project uses Jenkins, Ruby on Rails and a stubborn 4 March 1980 build.",
  "We use Apache Kafka, Amazon Aurora and Grafana Loki in production.",
])("leaves %j", (text) => {
  expect(createProtector().protect(text)).toBe(text);
});

it.each([
  "«Poppy Lane», «5 Mill Road, Leeds LS1 4AB»",
  "Order 5521, «Ann Okafor», «Flat 3, 5 Mill Lane, Leeds LS1 4AB», Priority High",
  "To: Dr. «Sadhbh Brennan», «Suite 3, Block B, Sandyford Business Centre, Dublin 18».",
])("keeps a name apart from its address: %j", (text) => {
  expect(marked(plain(text)).text).toBe(text);
});

describe("thorough", () => {
  it.each([
    "It went to «Zorvath» in the end.",
    "She was born in «1980».",
    "cc @«twiecz» and @«ann-o», see https://social.example/@«bo_k»",
  ])("also hides %j", (text) => {
    expect(marked(plain(text), { thorough: true }).text).toBe(text);
    expect(createProtector().protect(plain(text))).toBe(plain(text));
  });

  it.each(["npm i @types/node vite@latest", "/** @param a @returns b */", "@Override @media @app.route('/')"])(
    "takes no user name from %j",
    (text) => expect(createProtector({ thorough: true }).protect(text)).toBe(text),
  );
});

it("gives any mixture of these sentences back", async () => {
  const words = Object.values(SENTENCES)
    .flat()
    .flatMap((text) => plain(text).split(/(?<=[ ,.])/));
  await fc.assert(
    fc.property(fc.array(fc.constantFrom(...words), { maxLength: 30 }), fc.boolean(), (pieces, thorough) => {
      const protector = createProtector({ mode: "pseudonymize", thorough, detect: Object.keys(SENTENCES) });
      const text = pieces.join("");
      expect(protector.restore(protector.protect(text))).toBe(text);
    }),
    { seed: 14, numRuns: 500 },
  );
});
