/** Why a word may not have been restored as it was meant. */
export type Doubt = "quoting" | "identifier" | "spelling";

/** For people. The words follow it. */
export const DOUBT_WARNINGS: Record<Doubt, string> = {
  quoting: "Check the code round these values, which may need escapes there",
  identifier: "Check the code round these values, which stand where a variable would",
  spelling: "These may be pseudonyms in another spelling, and were left as written",
};

/** For a model whose call was stopped. It follows the word, and names no character of the value. */
export const DOUBT_ADVICE: Record<Exclude<Doubt, "spelling">, string> = {
  quoting: [
    "in a place where tamis can't tell how its hidden value has to be escaped.",
    "Keep its line as you read it, try other quotes or none, or pass it as an argument or a bound parameter.",
    "An ordinary double-quoted string of JSON, JavaScript or Python takes any value.",
    "In a shell, use printf '%s' or a here-document, and not echo.",
    "If the call is stopped again, have the program read the value from the file that holds it",
  ].join(" "),
  identifier: [
    "where a variable would stand, but it is the pseudonym of a hidden value.",
    "Put it in quotes if you mean that value, and otherwise give the variable a name without a number",
  ].join(" "),
};
