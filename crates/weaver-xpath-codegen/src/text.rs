//! A user's text as Rust literals, comments and names, in which it can never be code.

use weaver_diag::wording::printable;
use weaver_xdm::QName;

/// A comment keeps this many characters from each end of a long subexpression.
const EXCERPT_END: usize = 36;
const MAX_NAME_BYTES: usize = 20;

const KEYWORDS: &str = "abstract as async await become box break const continue crate do dyn else \
    enum extern false final fn for gen if impl in let loop macro match mod move mut override priv \
    pub ref return self static struct super trait true try type typeof unsafe unsized use virtual \
    where while yield";

pub(crate) fn string(text: &str) -> String {
    format!("{text:?}")
}

pub(crate) fn name(name: &QName) -> String {
    format!("Name({:?}, {:?}, {:?})", name.namespace(), name.prefix(), name.local())
}

pub(crate) fn option(literal: Option<String>) -> String {
    literal.map_or_else(|| "None".to_owned(), |literal| format!("Some({literal})"))
}

pub(crate) fn slice(elements: impl IntoIterator<Item = String>) -> String {
    format!("&[{}]", join(elements))
}

pub(crate) fn join(elements: impl IntoIterator<Item = String>) -> String {
    elements.into_iter().collect::<Vec<_>>().join(", ")
}

/// A struct literal, with the fields that are not as in the type's `BLANK`.
pub(crate) fn record<const N: usize>(name: &str, fields: [(&str, String); N]) -> String {
    let is_blank =
        |value: &str| ["&[]", "\"\"", "None", "false", "0", "Statics::BLANK"].contains(&value);
    let given = fields.into_iter().filter(|(_, value)| !is_blank(value));
    let mut fields: Vec<String> = given.map(|(field, value)| format!("{field}: {value}")).collect();
    match fields.len() {
        0 => return format!("{name}::BLANK"),
        count if count < N => fields.push(format!("..{name}::BLANK")),
        _ => {}
    }
    format!("{name} {{ {} }}", join(fields))
}

/// A subexpression on one short line, for a comment.
pub(crate) fn excerpt(text: &str) -> String {
    let head = text.char_indices().nth(EXCERPT_END).map(|(offset, _)| offset);
    let tail = text.char_indices().nth_back(EXCERPT_END).map(|(offset, _)| offset);
    let short = match head.zip(tail).filter(|(head, tail)| head + 4 < *tail) {
        Some((head, tail)) => format!("{} … {}", &text[..head], &text[tail..]),
        None => text.to_owned(),
    };
    printable(&short.split_whitespace().collect::<Vec<_>>().join(" ")).into_owned()
}

/// The Rust name of the variable in `slot`. No other name of generated code has such an ending.
pub(crate) fn variable(written: &str, slot: usize) -> String {
    let words = written.split(|c: char| !c.is_ascii_alphanumeric()).filter(|word| !word.is_empty());
    let mut stem = words.collect::<Vec<_>>().join("_").to_ascii_lowercase();
    stem.truncate(MAX_NAME_BYTES);
    match stem.trim_end_matches('_') {
        stem if stem.starts_with(|c: char| c.is_ascii_alphabetic()) => format!("{stem}_{slot}"),
        _ => format!("variable_{slot}"),
    }
}

pub(crate) fn is_function_name(name: &str) -> bool {
    name.starts_with(|c: char| c.is_ascii_lowercase())
        && name.bytes().all(|byte| matches!(byte, b'a'..=b'z' | b'0'..=b'9' | b'_'))
        && !name.contains("__")
        && !KEYWORDS.split(' ').any(|keyword| keyword == name)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn text_cannot_leave_its_literal_or_comment() {
        let text = "a\"); \\\r\nexit(1); //\u{202e}\0";
        assert_eq!(string(text), r#""a\"); \\\r\nexit(1); //\u{202e}\0""#);
        assert_eq!(excerpt(text), "a\"); \\ exit(1); //\u{fffd}␀");
    }

    #[test]
    fn any_variable_gets_a_plain_name() {
        let names = ["$unit--Price", "$é", "$Q{1}x", "$fn"].map(|written| variable(written, 3));
        assert_eq!(names, ["unit_price_3", "variable_3", "q_1_x_3", "fn_3"]);
    }

    #[test]
    fn a_function_needs_a_name_in_snake_case() {
        assert!(["total", "sum_2", "type_"].into_iter().all(is_function_name));
        assert!(
            !["", "Total", "2nd", "a-b", "a__b", "fn", "x() {}"].into_iter().any(is_function_name)
        );
    }
}
