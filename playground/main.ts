import { Background } from "./background.ts";
import { byId } from "./dom.ts";
import type { Failure } from "./failure.ts";
import type { PrepareTask, Update } from "./messages.ts";
import { CommandPanel } from "./panels/command.ts";
import { InputPanel } from "./panels/input.ts";
import { MapPanel } from "./panels/map.ts";
import { OutputPanel } from "./panels/output.ts";
import { ReplyPanel } from "./panels/reply.ts";
import { RulesPanel } from "./panels/rules.ts";

/** Milliseconds without a keystroke after which the work starts. */
const TYPING_PAUSE_MS = 200;

const background = new Background(receive);
const input = new InputPanel(changed);
const rules = new RulesPanel(changed);
const map = new MapPanel((op, path) => rules.toggle(op, path));
const reply = new ReplyPanel();
const output = new OutputPanel(changed, () => reply.keepVault());
const command = new CommandPanel();
let timer: number | undefined;

/** The style sheet shows what is out of date from these. */
function setState(state: "empty" | "reading" | "editing" | "counting" | "ready"): void {
  const labels = { empty: "", reading: "Reading…", editing: "Working…", counting: "Counting…", ready: "" };
  document.body.dataset.state = state;
  byId("status").textContent = labels[state];
}

function changed(how: "typed" | "chosen" | "replaced"): void {
  window.clearTimeout(timer);
  background.cancel();
  output.markStale();
  map.showRules(rules.file?.rules);
  if (how === "replaced" || !input.input) forgetInput();
  if (!input.input) {
    background.discard();
    setState("empty");
    return;
  }
  setState(map.isEmpty ? "reading" : "editing");
  timer = window.setTimeout(start, how === "typed" ? TYPING_PAUSE_MS : 0);
}

function forgetInput(): void {
  input.showWarnings([]);
  map.show(undefined);
  rules.showOutcomes([]);
  rules.clearFailure();
  output.show(undefined);
  command.show(undefined);
  reply.forgetVaults();
}

function start(): void {
  const given = input.input;
  if (!given) return;
  const obstacle = rules.obstacle ?? output.obstacle;
  const task: PrepareTask = {
    type: "prepare",
    inputId: given.id,
    input: given.blob,
    from: given.from,
    rules: obstacle ? undefined : rules.text,
    key: rules.key,
    ...output.settings,
  };
  rules.clearFailure();
  command.show(rules.file && !obstacle ? { input: given, task, file: rules.file } : undefined);
  if (obstacle) {
    rules.showOutcomes([]);
    withhold({ message: obstacle });
  }
  background.run(task);
}

function withhold(failure: Failure): void {
  output.showFailure(failure);
  reply.showVault(undefined);
}

function fail({ stage, failure, outcomes }: Extract<Update, { type: "failure" }>): void {
  if (stage === "input") {
    input.showFailure(failure);
    map.show(undefined);
    rules.showOutcomes([]);
    withhold({ message: "There is no output, since the input can't be read." });
  } else if (stage === "rules") {
    rules.showOutcomes(outcomes ?? []);
    if (!outcomes) rules.showFailure(failure);
    map.showGone([]);
    withhold({ message: "There is no output while a rule fails." });
  } else withhold(failure);
}

function receive(update: Update): void {
  if (update.type === "map") {
    input.showWarnings(update.warnings);
    map.show(update.root);
    setState("editing");
  } else if (update.type === "output") {
    output.show(update.output);
    reply.showVault(update.output.vault);
    setState("counting");
  } else if (update.type === "outcomes") rules.showOutcomes(update.outcomes);
  else if (update.type === "gone") map.showGone(update.paths);
  else if (update.type === "counts") output.showCounts(update.counts);
  else if (update.type === "failure") fail(update);
  else if (update.type === "done") setState("ready");
}

byId("page").addEventListener("submit", (event) => event.preventDefault());
changed("replaced");
