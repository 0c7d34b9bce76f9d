<orders month="2024-05">
  <order book="b1" copies="4"/>
</orders>
