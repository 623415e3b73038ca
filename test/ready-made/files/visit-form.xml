<?xml version="1.0" encoding="UTF-8"?>
<h:html xmlns="http://www.w3.org/2002/xforms" xmlns:h="http://www.w3.org/1999/xhtml" xmlns:jr="http://openrosa.org/javarosa" xmlns:odk="http://www.opendatakit.org/xforms">
  <h:head>
    <h:title>Farm visit</h:title>
    <model>
      <itext>
        <translation lang="Français (fr)">
          <text id="farmer"><value>Nom de l'exploitant</value></text>
          <text id="crops"><value>-</value></text>
          <text id="maize"><value>Maïs</value></text>
        </translation>
        <translation lang="English" default="true()">
          <text id="farmer"><value form="image">jr://images/farmer.png</value><value>**Farmer's** name</value></text>
          <text id="crops"><value>What does <output value=" /visit/farmer "/> grow?</value></text>
          <text id="maize"><value>Maize</value></text>
          <text id="beans"><value>Beans &amp; peas</value></text>
        </translation>
        <translation lang="Kiswahili">
          <text id="farmer"><value>Jina la mkulima</value></text>
        </translation>
      </itext>
      <instance>
        <visit id="farm-visit" version="3">
          <start/><intro/><farmer/><email/><day/><region/><district/><crops/><place/>
          <field jr:template=""><name/><area/><pest jr:template=""><kind/></pest></field>
          <worries/><irrigated/><pump/><comment/><total_area/><meta><instanceID/><instanceName/></meta>
        </visit>
      </instance>
      <instance id="crops">
        <root>
          <item><itextId>maize</itextId><name>mz</name></item>
          <item><itextId>beans</itextId><name>bn</name></item>
        </root>
      </instance>
      <instance id="districts">
        <root>
          <item><name>1</name><label>Lakeside</label><region>n</region></item>
          <item><name>1</name><label>Hill Country</label><region>s</region></item>
        </root>
      </instance>
      <bind nodeset="/visit/start" type="dateTime" jr:preload="timestamp"/>
      <bind nodeset="/visit/intro" type="string" readonly="true()"/>
      <bind nodeset="/visit/day" type="date"/>
      <bind nodeset="/visit/place" type="geopoint"/>
      <bind nodeset="/visit/pump" type="string" relevant="/visit/irrigated = 'y'"/>
      <bind nodeset="/visit/total_area" calculate="sum(/visit/field/area)"/>
    </model>
  </h:head>
  <h:body>
    <input ref="/visit/intro"><label>Read this aloud first.</label></input>
    <input ref="/visit/farmer"><label ref="jr:itext('farmer')"/></input>
    <input ref="/visit/email"><label>Email address</label></input>
    <input ref="day"><label>Day of the visit</label></input>
    <group appearance="field-list">
      <label>Location</label>
      <select1 ref="/visit/region">
        <label>Region</label>
        <item><label>North</label><value>n</value></item>
        <item><label>South</label><value>s</value></item>
      </select1>
      <select1 ref="/visit/district">
        <label>District</label>
        <itemset nodeset="instance('districts')/root/item[region = /visit/region]"><value ref="name"/><label ref="label"/></itemset>
      </select1>
      <input ref="/visit/place"><label>Farm gate</label></input>
    </group>
    <select ref="/visit/crops">
      <label ref="jr:itext('crops')"/>
      <itemset nodeset="randomize(instance('crops')/root/item)"><value ref="name"/><label ref="jr:itext(itextId)"/></itemset>
    </select>
    <group ref="/visit/field">
      <label>Field</label>
      <repeat nodeset="/visit/field">
        <input ref="name"><label>Name of the field</label></input>
        <input ref="/visit/field/area"><label>Hectares in <output value="../name"/></label></input>
        <group>
          <label>Pest</label>
          <repeat nodeset="/visit/field/pest"><input ref="kind"><label>Kind</label></input></repeat>
        </group>
      </repeat>
    </group>
    <odk:rank ref="/visit/worries">
      <label>Biggest worries</label>
      <item><label>Drought</label><value>d</value></item>
      <item><label>Prices</label><value>p</value></item>
    </odk:rank>
    <select1 ref="/visit/irrigated"><label>Is the land irrigated?</label><item><label>Yes</label><value>y</value></item></select1>
    <input ref="/visit/pump"><label>Make of the pump</label></input>
    <input ref="/visit/comment"><label>Anything else?</label></input>
  </h:body>
</h:html>
