<?xml version="1.0" encoding="UTF-8"?>
<visit xmlns:orx="http://openrosa.org/xforms" id="farm-visit" version="3">
  <start>2026-03-04T00:30:12.345+03:00</start>
  <intro/>
  <farmer>Amina Otieno</farmer>
  <email>amina@example.com</email>
  <day>2026-03-04</day>
  <region>s</region>
  <district>1</district>
  <crops>bn mz</crops>
  <place>-0.4201234 36.9476543 1780.0 4.5</place>
  <field><name>River plot</name><area>1.50</area><pest><kind>Armyworm</kind></pest><pest><kind>Aphids</kind></pest></field>
  <field><name>Top terrace</name><area>0.25</area></field>
  <worries>p d</worries>
  <irrigated/>
  <pump/>
  <comment>The road floods in April.
Please come before noon &lt;if you can&gt;.</comment>
  <total_area>1.75</total_area>
  <orx:meta><orx:instanceID>uuid:6f1c2a90-3b7e-4d55-9c1a-2e8f0b7d4a11</orx:instanceID><orx:instanceName>Amina Otieno</orx:instanceName></orx:meta>
</visit>
