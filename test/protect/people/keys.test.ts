import { describe, expect, it } from "vitest";
import { createProtector } from "../../../src/protect/protector.ts";
import { describeShared, readShared } from "../../support/shared.ts";

/** Hides exactly the strings that start with "!", which is taken off first. */
function expectMarkedHidden(marked, options) {
  const text = JSON.stringify(marked);
  const output = createProtector(options).protect(JSON.parse(text.replaceAll('"!', '"')));
  expect(JSON.stringify(output)).toBe(text.replace(/"![^"]*"/g, '"***"'));
}

describe("people by key", () => {
  it.each([
    { author: "!Xolani Quillfeather", assignee: "!Wieczorek, Tomasz", approved_by: "!Ann Lee and Bo Okafor" },
    { author: "The Platform Team", owner: "Acme Corp", assignee: "Unassigned", sorted_by: "Last Modified" },
    { kunde: "!Jürgen Özdemir", emergency_contact: "!Bob (brother)", nom: "Table basse" },
    { staff: [{ name: "!Mark Brown", salary: "52k" }], costs: [{ name: "Platform Team", department: "IT" }] },
    { from: "New York", to: "!Maria Gonzalez", author: "twiecz" },
    { author: "!May", assignee: "!LI", owner: "IT", reviewer: "All", manager: "NA" },
    { "What is your name?": "!Quill Feather", "What is your company's name?": "Acme Tools" },
    { city: "Jim Thorpe", brand: "Calvin Klein", stock: [{ name: "Tom Collins", sku: "A-1" }] },
    { mothers_maiden_name: "!Key", nachname: "!Koch", geboortedatum: "!4 mei" },
    { passport_number: "!X1234567", drivers_license: "!D123-4567", mrn: "!88213307", order_number: "A-5521" },
    { passport: { number: "!C03005988", country: "US", expires: "2031-04-01" }, license: "MIT" },
    { dependencies: { passport: "^0.7.0" }, tin: "12.50", id: "88213307" },
    { address: { geo: { lat: "!42.3611", lng: "!-71.0570" } }, home_latitude: "!42.3612" },
    { customer: { location: { lat: "!42.3611", lon: "!-71.0570" } }, quake: { location: { lat: "35.1", lon: "9.2" } } },
    { street: "!1 Elm St", lat: "!42.3611", lng: "!-71.0570" },
  ])("follows %j", (marked) => expectMarkedHidden(marked));

  it("hides user names when thorough, but no shared account", () => {
    const marked = { login: "!twiecz", created_by: "!ann.o", user: "root", last_login: "never", to: "json" };
    expectMarkedHidden(marked, { thorough: true });
  });

  it.each(['Bo "B" Ray', "Robert (Bob) Ray"])("hides the full name %s, with its nickname", (name) => {
    expect(createProtector().protect([{ full_name: name }, { full_name: "render(Page)" }])).toEqual([
      { full_name: "***" },
      { full_name: "render(Page)" },
    ]);
  });

  it("hides the parts of a sure name elsewhere, and those of a guess nowhere", () => {
    const protect = (value) => createProtector().protect(value);
    expect(protect(["Dear Mr. Quillfeather, hello.", "quillfeather.pdf"])[1]).toBe("***.pdf");
    expect(protect({ name: "Maria Garcia", note: "Garcia called", url: "/u/maria-garcia" })).toEqual({
      name: "***",
      note: "*** called",
      url: "/u/***",
    });
    expect(protect(["Please ask Zorvex Quandle about it.", "quandle-cli"])).toEqual([
      "Please ask *** about it.",
      "quandle-cli",
    ]);
  });
});

describeShared("a FHIR patient", () => {
  it("keeps no document, coordinate or maiden name", () => {
    const bundle = JSON.parse(readShared("corpus/fhir-bundle.json"));
    const { identifier, address, extension } = bundle.entry[0].resource;
    const sensitive = [
      ...identifier.filter(({ type }) => type).map(({ value }) => value),
      ...address[0].extension[0].extension.map(({ valueDecimal }) => String(valueDecimal)),
      ...extension.find(({ url }) => url.endsWith("MaidenName")).valueString.split(" "),
    ];
    const output = JSON.stringify(createProtector().protect(bundle));
    expect(sensitive).toHaveLength(8);
    expect(sensitive.filter((value) => output.includes(value))).toEqual([]);
  });
});
