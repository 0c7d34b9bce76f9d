<!-- Made up, in the shape of the dictionary that the benchmark queries read. -->
<kanjidic2>
  <character>
    <literal>日</literal>
    <misc><grade>1</grade><stroke_count>4</stroke_count></misc>
    <reading_meaning>
      <rmgroup>
        <reading r_type="ja_on">ニチ</reading>
        <reading r_type="ja_kun">ひ</reading>
        <meaning>sun</meaning>
        <meaning m_lang="fr">soleil</meaning>
      </rmgroup>
    </reading_meaning>
  </character>
  <character>
    <literal>陽</literal>
    <misc><grade>8</grade><stroke_count>12</stroke_count><stroke_count>11</stroke_count></misc>
    <reading_meaning>
      <rmgroup>
        <reading r_type="ja_on">ヨウ</reading>
        <meaning>sun</meaning>
      </rmgroup>
    </reading_meaning>
  </character>
</kanjidic2>
