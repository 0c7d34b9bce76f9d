<shop xmlns:img="urn:example:images">
  <book id="b1" year="1999" class="sale new">
    <title>Weaving</title>
    <author>Ada</author>
    <author>Grace</author>
    <price>12.50</price>
    <published>31/01/1999</published>
  </book>
  <book id="b2" year="unknown">
    <title>Spinning</title>
    <author>Edsger</author>
    <price>$8</price>
    <img:cover src="b2.png"/>
  </book>
  <feed xmlns="http://www.w3.org/2005/Atom"><entry/></feed>
</shop>
