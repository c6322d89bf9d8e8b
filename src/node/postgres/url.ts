const SCHEME = /postgres(?:ql)?:\/\//i;

export const isDatabaseUrl = (place: string): boolean => typeof place === "string" && place.search(SCHEME) === 0;

/**
 * A URL without its password and its query. It doesn't parse the URL, since one with an unescaped `/`, `#` or `@` in
 * its password has to be named in a message too.
 */
export function withoutPassword(url: string): string {
  return url
    .replace(/([?&])\w*password=.*/is, "$1")
    .replace(/^(\w+:\/\/[^:/]*):.*@/s, "$1@")
    .replace(/\?.*/s, "");
}

/** Takes the passwords out of the URLs that a text repeats from a command's arguments. */
export function withoutPasswordsOf(args: readonly string[], text: string): string {
  const urls = args.filter((arg) => SCHEME.test(arg)).map((arg) => arg.slice(arg.search(SCHEME)));
  const longestFirst = urls.toSorted((first, second) => second.length - first.length);
  return longestFirst.reduce((shown, url) => shown.replaceAll(url, () => withoutPassword(url)), text);
}
