<menu>
  <dish cost="&pound;7">Cr&egrave;me tart</dish>
</menu>
