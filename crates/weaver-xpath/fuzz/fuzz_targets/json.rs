//! Any text, as JSON: beside serde_json, and through each way of writing it again.

#![no_main]

use std::sync::LazyLock;

use serde_json::Value;
use weaver_fuzz::{Query, is_limit};
use weaver_xpath::Sequence;

static REWRITE: LazyLock<Query<1>> = LazyLock::new(|| {
    let rewrite = "parse-json($json, map { 'duplicates': 'use-last' })
        => serialize(map { 'method': 'json' })";
    Query::new(["json"], rewrite)
});

static THROUGH_XML: LazyLock<Query<1>> = LazyLock::new(|| {
    let laws = "for $escape in (false(), true())
        return json-to-xml($json, map { 'escape': $escape, 'duplicates': 'reject' })
            ! deep-equal(parse-json(xml-to-json(., map { 'indent': $escape })), parse-json($json))";
    Query::new(["json"], laws)
});

static WITH_OPTIONS: LazyLock<Query<1>> = LazyLock::new(|| {
    let parse = "parse-json($json, map { 'liberal': true(), 'fallback': upper-case#1 }),
        parse-json($json, map { 'escape': true() })";
    Query::new(["json"], parse)
});

/// The value as XPath sees it: every number is a double, and every character one of XML's.
fn as_xpath_sees(value: Value) -> Value {
    let is_xml = |c: char| matches!(c, '\t' | '\n' | '\r' | ' '..='\u{FFFD}' | '\u{10000}'..);
    let text = |text: String| text.replace(|c: char| !is_xml(c), "\u{FFFD}");
    match value {
        Value::Number(number) => number.as_f64().into(),
        Value::String(string) => text(string).into(),
        Value::Array(members) => members.into_iter().map(as_xpath_sees).collect(),
        Value::Object(entries) => {
            entries.into_iter().map(|(key, value)| (text(key), as_xpath_sees(value))).collect()
        }
        other => other,
    }
}

/// Two keys may become one when characters are replaced.
fn has_replaced_key(value: &Value) -> bool {
    match value {
        Value::Array(members) => members.iter().any(has_replaced_key),
        Value::Object(entries) => {
            entries.iter().any(|(key, value)| key.contains('\u{FFFD}') || has_replaced_key(value))
        }
        _ => false,
    }
}

libfuzzer_sys::fuzz_target!(|json: &str| {
    let _ = WITH_OPTIONS.run::<Sequence>([json]);
    let unmarked = json.strip_prefix('\u{FEFF}').unwrap_or(json);
    match (REWRITE.run::<String>([json]), serde_json::from_str(unmarked).map(as_xpath_sees)) {
        (Ok(ours), Ok(theirs)) if !has_replaced_key(&theirs) => {
            assert_eq!(as_xpath_sees(serde_json::from_str(&ours).expect("it is JSON")), theirs);
            THROUGH_XML.assert_holds([json], &["FOJS0003"]);
        }
        (Ok(_), Ok(_)) | (Err(_), Err(_)) => {}
        (Err(error), Ok(_)) => assert!(is_limit(&error), "only Weaver refuses it: {error}"),
        (Ok(_), Err(error)) => {
            // These are serde_json's own limits, not the grammar's.
            let limits = ["surrogate", "end of hex escape", "out of range", "recursion limit"];
            assert!(limits.iter().any(|limit| error.to_string().contains(limit)), "{error}");
        }
    }
});
