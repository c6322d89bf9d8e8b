/** Finds the user name in the path of a home folder, and in the folder names that agents derive from such a path. */
import type { Finding } from "../../value/marked.ts";
import { TRAIT, traitsOf } from "../kinds/people/lexicon.ts";

import { wordsIn } from "../kinds/spreading.ts";
import { isUsername, username } from "../kinds/username.ts";
import { REACH, withReach } from "./reach.ts";

const MAX_USERS = 64;
const CONTEXT_CHARACTERS = 200;

/** As it is, escaped in a string, or percent-encoded. */
const SEPARATOR = String.raw`(?:\\{0,4}/|\\{1,8}|%2[Ff]|%5[Cc])`;
const WORD = String.raw`[\p{L}\d_](?:[\p{L}\p{M}\d_.'-]{0,62}[\p{L}\p{M}\d])?`;
/** On Windows a name may have spaces, which only the backslash after it shows. */
const NAME = String.raw`${WORD}(?: \p{Lu}${WORD}){1,2}(?=\\)|${WORD}`;
const HOME = new RegExp(String.raw`${SEPARATOR}(?:home|Users|(?<=:\\{1,8})users)${SEPARATOR}(${NAME})`, "dgu");
/** No folder stands before it, but a drive or a mount of one. */
const AT_ROOT =
  /(?:^|[^\w.@~}\])/\\-]|\\[nrt]|%[23][\dA-Fa-f]|file:\/\/|(?<![\w.])(?:\/mnt|\/cygdrive)?\/[a-z]|\/(?:var|usr|export))$/;
const IN_WEB_ADDRESS = /https?:[\\/]+[^\s"'=]*$/;
const FILE_NAME = /\.(?:[a-z]{1,2}|[jt]sx|html?|json|vue|php|s?css|svg|png|txt|ya?ml)$/;

/** `-home-ann-shop` and `C--Users-ann-shop`, up to the name. */
const DASHED_HOME = /-(?:home|Users)-(?=[\p{L}\d])/gu;
const DASHED_START = /(?:[/\\]-?|(?<![A-Za-z\d])[A-Za-z]-|^|[\s"'`])$/;

/** Accounts of systems and images, and what manuals write in the place of a name. */
const NO_ONE = new Set(
  `
  shared public ubuntu debian centos ec2-user node runner runneradmin vscode codespace coder vagrant jenkins circleci travis
  linuxbrew git www www-data postgres jovyan pi app appuser sandbox agent username yourname you name example foo`.match(
    /\S+/g,
  ),
);

const isOrdinary = (name: string): boolean =>
  wordsIn(name).every((word) => traitsOf(word) & (TRAIT.word | TRAIT.common | TRAIT.lowerCase | TRAIT.thing));

const isListedName = (name: string): boolean => (traitsOf(name) & TRAIT.popular) !== 0;

const isAccount = (name: string): boolean => isUsername(name.replace(/[ ']/g, "")) && !NO_ONE.has(name.toLowerCase());

const dashed = (name: string): string => name.replace(/[^A-Za-z\d]/g, "-");

/** It keeps the names that it has met, since nothing else shows where `-home-ann-lee-shop` has the end of its name. */
export class HomeFolders {
  private readonly users = new Set<string>();

  /** @param isOwn Whether the text describes the user's own machine. Only then is a name sought outside paths too. */
  usersIn(text: string, isOwn: boolean): Finding[] {
    if (!/home|users/i.test(text)) return [];
    const findings: Finding[] = [];
    for (const match of text.matchAll(HOME)) {
      const name = match[1];
      const [start, end] = (match.indices as RegExpIndicesArray)[1] as [number, number];
      const before = text.slice(Math.max(0, match.index - CONTEXT_CHARACTERS), match.index);
      if (!this.isUser(name, before, /[/\\%]/.test(text.charAt(end)))) continue;
      this.take(name);
      const isSought = isOwn && !isOrdinary(name);
      findings.push(withReach({ kind: username.name, start, end }, isSought ? REACH.sure : REACH.local));
    }
    for (const match of text.matchAll(DASHED_HOME)) {
      const start = match.index + match[0].length;
      const before = text.slice(Math.max(0, match.index - 4), match.index);
      const length = this.dashedUser(text.slice(start, start + CONTEXT_CHARACTERS), before)?.length;
      if (length) findings.push(withReach({ kind: username.name, start, end: start + length }, REACH.local));
    }
    return findings;
  }

  /** The names that it has met, the latest last. */
  contents(): string[] {
    return [...this.users];
  }

  take(name: string): void {
    this.users.delete(name);
    this.users.add(structuredClone(name));
    for (const oldest of this.users) if (this.users.size > MAX_USERS) this.users.delete(oldest);
  }

  private isUser(name: string, before: string, isFolder: boolean): boolean {
    if (this.users.has(name)) return true;
    if (!isAccount(name) || (!isFolder && FILE_NAME.test(name)) || IN_WEB_ADDRESS.test(before)) return false;
    // Source code has folders called "home" too, but its paths are mostly relative, and their words ordinary.
    const isAbsolute = /(?:^|[\s"'`=>(])\/[^\s"']*$/.test(before);
    return AT_ROOT.test(before) || (isAbsolute && (isListedName(name) || !isOrdinary(name)));
  }

  /** The name with which a text begins. */
  private dashedUser(rest: string, before: string): string | undefined {
    const spellings = [...this.users].flatMap((name) => [dashed(name), name]);
    const known = spellings.filter((name) => rest.startsWith(name) && !/[\p{L}\d]/u.test(rest.charAt(name.length)));
    if (known.length > 0) return known.reduce((longest, name) => (name.length > longest.length ? name : longest));
    const [first] = /^[\p{L}\d_.]+(?=-)/u.exec(rest) ?? [];
    return first && DASHED_START.test(before) && isAccount(first) ? first : undefined;
  }
}
