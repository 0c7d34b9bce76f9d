use proptest::prelude::*;
use serde_json::Value;
use weaver_xpath::{Context, Limits, Sequence, Source};

use super::{check, check_with, seeded};
use crate::value;

/// JSON values whose strings hold characters of this class, and whose numbers are doubles.
fn json(class: &str) -> impl Strategy<Value = Value> + use<> {
    let text = || prop::string::string_regex(&format!("{class}{{0,20}}")).unwrap();
    let number = prop_oneof![
        any::<i32>().prop_map(f64::from),
        any::<i32>().prop_map(|n| f64::from(n) / 64.0)
    ];
    let leaf = prop_oneof![
        Just(Value::Null),
        any::<bool>().prop_map(Value::from),
        number.prop_map(Value::from),
        text().prop_map(Value::from),
    ];
    let key = text().boxed();
    leaf.prop_recursive(4, 60, 20, move |inner| {
        prop_oneof![
            prop::collection::vec(inner.clone(), 0..20).prop_map(Value::from),
            prop::collection::vec((key.clone(), inner), 0..20).prop_map(Value::from_iter),
        ]
    })
}

/// What serde_json reads from the result, written again so that the order of keys counts.
fn reread(expression: &str, text: &str) -> String {
    fn as_doubles(value: &mut Value) {
        match value {
            Value::Number(number) => *value = number.as_f64().into(),
            Value::Array(members) => members.iter_mut().for_each(as_doubles),
            Value::Object(entries) => entries.values_mut().for_each(as_doubles),
            _ => {}
        }
    }
    let written: String = value(&format!("'{}' ! {expression}", text.replace('\'', "''"))).unwrap();
    let mut read = serde_json::from_str(&written).unwrap();
    as_doubles(&mut read);
    read.to_string()
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn json_survives_a_round_trip_through_maps_and_arrays(original in json(r#"[a-c "'\\/\t\n\r\x7f\u{85}é\u{2028}ﬁ𝄞]"#)) {
        for text in [original.to_string(), format!("{original:#}")] {
            let again = reread("serialize(parse-json(.), map { 'method': 'json' })", &text);
            prop_assert_eq!(again, original.to_string());
        }
    }

    #[test]
    fn json_with_any_character_survives_a_round_trip_through_xml(
        original in json(r#"[a-c "\\/\x00-\x1f\x7f\u{85}é\u{ffff}𝄞]"#),
        indent in any::<bool>(),
    ) {
        let there_and_back = format!(
            "xml-to-json(json-to-xml(., map {{ 'escape': true() }}), map {{ 'indent': {indent}() }})"
        );
        // No XPath string holds U+FFFF itself.
        let text = original.to_string().replace('\u{ffff}', r"\uFFFF");
        prop_assert_eq!(reread(&there_and_back, &text), original.to_string());
    }

    #[test]
    fn a_text_is_accepted_exactly_where_serde_json_accepts_it(
        pieces in prop::collection::vec(r#"[\[\]{},: \n]|"a":|"é?\\?[nx"]?"|-?[01]{0,2}(\.5?)?(e-?1?)?|true|nul+"#, 0..7),
    ) {
        let text = pieces.concat();
        let ours = Sequence::parse_json(&Source::new("t.json", text.as_str()));
        prop_assert_eq!(ours.is_ok(), serde_json::from_str::<Value>(&text).is_ok(), "{}", text);
    }
}

#[test]
fn a_flaw_is_located_in_the_text() {
    for (text, place, blamed, message) in [
        ("[1,\n 2,]", "2:3", ",", "JSON allows no comma after the last member"),
        (
            "{name: 1}",
            "1:2",
            "name",
            "expected a key in double quotes in the JSON text, found `name`",
        ),
        ("[True]", "1:2", "True", "expected a value in the JSON text, found `True`"),
        ("[\"é\" 2]", "1:6", "2", "expected `,` or `]` in the JSON text, found `2`"),
        ("[007]", "1:2", "007", "the JSON number `007` has a leading zero"),
        (r#""C:\users""#, "1:4", r"\users", r"`\users` is not a JSON escape"),
        ("[\"a", "1:2", "\"", "the JSON text ends inside a string"),
        ("{\"a\": [1", "1:9", "", "expected `,` or `]`, but the JSON text ends"),
        ("{}\n{}", "2:1", "{", "expected nothing more in the JSON text, found `{`"),
    ] {
        let error = Sequence::parse_json(&Source::new("t.json", text)).unwrap_err();
        assert_eq!((error.code(), error.message()), ("FOJS0001", message));
        assert_eq!(
            (error.primary().to_string(), error.primary().text()),
            (format!("t.json:{place}"), blamed)
        );
    }
}

#[test]
fn in_an_expression_the_argument_is_blamed_and_the_text_is_shown() {
    let error = value::<Sequence>("parse-json('[1,' || ' x]')").unwrap_err();
    assert_eq!(error.primary().text(), "'[1,' || ' x]'");
    assert_eq!(error.related()[0].location().to_string(), "<json>:1:5");
}

#[test]
fn nesting_is_limited() {
    let nested = |function: &str, depth: usize| {
        format!("count({function}('{}{}'))", "[".repeat(depth), "]".repeat(depth))
    };
    for function in ["parse-json", "json-to-xml"] {
        check(&[(&nested(function, 1_000), "1"), (&nested(function, 1_001), "WEAVER_EVAL_LIMIT")]);
        let deep = Context::new().limits(Limits::default().json_depth(50_000));
        check_with(&deep, &[(&nested(function, 50_000), "1")]);
    }
}

#[test]
fn liberal_reading_allows_comments_last_commas_and_raw_line_breaks() {
    check(&[
        (
            "parse-json('[1, /* two */ \"a\nb\", // end\n]', map { 'liberal': true() })?2",
            "\"a\nb\"",
        ),
        ("parse-json('[1 /*/ ]', map { 'liberal': true() })", "FOJS0001"),
        ("parse-json('[,]', map { 'liberal': true() })", "FOJS0001"),
    ]);
}

#[test]
fn surrogates_count_only_in_pairs() {
    check(&[
        (
            r#"string-to-codepoints(parse-json('"\ud834\udd1e\ud834\u0041\udd1e"'))"#,
            "119070 65533 65 65533",
        ),
        (r#"parse-json('"\ud834\ud834\udd1e"', map { 'escape': true() })"#, r#""\uD834𝄞""#),
        (
            r#"xml-to-json(json-to-xml('{"\ud834":1,"\ud835":2}', map { 'escape': true() })) => count()"#,
            "1",
        ),
    ]);
}

#[test]
fn a_repeated_key_takes_its_whole_value_with_it() {
    let text = r#"'{"a": 1, "a": {"b": [2]}, "b": 3}'"#;
    check(&[
        (
            &format!("json-to-xml({text}, map {{ 'duplicates': 'use-first' }})//text() ! number()"),
            "1.0e0 3.0e0",
        ),
        (&format!("xml-to-json(json-to-xml({text}))"), "FOJS0006"),
    ]);
}
