import { placesIn } from "../../jsonpath/places.ts";
import { TamisError } from "../../value/errors.ts";
import { type Finding, unmarked } from "../../value/marked.ts";
import { Sealed } from "../../value/sealed.ts";
import { isContainer, keysOf, type Value } from "../../value/value.ts";
import type { Engine } from "../engine.ts";
import { NO_FINDINGS } from "../find/finding.ts";
import type { Ignored } from "../hide/ignored-paths.ts";
import type { Recognition } from "./ask.ts";
import { searchPassages } from "./passages.ts";

function unanswered(): TamisError {
  return new TamisError("protect", "A text has not been shown to the recognizers, so it can't be sent.");
}

/**
 * What the recognizers say about the texts of one run or request. Stages can't wait, so they only note their questions
 * here, and put off the steps that need the answers. `transact` then calls `ask`. A text has findings only once it has
 * been answered, and is an error before, so no text can pass unseen.
 */
export class Answers {
  /** By passage. The user's history may drop one at any time, so those in use are held here. */
  private given = new Map<string, readonly Finding[]>();
  /** Marking may hold input back until more has come, so answers are kept until output has left twice. */
  private older = new Map<string, readonly Finding[]>();
  private hasOutputLeft = false;
  private readonly questions = new Set<string>();
  private steps: (() => void)[] = [];

  private constructor(
    private readonly engine: Engine,
    private readonly recognition: Recognition,
    private readonly signal: AbortSignal | undefined,
  ) {}

  /**
   * Gives nothing for an engine without recognizers.
   * @param signal That of a request which its caller may cancel.
   */
  static for(engine: Engine, signal?: AbortSignal): Answers | undefined {
    return engine.recognition && new Answers(engine, engine.recognition, signal);
  }

  get hasQuestions(): boolean {
    return this.questions.size > 0;
  }

  /** Whether there are questions to ask, or steps to resume. */
  get isWaiting(): boolean {
    return this.hasQuestions || this.steps.length > 0;
  }

  /** Notes a text whose findings will be needed. */
  expect(text: string): void {
    this.search(text);
  }

  /**
   * `expect` for the keys and strings of a value.
   * @param offset For a batch of a list, how many items came before it.
   */
  expectIn(value: Value, ignored: Ignored, offset = 0): void {
    if (ignored === true) return;
    const plain = unmarked(value);
    if (typeof plain === "string") this.expect(plain);
    else if (plain instanceof Sealed) this.expectIn(plain.value, undefined);
    else if (Array.isArray(plain)) {
      for (const [index, item] of plain.entries()) this.expectIn(item, placesIn(ignored, offset + index));
    } else if (isContainer(plain)) {
      for (const key of keysOf(plain)) {
        const ignoredHere = placesIn(ignored, key);
        if (ignoredHere !== true) this.expect(key);
        this.expectIn(plain[key], ignoredHere);
      }
    }
  }

  /** @throws If the text has not been answered. It is then among the questions. */
  findingsIn(text: string): readonly Finding[] {
    const findings = this.search(text);
    if (!findings) throw unanswered();
    return findings;
  }

  /** Takes a step now or, if anything is waiting, in `resume`. */
  whenAnswered(step: () => void): void {
    if (this.isWaiting) this.steps.push(step);
    else step();
  }

  /** For work that runs again instead of being resumed. @throws If any of its steps was put off. */
  refuseToWait(): void {
    if (!this.isWaiting) return;
    this.steps = [];
    throw unanswered();
  }

  async ask(): Promise<void> {
    const { answersTo } = await import("./ask.ts");
    for await (const [passage, findings] of answersTo([...this.questions], this.recognition, this.signal)) {
      this.given.set(passage, findings);
      // Text that looks like a pseudonym of a new kind has to be noticed before the first one is issued.
      for (const { kind } of findings) this.engine.pseudonyms.expect(kind);
    }
    this.questions.clear();
  }

  /** Takes the steps that were put off. They may bring new questions, as when a rule makes a new key. */
  resume(): void {
    const { steps } = this;
    this.steps = [];
    for (const step of steps) step();
    if (this.isWaiting || !this.hasOutputLeft) return;
    [this.older, this.given, this.hasOutputLeft] = [this.given, new Map(), false];
  }

  /** Says that a batch has passed all stages of protection. */
  noteOutput(): void {
    this.hasOutputLeft = true;
  }

  /** Gives nothing if a passage has no answer yet, and notes each such passage as a question. */
  private search(text: string): readonly Finding[] | undefined {
    const { finder } = this.engine;
    if (finder.isIgnored(text)) return NO_FINDINGS;
    let isAnswered = true;
    const findings = searchPassages(text, (passage) => {
      const answer = this.answerTo(passage);
      if (answer) return answer.filter(({ start, end }) => !finder.isIgnored(passage.slice(start, end)));
      this.questions.add(passage);
      isAnswered = false;
      return NO_FINDINGS;
    });
    return isAnswered ? findings : undefined;
  }

  private answerTo(passage: string): readonly Finding[] | undefined {
    if (this.engine.finder.isIgnored(passage)) return NO_FINDINGS;
    const answer = this.given.get(passage) ?? this.older.get(passage) ?? this.recognition.history?.get(passage);
    if (answer) this.given.set(passage, answer);
    return answer;
  }
}
