<?xml version="1.0" encoding="utf-8"?>
<test-run id="0" result="Passed" total="4" passed="2" failed="0" warnings="1" inconclusive="1" skipped="0" start-time="2026-03-04 09:12:44Z" duration="3.482">
  <test-suite type="Assembly" name="Stock.Tests.dll" result="Passed" total="4" failed="0" duration="3.401">
    <environment machine-name="BUILD-02"/>
    <test-suite type="TestFixture" name="ShelfTests" result="Passed" total="2" failed="0" duration="0.118">
      <test-case name="CountsBoxes" classname="Stock.ShelfTests" result="Passed" duration="0.021"/>
      <test-case name="WeighsAPallet" classname="Stock.ShelfTests" result="Inconclusive" duration="0.002">
        <reason><message>No scales are connected</message></reason>
      </test-case>
    </test-suite>
    <test-suite type="TestFixture" name="OrderTests" result="Warning" site="Child" total="2" failed="0" duration="3.27">
      <test-case name="ReservesStock" classname="Stock.OrderTests" result="Passed" duration="0.14"/>
      <test-case name="PicksQuickly" classname="Stock.OrderTests" result="Warning" label="Slow" duration="3.11">
        <reason><message>Took over 3 seconds</message></reason>
      </test-case>
    </test-suite>
  </test-suite>
</test-run>
