import type { XmlData } from "../../../lambda/xml/data.ts";
import { isSubmission } from "./xforms/survey.ts";

/** A standard format that has a finished template. */
export interface Format {
  /** Completes "This is …". */
  readonly description: string;
  /** Within `ready-made/`. Their files are copied into one folder, so formats can share some. */
  readonly folders: readonly string[];
  recognises(data: XmlData): boolean;
}

/** Any document may be one, if a form is given for it. */
export const SURVEY: Format = {
  description: "an XForms submission",
  folders: ["card", "survey"],
  recognises: isSubmission,
};

const FORMATS: readonly Format[] = [
  {
    description: "a UBL invoice or credit note",
    folders: ["invoice", "invoice-ubl"],
    recognises: hasRoot(
      /^(Invoice|CreditNote)$/,
      /^urn:oasis:names:specification:ubl:schema:xsd:(Invoice|CreditNote)-2$/,
    ),
  },
  {
    description: "a CII invoice",
    folders: ["invoice", "invoice-cii"],
    recognises: hasRoot(/^CrossIndustryInvoice$/, /^urn:un:unece:uncefact:data:standard:CrossIndustryInvoice:100$/),
  },
  {
    description: "a camt.053 bank statement",
    folders: ["card", "statement"],
    // Some countries give it a namespace of their own, such as Austria's "ISO:camt.053.001.02:APC:STUZZA:payments:003".
    recognises: hasRoot(/^Document$/, /camt\.053\./),
  },
  {
    description: "a JUnit or NUnit test report",
    folders: ["card", "test-report"],
    recognises: (data) => /^(testsuites?|test-(run|results|suite))$/.test(data.open().name(data.node).local),
  },
  SURVEY,
];

export function recognise(data: XmlData): Format | undefined {
  return FORMATS.find((format) => format.recognises(data));
}

/** A name alone is not enough: many a home-made format has an `<Invoice>`. */
function hasRoot(localName: RegExp, namespace: RegExp): Format["recognises"] {
  return (data) => {
    const { local, uri } = data.open().name(data.node);
    return localName.test(local) && namespace.test(uri);
  };
}
