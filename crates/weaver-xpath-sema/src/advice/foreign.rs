//! What other languages call XPath's functions. Keys are in lower case, without `-` and `_`.

/// Functions in the `fn` namespace that take the same arguments.
pub(super) const SYNONYMS: [(&str, &[&str]); 33] = [
    ("len length size", &["count", "string-length"]),
    ("strlen charlength", &["string-length"]),
    ("substr mid", &["substring"]),
    ("slice", &["subsequence", "substring"]),
    ("lower tolower tolowercase lcase asciidowncase downcase", &["lower-case"]),
    ("upper toupper touppercase ucase asciiupcase upcase", &["upper-case"]),
    ("trim strip", &["normalize-space"]),
    ("split", &["tokenize"]),
    ("join implode groupconcat stringagg", &["string-join"]),
    ("includes like instr", &["contains"]),
    ("match test regex regexp regexplike search", &["matches"]),
    ("replaceall gsub sub regexpreplace", &["replace"]),
    ("str tostring", &["string"]),
    ("tonumber parsefloat parseint num", &["number"]),
    ("bool", &["boolean"]),
    ("ceil", &["ceiling"]),
    ("average mean", &["avg"]),
    ("total add", &["sum"]),
    ("distinct unique uniq", &["distinct-values"]),
    ("first", &["head"]),
    ("isempty isnull", &["empty"]),
    ("now getdate currenttimestamp", &["current-dateTime"]),
    ("today curdate", &["current-date"]),
    ("year", &["year-from-date"]),
    ("month", &["month-from-date"]),
    ("day", &["day-from-date"]),
    ("document", &["doc"]),
    ("tagname nodetag", &["name"]),
    ("index pos", &["position"]),
    ("reduce", &["fold-left"]),
    ("fromjson jsonparse", &["parse-json"]),
    ("sorted", &["sort"]),
    ("print debug", &["trace"]),
];

/// What has no function of the same shape.
pub(super) const IDIOMS: [(&str, &str); 16] = [
    (
        "coalesce ifnull nvl",
        "take the first item of a sequence, as in `(@nickname, @name, 'none')[1]`",
    ),
    ("iif", "write `if (…) then … else …`"),
    ("select where", "filter with a predicate, as in `book[price > 10]`"),
    ("sortby orderby", "pass a key to `sort`, as in `sort(book, (), function($b) { $b/title })`"),
    ("groupby", "loop over the keys, as in `for $k in distinct-values(book/@year) return …`"),
    ("hasclass", "write `contains-token(@class, 'name')`"),
    ("attr getattribute", "an attribute is a step, as in `@href`"),
    ("children", "the child elements are `*`"),
    ("has", "a path in a predicate tests for itself, as in `book[title]`"),
    ("value val innertext textcontent gettext", "a node's text is `string()`"),
    ("parent", "the parent is `..`"),
    ("range", "a range is written `1 to 10`"),
    ("tojson stringify", "write `serialize($value, map { 'method': 'json' })`"),
    ("nodeset", "a tree in a variable needs no conversion: use it as it is"),
    ("current", "`current` belongs to XSLT: keep the outer item with `let $current := . return …`"),
    (
        "key systemproperty functionavailable elementavailable unparsedentityuri currentgroup \
         currentgroupingkey regexgroup",
        "this function belongs to XSLT, not to XPath",
    ),
];

/// What follows the colon in a CSS selector, which XPath reads as a prefixed name.
pub(super) const PSEUDO_CLASSES: [(&str, &str); 7] = [
    ("first first-child first-of-type", "`[1]`"),
    ("last last-child last-of-type", "`[last()]`"),
    ("nth-child nth-of-type eq", "`[2]`, counting from 1"),
    ("not", "`[not(…)]`"),
    ("has", "`[.//name]`"),
    ("contains", "`[contains(., 'text')]`"),
    ("checked disabled selected required", "`[@checked]`"),
];
