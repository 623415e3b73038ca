<?xml version="1.0" encoding="UTF-8"?>
<!-- Words for the codes of ISO 20022. A kind is the family or subfamily of a bank transaction code. -->
<codes>
  <balance code="OPBD">Opening balance</balance>
  <balance code="PRCD">Previous closing balance</balance>
  <balance code="ITBD">Interim balance</balance>
  <balance code="CLBD">Closing balance</balance>
  <balance code="OPAV">Available at opening</balance>
  <balance code="ITAV">Available in the interim</balance>
  <balance code="CLAV">Available at closing</balance>
  <balance code="FWAV">Available on that day</balance>
  <balance code="XPCD">Expected balance</balance>
  <balance code="INFO">For information</balance>

  <status code="BOOK">Booked</status>
  <status code="PDNG">Pending</status>
  <status code="FUTR">Future</status>
  <status code="INFO">For information</status>

  <kind code="RCDT">Transfer received</kind>
  <kind code="ICDT">Transfer sent</kind>
  <kind code="RRCT">Instant transfer received</kind>
  <kind code="IRCT">Instant transfer sent</kind>
  <kind code="RDDT">Direct debit</kind>
  <kind code="IDDT">Direct debit collection</kind>
  <kind code="RCHQ">Cheque received</kind>
  <kind code="ICHQ">Cheque issued</kind>
  <kind code="CCRD">Card payment</kind>
  <kind code="MCRD">Card takings</kind>
  <kind code="CNTR">Counter transaction</kind>
  <kind code="STDO">Standing order</kind>
  <kind code="SALA">Salary</kind>
  <kind code="CWDL">Cash withdrawal</kind>
  <kind code="CDPT">Cash deposit</kind>
  <kind code="CHRG">Charges</kind>
  <kind code="FEES">Fees</kind>
  <kind code="COMM">Commission</kind>
  <kind code="INTR">Interest</kind>
  <kind code="TAXE">Tax</kind>
  <kind code="ADJT">Adjustment</kind>
  <kind code="RRTN">Returned transfer</kind>
  <kind code="UPDD">Unpaid direct debit</kind>

  <return code="AC01">wrong account number</return>
  <return code="AC04">account closed</return>
  <return code="AC06">account blocked</return>
  <return code="AG01">not allowed on this account</return>
  <return code="AM04">not enough funds</return>
  <return code="AM05">duplicate</return>
  <return code="BE04">address missing</return>
  <return code="FOCR">recalled by the sender</return>
  <return code="MD01">no mandate</return>
  <return code="MD06">refund asked for by the payer</return>
  <return code="MD07">account holder has died</return>
  <return code="MS02">refused by the customer</return>
  <return code="MS03">no reason given</return>
  <return code="RC01">wrong bank code</return>
  <return code="SL01">a service of the payer's bank</return>
</codes>
