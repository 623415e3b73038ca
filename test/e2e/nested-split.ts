export const INVOICES = {
  "templates/invoices/template.html": "<p>[[../Name]] owes [[Total]]</p>",
  "templates/invoices/template.json": JSON.stringify({
    split: "Customer/Invoice",
    email: { to: "[[../Email]]", subject: "Invoice", attachments: [{ use: "data" }] },
  }),
};

export const INVOICES_KEY = "inbox/invoices/may.xml";

export function customer(name, totals, address = `${name}@example.com`) {
  const invoices = totals.map((total) => `<Invoice><Total>${total}</Total></Invoice>`).join("");
  return `<Customer><Name>${name}</Name><Email>${address}</Email>${invoices}</Customer>`;
}

/** Ann's two invoices are identical. Cy has none. */
export function customers(addressOfDan = "dan@example.com") {
  const all = [customer("ann", [5, 5]), customer("bob", [7]), customer("cy", []), customer("dan", [9], addressOfDan)];
  return `<Run>\n  ${all.join("\n  ")}\n</Run>`;
}
