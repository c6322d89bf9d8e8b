// One turn of a chat without MCP: prepare the data, stream a reply, and restore it as it arrives.
// Run it with: node examples/chat-loop.mjs
import { createProtector, prepare } from "tamis";

const invoices = [
  { id: 101, email: "ann@example.com", total: 120, state: "paid", trace: "f3a9" },
  { id: 102, email: "bo@example.org", total: 80, state: "overdue", trace: "07c2" },
  { id: 103, email: "cy@example.net", total: 45, state: "overdue", trace: "9be1" },
];

/** Stands in for a model's API. Like one, it streams pieces that may end in the middle of a pseudonym. */
function askModel(prompt) {
  const late = prompt.split("\n").flatMap((line) => (line.includes("overdue") && line.match(/EMAIL_\d+/)) || []);
  const pieces = `Send a reminder to ${late.join(" and ")}.`.match(/.{1,4}/g);
  return new ReadableStream({
    pull: (controller) => (pieces.length > 0 ? controller.enqueue(pieces.shift()) : controller.close()),
  });
}

// Keep one protector for the whole conversation, so that a value has the same pseudonym in every turn.
const protector = createProtector({ mode: "pseudonymize" });
const { text } = await prepare(invoices, { rules: [{ op: "remove", matcher: "$[*].trace" }], protector, budget: 4000 });
const prompt = `Who should get a reminder?\n${text}`;
console.log(`The model sees:\n${prompt}\n\nThe user sees:`);

for await (const piece of askModel(prompt).pipeThrough(protector.restoreStream())) process.stdout.write(piece);
console.log();
