//! Four lines: a regex, its flags, a replacement, and the text to search.

#![no_main]

use std::sync::LazyLock;

use weaver_fuzz::{Query, checked, is_limit, literal, sandbox};
use weaver_xpath::{Sequence, XPath};

const VARIABLES: [&str; 3] = ["regex", "flags", "text"];

static MATCHES: LazyLock<Query<3>> =
    LazyLock::new(|| Query::new(VARIABLES, "matches($text, $regex, $flags)"));

static FUNCTIONS_AGREE: LazyLock<Query<3>> = LazyLock::new(|| {
    let laws = "let $parts := analyze-string($text, $regex, $flags) return (
        string($parts) eq $text,
        exists($parts/fn:match) eq matches($text, $regex, $flags),
        string-join($parts/fn:non-match) eq replace($text, $regex, '', $flags),
        string-join($parts/fn:non-match) eq string-join(tokenize($text, $regex, $flags)))";
    Query::new(VARIABLES, laws)
});

fn has_back_reference(regex: &str) -> bool {
    regex
        .split('\\')
        .skip(1)
        .any(|rest| rest.trim_start().starts_with(|c: char| c.is_ascii_digit()))
}

libfuzzer_sys::fuzz_target!(|input: &str| {
    let mut lines = input.splitn(4, '\n');
    let [regex, flags, replacement, text] = std::array::from_fn(|_| lines.next().unwrap_or(""));

    // As literals, so that a diagnostic points inside them.
    let arguments = [text, regex, replacement, flags].map(literal).join(", ");
    if let Ok(xpath) = checked(XPath::compile(&format!("replace({arguments})"))) {
        let _ = checked(xpath.evaluate_with::<Sequence>((), &sandbox()));
    }

    let Ok(is_match) = MATCHES.run::<bool>([regex, flags, text]) else { return };
    FUNCTIONS_AGREE.assert_holds([regex, flags, text], &["FORX0003"]);
    if !flags.contains('q') && !has_back_reference(regex) {
        // A back-reference to an empty group changes nothing but the engine.
        match MATCHES.run::<bool>([&format!("()\\1(?:{regex})"), flags, text]) {
            Ok(by_backtracking) => assert_eq!(is_match, by_backtracking),
            Err(error) => assert!(is_limit(&error), "{error}"),
        }
    }
});
