import { describe, expect, it } from "vitest";
import { createProtector } from "../../src/protect/protector.ts";

const plain = (text) => text.replace(/[«»]/g, "");
const masked = (text) => text.replace(/«.*?»/g, "***");
const protect = (value, options) => createProtector(options).protect(value);
const under = (key, cells) => cells.map((cell) => ({ [key]: cell }));

const TOOLS =
  "Grafana Photoshop Dropbox Salesforce Shopify Netflix Spotify Thunderbird Zendesk Cloudflare Heroku Airtable Mailchimp Wordpress Microsoft Samsung Nintendo Toyota";
const DESCRIPTIONS = TOOLS.split(" ").map((tool) => `A small plugin for ${tool} with some themes`);
const TOWNS =
  "Acton Barking Camden Dagenham Ealing Fulham Greenwich Harrow Ilford Kilburn Leyton Morden Oxford Putney Richmond";
const STATIONS = TOWNS.split(" ").map((town, at) => `${town} ${["Junction", "Central", "Bridge"][at % 3]}`);

describe("a catalogue of descriptions", () => {
  it.each(["Kalio is an ecommerce platform for small shops.", "Kemal is a fast framework for the web."])(
    "keeps what is taken for a person anywhere else: %s",
    (cell) => {
      const records = under("about", [...DESCRIPTIONS, cell]);
      expect(protect(cell)).not.toBe(cell);
      expect(protect(records)).toEqual(records);
      expect(protect(records, { thorough: true }).at(-1).about).not.toBe(cell);
    },
  );

  it.each([
    "A port of the parser by «Maria Gonzalez»",
    "A theme made by «Oluwaseun Nwachukwu» for the web",
    "A laptop for «Jennifer» with a new charger",
    "«Kowalczyk» said the build is broken",
    "A plugin for Dr. «Quillon» and the clinic",
  ])("is still searched for people: %s", (cell) => {
    expect(protect(under("about", [...DESCRIPTIONS, plain(cell)]))).toEqual(
      under("about", [...DESCRIPTIONS, masked(cell)]),
    );
  });

  it("is judged as one where its records are the entries of a map", () => {
    const cells = [...DESCRIPTIONS, "Kalio is an ecommerce platform for small shops."];
    const map = Object.fromEntries(cells.map((about, at) => ["k".repeat(at + 2), { about, tags: [] }]));
    expect(protect(map)).toEqual(map);
  });

  it("says nothing of a short list beside it", () => {
    const crew = under("about", ["Kemal is a fast learner on the team."]);
    expect(protect({ tools: under("about", DESCRIPTIONS), crew }).crew).toEqual(protect(crew));
    expect(protect(crew)).not.toEqual(crew);
  });

  it("is none where people write of themselves", () => {
    const remarks = DESCRIPTIONS.map((cell) => `We need ${cell}`);
    expect(protect(under("about", [...remarks, "Kemal is a fast learner on the team."])).at(-1).about).toMatch(/^\*/);
  });

  it("spreads a full name, and no lone word", () => {
    const about = under("about", [...DESCRIPTIONS, "A laptop for Jennifer with a charger", "A port by Maria Gonzalez"]);
    expect(protect({ about, tags: ["Jennifer-2", "Gonzalez-2"] }).tags).toEqual(["Jennifer-2", "***-2"]);
  });
});

describe("a catalogue of titles under a key that may be a person's", () => {
  it("reads a cell without its markup", () => {
    const output = protect(under("to", [...STATIONS, "Dollis<br />Hill", "Maria<br />Gonzalez"]));
    expect(output).toEqual(under("to", [...STATIONS, "Dollis<br />Hill", "***"]));
  });

  it.each([
    ["Dollis Hill", "Dollis Hill"],
    ["Maria Gonzalez", "***"],
    ["田中太郎", "***"],
  ])("gives %s as %s, in capitals too", (cell, expected) => {
    expect(protect({ to: cell })).toEqual({ to: "***" });
    for (const write of [String, (text) => text.toUpperCase()])
      expect(protect(under("to", [...STATIONS, cell].map(write)))).toEqual(
        under("to", [...STATIONS, expected].map(write)),
      );
  });
});
