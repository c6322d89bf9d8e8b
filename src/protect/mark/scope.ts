import { TamisError } from "../../value/errors.ts";
import type { Finding } from "../../value/marked.ts";
import type { ExactNumber } from "../../value/number.ts";
import type { Engine } from "../engine.ts";
import { merged, NO_FINDINGS } from "../find/finding.ts";
import type { KeyReader, Role } from "../find/keys.ts";
import type { StringFollower } from "../find/string-follower.ts";
import type { Column } from "../find/structure/columns/column.ts";
import type { JobPart } from "../job-part.ts";
import { isSecret, kindNamed } from "../kinds/index.ts";
import { name } from "../kinds/name.ts";
import { isFoundAnywhere } from "../known/distinctive.ts";
import type { KnownValues } from "../known/known-values.ts";
import { isJargon, isProductSignature, namesProduct } from "../known/products.ts";
import { REACH, reachOf, withReach } from "../known/reach.ts";
import { type RequestContext, requestContextOf } from "../known/request-context.ts";
import { plainFormOf, searchValues } from "../known/search.ts";
import type { WordIndex } from "../known/word-index.ts";
import type { Answers } from "../recognize/answers.ts";
import type { ScriptCount } from "../recognize/script-count.ts";

/** What a run or a request gives its scopes. */
export interface ScopeContext {
  /** Needed where there are recognizers. */
  answers?: Answers;
  /** Is shown each string value. */
  scripts?: ScriptCount;
  job?: JobPart;
}

export function cannotWait(): TamisError {
  const advice = 'Call "await prepare(input, { protector })", or use prepareFile or createFetch.';
  return new TamisError("option", `This protector has recognizers, which a synchronous call can't wait for. ${advice}`);
}

const isName = ({ kind }: Finding): boolean => kind === name.name;

/** The stretch of input within which a value that is found once is hidden everywhere. */
export class Scope {
  readonly keys: KeyReader;
  private readonly request: RequestContext | undefined;
  private readonly follower: StringFollower;
  /** The vault's index and those of the known values, and the list of the latter that it was made from. */
  private indexes: WordIndex[] = [];
  private knownIndexes: readonly WordIndex[] | undefined;
  private ofVault: WordIndex[] | undefined;

  /**
   * @param known Where findings are kept.
   * @param usesVault Whether what the vault holds is known too.
   */
  constructor(
    private readonly engine: Engine,
    readonly known: KnownValues,
    private readonly usesVault: boolean,
    readonly context: ScopeContext = {},
  ) {
    this.keys = engine.finder.keys;
    this.request = requestContextOf(engine);
    this.follower = engine.finder.follow();
  }

  get hasRecognizers(): boolean {
    return this.engine.recognition !== undefined;
  }

  /** Whether `detect` depends on nothing but a text and its role. */
  get detectsAlike(): boolean {
    return !this.request && !this.hasRecognizers;
  }

  /** Whether the next string may go on with a value from those before it. */
  get isFollowing(): boolean {
    return !this.follower.isIdle;
  }

  get knowsAny(): boolean {
    return this.currentIndexes().some((index) => !index.isEmpty);
  }

  get knowsShortValues(): boolean {
    return this.known.hasShortValues;
  }

  get knowsNumbers(): boolean {
    return this.currentIndexes().some((index) => index.hasNumbers);
  }

  /** What the detectors, the recognizers and the user's list find in a string. It is known from then on. */
  find(text: string, role: Role | undefined, keyName: string): readonly Finding[] {
    const spans = this.detect(text, role);
    for (const span of spans) this.add(text, span, keyName);
    return spans;
  }

  /** Takes a document's next string with what `detect` found in it. It may go on with a value from those before it. */
  addNext(text: string, found: readonly Finding[], keyName: string, column: Column | undefined): readonly Finding[] {
    for (let index = 0; index < found.length; index++) this.add(text, found[index], keyName);
    this.context.scripts?.add(text);
    return this.follower.wants(text) ? this.follow(text, found, keyName, column) : found;
  }

  private follow(
    text: string,
    found: readonly Finding[],
    keyName: string,
    column: Column | undefined,
  ): readonly Finding[] {
    let spans = found;
    // The members of a very wide record share a column, and differ by their keys.
    const place = column && column.path + keyName;
    // What turns out later to be a part of a value is hidden as a known value.
    this.follower.read(text, place, (span) => {
      spans = merged(spans, [span]);
      this.add(text, span, keyName);
    });
    return spans;
  }

