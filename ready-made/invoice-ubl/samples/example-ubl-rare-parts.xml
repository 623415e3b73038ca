<?xml version="1.0" encoding="UTF-8"?>
<!-- The rarer parts, to preview them and so that check knows their paths. All of it is made up. -->
<Invoice xmlns="urn:oasis:names:specification:ubl:schema:xsd:Invoice-2"
  xmlns:cac="urn:oasis:names:specification:ubl:schema:xsd:CommonAggregateComponents-2"
  xmlns:cbc="urn:oasis:names:specification:ubl:schema:xsd:CommonBasicComponents-2">
  <cbc:CustomizationID>urn:cen.eu:en16931:2017#conformant#urn:xeinkauf.de:kosit:extension:xrechnung_3.0</cbc:CustomizationID>
  <cbc:ID>R/2026/88</cbc:ID>
  <cbc:IssueDate>2026-03-04+01:00</cbc:IssueDate>
  <cbc:InvoiceTypeCode>384</cbc:InvoiceTypeCode>
  <cbc:Note>#AAI#This replaces our invoice of February.
The meter was read again.</cbc:Note>
  <cbc:TaxPointDate>2026-02-28</cbc:TaxPointDate>
  <cbc:DocumentCurrencyCode>EUR</cbc:DocumentCurrencyCode>
  <cbc:TaxCurrencyCode>SEK</cbc:TaxCurrencyCode>
  <cbc:AccountingCost>4410-20</cbc:AccountingCost>
  <cac:InvoicePeriod>
    <cbc:StartDate>2026-02-01</cbc:StartDate>
    <cbc:EndDate>2026-02-28</cbc:EndDate>
    <cbc:DescriptionCode>35</cbc:DescriptionCode>
  </cac:InvoicePeriod>
  <cac:OrderReference><cbc:ID>NA</cbc:ID><cbc:SalesOrderID>SO-5120</cbc:SalesOrderID></cac:OrderReference>
  <cac:BillingReference>
    <cac:InvoiceDocumentReference>
      <cbc:ID>R/2026/61</cbc:ID>
      <cbc:IssueDate>2026-02-27</cbc:IssueDate>
    </cac:InvoiceDocumentReference>
  </cac:BillingReference>
  <cac:DespatchDocumentReference><cbc:ID>DN-301</cbc:ID></cac:DespatchDocumentReference>
  <cac:ReceiptDocumentReference><cbc:ID>GR-77</cbc:ID></cac:ReceiptDocumentReference>
  <cac:OriginatorDocumentReference><cbc:ID>Lot 3</cbc:ID></cac:OriginatorDocumentReference>
  <cac:ContractDocumentReference><cbc:ID>C-2024-9</cbc:ID></cac:ContractDocumentReference>
  <cac:AdditionalDocumentReference>
    <cbc:ID>Meter 4471</cbc:ID>
    <cbc:DocumentTypeCode>130</cbc:DocumentTypeCode>
  </cac:AdditionalDocumentReference>
  <cac:AdditionalDocumentReference>
    <cbc:ID>T-26</cbc:ID>
    <cbc:DocumentType>Tariff</cbc:DocumentType>
    <cac:Attachment>
      <cac:ExternalReference><cbc:URI>https://nordlicht.example/tariff?year=2026</cbc:URI></cac:ExternalReference>
    </cac:Attachment>
  </cac:AdditionalDocumentReference>
  <cac:ProjectReference><cbc:ID>Harbour hall</cbc:ID></cac:ProjectReference>
  <cac:AccountingSupplierParty>
    <cac:Party>
      <cbc:EndpointID schemeID="0088">4000001000005</cbc:EndpointID>
      <cac:PartyIdentification><cbc:ID schemeID="SEPA">DE98ZZZ09999999999</cbc:ID></cac:PartyIdentification>
      <cac:PartyName><cbc:Name>Nordlicht</cbc:Name></cac:PartyName>
      <cac:PostalAddress>
        <cbc:Postbox>1140</cbc:Postbox>
        <cbc:StreetName>Am Deich</cbc:StreetName>
        <cbc:AdditionalStreetName>Hinterhaus</cbc:AdditionalStreetName>
        <cbc:BuildingName>Kontor 2</cbc:BuildingName>
        <cbc:BuildingNumber>5</cbc:BuildingNumber>
        <cbc:CityName>Kiel</cbc:CityName>
        <cbc:PostalZone>24103</cbc:PostalZone>
        <cbc:CountrySubentity>Schleswig-Holstein</cbc:CountrySubentity>
        <cac:Country><cbc:IdentificationCode>DE</cbc:IdentificationCode></cac:Country>
      </cac:PostalAddress>
      <cac:PartyTaxScheme>
        <cbc:CompanyID>DE999999999</cbc:CompanyID>
        <cac:TaxScheme><cbc:ID>VAT</cbc:ID></cac:TaxScheme>
      </cac:PartyTaxScheme>
      <cac:PartyTaxScheme>
        <cbc:CompanyID>20/999/99999</cbc:CompanyID>
        <cac:TaxScheme><cbc:ID>FC</cbc:ID></cac:TaxScheme>
      </cac:PartyTaxScheme>
      <cac:PartyLegalEntity>
        <cbc:RegistrationName>Nordlicht Energie GmbH</cbc:RegistrationName>
        <cbc:CompanyID>HRB 99999</cbc:CompanyID>
        <cbc:CompanyLegalForm>Registered in Kiel</cbc:CompanyLegalForm>
      </cac:PartyLegalEntity>
      <cac:Contact><cbc:Name>Jonas Brandt</cbc:Name><cbc:Telephone>+49 431 000000</cbc:Telephone></cac:Contact>
    </cac:Party>
  </cac:AccountingSupplierParty>
  <cac:AccountingCustomerParty>
    <cac:Party>
      <cbc:EndpointID schemeID="EM">faktura@hamnhallen.example</cbc:EndpointID>
      <cac:PartyIdentification><cbc:ID>K-2210</cbc:ID></cac:PartyIdentification>
      <cac:PartyName><cbc:Name>Hamnhallen AB</cbc:Name></cac:PartyName>
      <cac:PostalAddress>
        <cbc:CityName>Malmö</cbc:CityName>
        <cbc:PostalZone>211 20</cbc:PostalZone>
        <cac:AddressLine><cbc:Line>Kajplats 4</cbc:Line></cac:AddressLine>
        <cac:Country><cbc:IdentificationCode>SE</cbc:IdentificationCode></cac:Country>
      </cac:PostalAddress>
    </cac:Party>
  </cac:AccountingCustomerParty>
  <cac:PayeeParty>
    <cac:PartyIdentification><cbc:ID>F-12</cbc:ID></cac:PartyIdentification>
    <cac:PartyName><cbc:Name>Förde Factoring AG</cbc:Name></cac:PartyName>
    <cac:PartyLegalEntity><cbc:RegistrationName>Förde Factoring AG</cbc:RegistrationName></cac:PartyLegalEntity>
  </cac:PayeeParty>
  <cac:TaxRepresentativeParty>
    <cac:PartyName><cbc:Name>Sund Moms AB</cbc:Name></cac:PartyName>
    <cac:PartyTaxScheme>
      <cbc:CompanyID>SE999999999901</cbc:CompanyID>
      <cac:TaxScheme><cbc:ID>VAT</cbc:ID></cac:TaxScheme>
    </cac:PartyTaxScheme>
  </cac:TaxRepresentativeParty>
  <cac:Delivery>
    <cac:DeliveryAddress><cbc:CityName>Malmö</cbc:CityName></cac:DeliveryAddress>
    <cac:DeliveryLocation>
      <cbc:ID schemeID="0088">7300000000009</cbc:ID>
      <cac:Address>
        <cbc:StreetName>Kajplats 9</cbc:StreetName>
        <cbc:CityName>Malmö</cbc:CityName>
        <cbc:PostalZone>211 20</cbc:PostalZone>
        <cac:Country><cbc:IdentificationCode>SE</cbc:IdentificationCode></cac:Country>
      </cac:Address>
    </cac:DeliveryLocation>
    <cac:DeliveryParty><cac:PartyName><cbc:Name>Harbour hall</cbc:Name></cac:PartyName></cac:DeliveryParty>
  </cac:Delivery>
  <cac:PaymentMeans>
    <cbc:PaymentMeansCode name="Autogiro">59</cbc:PaymentMeansCode>
    <cbc:PaymentDueDate>2026-03-18</cbc:PaymentDueDate>
    <cbc:InstructionNote>First half</cbc:InstructionNote>
    <cac:PaymentMandate>
      <cbc:ID>M-2210-1</cbc:ID>
      <cac:PayerFinancialAccount><cbc:ID>SE4550000000058398257466</cbc:ID></cac:PayerFinancialAccount>
    </cac:PaymentMandate>
  </cac:PaymentMeans>
  <cac:PaymentMeans>
    <cbc:PaymentMeansCode>54</cbc:PaymentMeansCode>
    <cbc:PaymentDueDate>2026-04-18</cbc:PaymentDueDate>
    <cac:CardAccount>
      <cbc:PrimaryAccountNumberID>411111001111</cbc:PrimaryAccountNumberID>
      <cbc:NetworkID>VISA</cbc:NetworkID>
      <cbc:HolderName>A. Lind</cbc:HolderName>
    </cac:CardAccount>
  </cac:PaymentMeans>
  <cac:PaymentMeans>
    <cbc:PaymentMeansCode>30</cbc:PaymentMeansCode>
    <cac:PayeeFinancialAccount>
      <cbc:ID>5050-1055</cbc:ID>
      <cbc:Name>Förde Factoring</cbc:Name>
    </cac:PayeeFinancialAccount>
  </cac:PaymentMeans>
  <cac:PaymentTerms>
    <cbc:Note>#SKONTO#TAGE=7#PROZENT=2.00#BASISBETRAG=1000.00#
