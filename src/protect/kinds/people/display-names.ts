// The name before an address in a mail's header is a name whatever it looks like: `To: zed wumpus <z@corp.test>`.

import { CLUE } from "../../../text/clues.ts";
import type { LabelSearch } from "../../../text/labels/search.ts";

const HEADER = /^(?:From|To|Cc|Bcc|Reply-To|Sender):[ \t].*/gim;
/** What follows the header's name, a group's name or another address: a name in quotes or bare, and its address. */
const MAILBOX = /(?<=[:,;][ \t]{0,4})(?:"([^"]{1,100})"|([^\s",;:<>@][^",;:<>@]{0,100}?)) ?<([^\s<>@]{1,64})@/dg;
/** Such an address is a company's or a program's, so its name is judged as any other words are. */
const NO_PERSON =
  /^(?:(?:do-?)?not?[-_.]?reply|support|info|help|news(?:letter)?|notifications?|billing|sales|team)\b/i;

export function findDisplayNames(search: LabelSearch, clues: number): void {
  if (!(clues & CLUE.at) || !(clues & CLUE.markup) || !/<[^\s<>@]{1,64}@/.test(search.text)) return;
  for (const header of search.text.matchAll(HEADER)) {
    for (const { 1: quoted, 2: bare, 3: mailbox, indices } of header[0].matchAll(MAILBOX)) {
      const name = quoted ?? bare;
      if (NO_PERSON.test(mailbox) || !/\p{L}/u.test(name) || /@|=\?|[$%{]/.test(name)) continue;
      const [start, end] = indices?.[1] ?? indices?.[2] ?? [0, 0];
      search.report("name", { start: header.index + start, end: header.index + end });
    }
  }
}
