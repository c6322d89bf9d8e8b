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
