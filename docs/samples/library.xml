<?xml version="1.0" encoding="UTF-8"?>
<library>
  <shelf name="fiction">
    <book id="b1" year="1998" lang="en">
      <title>The Salt Road</title>
      <genre>travel</genre>
      <pages>312</pages>
      <price>12.50</price>
    </book>
    <book id="b2" year="2015" lang="fr">
      <title>Un hiver à la mer</title>
      <genre>novel</genre>
      <pages>208</pages>
      <price>9.90</price>
    </book>
  </shelf>
  <shelf name="science">
    <book id="b3" year="2021" lang="en">
      <title>Tides &amp; Currents</title>
      <genre>nature</genre>
      <pages>454</pages>
      <price>31.00</price>
    </book>
    <book id="b4" year="2009" lang="en">
      <title>Counting Moths</title>
      <genre>nature</genre>
      <pages>176</pages>
      <price>18.25</price>
    </book>
  </shelf>
</library>
