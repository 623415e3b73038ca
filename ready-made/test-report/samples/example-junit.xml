<?xml version="1.0" encoding="UTF-8"?>
<testsuites name="checkout-service" tests="9" failures="1" errors="2" time="1,284.6">
  <testsuite name="BasketTest" tests="4" failures="1" errors="0" time="2.41" timestamp="2026-03-04T09:12:44Z" hostname="build-07">
    <testcase name="addsAnItem" classname="com.example.BasketTest" time="0.012" status="run" result="completed"/>
    <testcase name="removesTheLastItem" classname="com.example.BasketTest" time="0.004"/>
    <testcase name="roundsTheDiscountDown" classname="com.example.BasketTest" time="0.031">
      <failure message="expected: &lt;17.99&gt; but was: &lt;18.00&gt;" type="AssertionFailedError">AssertionFailedError: expected: &lt;17.99&gt; but was: &lt;18.00&gt;
	at com.example.Money.assertAmount(Money.java:31)
	at com.example.BasketTest.assertTotal(BasketTest.java:112)
	at com.example.BasketTest.roundsTheDiscountDown(BasketTest.java:58)
	at com.example.runner.Step.call(Step.java:20)
	at com.example.runner.Step.guard(Step.java:44)
	at com.example.runner.Case.run(Case.java:73)
	at com.example.runner.Suite.next(Suite.java:18)
	at com.example.runner.Suite.run(Suite.java:39)
	at com.example.runner.Main.start(Main.java:27)
	at com.example.runner.Main.main(Main.java:12)</failure>
      <rerunFailure message="expected: &lt;17.99&gt; but was: &lt;18.00&gt;"><stackTrace>at com.example.Money.assertAmount(Money.java:31)</stackTrace></rerunFailure>
    </testcase>
    <testcase name="convertsCurrencies" classname="com.example.BasketTest" time="0"><skipped message="Waits for the new rates service"/></testcase>
  </testsuite>
  <testsuite name="PaymentIT" tests="5" failures="0" errors="1" time="1,282.2">
    <testcase name="chargesACard" classname="com.example.PaymentIT" time="14.2"/>
    <testcase name="settlesADay" classname="com.example.PaymentIT" time="1,203.9"/>
    <testcase name="refundsInPart" classname="com.example.PaymentIT" time="60.0">
      <error message="Read timed out" type="SocketTimeoutException">SocketTimeoutException: Read timed out
	at com.example.Gateway.refund(Gateway.java:87)
	at com.example.PaymentIT.refundsInPart(PaymentIT.java:140)</error>
      <rerunError message="Read timed out"/>
    </testcase>
    <testcase name="sendsTheReceipt" classname="com.example.PaymentIT" time="3.3"><flakyFailure message="No email within 2 seconds"/></testcase>
    <testcase name="locksTheOrder" classname="com.example.PaymentIT" time="0.8"><flakyError message="Deadlock found"/></testcase>
  </testsuite>
  <testsuite name="ReportIT" tests="0" failures="0" errors="1" time="0"><error message="The database could not be started"/></testsuite>
</testsuites>
