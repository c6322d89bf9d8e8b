// Model-written lists of what Faker and SCOWL lack. Each folder is one list, in files with commas between the entries:
// given names, those that are widespread, surnames, places, other named things, and ordinary words.
import { readdirSync, readFileSync } from "node:fs";

const LISTS = ["given", "popular", "surnames", "places", "things", "words"];

function entriesIn(list) {
  const folder = new URL(`${list}/`, import.meta.url);
  return readdirSync(folder)
    .sort()
    .flatMap((name) => readFileSync(new URL(name, folder), "utf8").split(/[,\n]/))
    .map((entry) => entry.trim())
    .filter((entry) => entry !== "");
}

export const ownWords = () => Object.fromEntries(LISTS.map((list) => [list, entriesIn(list)]));
