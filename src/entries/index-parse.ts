export { type ParseOptions, parse } from "../pipeline/parse.ts";
