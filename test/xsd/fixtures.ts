export const XS = 'xmlns:xs="http://www.w3.org/2001/XMLSchema"';

/** A schema whose body starts on line 2. */
export const xsd = (body, attributes = "") => `<xs:schema ${XS} ${attributes}>\n${body}\n</xs:schema>`;

/** A schema with one document element, `Root`. */
export const rootWith = (content, attributes = "") =>
  xsd(`<xs:element name="Root"><xs:complexType>${content}</xs:complexType></xs:element>`, attributes);

export const text = (name, attributes = "") => `<xs:element name="${name}" type="xs:string" ${attributes}/>`;

/** A set that uses most of what XSD has: imports, includes, groups, derivation and substitution. */
export const ORDER_FILES = {
  "order.xsd": xsd(
    `<xs:import namespace="urn:example:common" schemaLocation="common/basic types.xsd"/>
    <xs:import namespace="http://www.w3.org/XML/1998/namespace" schemaLocation="http://www.w3.org/2001/xml.xsd"/>
    <xs:include schemaLocation="parties.xsd"/>
    <xs:element name="Order">
      <xs:complexType>
        <xs:sequence>
          <xs:element ref="c:ID"/>
          <xs:element name="Status" type="Status"/>
          <xs:element name="Buyer" type="Party"/>
          <xs:group ref="Delivery"/>
          <xs:element ref="Payment" minOccurs="0"/>
          <xs:element name="Line" type="Line" maxOccurs="unbounded"/>
          <xs:sequence minOccurs="0" maxOccurs="unbounded">${text("Key")}${text("Value")}</xs:sequence>
          <xs:element name="Due" type="xs:date" nillable="true" minOccurs="0"/>
          ${text("Note", 'form="unqualified" minOccurs="0"')}
        </xs:sequence>
        <xs:attributeGroup ref="Versioned"/>
        <xs:attribute ref="xml:lang"/>
      </xs:complexType>
    </xs:element>
    <xs:attributeGroup name="Versioned">
      <xs:attribute name="version" type="xs:int" fixed="2" use="required"/>
    </xs:attributeGroup>
    <xs:simpleType name="Status">
      <xs:annotation><xs:documentation>Where the order stands. */ Not code.</xs:documentation></xs:annotation>
      <xs:restriction base="xs:token"><xs:enumeration value="open"/><xs:enumeration value="paid"/></xs:restriction>
    </xs:simpleType>
    <xs:group name="Delivery">
      <xs:choice>
        <xs:sequence>${text("Street")}${text("Town")}</xs:sequence>
        <xs:sequence>${text("Locker")}${text("Town")}</xs:sequence>
      </xs:choice>
    </xs:group>
    <xs:element name="Payment" abstract="true" type="xs:string"/>
    <xs:element name="Card" substitutionGroup="Payment"/>
    <xs:element name="Transfer" substitutionGroup="Payment"/>
    <xs:complexType name="Line">
      <xs:sequence>
        <xs:element name="Quantity" type="xs:positiveInteger"/>
        <xs:element name="Price" type="c:Amount"/>
        <xs:element name="Line" type="Line" minOccurs="0" maxOccurs="unbounded"/>
      </xs:sequence>
    </xs:complexType>`,
    'targetNamespace="urn:example:order" xmlns="urn:example:order" xmlns:c="urn:example:common" elementFormDefault="qualified"',
  ),
  "parties.xsd": xsd(
    `<xs:complexType name="Party"><xs:sequence>${text("Name")}</xs:sequence></xs:complexType>
    <xs:complexType name="Company"><xs:complexContent><xs:extension base="Party">
      <xs:sequence>${text("Vat")}</xs:sequence>
    </xs:extension></xs:complexContent></xs:complexType>`,
    'elementFormDefault="qualified"',
  ),
  "common/basic types.xsd": xsd(
    `<xs:element name="ID"><xs:simpleType><xs:restriction base="xs:string">
      <xs:pattern value="[A-Z]-\\d+"/>
    </xs:restriction></xs:simpleType></xs:element>
    <xs:complexType name="Amount"><xs:simpleContent><xs:extension base="xs:decimal">
      <xs:attribute name="currency" type="xs:string" use="required"/>
    </xs:extension></xs:simpleContent></xs:complexType>`,
    'targetNamespace="urn:example:common" elementFormDefault="qualified"',
  ),
};

/** Valid for `ORDER_FILES`, with its keys in the wrong order throughout. */
export const ORDER = {
  Order: {
    Note: "a < b & c",
    Due: { "@xsi:nil": true },
    Value: ["1", "2"],
    Key: ["a", "b"],
    Line: [
      {
        Line: [{ Price: { "#text": 1e-7, "@currency": "EUR" }, Quantity: 1 }],
        Price: { "#text": "12.50", "@currency": "EUR" },
        Quantity: 3,
      },
    ],
    Card: "4242",
    Town: "Leeds",
    Locker: "17",
    Buyer: { Vat: "GB1", Name: "Acme", "@xsi:type": "ns1:Company" },
    Status: "open",
    "c:ID": "A-1",
    "@xml:lang": "en",
    "@version": 2,
  },
};

/** What `action` throws or rejects with. */
export async function failureOf(action) {
  try {
    await action();
  } catch (error) {
    return error;
  }
  throw new Error("It did not fail.");
}
