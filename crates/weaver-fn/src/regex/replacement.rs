//! The replacement string of `fn:replace`.

use std::ops::Range;

use smallvec::SmallVec;
use weaver_diag::wording::quote;
use weaver_diag::{Fault, fault};

use super::{Groups, Regex};

/// A replacement string, split at its variables and escapes.
pub(crate) struct Replacement<'a> {
    parts: SmallVec<[Part<'a>; 6]>,
    groups_needed: usize,
}

enum Part<'a> {
    Text(&'a str),
    Group(usize),
}

impl<'a> Replacement<'a> {
    pub fn parse(text: &'a str, regex: &Regex) -> Result<Self, Fault> {
        let mut replacement = Self { parts: SmallVec::new(), groups_needed: 0 };
        let bytes = text.as_bytes();
        let (mut start, mut at) = (0, 0);
        while at < bytes.len() && !regex.flags.literal {
            match bytes[at..] {
                [b'\\', b'\\' | b'$', ..] => {
                    replacement.push_text(&text[start..at]);
                    start = at + 1;
                    at += 2;
                }
                [b'$', b'0'..=b'9', ..] => {
                    replacement.push_text(&text[start..at]);
                    let (number, digits) = group_number(&bytes[at + 1..], regex.group_count());
                    if number <= regex.group_count() {
                        replacement.parts.push(Part::Group(number));
                        replacement.groups_needed = replacement.groups_needed.max(number);
                    }
                    at += 1 + digits;
                    start = at;
                }
                [b'\\' | b'$', ..] => return Err(stray_character(text, at)),
                _ => at += 1,
            }
        }
        replacement.push_text(&text[start..]);
        Ok(replacement)
    }

    fn push_text(&mut self, text: &'a str) {
        if !text.is_empty() {
            self.parts.push(Part::Text(text));
        }
    }

    /// The highest number of a group that it uses.
    pub fn groups_needed(&self) -> usize {
        self.groups_needed
    }

    /// The pieces of text that stand for the match `found` in `input`.
    #[inline]
    pub fn expand(
        &self,
        input: &'a str,
        found: &Range<usize>,
        groups: &Groups,
    ) -> impl Iterator<Item = &'a str> {
        self.parts.iter().map(move |part| match *part {
            Part::Text(text) => text,
            Part::Group(0) => &input[found.clone()],
            Part::Group(number) => groups[number - 1].clone().map_or("", |range| &input[range]),
        })
    }
}

/// The number after a `$`, and how many digits it has. It takes digits for as long as it names a
/// group or stays below ten.
fn group_number(bytes: &[u8], groups: usize) -> (usize, usize) {
    let (mut number, mut digits) = (0, 0);
    for digit in bytes.iter().take_while(|byte| byte.is_ascii_digit()) {
        let longer = number * 10 + usize::from(digit - b'0');
        if longer > groups.max(9) {
            break;
        }
        (number, digits) = (longer, digits + 1);
    }
    (number, digits)
}

fn stray_character(text: &str, at: usize) -> Fault {
    let is_dollar = text[at..].starts_with('$');
    let hint = match (is_dollar, text[at + 1..].chars().next()) {
        (true, Some('&')) => "the whole match is `$0`".to_owned(),
        (true, Some('{' | '<')) => "refer to a group by its bare number, as in `$1`".to_owned(),
        (true, _) => "for a dollar sign, write `\\$`".to_owned(),
        (false, Some(digit @ '0'..='9')) => format!("to refer to a group, write `${digit}`"),
        (false, Some('n')) => "for a newline, join in `codepoints-to-string(10)`".to_owned(),
        (false, Some('t')) => "for a tab, join in `codepoints-to-string(9)`".to_owned(),
        (false, _) => "for a backslash, write `\\\\`".to_owned(),
    };
    let rule = if is_dollar {
        "`$` must be followed by a digit"
    } else {
        "`\\` must be followed by `\\` or `$`"
    };
    fault!(FORX0004, "invalid replacement {}: {rule}", quote(text))
        .with_hint(hint)
        .within(at..at + 1)
}
