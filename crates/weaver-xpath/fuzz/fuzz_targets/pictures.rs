//! Five lines: a picture, a value, a language, a calendar and a place.

#![no_main]

use weaver_fuzz::{checked, literal, sandbox};
use weaver_xpath::XPath;

/// The arguments are literals, so that a diagnostic points inside them.
fn call(function: &str, arguments: &[&str]) -> Option<String> {
    let xpath = checked(XPath::compile(&format!("{function}({})", arguments.join(", ")))).ok()?;
    checked(xpath.evaluate_with((), &sandbox())).ok()
}

/// A picture of digits and grouping commas shows the digits of a whole number.
fn check_digits(picture: &str, value: &str, formatted: Option<String>) {
    if let (Ok(value), Some(formatted)) = (value.parse::<i128>(), formatted)
        && picture.chars().all(|c| matches!(c, '0' | '#' | ','))
    {
        assert_eq!(formatted.replace(',', "").parse(), Ok(value));
    }
}

libfuzzer_sys::fuzz_target!(|input: &str| {
    let mut lines = input.splitn(5, '\n');
    let lines: [&str; 5] = std::array::from_fn(|_| lines.next().unwrap_or(""));
    let [picture, value, language, calendar, place] =
        lines.map(|line| if line.is_empty() { "()".to_owned() } else { literal(line) });
    let cast = |to: &str| format!("xs:{to}({value})");

    if lines[1].contains(':') {
        for to in ["dateTime", "date", "time"] {
            call(&format!("format-{to}"), &[&cast(to), &picture, &language, &calendar, &place]);
        }
    } else {
        let integer = call("format-integer", &[&cast("integer"), &picture, &language]);
        check_digits(lines[0], lines[1], integer);
        check_digits(lines[0], lines[1], call("format-number", &[&cast("decimal"), &picture]));
        call("format-number", &[&cast("double"), &picture]);
        call("format-number", &[&cast("float"), &picture]);
    }
});
