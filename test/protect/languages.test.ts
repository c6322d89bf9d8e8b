import { describe, expect, it } from "vitest";
import { KIND_NAMES } from "../../src/protect/kinds/index.ts";
import { LANGUAGES } from "../../src/protect/languages/list.ts";
import { OTHER_WORDS } from "../../src/protect/languages/others.ts";
import { splitList } from "../../src/protect/languages/words.ts";
import { createProtector } from "../../src/protect/protector.ts";
import { SAMPLES } from "./language-samples.ts";

const PASSWORD = ["Tulip", "42x"].join("-");
const MARK = /⟦(\w+):(.*?)⟧/g;

/** With each pseudonym's number left out, so that it shows only the kind. */
function protect(value, options = {}) {
  const output = createProtector({ mode: "pseudonymize", ...options }).protect(value);
  return JSON.parse(JSON.stringify(output).replace(/([A-Z]{2})_\d+/g, "$1"));
}

const hidden = (kind) => (kind === "secret" ? "***" : kind.toUpperCase());

function expectMarkedHidden(marked, options) {
  const text = marked.replace(MARK, "$2").replace("§", PASSWORD);
  expect(protect(text, options)).toBe(marked.replace(MARK, (_, kind) => hidden(kind)));
}

/** A record of one person, as pairs of a key, its value, and what is left of that. */
function fieldsOf({ keys, name, address, harmless }) {
  const values = [name, "0601234567", address, "1980-03-04", PASSWORD, "80030412345", "q@intranet"];
  const kinds = ["name", "phone", "address", "birthdate", "secret", "id", "email"];
  return [...keys.map((key, index) => [key, values[index], hidden(kinds[index])]), [...harmless, harmless[1]]];
}

describe.each(LANGUAGES)("$name", ({ code }) => {
  const sample = SAMPLES[code];
  const fields = fieldsOf(sample);
  const [input, output] = [1, 2].map((side) => fields.map((field) => [field[0], field[side]]));

  it.each([
    ["as they are written", (key) => key],
    ["in snake case", (key) => key.toLocaleLowerCase(code).replaceAll(" ", "_")],
    ["in capitals", (key) => key.toLocaleUpperCase(code)],
    ["decomposed", (key) => key.normalize("NFD")],
  ])("has keys %s", (_, spell) => {
    const record = (pairs) => Object.fromEntries(pairs.map(([key, value]) => [spell(key), value]));
    expect(protect(record(input))).toEqual(record(output));
    expect(protect(record(input), { languages: [code] })).toEqual(record(output));
  });

  // An address with no domain is an email address only where a format sets it apart.
  const [inText, outOfText] = [input, output].map((pairs) => pairs.toSpliced(6, 1));

  it("has the header of a table in a text", () => {
    const table = (pairs) => [0, 1].map((side) => pairs.map((pair) => pair[side]).join(";")).join("\n");
    expect(protect(table(inText))).toBe(table(outOfText));
  });

  it.each([
    ["labels", (pairs) => pairs.map((pair) => pair.join(": ")).join("\n")],
    ["labels with full-width colons", (pairs) => pairs.map((pair) => pair.join("：")).join("\n")],
    ["labels on one line", (pairs) => pairs.map((pair) => pair.join(": ")).join(", ")],
  ])("has %s in a text", (_, write) => {
    expect(protect(write(inText))).toBe(write(outOfText));
  });

  it.each(sample.texts)("reads %s", (marked) => {
    // The tagger has tests of its own.
    const detect = marked.includes("⟦name:") ? KIND_NAMES : KIND_NAMES.filter((kind) => kind !== "name");
    expectMarkedHidden(marked, { detect });
    expectMarkedHidden(marked, { detect, languages: [code] });
  });
});

describe("a choice of languages", () => {
  it("leaves out the keys and cues of the others", () => {
    const value = { hasło: "a", 氏名: "b", Passwort: "c", note: "Mitt personnummer är 811218-9876" };
    expect(protect(value, { languages: ["de", "fr"] })).toEqual({ ...value, Passwort: "***" });
  });

  it("keeps the keys that programmers write in English", () => {
    const value = { email: "a", password: "b", last_name: "c", log: "token=k3y9Xw2LmQ8v7" };
    expect(protect(value, { languages: ["zh"] })).toEqual({
      email: "EMAIL",
      password: "***",
      last_name: "NAME",
      log: "token=***",
    });
  });
});

describe("a word that means something else too", () => {
  it.each([
    { ad: "Summer sale", google_ad: "Banner", tel: "yes", navn: "skruetrækker", rum: 12 },
    { rc: "10001", tc: "TC-10023", rg: "rg-prod-001", lon: "9.2", mobil: true, portable: "yes" },
    { parola: "casa", clave: "MX-001", nombre_de_client: 12, adresse: "0x7ffe" },
    { 商品名: "りんご", 文件地址: "/data/报告.pdf", 电话: "已停机", 百姓: "很多" },
    { имя_файла: "отчёт", название_товара: "Стол", आधार: "मज़बूत" },
  ])("needs a value that resembles its kind in %j", (value) => {
    expect(protect(value)).toEqual(value);
  });

  it("counts with such a value", () => {
    const value = { parola: PASSWORD, rg: "12.345.678-9", 电话: "010-12345678", 名前: "田中太郎" };
    expect(protect(value)).toEqual({ parola: "***", rg: "ID", 电话: "PHONE", 名前: "NAME" });
  });
});

