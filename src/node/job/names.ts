import { formatOf } from "../../pipeline/extensions.ts";

/** A format's extension says nothing about anyone. Another may be the end of an address, as in `ann@example.com`. */
function withoutExtension(path: string): [rest: string, extension: string] {
  const extension = formatOf(path) === undefined ? "" : (/\.\w+?(?:\.gz)?$/i.exec(path)?.[0] ?? "");
  return [path.slice(0, path.length - extension.length), extension];
}

/** The names of a path's folders and of its file. Each is protected by itself, so that a path stays a path. */
export const segmentsOf = (path: string): string[] => withoutExtension(path)[0].split("/");

export function withSegments(path: string, replace: (segment: string) => string): string {
  return segmentsOf(path).map(replace).join("/") + withoutExtension(path)[1];
}

/** A file's name has signs where prose has spaces, as in `Ann_Okafor_CV`, and detection reads prose. */
export const asWords = (segment: string): string => segment.replace(/[_+-]/g, " ");

/** Gives a function that numbers each path which it has seen before, as `a#2.csv` or `a-2.csv`. */
export function distinctPaths(sign: string, taken = new Set<string>()): (path: string) => string {
  const ordinals = new Map<string, number>();
  return (path) => {
    const [rest, extension] = withoutExtension(path);
    let [ordinal, distinct] = [ordinals.get(path) ?? 1, path];
    while (taken.has(distinct)) distinct = `${rest}${sign}${++ordinal}${extension}`;
    ordinals.set(path, ordinal);
    taken.add(distinct);
    return distinct;
  };
}
