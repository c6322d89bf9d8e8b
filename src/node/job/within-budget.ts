import { type Claim, type Fit, leastOf, shareBudget, tokensOf } from "../../budget/shares.ts";
import type { Report } from "../../pipeline/report.ts";
import { TamisError } from "../../value/errors.ts";
import type { JobInput } from "./inputs.ts";
import { type Job, smallestFirst } from "./job.ts";
import type { Layout, Part, Sections } from "./layouts.ts";

type Share<Content> = Part<Content> & Fit;

/** Inputs with more bytes than this for each token are not expected to fit as they are. */
const MAX_BYTES_PER_TOKEN = 64;
/** Apart, inputs take more tokens than together, but hardly this many times as many. */
const MAX_SAVING = 2;
const PINNED_GROWTH = 1.5;

const isTooSmall = (error: unknown): error is TamisError => error instanceof TamisError && error.code === "budget";
const isForPins = (error: TamisError): boolean => error.message.includes("pinned");

class InputClaim<Content> implements Claim<Share<Content>> {
  readonly least: number;
  private readonly omitted: Share<Content>;
  private last: { share: number; part: Share<Content> } | undefined;

  constructor(
    readonly input: JobInput,
    private readonly layout: Layout<Content>,
  ) {
    const cuts = [{ path: "$", kind: "characters" as const, missing: input.size }];
    const report: Report = { format: "text", rules: [], findings: {}, cuts, warnings: [] };
    this.omitted = { ...layout.marked(input, `…${input.size} bytes cut`), report, isWhole: false };
    this.least = this.omitted.tokens;
  }

  /** It reads the input again only if another share could change the result. */
  async fit(share: number, most: number): Promise<Share<Content>> {
    const { last } = this;
    if (last && last.part.tokens <= share && (last.part.isWhole || share <= last.share)) return last.part;
    this.last = { share, part: await this.cut(share, most) };
    return this.last.part;
  }

  private async cut(share: number, most: number): Promise<Share<Content>> {
    try {
      const part = await this.layout.fit(this.input, share);
      return part.tokens > share ? this.omitted : { ...part, isWhole: part.report.cuts.length === 0 };
    } catch (error) {
      if (!isTooSmall(error) || (isForPins(error) && share >= most)) throw error;
      return isForPins(error) ? this.cut(Math.min(most, Math.ceil(share * PINNED_GROWTH)), most) : this.omitted;
    }
  }
}

/** Gives nothing once it is plain that the inputs don't fit as they are. */
async function uncut<Content>(claims: InputClaim<Content>[], budget: number): Promise<Share<Content>[] | undefined> {
  if (claims.reduce((bytes, { input }) => bytes + input.size, 0) > MAX_BYTES_PER_TOKEN * budget) return undefined;
  const parts: Share<Content>[] = [];
  let left = MAX_SAVING * budget;
  for (const claim of claims) {
    const part = await claim.fit(budget, budget);
    left -= part.tokens;
    if (!part.isWhole || left < 0) return undefined;
    parts.push(part);
  }
  return parts;
}

function tooManyInputs(inputs: number, needed: number, budget: number): TamisError {
  const subject = `Only naming the ${inputs} inputs needs ${needed} tokens, but the budget is ${budget}.`;
  return new TamisError("budget", `${subject} Raise the budget, or give fewer inputs.`);
}

/** Writes a job's inputs so that all of the output has at most `budget` tokens. */
export async function withinBudget<Content>(job: Job, layout: Layout<Content>, budget: number): Promise<Sections> {
  const claims = smallestFirst(job.inputs).map((input) => new InputClaim(input, layout));
  const places = new Map(claims.map(({ input }, index) => [input, index]));
  const joined = (parts: Share<Content>[]): Sections & { tokens: number } => {
    const inOrder = job.inputs.map((input) => parts[places.get(input) as number]);
    return { ...layout.join(inOrder.map(({ content }) => content)), reports: inOrder.map(({ report }) => report) };
  };
  const whole = await uncut(claims, budget);
  const asItIs = whole && joined(whole);
  if (asItIs && asItIs.tokens <= budget) return asItIs;
  // Together the parts may take a few tokens more than apart, as for a legend. Then less is shared out.
  for (let room = budget; ;) {
    if (room < leastOf(claims)) throw tooManyInputs(claims.length, leastOf(claims) + budget - room, budget);
    const parts = await shareBudget(room, claims);
    const output = joined(parts);
    if (output.tokens <= budget) return output;
    room = Math.min(room, tokensOf(parts)) - (output.tokens - budget);
  }
}
