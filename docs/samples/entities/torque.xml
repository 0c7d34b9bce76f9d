<!DOCTYPE dmodule [
<!ENTITY % ISOEntities PUBLIC "ISO 8879-1986//ENTITIES ISO Character Entities 20030531//EN//XML"
  "http://www.s1000d.org/S1000D_4-1/ent/ISOEntities">
%ISOEntities;
<!NOTATION cgm SYSTEM "cgm">
<!ENTITY fig1 SYSTEM "fig1.cgm" NDATA cgm>
<!ENTITY unit "Nm">
]>
<dmodule>
  <para>35&plusmn;2 &unit; at 20&deg;C</para>
  <graphic infoEntityIdent="fig1"/>
</dmodule>