  /** `find`, which adds nothing to the known values. */
  detect(text: string, role: Role | undefined, recognized = this.recognizedIn(text)): readonly Finding[] {
    if (this.context.job?.isClean) return NO_FINDINGS;
    const { finder, listed } = this.engine;
    let found = finder.inString(text, role);
    if (found.some(isName)) found = found.flatMap((finding) => this.ifPerson(text, finding) ?? []);
    if (this.request && this.engine.seeksNames) found = merged(found, this.homeUsersIn(text, this.request));
    if (listed.length > 0) found = merged(found, this.searchIn(listed, text, false));
    return recognized.length === 0 ? found : merged(found, recognized);
  }

  /** @throws If there are recognizers, and they have not been asked about the text. */
  recognizedIn(text: string): readonly Finding[] {
    if (!this.hasRecognizers) return NO_FINDINGS;
    if (!this.context.answers) throw cannotWait();
    return this.context.answers.findingsIn(text);
  }

  findInNumber(number: number | ExactNumber, role: Role | undefined, keyName: string): readonly Finding[] {
    const { finder, listed } = this.engine;
    let kind = finder.kindOfNumber(number, role);
    if (kind === undefined && !listed[0]?.hasNumbers) return NO_FINDINGS;
    const text = String(number);
    kind ??= this.searchIn(listed, text, false).find(({ start, end }) => end - start === text.length)?.kind;
    if (kind === undefined) return NO_FINDINGS;
    const span = { kind, start: 0, end: text.length };
    this.add(text, span, keyName);
    return [span];
  }

  add(text: string, finding: Finding, keyName: string): void {
    const { kind, start, end } = finding;
    const written = text.slice(start, end);
    if (isFoundAnywhere(kind, written)) return;
    const value = plainFormOf(written);
    if (!kindNamed(kind).spreads(value, keyName)) return;
    this.known.add(kind, value, reachOf(finding));
    // What looks like an escape in a password may be none.
    if (isSecret(kind) && value !== written) this.known.add(kind, written);
  }

  /** Where known values stand in a string. */
  search(text: string, isKey: boolean): readonly Finding[] {
    const spans = searchValues(this.currentIndexes(), text, isKey);
    if (spans.length === 0) return spans;
    return this.unlessIgnored(text, spans.some(isName) ? this.withoutProducts(text, spans) : spans);
  }

  private withoutProducts(text: string, spans: readonly Finding[]): Finding[] {
    return spans.filter(
      (span) => !isName(span) || !(namesProduct(text, span, this.request) || isProductSignature(text, span)),
    );
  }

  /** A finding as far as it may reach, or nothing if it is a name that is no person's. */
  private ifPerson(text: string, finding: Finding): Finding | undefined {
    if (!isName(finding)) return finding;
    if (isProductSignature(text, finding)) return undefined;
    if (finding.score === undefined) return finding;
    if (namesProduct(text, finding, this.request)) return undefined;
    const fixed = this.request?.fixed;
    if (!fixed || reachOf(finding) !== REACH.guess) return finding;
    // A fixed text comes with every request, so a wrong guess in it would reach all of an agent's work.
    return isJargon(text, finding, fixed) ? undefined : withReach(finding, REACH.local);
  }

  private homeUsersIn(text: string, { homes, fixed, products }: RequestContext): readonly Finding[] {
    const isProduct = ({ start, end }: Finding): boolean => products.has(text.slice(start, end).toLowerCase());
    const users = homes.usersIn(text, fixed === "prompt");
    return this.unlessIgnored(
      text,
      users.map((user) => (isProduct(user) ? withReach(user, REACH.local) : user)),
    );
  }

  /** The vault is read when the first data comes, by when a vault file has been brought up to date. */
  private currentIndexes(): WordIndex[] {
    if (this.knownIndexes === this.known.indexes) return this.indexes;
    const { vaultValues } = this.engine;
    this.ofVault ??= this.usesVault && vaultValues ? [vaultValues.current()] : [];
    this.knownIndexes = this.known.indexes;
    const { job } = this.context;
    // Learning needs no search, since what a search finds is known already.
    this.indexes = job?.isLearning ? [] : [...this.ofVault, ...this.knownIndexes, ...(job?.values.indexes ?? [])];
    return this.indexes;
  }

  private searchIn(indexes: readonly WordIndex[], text: string, isKey: boolean): readonly Finding[] {
    return this.unlessIgnored(text, searchValues(indexes, text, isKey));
  }

  private unlessIgnored(text: string, spans: readonly Finding[]): readonly Finding[] {
    if (spans.length === 0) return spans;
    const { finder } = this.engine;
    if (finder.isIgnored(text)) return NO_FINDINGS;
    return merged(spans).filter(({ start, end }) => !finder.isIgnored(text.slice(start, end)));
  }
}
