//! Helpers for writing messages. Unstable: shared between Weaver's crates only.

use std::borrow::Cow;

const MAX_VALUE_CHARS: usize = 60;

/// The text, cut with an ellipsis where it is too long for a message.
pub fn shorten(text: &str) -> Cow<'_, str> {
    match text.char_indices().nth(MAX_VALUE_CHARS) {
        Some((end, _)) => format!("{}…", &text[..end]).into(),
        None => text.into(),
    }
}

/// A user's value for a message: shortened, on one line, in double quotes.
pub fn quote(text: &str) -> String {
    format!("\"{}\"", printable(&shorten(text)))
}

/// `1 item`, `2 items`.
pub fn count_of(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

/// The candidate that `name` is most likely a slip for, if any is close. Case counts for nothing.
pub fn closest<T: AsRef<str>>(name: &str, candidates: impl IntoIterator<Item = T>) -> Option<T> {
    let length = name.chars().count();
    let allowed = if length < 3 { 0 } else { (length / 3).min(4) };
    let folded = name.to_lowercase();
    let distance = |candidate: &str| {
        let comparable = candidate != name && candidate.chars().count().abs_diff(length) <= allowed;
        comparable.then(|| strsim::osa_distance(&folded, &candidate.to_lowercase()))
    };
    candidates
        .into_iter()
        .filter_map(|candidate| Some((distance(candidate.as_ref())?, candidate)))
        .filter(|(distance, _)| *distance <= allowed)
        .min_by(|a, b| (a.0, a.1.as_ref()).cmp(&(b.0, b.1.as_ref())))
        .map(|(_, candidate)| candidate)
}

/// The text with a visible stand-in for each character that a terminal would act on.
pub fn printable(text: &str) -> Cow<'_, str> {
    if text.chars().all(|c| stand_in(c) == c) {
        return text.into();
    }
    text.chars().map(stand_in).collect::<String>().into()
}

pub(crate) fn stand_in(c: char) -> char {
    const CONTROL_PICTURES: u32 = 0x2400;
    match c {
        '\0'..='\x1f' => char::from_u32(CONTROL_PICTURES + c as u32).unwrap_or('\u{fffd}'),
        '\x7f' => '␡',
        // C1 controls, line separators and the marks that reorder text.
        '\u{80}'..='\u{9f}' | '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}' => '\u{fffd}',
        _ => c,
    }
}
