<?xml version="1.0" encoding="UTF-8"?>
<Renewals season="2027" issued="2026-11-16" due="2027-01-15">
  <Member id="M-0214">
    <Name>Inès Achterberg</Name>
    <Email>ines@example.com</Email>
    <Address>
      <Line>4 Tanner's Row</Line>
      <Line>Fernside FS2 9QA</Line>
    </Address>
    <Plot>17b</Plot>
    <DirectDebit>false</DirectDebit>
    <Charge><Description>Rent of a half plot</Description><Amount>42.00</Amount></Charge>
    <Charge><Description>Water</Description><Amount>11.50</Amount></Charge>
    <Charge><Description>Shed &amp; tool insurance</Description><Amount>6.25</Amount></Charge>
  </Member>
  <Member id="M-0377">
    <Name>Tomasz Oyelaran</Name>
    <Email>tomasz@example.com</Email>
    <Address>
      <Line>Flat 3</Line>
      <Line>88 Mill Lane</Line>
      <Line>Fernside FS1 4BD</Line>
    </Address>
    <Plot>42</Plot>
    <DirectDebit>true</DirectDebit>
    <Charge><Description>Rent of a full plot</Description><Amount>78.00</Amount></Charge>
    <Charge><Description>Water</Description><Amount>19.00</Amount></Charge>
  </Member>
</Renewals>
