// In parts, so that a page which only prepares loads neither the word lists nor every reader: see tsdown.config.ts.
export * from "./index-parse.ts";
export * from "./index-prepare.ts";
export * from "./index-protect.ts";
