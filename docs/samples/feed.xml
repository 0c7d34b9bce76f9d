<feed xmlns="http://www.w3.org/2005/Atom" xmlns:geo="urn:example:geo">
  <title>Harbour notices</title>
  <entry>
    <title>North quay closed</title>
    <updated>2024-03-02T08:00:00Z</updated>
    <geo:berth>4</geo:berth>
  </entry>
  <entry>
    <title>New tide tables</title>
    <updated>2024-04-11T12:30:00Z</updated>
  </entry>
</feed>
