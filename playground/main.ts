import { Background } from "./background.ts";
import { button, byId } from "./dom.ts";
import type { Failure } from "./failure.ts";
import { History } from "./history.ts";
import type { Output, Task, Update } from "./messages.ts";
import { CommandPanel } from "./panels/command.ts";
import { InputPanel } from "./panels/input.ts";
import { MapPanel } from "./panels/map.ts";
import { MarksLayer } from "./panels/marks.ts";
import { OutputPanel } from "./panels/output.ts";
import { ReplyPanel } from "./panels/reply.ts";
import { RulesPanel } from "./panels/rules.ts";
import { showSaving } from "./panels/saving.ts";
import { UndoButtons } from "./panels/undo.ts";
import { VaultPanel } from "./panels/vault.ts";
import { usableKey } from "./vault.ts";
import { NEW_WORK, type Work } from "./work.ts";

/** Milliseconds without a keystroke after which the work starts. */
const TYPING_PAUSE_MS = 200;
const SETTINGS = ["input", "rules", "key", "to", "budget", "focus", "tokenizer"] as const;

const history = new History(NEW_WORK, changed);
const background = new Background(receive);
const undo = new UndoButtons(history);
const vault = new VaultPanel(history);
const input = new InputPanel(history, () => vault.withDraft);
const rules = new RulesPanel(history);
const marks = new MarksLayer(history, (label, change) => rules.changeProtection(label, change));
const map = new MapPanel(
  (op, path) => rules.toggle(op, path),
  (offset) => marks.reveal(offset),
);
const reply = new ReplyPanel(history);
const output = new OutputPanel(history, outputTaken);
const command = new CommandPanel();
let timer: number | undefined;
let task: Task | undefined;

/** The style sheet shows what is out of date from these. */
function setState(state: "empty" | "reading" | "editing" | "counting" | "ready"): void {
  const labels = { empty: "", reading: "Reading…", editing: "Working…", counting: "Counting…", ready: "" };
  document.body.dataset.state = state;
  byId("status").textContent = labels[state];
}

/** A reply to it may come, so Undo must not take away what restores that reply. */
function outputTaken(): void {
  vault.keepDraft();
  if (rules.needsKey) history.settle({ key: history.state.key });
}

function showWork(): void {
  for (const panel of [undo, input, rules, marks, output]) panel.showWork();
  map.showRules(rules.file?.rules);
  showPseudonyms();
}

function showPseudonyms(): void {
  vault.showWork();
  reply.showWork(vault.withDraft);
}

function changed(before: Work, isTyping: boolean): void {
  const work = history.state;
  showWork();
  // An output isn't put out of date by keeping its own pseudonyms.
  const isOtherVault = work.vault !== before.vault && work.vault !== output.current?.vault;
  if (!isOtherVault && SETTINGS.every((field) => work[field] === before[field])) return;
  if (work.input?.documentId !== before.input?.documentId) forgetInput();
  restart(isTyping ? TYPING_PAUSE_MS : 0);
}

function restart(delay: number): void {
  window.clearTimeout(timer);
  background.cancel();
  output.markStale();
  if (!history.state.input) setState("empty");
  else {
    setState(map.isEmpty ? "reading" : "editing");
    timer = window.setTimeout(start, delay);
  }
}

function forgetInput(): void {
  input.showWarnings([]);
  map.show(undefined);
  rules.showOutcomes([]);
  rules.clearFailure();
  command.show(undefined);
  showOutput(undefined);
}

function start(): void {
  const work = history.state;
  if (!work.input) return;
  const obstacle = rules.obstacle ?? output.obstacle;
  task = {
    inputId: work.input.id,
    input: work.input.blob,
    fileName: work.input.fileName,
    from: work.input.from,
    rules: obstacle ? undefined : work.rules,
    key: usableKey(work.key),
    vault: work.vault.text,
    ...output.settings,
  };
  rules.clearFailure();
  if (obstacle) {
    rules.showOutcomes([]);
    const remedies = rules.lacksKey ? [button("", "Generate a key", () => vault.generateKey())] : [];
    withhold({ message: obstacle }, ...remedies);
  }
  background.run(task);
}

function showOutput(shown: Output | undefined): void {
  output.show(shown);
  showSaving(shown);
  vault.setDraft(shown?.vault);
  showPseudonyms();
  if (!shown) marks.show([]);
}

function withhold(failure: Failure, ...remedies: HTMLElement[]): void {
  showOutput(undefined);
  output.showFailure(failure, ...remedies);
}

function tryAgain(): void {
  background.discard();
  restart(0);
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
  } else if (stage === "page") withhold(failure, button("", "Try again", tryAgain));
  else withhold(failure);
}

function receive(update: Update): void {
  if (update.type === "format") {
    input.showFormat(update.from, update.reading);
    const isRun = task?.rules !== undefined;
    command.show(task && rules.file && isRun ? { task, from: update.from, file: rules.file } : undefined);
  } else if (update.type === "map") {
    input.showWarnings(update.warnings);
    map.show(update.root);
    setState("editing");
  } else if (update.type === "output") {
    showOutput(update.output);
    setState("counting");
  } else if (update.type === "outcomes") rules.showOutcomes(update.outcomes);
  else if (update.type === "gone") map.showGone(update.paths);
  else if (update.type === "marks") marks.show(update.marks);
  else if (update.type === "counts") output.showCounts(update.counts);
  else if (update.type === "failure") fail(update);
  else if (update.type === "done") setState("ready");
}

byId("page").addEventListener("submit", (event) => event.preventDefault());
// Nothing is stored, so the browser is to ask before it drops what exists nowhere else.
window.addEventListener("beforeunload", (event) => {
  if (vault.unsaved.length > 0 || rules.isUnsaved) event.preventDefault();
});
showWork();
forgetInput();
