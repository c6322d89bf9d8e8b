/**
 * The URIs of resources. A client has to be able to send one back, so each that protection changes gets a form of its
 * own, which leads back to it. The server only gets what it gave, so this holds under masks and `--no-restore` too.
 *
 * `db://app:<password>@host/{table}` is listed as `db://app:SECRET_048213377905@host/{table}`.
 */

import type { Conversation } from "../conversation/conversation.ts";
import { LruMap } from "../conversation/lru-map.ts";
import { StandIns } from "../conversation/stand-ins.ts";
import type { WorkState } from "../conversation/workers.ts";
import { MASK } from "../value/sealed.ts";
import { equal } from "../value/value.ts";
import { expansionsIn, parseTemplate, spelledInUri, type UriTemplate } from "./uri-template.ts";

const MAX_CHARACTERS = 16 * 1024 * 1024;
const MAX_TEMPLATES = 1000;
const WORD_OR_ESCAPE = /%[\da-f]{2}|\w+/gi;
/** A pseudonym with what may be its hint, which a template's expansion encodes. */
const WITH_BRACKETS = /(\w+_\d+)(?:\[|%5B)[\w.+%-]{1,200}?(?:\]|%5D)/gi;

/** The real URIs and templates of one message, by the forms in which they are shown. */
export interface ShownUris {
  uris: Map<string, string>;
  templates: Map<string, string>;
}

const noneShown = (): ShownUris => ({ uris: new Map(), templates: new Map() });

/** Some clients parse a URI, and send back its normal form. */
const normalForm = (uri: string): string => URL.parse(uri)?.href ?? uri;

export class Uris {
  private readonly standIns = new StandIns();
  private readonly realByShown = new LruMap<string>(MAX_CHARACTERS);
  /** The URIs that the client has made itself, so that replies and updates name them as it did. */
  private readonly askedByReal = new LruMap<string>(MAX_CHARACTERS);
  private readonly templates = new Map<string, { shown: UriTemplate; real: UriTemplate }>();
  /** Of the work that is running. */
  private noted = noneShown();

  constructor(private readonly conversation: Conversation) {}

  /** What `shown` reads and changes. */
  get state(): WorkState {
    return { given: [this.standIns, this.realByShown, this.askedByReal], returned: [this.standIns] };
  }

  /** Runs work that shows URIs. It may be run again with other pseudonyms, so they count only after `remember`. */
  noting<T>(work: () => T): { result: T; shown: ShownUris } {
    this.noted = noneShown();
    return { result: work(), shown: this.noted };
  }

  remember({ uris, templates }: ShownUris): void {
    for (const [shown, real] of uris) this.realByShown.set(shown, real, shown.length + real.length);
    for (const [shown, real] of templates) {
      this.templates.set(shown, { shown: parseTemplate(shown), real: parseTemplate(real) });
      if (this.templates.size > MAX_TEMPLATES) this.templates.delete(this.templates.keys().next().value as string);
    }
  }

  /** What a client gets for a URI or a template. */
  shown(real: string, isTemplate: boolean): string {
    const shown = this.askedByReal.get(real) ?? this.protectedForm(real, isTemplate);
    if (shown !== real) this.noted.uris.set(normalForm(shown), real);
    if (isTemplate) this.noted.templates.set(shown, real);
    return shown;
  }

  /** What the server gets for a client's URI. */
  restore(uri: string): string {
    const listed = this.realByShown.get(normalForm(uri));
    if (listed !== undefined) return listed;
    const fitting = [...this.templates.values()].filter(({ shown }) => expansionsIn(uri, shown));
    const ownLength = ({ literals }: UriTemplate): number => literals.join("").length;
    const [template] = fitting.sort((a, b) => ownLength(b.shown) - ownLength(a.shown));
    if (!template) return this.asked(uri, [uri], this.withRealValues(uri, undefined));
    const { literals, expressions } = template.real;
    const expansions = expansionsIn(uri, template.shown) as string[];
    const filled = expansions.map((text, index) => this.withRealValues(text, expressions[index]) + literals[index + 1]);
    return this.asked(uri, expansions, literals[0] + filled.join(""));
  }

  /** Gives the real URI, and remembers the client's, unless the parts that it wrote have a value to be hidden. */
  private asked(uri: string, ownParts: string[], real: string): string {
    const isProtected = (part: string): boolean => this.conversation.redactor.scrub(part) === part;
    if (real !== uri && ownParts.every(isProtected)) this.askedByReal.set(real, uri, real.length + uri.length);
    return real;
  }

  private protectedForm(real: string, isTemplate: boolean): string {
    const hidden = this.conversation.redactor.value(real) as string;
    return hidden === real ? real : this.distinctForm(real, hidden, isTemplate);
  }

  /** The protected form, if that is still a URI, with the same expressions, and no other's. Otherwise a bare name. */
  private distinctForm(real: string, hidden: string, isTemplate: boolean): string {
    const standIn = this.standIns.of(real);
    const named = hidden.replaceAll(MASK, standIn);
    const expressionsOf = (uri: string): string[] => (isTemplate ? parseTemplate(uri).expressions : []);
    const schemeOf = (uri: string): string | undefined => /^[a-z][a-z\d+.-]*:/i.exec(uri)?.[0];
    const owner = this.noted.uris.get(normalForm(named)) ?? this.realByShown.get(normalForm(named)) ?? real;
    const keepsForm = schemeOf(named) === schemeOf(real) && equal(expressionsOf(named), expressionsOf(real));
    if (keepsForm && owner === real) return named;
    const expressions = expressionsOf(real).map((text, index) =>
      this.conversation.redactor.value(text) === text ? text : `{value${index + 1}}`,
    );
    return [`tamis://${standIn}`, ...expressions].join("/");
  }

  private withRealValues(given: string, expression: string | undefined): string {
    const restored = (word: string): string => this.conversation.restoreArguments(word, {}, true) as string;
    const text = given.replace(WITH_BRACKETS, (whole, word) => (restored(whole) === restored(word) ? word : whole));
    return text.replace(WORD_OR_ESCAPE, (word, start: number) => {
      const value = word.includes("_") ? restored(word) : word;
      const isWholeUri = expression === undefined && word === text;
      return value === word || isWholeUri ? value : spelledInUri(value, text.slice(0, start), expression);
    });
  }
}
