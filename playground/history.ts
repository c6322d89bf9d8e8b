interface Step<State> {
  label: string;
  before: Partial<State>;
  after: Partial<State>;
  /** The time of its last keystroke, if it is typing. */
  typedAt?: number;
}

const MAX_STEPS = 200;
/** Keystrokes in one field that are no further apart than this are one step. */
const TYPING_GAP_MS = 1500;

const fieldsOf = <State>(part: Partial<State>): (keyof State)[] => Object.keys(part) as (keyof State)[];

function only<State>(source: Partial<State>, fields: (keyof State)[]): Partial<State> {
  return Object.fromEntries(fields.map((field) => [field, source[field]])) as Partial<State>;
}

/** A state that changes in named steps, which can be undone and redone. */
export class History<State extends object> {
  private done: Step<State>[] = [];
  private undone: Step<State>[] = [];

  constructor(
    public state: State,
    private readonly onChange: (before: State, isTyping: boolean) => void,
  ) {}

  get undoLabel(): string | undefined {
    return this.done.at(-1)?.label;
  }

  get redoLabel(): string | undefined {
    return this.undone.at(-1)?.label;
  }

  change(label: string, changes: Partial<State>): void {
    if (fieldsOf(changes).every((field) => changes[field] === this.state[field])) return;
    this.record({ label, before: only(this.state, fieldsOf(changes)), after: changes });
  }

  /** `change` for a keystroke, which joins those just before it. */
  type(label: string, changes: Partial<State>, now = Date.now()): void {
    const last = this.done.at(-1);
    const goesOn = last?.label === label && now - (last.typedAt ?? -Infinity) <= TYPING_GAP_MS;
    const earlier = goesOn ? this.done.pop() : undefined;
    const before = { ...only(this.state, fieldsOf(changes)), ...earlier?.before };
    this.record({ label, before, after: { ...earlier?.after, ...changes }, typedAt: now });
  }

  /** Makes a change that can't be undone: no step sets these fields back afterwards. */
  settle(changes: Partial<State>): void {
    const withoutThem = (step: Step<State>): Step<State>[] => {
      const others = fieldsOf(step.after).filter((field) => !(field in changes));
      return others.length > 0 ? [{ ...step, before: only(step.before, others), after: only(step.after, others) }] : [];
    };
    this.done = this.done.flatMap(withoutThem);
    this.undone = this.undone.flatMap(withoutThem);
    this.apply(changes);
  }

  undo(): void {
    this.move(this.done, this.undone, "before");
  }

  redo(): void {
    this.move(this.undone, this.done, "after");
  }

  private move(from: Step<State>[], to: Step<State>[], side: "before" | "after"): void {
    const step = from.pop();
    if (!step) return;
    to.push({ ...step, typedAt: undefined });
    this.apply(step[side]);
  }

  private record(step: Step<State>): void {
    this.done = [...this.done, step].slice(-MAX_STEPS);
    this.undone = [];
    this.apply(step.after, step.typedAt !== undefined);
  }

  private apply(changes: Partial<State>, isTyping = false): void {
    const before = this.state;
    this.state = { ...before, ...changes };
    this.onChange(before, isTyping);
  }
}
