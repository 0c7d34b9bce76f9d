//! The string, regex and formatting functions, from an expression.

use weaver_xpath::{Context, Limits, Sequence, XPath};

use super::{on, value};

fn check(cases: &[(&str, &str)]) {
    for (expression, expected) in cases {
        let joined = value::<String>(&format!("string-join(({expression}), '|')"));
        assert_eq!(joined.unwrap(), *expected, "{expression}");
    }
}

#[test]
fn positions_count_characters() {
    check(&[
        ("substring('aé𝄞bc', 2, 2)", "é𝄞"),
        ("substring('aé𝄞bc', 4)", "bc"),
        ("substring('abcde', 0.49999999999999994e0, 2)", "a"),
        ("substring('abcde', -1.5, 3.5)", "ab"),
        ("substring('abcde', -1 div 0e0, 1 div 0e0)", ""),
        ("substring('abcde', 2, 1e300)", "bcde"),
        ("string-length('aé𝄞')", "3"),
        ("string-to-codepoints('é𝄞')", "233|119070"),
    ]);
}

#[test]
fn strings_are_rewritten() {
    check(&[
        ("translate('año-ñ𝄞', 'ñañ-𝄞', 'n𝄞x')", "𝄞non"),
        ("upper-case('straße'), lower-case('ΟΔΟΣ')", "STRASSE|οδος"),
        ("normalize-space(' a\tb \n c\u{a0} ')", "a b c\u{a0}"),
        ("concat((), 1.0, xs:anyURI('u'), (), true())", "1utrue"),
        ("contains-token(('x', ' a\tb '), ' b')", "true"),
    ]);
    assert_eq!(on::<String>("<a> x <b>y</b></a>", "a/normalize-space()").unwrap(), "x y");
}

#[test]
fn extending_a_string_leaves_the_original_alone() {
    let long = "string-join((1 to 100) ! 'x')";
    let lengths = format!(
        "let $s := {long} return (concat($s, 'a'), concat($s, 'bc'), $s) ! string-length()"
    );
    check(&[(&lengths, "101|102|100")]);
}

#[cfg(feature = "icu")]
#[test]
fn unicode_is_normalized() {
    let full = |code| {
        format!(
            "string-to-codepoints(normalize-unicode(codepoints-to-string({code}), ' fully-normalized'))"
        )
    };
    check(&[
        ("normalize-unicode('e\u{301}'), normalize-unicode('ﬁ', 'nfkc')", "é|fi"),
        (&full(0x301), "32|769"),
        (&full(0x9be), "32|2494"),
        (&full(0x1161), "32|4449"),
        (&full(0xe9), "233"),
    ]);
}

#[test]
fn regexes_replace_and_split() {
    check(&[
        (r"replace('abc', '(a)(x)?', '[$1$2$3$10\$\\$0]')", r"[aa0$\a]bc"),
        (r"replace('a.b', '.', '$\', 'q')", r"a$\b"),
        (r"replace('aab', 'a+?', 'x')", "xxb"),
        (r"replace('aaa', '^a', 'x')", "xaa"),
        ("replace('a\nb\n', '^(.)', '>$1', 'm')", ">a\n>b\n"),
        (r"tokenize(',a,,b,', ',')", "|a||b|"),
        (r"tokenize(' a  b ', '\s+')", "|a|b|"),
        ("tokenize(' a  b\u{a0}c ')", "a|b\u{a0}c"),
    ]);
}

#[test]
fn analysis_nests_groups_as_the_regex_does() {
    let groups = |text, regex| {
        format!("analyze-string('{text}', '{regex}')//fn:group ! (../@nr || '>' || @nr || .)")
    };
    check(&[
        (&groups("b", "(b(x?))(y?)"), ">1b|1>2|>3"),
        (&groups("ba", "(?:(a)|(b))+"), ">2b|>1a"),
        (&groups("ab", "((a)|b)+"), ">1b"),
    ]);
}

#[test]
fn errors_point_inside_a_literal() {
    for (expression, code, blamed) in [
        (r"matches('a', 'it''s\b')", "FORX0002", r"\b"),
        ("matches('a', 'a', 'ig')", "FORX0001", "g"),
        (r"replace('a', '(a)', 'x\1')", "FORX0004", r"\"),
        ("tokenize('a', '|')", "FORX0003", "'|'"),
        ("format-number(1, '0.0.0')", "FODF1310", "."),
        ("format-date(xs:date('2020-01-01'), '[Y]-[m01]')", "FOFD1350", "[m01]"),
        ("compare('a', 'b', 'german')", "FOCH0002", "'german'"),
    ] {
        let error = value::<Sequence>(expression).err().unwrap();
        assert_eq!((error.code(), error.primary().text()), (code, blamed));
    }
}

#[test]
fn no_function_builds_a_string_past_the_limit() {
    let context = Context::new().limits(Limits::default().string_bytes(100));
    for expression in [
        "concat(., .)",
        "string-join((., .))",
        "string-join(1 to 2000000000)",
        "replace(., 'a', '$0$0$0')",
        "translate(., 'a', '𝄞')",
        "upper-case(translate(., 'a', 'ΐ'))",
        "encode-for-uri(.)",
        "codepoints-to-string(string-to-codepoints(.) ! (., .))",
        "format-time(xs:time('12:00:00'), . || '[H,50]')",
        "format-time(xs:time('12:00:00'), '[f,99999999999999999999999]')",
    ] {
        let text = weaver_xpath::Item::from("a ".repeat(32));
        let result = XPath::compile(expression).unwrap().evaluate_with::<String>(&text, &context);
        assert_eq!(result.unwrap_err().code(), "WEAVER_EVAL_LIMIT", "{expression}");
    }
}