</cbc:Note>
  </cac:PaymentTerms>
  <cac:PaymentTerms>
    <cbc:SettlementDiscountPercent>1</cbc:SettlementDiscountPercent>
    <cbc:Amount currencyID="EUR">700.00</cbc:Amount>
    <cbc:PaymentDueDate>2026-04-18</cbc:PaymentDueDate>
    <cac:SettlementPeriod>
      <cbc:EndDate>2026-03-25</cbc:EndDate>
      <cbc:DurationMeasure unitCode="DAY">21</cbc:DurationMeasure>
    </cac:SettlementPeriod>
  </cac:PaymentTerms>
  <cac:PrepaidPayment>
    <cbc:ID>Fee</cbc:ID>
    <cbc:PaidAmount currencyID="EUR">12.00</cbc:PaidAmount>
    <cbc:InstructionID>Harbour dues, collected for the port</cbc:InstructionID>
  </cac:PrepaidPayment>
  <cac:AllowanceCharge>
    <cbc:ChargeIndicator>false</cbc:ChargeIndicator>
    <cbc:AllowanceChargeReason>Loyalty</cbc:AllowanceChargeReason>
    <cbc:MultiplierFactorNumeric>5</cbc:MultiplierFactorNumeric>
    <cbc:Amount currencyID="EUR">50.62</cbc:Amount>
    <cbc:BaseAmount currencyID="EUR">1012.34</cbc:BaseAmount>
    <cac:TaxCategory>
      <cbc:ID>S</cbc:ID>
      <cbc:Percent>25</cbc:Percent>
      <cac:TaxScheme><cbc:ID>VAT</cbc:ID></cac:TaxScheme>
    </cac:TaxCategory>
  </cac:AllowanceCharge>
  <cac:TaxTotal>
    <cbc:TaxAmount currencyID="EUR">240.43</cbc:TaxAmount>
    <cac:TaxSubtotal>
      <cbc:TaxableAmount currencyID="EUR">961.72</cbc:TaxableAmount>
      <cbc:TaxAmount currencyID="EUR">240.43</cbc:TaxAmount>
      <cbc:Percent>25</cbc:Percent>
      <cac:TaxCategory>
        <cbc:ID>S</cbc:ID>
        <cbc:Percent>25</cbc:Percent>
        <cac:TaxScheme><cbc:ID>VAT</cbc:ID></cac:TaxScheme>
      </cac:TaxCategory>
    </cac:TaxSubtotal>
    <cac:TaxSubtotal>
      <cbc:TaxableAmount currencyID="EUR">300.00</cbc:TaxableAmount>
      <cbc:TaxAmount currencyID="EUR">0.00</cbc:TaxAmount>
      <cac:TaxCategory>
        <cbc:ID>AE</cbc:ID>
        <cbc:Percent>0</cbc:Percent>
        <cbc:TaxExemptionReasonCode>VATEX-EU-AE</cbc:TaxExemptionReasonCode>
        <cac:TaxScheme><cbc:ID>VAT</cbc:ID></cac:TaxScheme>
      </cac:TaxCategory>
    </cac:TaxSubtotal>
    <cac:TaxSubtotal>
      <cbc:TaxableAmount currencyID="EUR">80.00</cbc:TaxableAmount>
      <cbc:TaxAmount currencyID="EUR">0.00</cbc:TaxAmount>
      <cac:TaxCategory>
        <cbc:ID>E</cbc:ID>
        <cbc:Percent>0</cbc:Percent>
        <cbc:TaxExemptionReasonCode>VATEX-EU-132-1I</cbc:TaxExemptionReasonCode>
        <cbc:TaxExemptionReason>Vocational training</cbc:TaxExemptionReason>
        <cac:TaxScheme><cbc:ID>VAT</cbc:ID></cac:TaxScheme>
      </cac:TaxCategory>
    </cac:TaxSubtotal>
  </cac:TaxTotal>
  <cac:TaxTotal><cbc:TaxAmount currencyID="SEK">2692.82</cbc:TaxAmount></cac:TaxTotal>
  <cac:WithholdingTaxTotal><cbc:TaxAmount currencyID="EUR">30.00</cbc:TaxAmount></cac:WithholdingTaxTotal>
  <cac:LegalMonetaryTotal>
    <cbc:LineExtensionAmount currencyID="EUR">1392.34</cbc:LineExtensionAmount>
    <cbc:TaxExclusiveAmount currencyID="EUR">1341.72</cbc:TaxExclusiveAmount>
    <cbc:TaxInclusiveAmount currencyID="EUR">1582.15</cbc:TaxInclusiveAmount>
    <cbc:AllowanceTotalAmount currencyID="EUR">50.62</cbc:AllowanceTotalAmount>
    <cbc:PayableRoundingAmount currencyID="EUR">-0.15</cbc:PayableRoundingAmount>
    <cbc:PayableAmount currencyID="EUR">1564.00</cbc:PayableAmount>
  </cac:LegalMonetaryTotal>
  <cac:InvoiceLine>
    <cbc:ID>Electricity, February</cbc:ID>
    <cbc:Note>Read on 28 February</cbc:Note>
    <cbc:InvoicedQuantity unitCode="KWH">8200.125</cbc:InvoicedQuantity>
    <cbc:LineExtensionAmount currencyID="EUR">1012.34</cbc:LineExtensionAmount>
    <cbc:AccountingCost>4410-21</cbc:AccountingCost>
    <cac:InvoicePeriod>
      <cbc:StartDate>2026-02-01</cbc:StartDate>
      <cbc:EndDate>2026-02-28</cbc:EndDate>
    </cac:InvoicePeriod>
    <cac:OrderLineReference><cbc:LineID>10</cbc:LineID></cac:OrderLineReference>
    <cac:DocumentReference><cbc:ID>Meter 4471</cbc:ID></cac:DocumentReference>
    <cac:Item>
      <cbc:Name>Wind power</cbc:Name>
      <cac:BuyersItemIdentification><cbc:ID>EL-1</cbc:ID></cac:BuyersItemIdentification>
      <cac:StandardItemIdentification><cbc:ID schemeID="0160">04000001000012</cbc:ID></cac:StandardItemIdentification>
      <cac:OriginCountry><cbc:IdentificationCode>DK</cbc:IdentificationCode></cac:OriginCountry>
      <cac:CommodityClassification>
        <cbc:ItemClassificationCode listID="STI">09310000</cbc:ItemClassificationCode>
      </cac:CommodityClassification>
      <cac:ClassifiedTaxCategory>
        <cbc:ID>S</cbc:ID>
        <cbc:Percent>25</cbc:Percent>
        <cac:TaxScheme><cbc:ID>VAT</cbc:ID></cac:TaxScheme>
      </cac:ClassifiedTaxCategory>
      <cac:AdditionalItemProperty><cbc:Name>Tariff</cbc:Name><cbc:Value>Night</cbc:Value></cac:AdditionalItemProperty>
    </cac:Item>
    <cac:Price>
      <cbc:PriceAmount currencyID="EUR">0.123454</cbc:PriceAmount>
      <cac:AllowanceCharge>
        <cbc:ChargeIndicator>false</cbc:ChargeIndicator>
        <cbc:Amount currencyID="EUR">0.01</cbc:Amount>
        <cbc:BaseAmount currencyID="EUR">0.133454</cbc:BaseAmount>
      </cac:AllowanceCharge>
    </cac:Price>
  </cac:InvoiceLine>
  <cac:InvoiceLine>
    <cbc:ID>2</cbc:ID>
    <cbc:InvoicedQuantity unitCode="LS">1</cbc:InvoicedQuantity>
    <cbc:LineExtensionAmount currencyID="EUR">300.00</cbc:LineExtensionAmount>
    <cac:Delivery><cbc:ActualDeliveryDate>2026-02-11</cbc:ActualDeliveryDate></cac:Delivery>
    <cac:Item>
      <cbc:Name>New meter</cbc:Name>
      <cac:ClassifiedTaxCategory>
        <cbc:ID>AE</cbc:ID>
        <cbc:Percent>0</cbc:Percent>
        <cac:TaxScheme><cbc:ID>VAT</cbc:ID></cac:TaxScheme>
      </cac:ClassifiedTaxCategory>
    </cac:Item>
    <cac:Price><cbc:PriceAmount currencyID="EUR">300.00</cbc:PriceAmount></cac:Price>
    <cac:SubInvoiceLine>
      <cbc:ID>2.1</cbc:ID>
      <cbc:InvoicedQuantity unitCode="HUR">2</cbc:InvoicedQuantity>
      <cbc:LineExtensionAmount currencyID="EUR">140.00</cbc:LineExtensionAmount>
      <cac:Item><cbc:Name>Labour</cbc:Name></cac:Item>
      <cac:Price><cbc:PriceAmount currencyID="EUR">70.00</cbc:PriceAmount></cac:Price>
    </cac:SubInvoiceLine>
    <cac:SubInvoiceLine>
      <cbc:ID>2.2</cbc:ID>
      <cbc:InvoicedQuantity unitCode="C62">1</cbc:InvoicedQuantity>
      <cbc:LineExtensionAmount currencyID="EUR">160.00</cbc:LineExtensionAmount>
      <cac:Item><cbc:Name>Meter</cbc:Name></cac:Item>
      <cac:Price><cbc:PriceAmount currencyID="EUR">160.00</cbc:PriceAmount></cac:Price>
    </cac:SubInvoiceLine>
  </cac:InvoiceLine>
  <cac:InvoiceLine>
    <cbc:ID>3</cbc:ID>
    <cbc:InvoicedQuantity unitCode="IE">2</cbc:InvoicedQuantity>
    <cbc:LineExtensionAmount currencyID="EUR">80.00</cbc:LineExtensionAmount>
    <cac:TaxTotal>
      <cbc:TaxAmount currencyID="EUR">0.00</cbc:TaxAmount>
      <cac:TaxSubtotal>
        <cbc:TaxAmount currencyID="EUR">0.00</cbc:TaxAmount>
        <cac:TaxCategory>
          <cbc:ID>E</cbc:ID>
          <cbc:Percent>0</cbc:Percent>
          <cac:TaxScheme><cbc:ID>VAT</cbc:ID></cac:TaxScheme>
        </cac:TaxCategory>
      </cac:TaxSubtotal>
    </cac:TaxTotal>
    <cac:Item><cbc:Description>Safety course</cbc:Description></cac:Item>
    <cac:Price><cbc:PriceAmount currencyID="EUR">40.00</cbc:PriceAmount></cac:Price>
  </cac:InvoiceLine>
</Invoice>
