import { CLUE } from "../../text/clues.ts";
import { eachMatch } from "../../text/patterns.ts";
import { isProperNoun } from "./fitting.ts";
import type { Kind, Report } from "./kind.ts";
import { caselessForm } from "./normal-forms.ts";
import { MIN_NAME_LETTERS, matchingOfValue } from "./spreading.ts";

const wordSet = (words: string): ReadonlySet<string> => new Set(words.trim().split(/\s+/));

/** Not the domain of an email address, a package's scope or version, or a decorator that is called. */
const MENTION =
  /(?<![\p{L}\d_./@+%)\]}-])@([A-Za-z_](?:[\w.-]{0,38}\w))(?![\w/(@]|[.-]\w)|(?<=\/)@([A-Za-z_][\w.-]{1,38}\w)(?![\w/@.-])/gu;
/** What follows an `@` in comments, style sheets, source code and chats without being anyone. */
const TAGS = wordSet(`
  param params return returns throws throw exception type typedef template see link since version author deprecated example
  default property private public protected internal readonly override test todo license module file brief inheritdoc
  media import charset keyframes font-face supports layer apply mixin include extend use tailwind
  staticmethod classmethod abstractmethod dataclass interface implementation end component autowired inject bean entity
  nullable nonnull context id graph timestamp ts-ignore ts-expect-error latest next echo here channel everyone all`);
/** Accounts that are no one's. */
const SHARED_ACCOUNTS = wordSet(
  "root admin administrator system guest anonymous nobody default unknown none null true false user me",
);

export function isUsername(text: string): boolean {
  return (
    /^@?[\p{L}\d_][\p{L}\d_.\\-]{1,63}$/u.test(text) && /\p{L}/u.test(text) && !SHARED_ACCOUNTS.has(text.toLowerCase())
  );
}

function find(text: string, report: Report): void {
  eachMatch(MENTION, text, (match, end) => {
    const name = match[1] ?? match[2];
    if (!TAGS.has(name.toLowerCase()) && isUsername(name)) report(end - name.length, end);
  });
}

export const username: Kind = {
  name: "username",
  keys: {
    certain: "screenname|nickname|samaccountname|gamertag",
    possible: "username|login(?:name)?|user|nick|(?:user|twitter|github|slack|instagram)handle",
    resembles: isUsername,
    except: /(?:^| )(?:last|first|failed|next|previous) logins?$/,
  },
  normalForm: caselessForm,
  fits: isProperNoun,
  spreads: () => true,
  matchingOf: (text) => matchingOfValue(text, { minLetters: MIN_NAME_LETTERS }),
  isOptional: true,
  isLong: true,
  clues: CLUE.at,
  find,
};
