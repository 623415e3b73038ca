import { PNG } from "../support/documents.ts";

export const ORDER_MANIFEST = {
  root: "Order",
  key: "[[@id]]",
  emails: {
    buyer: {
      to: "[[Email]]",
      subject: "Your order [[@id]]",
      body: "cover.html",
      attachments: [
        { use: "document" },
        { template: "lines.csv" },
        { template: "terms.html", as: "pdf" },
        { base64: "Scan", filename: "[[@name]]" },
      ],
    },
    accounts: { to: "accounts@example.com" },
  },
};

/** Two emails, one of them with every kind of attachment that is made from the data. */
export const ORDER_TEMPLATE = {
  "templates/order/template.json": JSON.stringify(ORDER_MANIFEST, null, 2),
  "templates/order/template.html": "<h1>Order [[@id]]</h1>",
  "templates/order/cover.html": "<h1>Thank you, [[Name]]</h1>",
  "templates/order/terms.html": "<p>Terms for [[Name]]</p>",
  "templates/order/lines.csv": "Item,Count\n[[#each Line]]\n[[.]],[[@count]]\n[[#end]]\n",
  "templates/order/samples/a.xml": `<Order id="7"><Name>Ada</Name><Email>ada@example.com</Email>
<Line count="2">Tea, green</Line><Scan name="scan.png">${PNG.toString("base64")}</Scan></Order>`,
};
