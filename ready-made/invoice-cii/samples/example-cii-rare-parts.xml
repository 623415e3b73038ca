<?xml version="1.0" encoding="UTF-8"?>
<!-- The rarer parts, to preview them and so that check knows their paths. All of it is made up. -->
<rsm:CrossIndustryInvoice xmlns:rsm="urn:un:unece:uncefact:data:standard:CrossIndustryInvoice:100"
  xmlns:ram="urn:un:unece:uncefact:data:standard:ReusableAggregateBusinessInformationEntity:100"
  xmlns:qdt="urn:un:unece:uncefact:data:standard:QualifiedDataType:100"
  xmlns:udt="urn:un:unece:uncefact:data:standard:UnqualifiedDataType:100">
  <rsm:ExchangedDocumentContext>
    <ram:TestIndicator><udt:Indicator>true</udt:Indicator></ram:TestIndicator>
    <ram:GuidelineSpecifiedDocumentContextParameter>
      <ram:ID>urn:cen.eu:en16931:2017#conformant#urn:factur-x.eu:1p0:extended</ram:ID>
    </ram:GuidelineSpecifiedDocumentContextParameter>
  </rsm:ExchangedDocumentContext>
  <rsm:ExchangedDocument>
    <ram:ID>F-26-0310</ram:ID>
    <ram:TypeCode>380</ram:TypeCode>
    <ram:IssueDateTime><udt:DateTimeString format="102">20260304</udt:DateTimeString></ram:IssueDateTime>
  </rsm:ExchangedDocument>
  <rsm:SupplyChainTradeTransaction>
    <ram:IncludedSupplyChainTradeLineItem>
      <ram:AssociatedDocumentLineDocument>
        <ram:LineID>1</ram:LineID>
        <ram:LineStatusReasonCode>GROUP</ram:LineStatusReasonCode>
      </ram:AssociatedDocumentLineDocument>
      <ram:SpecifiedTradeProduct><ram:Name>Spring blend</ram:Name></ram:SpecifiedTradeProduct>
      <ram:SpecifiedLineTradeAgreement>
        <ram:NetPriceProductTradePrice><ram:ChargeAmount>930.00</ram:ChargeAmount></ram:NetPriceProductTradePrice>
      </ram:SpecifiedLineTradeAgreement>
      <ram:SpecifiedLineTradeDelivery>
        <ram:BilledQuantity unitCode="LS">1</ram:BilledQuantity>
      </ram:SpecifiedLineTradeDelivery>
      <ram:SpecifiedLineTradeSettlement>
        <ram:ApplicableTradeTax>
          <ram:TypeCode>VAT</ram:TypeCode>
          <ram:CategoryCode>S</ram:CategoryCode>
          <ram:RateApplicablePercent>5.5</ram:RateApplicablePercent>
        </ram:ApplicableTradeTax>
        <ram:SpecifiedTradeSettlementLineMonetarySummation>
          <ram:LineTotalAmount>930.00</ram:LineTotalAmount>
        </ram:SpecifiedTradeSettlementLineMonetarySummation>
      </ram:SpecifiedLineTradeSettlement>
    </ram:IncludedSupplyChainTradeLineItem>
    <ram:IncludedSupplyChainTradeLineItem>
      <ram:AssociatedDocumentLineDocument>
        <ram:LineID>1.1</ram:LineID>
        <ram:ParentLineID>1</ram:ParentLineID>
        <ram:LineStatusReasonCode>DETAIL</ram:LineStatusReasonCode>
        <ram:IncludedNote><ram:Content>Keep cool and dry</ram:Content></ram:IncludedNote>
      </ram:AssociatedDocumentLineDocument>
      <ram:SpecifiedTradeProduct>
        <ram:GlobalID schemeID="0160">03000001000013</ram:GlobalID>
        <ram:BuyerAssignedID>CAF-2</ram:BuyerAssignedID>
        <ram:Name>Green coffee</ram:Name>
        <ram:ApplicableProductCharacteristic>
          <ram:Description>Harvest</ram:Description>
          <ram:Value>2025</ram:Value>
        </ram:ApplicableProductCharacteristic>
        <ram:DesignatedProductClassification>
          <ram:ClassCode listID="HS">090111</ram:ClassCode>
        </ram:DesignatedProductClassification>
        <ram:OriginTradeCountry><ram:ID>CO</ram:ID></ram:OriginTradeCountry>
      </ram:SpecifiedTradeProduct>
      <ram:SpecifiedLineTradeAgreement>
        <ram:BuyerOrderReferencedDocument>
          <ram:IssuerAssignedID>BC-88</ram:IssuerAssignedID>
          <ram:LineID>3</ram:LineID>
        </ram:BuyerOrderReferencedDocument>
        <ram:GrossPriceProductTradePrice>
          <ram:ChargeAmount>80.00</ram:ChargeAmount>
          <ram:BasisQuantity unitCode="KGM">10</ram:BasisQuantity>
          <ram:AppliedTradeAllowanceCharge>
            <ram:ChargeIndicator><udt:Indicator>false</udt:Indicator></ram:ChargeIndicator>
            <ram:ActualAmount>2.50</ram:ActualAmount>
          </ram:AppliedTradeAllowanceCharge>
        </ram:GrossPriceProductTradePrice>
        <ram:NetPriceProductTradePrice>
          <ram:ChargeAmount>77.50</ram:ChargeAmount>
          <ram:BasisQuantity unitCode="KGM">10</ram:BasisQuantity>
        </ram:NetPriceProductTradePrice>
      </ram:SpecifiedLineTradeAgreement>
      <ram:SpecifiedLineTradeDelivery>
        <ram:BilledQuantity unitCode="KGM">120</ram:BilledQuantity>
        <ram:ActualDeliverySupplyChainEvent>
          <ram:OccurrenceDateTime>
            <udt:DateTimeString format="102">20260225</udt:DateTimeString>
          </ram:OccurrenceDateTime>
        </ram:ActualDeliverySupplyChainEvent>
      </ram:SpecifiedLineTradeDelivery>
      <ram:SpecifiedLineTradeSettlement>
        <ram:ApplicableTradeTax>
          <ram:TypeCode>VAT</ram:TypeCode>
          <ram:CategoryCode>S</ram:CategoryCode>
          <ram:RateApplicablePercent>5.5</ram:RateApplicablePercent>
        </ram:ApplicableTradeTax>
        <ram:BillingSpecifiedPeriod>
          <ram:StartDateTime><udt:DateTimeString format="102">20260201</udt:DateTimeString></ram:StartDateTime>
          <ram:EndDateTime><udt:DateTimeString format="102">20260228</udt:DateTimeString></ram:EndDateTime>
        </ram:BillingSpecifiedPeriod>
        <ram:SpecifiedTradeSettlementLineMonetarySummation>
          <ram:LineTotalAmount>930.00</ram:LineTotalAmount>
        </ram:SpecifiedTradeSettlementLineMonetarySummation>
        <ram:AdditionalReferencedDocument>
          <ram:IssuerAssignedID>Batch 51</ram:IssuerAssignedID>
          <ram:TypeCode>130</ram:TypeCode>
        </ram:AdditionalReferencedDocument>
        <ram:ReceivableSpecifiedTradeAccountingAccount>
          <ram:ID>6011</ram:ID>
        </ram:ReceivableSpecifiedTradeAccountingAccount>
      </ram:SpecifiedLineTradeSettlement>
    </ram:IncludedSupplyChainTradeLineItem>
    <ram:ApplicableHeaderTradeAgreement>
      <ram:SellerTradeParty>
        <ram:ID>V-301</ram:ID>
        <ram:GlobalID schemeID="0009">99999999900019</ram:GlobalID>
        <ram:Name>Brûlerie du Quai SAS</ram:Name>
        <ram:Description>SAS au capital de 40 000 €</ram:Description>
        <ram:SpecifiedLegalOrganization>
          <ram:ID schemeID="0002">999999999</ram:ID>
          <ram:TradingBusinessName>Café du Quai</ram:TradingBusinessName>
        </ram:SpecifiedLegalOrganization>
        <ram:DefinedTradeContact>
          <ram:DepartmentName>Comptabilité</ram:DepartmentName>
          <ram:TelephoneUniversalCommunication>
            <ram:CompleteNumber>+33 2 61 91 00 00</ram:CompleteNumber>
          </ram:TelephoneUniversalCommunication>
        </ram:DefinedTradeContact>
        <ram:PostalTradeAddress>
          <ram:PostcodeCode>76600</ram:PostcodeCode>
          <ram:LineOne>12 quai des Docks</ram:LineOne>
          <ram:LineTwo>Hangar B</ram:LineTwo>
          <ram:LineThree>Porte 3</ram:LineThree>
          <ram:CityName>Le Havre</ram:CityName>
          <ram:CountryID>FR</ram:CountryID>
          <ram:CountrySubDivisionName>Normandie</ram:CountrySubDivisionName>
        </ram:PostalTradeAddress>
        <ram:SpecifiedTaxRegistration><ram:ID schemeID="VA">FR00999999999</ram:ID></ram:SpecifiedTaxRegistration>
      </ram:SellerTradeParty>
      <ram:BuyerTradeParty>
        <ram:Name>Hôtel des Falaises</ram:Name>
        <ram:PostalTradeAddress>
          <ram:PostcodeCode>76790</ram:PostcodeCode>
          <ram:LineOne>3 rue du Phare</ram:LineOne>
          <ram:CityName>Étretat</ram:CityName>
          <ram:CountryID>FR</ram:CountryID>
        </ram:PostalTradeAddress>
        <ram:URIUniversalCommunication>
          <ram:URIID schemeID="EM">factures@falaises.example</ram:URIID>
        </ram:URIUniversalCommunication>
      </ram:BuyerTradeParty>
      <ram:SellerTaxRepresentativeTradeParty>
        <ram:Name>Cabinet Morel</ram:Name>
        <ram:SpecifiedTaxRegistration><ram:ID schemeID="VA">FR00999999998</ram:ID></ram:SpecifiedTaxRegistration>
      </ram:SellerTaxRepresentativeTradeParty>
      <ram:SellerOrderReferencedDocument>
        <ram:IssuerAssignedID>CV-410</ram:IssuerAssignedID>
      </ram:SellerOrderReferencedDocument>
      <ram:ContractReferencedDocument>
        <ram:IssuerAssignedID>CT-2025-4</ram:IssuerAssignedID>
      </ram:ContractReferencedDocument>
      <ram:AdditionalReferencedDocument>
        <ram:IssuerAssignedID>Lot 2</ram:IssuerAssignedID>
        <ram:TypeCode>50</ram:TypeCode>
      </ram:AdditionalReferencedDocument>
      <ram:AdditionalReferencedDocument>
        <ram:IssuerAssignedID>CGV</ram:IssuerAssignedID>
        <ram:URIID>https://quai.example/cgv</ram:URIID>
        <ram:TypeCode>916</ram:TypeCode>
      </ram:AdditionalReferencedDocument>
      <ram:SpecifiedProcuringProject>
        <ram:ID>P-7</ram:ID>
        <ram:Name>Breakfast room</ram:Name>
      </ram:SpecifiedProcuringProject>
    </ram:ApplicableHeaderTradeAgreement>
    <ram:ApplicableHeaderTradeDelivery>
      <ram:ShipToTradeParty>
        <ram:Name>Kitchen entrance</ram:Name>
        <ram:PostalTradeAddress>
          <ram:PostcodeCode>76790</ram:PostcodeCode>
          <ram:LineOne>5 rue du Phare</ram:LineOne>
          <ram:CityName>Étretat</ram:CityName>
          <ram:CountryID>FR</ram:CountryID>
        </ram:PostalTradeAddress>
      </ram:ShipToTradeParty>
      <ram:DespatchAdviceReferencedDocument>
        <ram:IssuerAssignedID>AE-90</ram:IssuerAssignedID>
      </ram:DespatchAdviceReferencedDocument>
      <ram:ReceivingAdviceReferencedDocument>
        <ram:IssuerAssignedID>BR-14</ram:IssuerAssignedID>
      </ram:ReceivingAdviceReferencedDocument>
      <ram:DeliveryNoteReferencedDocument>
        <ram:IssuerAssignedID>BL-90</ram:IssuerAssignedID>
      </ram:DeliveryNoteReferencedDocument>
    </ram:ApplicableHeaderTradeDelivery>
    <ram:ApplicableHeaderTradeSettlement>
      <ram:CreditorReferenceID>FR00ZZZ999999</ram:CreditorReferenceID>
      <ram:TaxCurrencyCode>CHF</ram:TaxCurrencyCode>
      <ram:InvoiceCurrencyCode>EUR</ram:InvoiceCurrencyCode>
      <ram:InvoiceeTradeParty>
        <ram:Name>Falaises Gestion</ram:Name>
        <ram:PostalTradeAddress>
          <ram:PostcodeCode>76000</ram:PostcodeCode>
          <ram:LineOne>40 rue Verte</ram:LineOne>
          <ram:CityName>Rouen</ram:CityName>
          <ram:CountryID>FR</ram:CountryID>
        </ram:PostalTradeAddress>
      </ram:InvoiceeTradeParty>
      <ram:PayeeTradeParty><ram:Name>Seine Affacturage</ram:Name></ram:PayeeTradeParty>
      <ram:SpecifiedTradeSettlementPaymentMeans>
        <ram:TypeCode>59</ram:TypeCode>
        <ram:Information>In two instalments</ram:Information>
        <ram:PayerPartyDebtorFinancialAccount>
          <ram:IBANID>FR1420041010050500013M02606</ram:IBANID>
        </ram:PayerPartyDebtorFinancialAccount>
      </ram:SpecifiedTradeSettlementPaymentMeans>
      <ram:SpecifiedTradeSettlementPaymentMeans>
        <ram:TypeCode>48</ram:TypeCode>
        <ram:ApplicableTradeSettlementFinancialCard>
          <ram:ID>1111</ram:ID>
          <ram:CardholderName>C. Petit</ram:CardholderName>
        </ram:ApplicableTradeSettlementFinancialCard>
      </ram:SpecifiedTradeSettlementPaymentMeans>
      <ram:SpecifiedTradeSettlementPaymentMeans>
        <ram:TypeCode>30</ram:TypeCode>
        <ram:PayeePartyCreditorFinancialAccount>
          <ram:AccountName>Seine Affacturage</ram:AccountName>
          <ram:ProprietaryID>00012345678</ram:ProprietaryID>
        </ram:PayeePartyCreditorFinancialAccount>
      </ram:SpecifiedTradeSettlementPaymentMeans>
      <ram:ApplicableTradeTax>
        <ram:CalculatedAmount>50.05</ram:CalculatedAmount>
        <ram:TypeCode>VAT</ram:TypeCode>
        <ram:BasisAmount>910.00</ram:BasisAmount>
        <ram:CategoryCode>S</ram:CategoryCode>
        <ram:TaxPointDate><udt:DateString format="102">20260225</udt:DateString></ram:TaxPointDate>
        <ram:RateApplicablePercent>5.5</ram:RateApplicablePercent>
      </ram:ApplicableTradeTax>
      <ram:ApplicableTradeTax>
        <ram:CalculatedAmount>0.00</ram:CalculatedAmount>
        <ram:TypeCode>VAT</ram:TypeCode>
        <ram:ExemptionReason>Transport linked to an import</ram:ExemptionReason>
        <ram:BasisAmount>35.00</ram:BasisAmount>
        <ram:CategoryCode>E</ram:CategoryCode>
        <ram:ExemptionReasonCode>VATEX-EU-144</ram:ExemptionReasonCode>
        <ram:DueDateTypeCode>29</ram:DueDateTypeCode>
        <ram:RateApplicablePercent>0</ram:RateApplicablePercent>
      </ram:ApplicableTradeTax>
      <ram:BillingSpecifiedPeriod>
        <ram:StartDateTime><udt:DateTimeString format="102">20260201</udt:DateTimeString></ram:StartDateTime>
        <ram:EndDateTime><udt:DateTimeString format="102">20260228</udt:DateTimeString></ram:EndDateTime>
      </ram:BillingSpecifiedPeriod>
      <ram:SpecifiedTradeAllowanceCharge>
        <ram:ChargeIndicator><udt:Indicator>false</udt:Indicator></ram:ChargeIndicator>
        <ram:ActualAmount>20.00</ram:ActualAmount>
        <ram:Reason>Late delivery</ram:Reason>
        <ram:CategoryTradeTax>
          <ram:TypeCode>VAT</ram:TypeCode>
          <ram:CategoryCode>S</ram:CategoryCode>
          <ram:RateApplicablePercent>5.5</ram:RateApplicablePercent>
        </ram:CategoryTradeTax>
      </ram:SpecifiedTradeAllowanceCharge>
      <ram:SpecifiedLogisticsServiceCharge>
        <ram:Description>Carriage</ram:Description>
        <ram:AppliedAmount>35.00</ram:AppliedAmount>
        <ram:AppliedTradeTax>
          <ram:TypeCode>VAT</ram:TypeCode>
          <ram:CategoryCode>E</ram:CategoryCode>
          <ram:RateApplicablePercent>0</ram:RateApplicablePercent>
        </ram:AppliedTradeTax>
      </ram:SpecifiedLogisticsServiceCharge>
      <ram:SpecifiedTradePaymentTerms>
        <ram:DueDateDateTime><udt:DateTimeString format="102">20260318</udt:DateTimeString></ram:DueDateDateTime>
        <ram:DirectDebitMandateID>RUM-0042</ram:DirectDebitMandateID>
        <ram:PartialPaymentAmount>500.00</ram:PartialPaymentAmount>
        <ram:ApplicableTradePaymentDiscountTerms>
          <ram:BasisDateTime><udt:DateTimeString format="102">20260304</udt:DateTimeString></ram:BasisDateTime>
          <ram:BasisPeriodMeasure unitCode="DAY">10</ram:BasisPeriodMeasure>
          <ram:CalculationPercent>1.5</ram:CalculationPercent>
        </ram:ApplicableTradePaymentDiscountTerms>
      </ram:SpecifiedTradePaymentTerms>
      <ram:SpecifiedTradePaymentTerms>
        <ram:DueDateDateTime><udt:DateTimeString format="102">20260418</udt:DateTimeString></ram:DueDateDateTime>
        <ram:PartialPaymentAmount>503.00</ram:PartialPaymentAmount>
      </ram:SpecifiedTradePaymentTerms>
      <ram:SpecifiedTradeSettlementHeaderMonetarySummation>
        <ram:LineTotalAmount>930.00</ram:LineTotalAmount>
        <ram:ChargeTotalAmount>35.00</ram:ChargeTotalAmount>
        <ram:AllowanceTotalAmount>20.00</ram:AllowanceTotalAmount>
        <ram:TaxBasisTotalAmount>945.00</ram:TaxBasisTotalAmount>
        <ram:TaxTotalAmount currencyID="CHF">47.05</ram:TaxTotalAmount>
        <ram:TaxTotalAmount currencyID="EUR">50.05</ram:TaxTotalAmount>
        <ram:RoundingAmount>-0.05</ram:RoundingAmount>
        <ram:GrandTotalAmount>995.05</ram:GrandTotalAmount>
        <ram:DuePayableAmount>1003.00</ram:DuePayableAmount>
      </ram:SpecifiedTradeSettlementHeaderMonetarySummation>
      <ram:SpecifiedFinancialAdjustment>
        <ram:Reason>Customs duty, paid for you</ram:Reason>
        <ram:ActualAmount>8.00</ram:ActualAmount>
      </ram:SpecifiedFinancialAdjustment>
      <ram:InvoiceReferencedDocument>
        <ram:IssuerAssignedID>F-26-0204</ram:IssuerAssignedID>
        <ram:FormattedIssueDateTime>
          <qdt:DateTimeString format="102">20260204</qdt:DateTimeString>
        </ram:FormattedIssueDateTime>
      </ram:InvoiceReferencedDocument>
      <ram:ReceivableSpecifiedTradeAccountingAccount>
        <ram:ID>6010</ram:ID>
      </ram:ReceivableSpecifiedTradeAccountingAccount>
    </ram:ApplicableHeaderTradeSettlement>
  </rsm:SupplyChainTradeTransaction>
</rsm:CrossIndustryInvoice>
