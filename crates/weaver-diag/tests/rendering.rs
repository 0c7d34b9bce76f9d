//! Places, excerpts and the JSON form.

use std::sync::Arc;

use weaver_diag::{Position, Source, fault};

#[test]
fn every_kind_of_line_end_counts_once() {
    let source = Source::new("a", "a\r\nb\rc\nдé!");
    let place = source.locate(11..12);
    assert_eq!((place.text(), place.line(), place.column()), ("!", 4, 3));
}

#[test]
fn a_line_end_across_a_checkpoint_counts_once() {
    let source = Source::new("a", format!("{}\r\nb", "a".repeat(4095)));
    let place = source.locate(4097..4098);
    assert_eq!((place.line(), place.column()), (2, 1));
}

#[test]
fn a_window_reports_places_in_the_whole_file() {
    let first = Position { offset: 5 << 30, line: 70_000, column: 9 };
    let source = Source::window("big.xml", Arc::new("ab\ncd".to_owned()), first);
    assert_eq!(source.locate(1..2).to_string(), "big.xml:70000:10");
    assert_eq!(source.locate(4..5).to_string(), "big.xml:70001:2");
    assert_eq!(source.locate(4..5).start(), (5 << 30) + 4);
}

#[test]
fn a_long_line_shows_windows_and_true_columns() {
    let text = format!("<a>{}</b>{}", "x".repeat(100_000), "y".repeat(100_000));
    let source = Source::new("one-line.xml", text);
    let error = fault!(WEAVER_XML_TAG_MISMATCH, "expected `</a>`")
        .with_related(source.locate(0..3), "opened here")
        .at(source.locate(100_003..100_007));
    let rendered = error.render();
    assert!(rendered.contains("one-line.xml:1:100004") && rendered.len() < 700, "{rendered}");
}

#[test]
fn control_characters_never_print_raw() {
    let source = Source::new("\x1b[2J", "a\x1b[31m\u{9b}b");
    let error = fault!(FORG0001, "found \x1b").with_hint("\x07").at(source.locate(0..1));
    for form in [error.render(), error.to_json(), error.to_string()] {
        assert!(form.chars().all(|c| c == '\n' || !c.is_control()), "{form:?}");
    }
}

#[test]
fn every_span_of_an_awkward_text_gets_an_excerpt() {
    let text = format!("é\r\n\n\r{}\n\n\n\n\n\n\n\nz\r\n", "д".repeat(90));
    let source = Source::new("a", text.as_str());
    for start in (0..8).chain(180..text.len() + 2) {
        for end in [start, start + 1, start + 2, start + 9, text.len()] {
            let fault = fault!(FORG0001, "bad").with_related(source.locate(5..7), "here");
            assert!(fault.at(source.locate(start..end)).render().contains("┌─ a:"));
        }
    }
}

#[test]
fn json_has_the_documented_shape() {
    let source = Source::new("manual.xml", "<a>\n&nbsp;</a>");
    let error = fault!(WEAVER_XML_ENTITY_UNDEFINED, "\"nbsp\"")
        .with_detail("entityName", "nbsp")
        .with_fix("write it out", source.locate(4..10), "&#160;")
        .at(source.locate(4..10));
    let span = serde_json::json!({"source":"manual.xml","line":2,"column":1,"start":4,"end":10});
    let expected = serde_json::json!({
        "code": "WEAVER_XML_ENTITY_UNDEFINED", "severity": "error", "phase": "load",
        "message": "\"nbsp\"", "primary": span, "related": [], "frames": [],
        "details": {"entityName": "nbsp"},
        "suggestions": [{"message": "write it out", "span": span, "replacement": "&#160;"}],
        "causes": [],
    });
    assert_eq!(error.to_json(), expected.to_string());
}

#[test]
fn a_hint_names_the_flag_only_for_the_command() {
    let error = fault!(XPST0081, "unbound")
        .with_hint_for("call `namespace`", "pass `--ns`")
        .at(Source::new("q", "a:b").locate(0..1));
    assert_eq!(error.suggestions()[0].message(), "call `namespace`");
    assert_eq!(error.for_command().suggestions()[0].message(), "pass `--ns`");
}
