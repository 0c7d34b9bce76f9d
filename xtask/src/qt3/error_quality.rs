//! What every error must have, whether or not the case expects it.

use weaver_xpath::{Diagnostic, Source};

/// What is wrong with an error that `expression` raised.
pub fn flaw(error: &Diagnostic, expression: &Source) -> Option<String> {
    error.all().find_map(|error| {
        let (code, place) = (error.code(), error.primary());
        if !is_code(code) {
            return Some(format!("\"{code}\" is no error code"));
        }
        if place.source().name() != expression.name()
            || place.end() > expression.text().len() as u64
        {
            return Some(format!("the span of {code}, at {place}, is not inside the expression"));
        }
        let labels = error.related().iter().map(|label| label.message());
        let hints = error.suggestions().iter().map(|hint| hint.message());
        let mut texts = std::iter::once(error.message()).chain(labels).chain(hints);
        let debug = texts.find(|text| has_debug_output(text, expression.text()))?;
        Some(format!("{code} has Rust debug output: {debug}"))
    })
}

fn is_code(code: &str) -> bool {
    let is_w3c = |(area, number): (&str, &str)| {
        area.bytes().all(|b| b.is_ascii_uppercase()) && number.bytes().all(|b| b.is_ascii_digit())
    };
    code.starts_with("WEAVER_")
        || code.starts_with("Q{")
        || (code.len() == 8 && code.split_at_checked(4).is_some_and(is_w3c))
}

/// Looks for `Name(`, `Name { ` and `\u{`, unless the expression's own text explains them.
fn has_debug_output(message: &str, expression: &str) -> bool {
    let follows_type_name = |(at, _): (usize, &str)| {
        let is_name_char = |c: char| c.is_ascii_alphanumeric() || c == ':' || c == '-';
        let word = message[..at].rsplit(|c| !is_name_char(c)).next().unwrap_or_default();
        let is_camel_case = word.starts_with(|c: char| c.is_ascii_uppercase())
            && word.contains(|c: char| c.is_ascii_lowercase());
        is_camel_case && !word.contains("::") && word != "QName" && !expression.contains(word)
    };
    message.match_indices('(').chain(message.match_indices(" { ")).any(follows_type_name)
        || (message.contains("\\u{") && !expression.contains("\\u{"))
}

#[cfg(test)]
mod tests {
    use weaver_xpath::Fault;

    use super::*;

    #[test]
    fn finds_each_kind_of_flaw() {
        let source = Source::new("case", "Mine(1)");
        let is_flawed = |code: &'static str, message: &str, place: &Source| {
            flaw(&Fault::new(code, message).at(place.locate(0..0)), &source).is_some()
        };
        assert!(!is_flawed("XPTY0004", "`Mine(1)` is no xs:NCName(...) or map { }", &source));
        assert!(!is_flawed("XPST0008", "call `Compiler::variable(name)`", &source));
        assert!(is_flawed("oops", "fine", &source));
        assert!(is_flawed("XPTY0004", "fine", &Source::new("data.xml", "")));
        for debug in ["found Some(1)", "at Span { start: 1 }", "bad \"\\u{0}\""] {
            assert!(is_flawed("XPTY0004", debug, &source), "{debug}");
        }
    }
}
