<orders month="2024-04">
  <order book="b1" copies="2"/>
  <order book="b3" copies="1"/>
</orders>
