<?xml version="1.0" encoding="ISO-8859-1"?>
<!DOCTYPE papers SYSTEM "papers.dtd">
<papers>
  <article><title>Fj&auml;ll og bl&aring;b&aelig;r</title></article>
</papers>