it.each([
  "<姓名>⟦name:王小明⟧</姓名>",
  "| 姓名 | 电话 |\n|---|---|\n| ⟦name:王小明⟧ | ⟦phone:13812345678⟧ |",
  "Die Adresse Version 12 ist alt.",
])("reads the labels of %j", (marked) => expectMarkedHidden(marked));

describe("headers as exports and forms write them", () => {
  it.each([
    ["Tel. číslo", "601 234 567", "PHONE"],
    ["Mobiel nr", "06-12345678", "PHONE"],
    ["gsmnummer", "0612345678", "PHONE"],
    ["BSN-nummer", "123456782", "ID"],
    ["strasse_nr", "Am Hang 3", "ADDRESS"],
    ["Tel. privat", "0171 1234567", "PHONE"],
    ["tel_contato", "11912345679", "PHONE"],
    ["geb_datum", "1985-03-12", "BIRTHDATE"],
    ["Дата рожден.", "12.03.1985", "BIRTHDATE"],
    ["Sozialvers.-Nummer", "65120385K012", "ID"],
    ["Adr. dostawy", "Lipowa 4/2", "ADDRESS"],
    ["CPF/CNPJ", "98765432100", "ID"],
    ["Straße / Ort", "Am Hang 3", "ADDRESS"],
    ["Nachname / Firma", "Koch", "NAME"],
    ["Nom d'usage", "Petit", "NAME"],
    ["Qual é o seu nome?", "luz leite", "NAME"],
    ["Ваше имя", "вера", "NAME"],
    ["您的姓名是？", "王伟", "NAME"],
    ["お名前を入力してください", "山田", "NAME"],
  ])("hide the value under %s", (key, value, expected) => {
    expect(protect({ [key]: value })).toEqual({ [key]: expected });
  });

  it("leave what only resembles them", () => {
    const value = {
      Kundennummer: "10012345",
      "Kunden-Nr.": "10012346",
      "Adresse Nr": "10012347",
      "Art.-Nr.": "10012348",
      "Phone/Tablet": "both",
      "password/reset": "on",
      "Adr. dostawy": "brak",
      su_name: "root",
    };
    expect(protect(value)).toEqual(value);
  });
});

it.each([
  "【姓名】⟦name:王伟⟧\n【地址】：⟦address:朝阳区建国路88号⟧",
  "[お名前] ⟦name:山田太郎⟧\n［パスワード］⟦secret:sakura⟧",
  "नाम - ⟦name:राहुल शर्मा⟧\nशहर - जयपुर",
  "नाम :- ⟦name:राहुल शर्मा⟧",
  "# 设置\nenv:\n    - name: DB_PASSWORD\n      value: ⟦secret:§⟧",
  "密码 - 用户登录所用的密码",
  "【重要】明日は休みです。\n[住所](https://example.org/map)",
  "Beni ⟦phone:0532 123 45 67⟧'den arayın.",
  "姓名：【⟦name:王伟⟧】，密码是【⟦secret:§⟧】",
  "我叫【⟦name:王伟⟧】，请联系我。",
])("reads the brackets and dashes of %j", (marked) => expectMarkedHidden(marked));

it.each([
  "Nom : ⟦name:Petit⟧\nPrénom : ⟦name:Rose⟧",
  "Vorname: ⟦name:Ute⟧\r\nName: ⟦name:Koch⟧\r\nOrt: Ulm",
  "Name: backup\nBenutzername: -",
])("reads a bare name by the labels next to it in %j", (marked) => expectMarkedHidden(marked));

it.each([
  "Vorname,Tel.\n⟦name:Feder⟧,⟦phone:5550147⟧\n",
  "id\tSurname\tPhone No.\n1\t⟦name:Quill⟧\t⟦phone:5550147⟧\n",
  "Nom;Prénom(s);Ville\n⟦name:Quill⟧;⟦name:Plume⟧;Lyon\n",
])("reads the header with a dot or a plural's mark in %j", (marked) => expectMarkedHidden(marked));

it("reads a translated key as its English one among its neighbours", () => {
  const value = {
    kunde: { navn: "Ib" },
    adresse: { ville: "Briec" },
    réglages: [{ nom: "mot de passe", valeur: "soleil" }],
  };
  expect(protect(value)).toEqual({
    kunde: { navn: "NAME" },
    adresse: { ville: "ADDRESS" },
    réglages: [{ nom: "mot de passe", valeur: "***" }],
  });
});

it.each([...LANGUAGES, { name: "the other languages", ...OTHER_WORDS }])(
  "has only plain words for $name",
  (language) => {
    const lists = Object.values(language).flatMap((section) =>
      typeof section === "object" ? Object.entries(section) : [],
    );
    const isPlain = (name, entry) => {
      const hasPlainCharacters = /^(?:[\p{L}\p{M}\d'./#°№〒、-]|(?<=\S) (?=\S)|\(e\)|:$)+$/u.test(entry);
      return (
        hasPlainCharacters && entry === entry.normalize() && (name === "abbreviations" || entry === entry.toLowerCase())
      );
    };
    expect(lists.length).toBeGreaterThan(0);
    expect(lists.flatMap(([name, list]) => splitList(list).filter((entry) => !isPlain(name, entry)))).toEqual([]);
  },
);
