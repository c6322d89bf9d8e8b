// A week of a made-up bicycle shop's orders. Its domains, phone numbers and IP addresses are reserved for examples.
const CUSTOMERS = [
  ["Odile Marchetti", "odile.m@example.com", "14 Larkspur Lane", "Portland"],
  ["Tobias Okonkwo", "t.okonkwo@example.org", "880 Foundry Street", "Duluth"],
  ["Wren Halvorsen", "wren@example.net", "27 Quarry Road", "Asheville"],
  ["Anouk Devereux", "anouk.d@example.com", "3 Tern Court", "Tacoma"],
  ["Ishaan Brightwell", "ishaan@example.org", "512 Millrace Avenue", "Boulder"],
];

const PRODUCTS = [
  { sku: "TY-700-38", title: "Gravel tyre, 700 × 38", price: 54 },
  { sku: "CH-11-116", title: "Chain, 11-speed", price: 31.5 },
  { sku: "LT-FR-800", title: "Front light, 800 lumen", price: 69 },
  { sku: "BG-PN-20L", title: "Waxed pannier, 20 litres", price: 112 },
  { sku: "BR-PD-SIN", title: "Sintered brake pads", price: 18.25 },
];

const NOTES = [
  "Leave it with Mrs Ferreira next door. Passport no. X0000000 for customs.",
  null,
  "Second late delivery. Call me on +1 202 555 0147 before you send it.",
  null,
  "A gift: no invoice in the box, please. Send it to accounts@example.com.",
  null,
  null,
];

const STATES = ["delivered", "delivered", "delayed", "delivered", "shipped", "refunded", "packing"];

function order(index: number): object {
  const id = 48_210 + index;
  const person = (index * 3) % CUSTOMERS.length;
  const [name, email, street, city] = CUSTOMERS[person];
  const items = Array.from({ length: 1 + (index % 3) }, (_, line) => ({
    ...PRODUCTS[(index + 2 * line) % PRODUCTS.length],
    quantity: 1 + ((index + line) % 2),
  }));
  const url = `https://api.spokeworks.example/v2/orders/${id}`;
  return {
    id,
    status: STATES[index % STATES.length],
    placed_at: new Date(Date.UTC(2025, 4, 5, 8 + index * 11, index * 17)).toISOString().replace(".000", ""),
    customer: { name, email, phone: `+1 202 555 01${20 + person * 7}` },
    shipping: { street, city, carrier: index % 4 === 2 ? "freight" : "courier" },
    items,
    total: items.reduce((sum, { price, quantity }) => sum + price * quantity, 0),
    note: NOTES[index % NOTES.length],
    session: { ip: `203.0.113.${40 + person * 13}`, agent: "Mozilla/5.0 (X11; Linux x86_64) Firefox/138.0" },
    links: { self: url, invoice: `${url}/invoice.pdf`, tracking: `${url}/tracking?expand=events` },
  };
}

export function exampleText(): string {
  const orders = Array.from({ length: 14 }, (_, index) => order(index));
  return `${JSON.stringify({ shop: "Spokeworks", currency: "USD", orders }, null, 2)}\n`;
}
