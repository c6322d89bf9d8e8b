import { expect, it } from "vitest";
import { createProtector, prepare } from "../../src/entries/index.ts";

const masked = async (input, from) => (await prepare(input, { from, protector: createProtector() })).text;

it.each([
  ['<entry key="password">hunter2x</entry>', "hunter2x"],
  ['<field name="last_name">Wumpf</field>', "Wumpf"],
  ['<surname lang="de">Vlatz</surname>', "Vlatz"],
  ['<phone type="home">2211234567</phone>', "2211234567"],
  ['<dob format="iso">1984-03-02</dob>', "1984"],
  ['<ssn checked="yes">078051120</ssn>', "078051120"],
  ["<r><name>password</name><value>walnut</value><name>plan</name><value>gold</value></r>", "walnut"],
  ["<plist><dict><key>On</key><true/><key>Password</key><string>walnut</string></dict></plist>", "walnut"],
  ["<surname>Vlatz<note/></surname>", "Vlatz"],
])("an element's text beside attributes is its value: %s", async (xml, value) => {
  expect(await masked(xml, "xml")).not.toContain(value);
});

it.each([
  ["To: zed wumpus <z@corp.test>, 王小明 <w@corp.test>", "To: *** <***>, *** <***>"],
  ['Cc: "May, Will" <m@corp.test>, Mark <k@corp.test>', 'Cc: "***" <***>, *** <***>'],
  ["To: Readers: j.doe <j@corp.test>;", "To: Readers: *** <***>;"],
  ["From: Parcel Service <no-reply@corp.test>", "From: Parcel Service <***>"],
])("a display name in a mail's header is hidden: %s", async (header, expected) => {
  expect(await masked(`${header}\n\n`, "eml")).toBe(`${expected}\n`);
});

it.each([
  ["born on <date>4 May 1981</date> in town", ["born on ", { date: "***" }, " in town"]],
  ['The password is <v n="1"><w>cabbage</w></v>.', ["The password is ", { v: { "@n": "1", w: "***" } }, "."]],
  ["IBAN DE89 3704 <x>0044 0532</x> 0130 00.", ["IBAN ***", { x: "***" }, "***."]],
  ["sent on <date>4 May 1981</date>", ["sent on ", { date: "4 May 1981" }]],
])("an element in a sentence has that sentence's cues: %s", async (sentence, items) => {
  const { text } = await prepare(`<p>${sentence}</p>`, { from: "xml", to: "json", protector: createProtector() });
  expect(JSON.parse(text)).toEqual({ p: { "#text": items } });
});
