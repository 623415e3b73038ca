import type { NewTemplate } from "./draft.ts";

/** What `init` writes without a sample: small, with one of each thing that most templates need. */
export const STARTER: NewTemplate = {
  lead: "Order [[@number]]",
  subject: "Your order [[@number]]",
  to: "[[Customer/Name]] <[[Customer/Email]]>",
  root: "Order",
  namespaces: {},
  body: `<p>Hello [[Customer/Name]],</p>
<p>Thank you for your order of [[format-date(Date, 'long')]].</p>
<table class="list">
  <thead>
    <tr><th scope="col">Item</th><th scope="col" class="number">Price</th></tr>
  </thead>
  <tbody>
    <tr data-each="Item">
      <td>[[Name]]</td>
      <td class="number">[[format-currency(Price, 'USD')]]</td>
    </tr>
    <tr>
      <td><b>Total</b></td>
      <td class="number"><b>[[format-currency(sum(Item/Price), 'USD')]]</b></td>
    </tr>
  </tbody>
</table>
<p data-if="Paid">Your payment has arrived.</p>
<p data-else>We will ship it as soon as your payment arrives.</p>`.split("\n"),
};

export const STARTER_SAMPLE = `<?xml version="1.0" encoding="UTF-8"?>
<Order number="1042">
  <Date>2026-03-14</Date>
  <Customer>
    <Name>Ada Example</Name>
    <Email>ada@example.com</Email>
  </Customer>
  <Item>
    <Name>Notebook</Name>
    <Price>12.50</Price>
  </Item>
  <Item>
    <Name>Fountain pen</Name>
    <Price>34.00</Price>
  </Item>
  <Paid>true</Paid>
</Order>
`;
