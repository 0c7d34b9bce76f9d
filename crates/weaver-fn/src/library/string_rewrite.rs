//! Changing the characters of a string: its blanks, its case and its normal form.

use foldhash::fast::RandomState;
use hashbrown::HashMap;
use weaver_diag::Fault;
use weaver_xdm::Str;
use weaver_xdm::chars::trim_space;

use super::string::context_string;
use crate::Cx;
use crate::normalization::normalize;
use crate::str_builder::StrBuilder;

builtins! { |cx|
    #[focus] "fn:normalize-space"() -> "xs:string" = normalize_space(&context_string(cx)?);
    "fn:normalize-space"(arg: "xs:string?") -> "xs:string" = normalize_space(arg);
    "fn:normalize-unicode"(arg: "xs:string?") -> "xs:string" = normalize_unicode(cx, arg, "NFC");
    "fn:normalize-unicode"(arg: "xs:string?", normalizationForm: "xs:string") -> "xs:string" =
        normalize_unicode(cx, arg, normalizationForm);
    "fn:upper-case"(arg: "xs:string?") -> "xs:string" =
        change_case(cx, arg, str::make_ascii_uppercase, str::to_uppercase);
    "fn:lower-case"(arg: "xs:string?") -> "xs:string" =
        change_case(cx, arg, str::make_ascii_lowercase, str::to_lowercase);
    "fn:translate"(arg: "xs:string?", mapString: "xs:string", transString: "xs:string") -> "xs:string" =
        translate(cx, arg, mapString, transString);
}

/// The pieces of a text between its blanks.
#[inline]
pub(super) fn words(text: &str) -> impl Iterator<Item = &str> {
    let is_space = |byte: &u8| *byte <= b' ' && matches!(byte, b' ' | b'\t' | b'\n' | b'\r');
    let (bytes, mut end) = (text.as_bytes(), 0);
    std::iter::from_fn(move || {
        let start = end + bytes[end..].iter().position(|byte| !is_space(byte))?;
        end = bytes[start..].iter().position(is_space).map_or(bytes.len(), |length| start + length);
        Some(&text[start..end])
    })
}

fn normalize_space(text: &Str) -> Str {
    let trimmed = trim_space(text);
    let bytes = trimmed.as_bytes();
    // Without an early exit this loop is vectorized. The last byte is known to be no blank.
    let pairs = bytes.iter().zip(bytes.iter().skip(1));
    if !pairs
        .fold(false, |odd, (&byte, &next)| odd | (byte < b' ') | (byte == b' ') & (next == b' '))
    {
        return text.slice_of(trimmed);
    }
    let mut normalized = StrBuilder::default();
    for word in words(trimmed) {
        if normalized.len() > 0 {
            normalized.push(' ');
        }
        normalized.push_str(word);
    }
    normalized.finish()
}

fn normalize_unicode(cx: &mut Cx<'_>, text: &Str, form: &str) -> Result<Str, Fault> {
    let normalized = normalize(text, form)?;
    cx.rewritten(text, normalized)
}

#[inline]
fn change_case(
    cx: &mut Cx<'_>,
    text: &str,
    of_ascii: impl Fn(&mut str),
    of_unicode: impl Fn(&str) -> String,
) -> Result<Str, Fault> {
    if !text.is_ascii() {
        return cx.built(of_unicode(text));
    }
    let mut changed = StrBuilder::default();
    cx.append_text(&mut changed, text)?;
    of_ascii(changed.as_mut_str());
    Ok(changed.finish())
}

fn translate(cx: &mut Cx<'_>, text: &Str, from: &str, to: &str) -> Result<Str, Fault> {
    cx.spend_on_text(text.len() + from.len())?;
    let table = Translation::new(from, to);
    let Some(first) = text.find(|c| table.get(c).is_some()) else { return Ok(text.clone()) };
    let mut translated = StrBuilder::default();
    translated.push_str(&text[..first]);
    for c in text[first..].chars() {
        if let Some(c) = table.get(c).unwrap_or(Some(c)) {
            translated.push(c);
        }
    }
    cx.check_string(translated.len())?;
    Ok(translated.finish())
}

/// What each mapped character becomes: another, or nothing.
struct Translation {
    ascii: [Option<Option<char>>; 128],
    others: HashMap<char, Option<char>, RandomState>,
}

impl Translation {
    #[inline]
    fn new(from: &str, to: &str) -> Self {
        let mut table = Self { ascii: [None; 128], others: HashMap::default() };
        let mut replacements = to.chars();
        for c in from.chars() {
            let replacement = replacements.next();
            match table.ascii.get_mut(c as usize) {
                Some(entry) => entry.get_or_insert(replacement),
                None => table.others.entry(c).or_insert(replacement),
            };
        }
        table
    }

    #[inline]
    fn get(&self, c: char) -> Option<Option<char>> {
        self.ascii.get(c as usize).copied().unwrap_or_else(|| self.others.get(&c).copied())
    }
}
