//! Every diagnostic can be shown, and its places are true to their source.

use weaver_xpath::{Diagnostic, Location};

/// For a diagnostic whose sources are whole, unlike those of a stream.
pub fn check(diagnostic: &Diagnostic) {
    check_rendering(diagnostic);
    for one in diagnostic.all() {
        let labels = one.related().iter().chain(one.frames()).map(|label| label.location());
        let fixes = one.suggestions().iter().filter_map(|suggestion| suggestion.span());
        labels.chain(fixes).chain([one.primary()]).for_each(check_location);
    }
}

/// Passes a result on, having checked its error.
pub fn checked<T>(result: Result<T, Diagnostic>) -> Result<T, Diagnostic> {
    result.inspect_err(check)
}

pub(crate) fn check_rendering(diagnostic: &Diagnostic) {
    let (rendered, code) = (diagnostic.render(), diagnostic.code());
    // A code from `fn:error` may hold control characters, which are shown as pictures.
    let plain_start = code.split(|c: char| !c.is_ascii_graphic()).next().unwrap_or(code);
    assert!(rendered.contains(plain_start));
    for one in diagnostic.all() {
        assert!(!one.message().is_empty());
        let json: serde_json::Value = serde_json::from_str(&one.to_json()).expect("it is JSON");
        assert_eq!(json["code"], one.code());
    }
}

/// The offsets lie inside the source, and the line and column are what counting gives.
pub fn check_location(location: &Location) {
    let (text, start) = (location.source().text(), location.start() as usize);
    assert_eq!(text.get(start..location.end() as usize), Some(location.text()));
    let (before, after) = text.split_at(start);
    if before.ends_with('\r') && after.starts_with('\n') {
        return;
    }
    let before = before.replace("\r\n", "\n");
    let lines: Vec<&str> = before.split(['\r', '\n']).collect();
    let column = 1 + lines.last().map_or(0, |line| line.chars().count());
    assert_eq!((location.line(), location.column()), (lines.len() as u64, column as u64));
}
