export { createFetch, type FetchOptions, type TamisFetch } from "../providers/create-fetch.ts";
