<?xml version="1.0" encoding="UTF-8"?>
<Document xmlns="urn:iso:std:iso:20022:tech:xsd:camt.053.001.08">
  <BkToCstmrStmt>
    <GrpHdr>
      <MsgId>20260307-000114</MsgId><CreDtTm>2026-03-07T02:10:00+01:00</CreDtTm>
      <MsgPgntn><PgNb>1</PgNb><LastPgInd>true</LastPgInd></MsgPgntn>
    </GrpHdr>
    <Stmt>
      <Id>2026-010-EUR</Id><ElctrncSeqNb>10</ElctrncSeqNb><LglSeqNb>10</LglSeqNb><CreDtTm>2026-03-07T02:10:00+01:00</CreDtTm>
      <FrToDt><FrDtTm>2026-03-02T00:00:00+01:00</FrDtTm><ToDtTm>2026-03-06T23:59:59+01:00</ToDtTm></FrToDt>
      <Acct>
        <Id><IBAN>NL91EXMP0417164300</IBAN></Id><Ccy>EUR</Ccy><Nm>Current account</Nm><Ownr><Nm>Larkspur Foods BV</Nm></Ownr>
        <Svcr><FinInstnId><BICFI>EXMPNL2A</BICFI><Nm>Example Bank</Nm></FinInstnId></Svcr>
      </Acct>
      <Bal>
        <Tp><CdOrPrtry><Cd>OPBD</Cd></CdOrPrtry></Tp>
        <Amt Ccy="EUR">1250.40</Amt><CdtDbtInd>DBIT</CdtDbtInd><Dt><Dt>2026-03-02</Dt></Dt>
      </Bal>
      <Bal>
        <Tp><CdOrPrtry><Cd>CLBD</Cd></CdOrPrtry></Tp>
        <Amt Ccy="EUR">4718.85</Amt><CdtDbtInd>CRDT</CdtDbtInd><Dt><Dt>2026-03-06</Dt></Dt>
      </Bal>
      <Bal>
        <Tp><CdOrPrtry><Cd>CLAV</Cd></CdOrPrtry></Tp>
        <Amt Ccy="EUR">4632.45</Amt><CdtDbtInd>CRDT</CdtDbtInd><Dt><Dt>2026-03-06</Dt></Dt>
      </Bal>
      <Ntry>
        <Amt Ccy="EUR">12480.00</Amt><CdtDbtInd>CRDT</CdtDbtInd><Sts><Cd>BOOK</Cd></Sts>
        <BookgDt><Dt>2026-03-02</Dt></BookgDt><ValDt><Dt>2026-03-02</Dt></ValDt><AcctSvcrRef>B6C02-0041</AcctSvcrRef>
        <BkTxCd><Domn><Cd>PMNT</Cd><Fmly><Cd>RCDT</Cd><SubFmlyCd>ESCT</SubFmlyCd></Fmly></Domn></BkTxCd>
        <NtryDtls>
          <TxDtls>
            <Refs><EndToEndId>HF-88213</EndToEndId></Refs>
            <RltdPties>
              <Dbtr><Pty><Nm>Harbour &amp; Finch GmbH</Nm></Pty></Dbtr><DbtrAcct><Id><IBAN>DE02120300000000202051</IBAN></Id></DbtrAcct>
              <UltmtDbtr><Pty><Nm>Harbour &amp; Finch Köln</Nm></Pty></UltmtDbtr>
              <Cdtr><Pty><Nm>Larkspur Foods BV</Nm></Pty></Cdtr><CdtrAcct><Id><IBAN>NL91EXMP0417164300</IBAN></Id></CdtrAcct>
            </RltdPties>
            <RmtInf><Ustrd>Invoices 2026-0141 and 2026-0152</Ustrd></RmtInf>
          </TxDtls>
        </NtryDtls>
      </Ntry>
      <Ntry>
        <Amt Ccy="EUR">5730.50</Amt><CdtDbtInd>DBIT</CdtDbtInd><Sts><Cd>BOOK</Cd></Sts>
        <BookgDt><Dt>2026-03-03</Dt></BookgDt><ValDt><Dt>2026-03-03</Dt></ValDt>
        <BkTxCd><Domn><Cd>PMNT</Cd><Fmly><Cd>ICDT</Cd><SubFmlyCd>ESCT</SubFmlyCd></Fmly></Domn></BkTxCd>
        <NtryDtls>
          <Btch><NbOfTxs>2</NbOfTxs></Btch>
          <TxDtls>
            <Amt Ccy="EUR">4100.00</Amt><CdtDbtInd>DBIT</CdtDbtInd>
            <RltdPties>
              <Cdtr><Pty><Nm>Molenaar Graanhandel</Nm></Pty></Cdtr><CdtrAcct><Id><IBAN>NL20EXMP0001234567</IBAN></Id></CdtrAcct>
            </RltdPties>
            <RmtInf><Strd><CdtrRefInf><Ref>RF18539007547034</Ref></CdtrRefInf></Strd></RmtInf>
          </TxDtls>
          <TxDtls>
            <AmtDtls><TxAmt><Amt Ccy="EUR">1630.50</Amt></TxAmt></AmtDtls>
            <RltdPties>
              <Cdtr><Pty><Nm>Crèmerie Dubois SPRL</Nm></Pty></Cdtr><CdtrAcct><Id><IBAN>BE68539007547034</IBAN></Id></CdtrAcct>
              <UltmtCdtr><Pty><Nm>Ferme Dubois</Nm></Pty></UltmtCdtr>
            </RltdPties>
            <RmtInf><Strd><RfrdDocInf><Nb>F-7731</Nb></RfrdDocInf><AddtlRmtInf>February deliveries</AddtlRmtInf></Strd></RmtInf>
          </TxDtls>
        </NtryDtls>
      </Ntry>
      <Ntry>
        <Amt Ccy="EUR">552.75</Amt><CdtDbtInd>DBIT</CdtDbtInd><Sts><Cd>BOOK</Cd></Sts>
        <BookgDt><Dt>2026-03-04</Dt></BookgDt><ValDt><Dt>2026-03-05</Dt></ValDt>
        <BkTxCd><Domn><Cd>PMNT</Cd><Fmly><Cd>ICDT</Cd><SubFmlyCd>XBCT</SubFmlyCd></Fmly></Domn></BkTxCd>
        <NtryDtls>
          <TxDtls>
            <AmtDtls><InstdAmt><Amt Ccy="USD">600.00</Amt></InstdAmt></AmtDtls>
            <RltdPties>
              <Cdtr><Pty><Nm>Cascade Labels Inc</Nm></Pty></Cdtr><CdtrAcct><Id><Othr><Id>004417720913</Id></Othr></Id></CdtrAcct>
            </RltdPties>
            <RmtInf><Ustrd>Order 55120</Ustrd></RmtInf>
            <AddtlTxInf>Rate 1.0855</AddtlTxInf>
          </TxDtls>
        </NtryDtls>
      </Ntry>
      <Ntry>
        <Amt Ccy="EUR">215.00</Amt><CdtDbtInd>DBIT</CdtDbtInd><RvslInd>true</RvslInd><Sts><Cd>BOOK</Cd></Sts>
        <BookgDt><Dt>2026-03-05</Dt></BookgDt><ValDt><Dt>2026-03-05</Dt></ValDt>
        <BkTxCd><Domn><Cd>PMNT</Cd><Fmly><Cd>IDDT</Cd><SubFmlyCd>UPDD</SubFmlyCd></Fmly></Domn></BkTxCd>
        <NtryDtls>
          <TxDtls>
            <RltdPties>
              <Dbtr><Pty><Nm>Café De Zwaan</Nm></Pty></Dbtr><DbtrAcct><Id><IBAN>NL44EXMP0123456789</IBAN></Id></DbtrAcct>
            </RltdPties>
            <RmtInf><Ustrd>Subscription March</Ustrd></RmtInf>
            <RtrInf><Rsn><Cd>AM04</Cd></Rsn><AddtlInf>second attempt</AddtlInf></RtrInf>
          </TxDtls>
        </NtryDtls>
      </Ntry>
      <Ntry>
        <Amt Ccy="EUR">12.50</Amt><CdtDbtInd>DBIT</CdtDbtInd><Sts><Cd>BOOK</Cd></Sts>
        <BookgDt><Dt>2026-03-06</Dt></BookgDt><ValDt><Dt>2026-03-06</Dt></ValDt>
        <BkTxCd><Domn><Cd>ACMT</Cd><Fmly><Cd>MDOP</Cd><SubFmlyCd>CHRG</SubFmlyCd></Fmly></Domn></BkTxCd>
        <AddtlNtryInf>Account fee for February</AddtlNtryInf>
      </Ntry>
      <Ntry>
        <Amt Ccy="EUR">86.40</Amt><CdtDbtInd>DBIT</CdtDbtInd><Sts><Cd>PDNG</Cd></Sts>
        <ValDt><Dt>2026-03-09</Dt></ValDt>
        <BkTxCd><Domn><Cd>PMNT</Cd><Fmly><Cd>CCRD</Cd><SubFmlyCd>POSD</SubFmlyCd></Fmly></Domn></BkTxCd>
        <NtryDtls>
          <TxDtls>
            <RltdPties>
              <Cdtr><Pty><Nm>Station Noord Fuel</Nm></Pty></Cdtr>
            </RltdPties>
          </TxDtls>
        </NtryDtls>
      </Ntry>
      <AddtlStmtInf>From 1 April, instant transfers cost the same as ordinary ones.</AddtlStmtInf>
    </Stmt>
    <Stmt>
      <Id>2026-010-KWD</Id><StmtPgntn><PgNb>2</PgNb><LastPgInd>true</LastPgInd></StmtPgntn>
      <ElctrncSeqNb>4</ElctrncSeqNb><CpyDplctInd>DUPL</CpyDplctInd>
      <Acct>
        <Id><Othr><Id>7700-41716</Id></Othr></Id><Ccy>KWD</Ccy>
        <Svcr><FinInstnId><BICFI>EXMPNL2A</BICFI></FinInstnId></Svcr>
      </Acct>
      <Bal>
        <Tp><CdOrPrtry><Cd>OPBD</Cd></CdOrPrtry><SubTp><Cd>INTM</Cd></SubTp></Tp>
        <Amt Ccy="KWD">310.125</Amt><CdtDbtInd>CRDT</CdtDbtInd><Dt><Dt>2026-03-04</Dt></Dt>
      </Bal>
      <Bal>
        <Tp><CdOrPrtry><Cd>CLBD</Cd></CdOrPrtry></Tp>
        <Amt Ccy="KWD">405.630</Amt><CdtDbtInd>CRDT</CdtDbtInd><Dt><Dt>2026-03-06</Dt></Dt>
      </Bal>
      <Ntry>
        <Amt Ccy="KWD">95.505</Amt><CdtDbtInd>CRDT</CdtDbtInd><Sts><Cd>BOOK</Cd></Sts>
        <BookgDt><Dt>2026-03-05</Dt></BookgDt><ValDt><Dt>2026-03-05</Dt></ValDt>
        <BkTxCd><Domn><Cd>PMNT</Cd><Fmly><Cd>RCDT</Cd><SubFmlyCd>XBCT</SubFmlyCd></Fmly></Domn></BkTxCd>
        <NtryDtls>
          <TxDtls>
            <RltdPties>
              <Dbtr><Pty><Nm>Al Noor Trading</Nm></Pty></Dbtr><DbtrAcct><Id><Othr><Id>118-220457</Id></Othr></Id></DbtrAcct>
            </RltdPties>
            <RmtInf><Ustrd>Invoice 2026-0149</Ustrd></RmtInf>
          </TxDtls>
        </NtryDtls>
      </Ntry>
    </Stmt>
  </BkToCstmrStmt>
</Document>
