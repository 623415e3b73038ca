<?xml version="1.0" encoding="utf-8"?>
<test-results name="C:\build\Stock.Tests.dll" total="2" errors="0" failures="1" not-run="1" invalid="0" date="2026-03-04" time="09:12:44">
  <environment machine-name="BUILD-02"/>
  <test-suite type="Assembly" name="C:\build\Stock.Tests.dll" executed="True" result="Failure" success="False" time="0,412">
    <results>
      <test-suite type="TestFixture" name="ShelfTests" executed="True" result="Failure" success="False" time="0,398">
        <failure><message>One or more child tests had errors</message><stack-trace/></failure>
        <results>
          <test-case name="Stock.ShelfTests.CountsBoxes" executed="True" result="Success" success="True" time="0,021"/>
          <test-case name="Stock.ShelfTests.RefusesOverload" executed="True" result="Failure" success="False" time="0,094">
            <failure>
              <message><![CDATA[  Expected: False
  But was:  True
]]></message>
              <stack-trace><![CDATA[at Stock.ShelfTests.RefusesOverload() in C:\build\ShelfTests.cs:line 41
]]></stack-trace>
            </failure>
          </test-case>
          <test-case name="Stock.ShelfTests.WeighsAPallet" executed="False" result="Ignored">
            <reason><message>No scales are connected</message></reason>
          </test-case>
        </results>
      </test-suite>
    </results>
  </test-suite>
</test-results>
