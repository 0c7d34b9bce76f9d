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
    #[focus] "fn:normalize-space"() -> "xs:string" =
        context_string(cx).and_then(|text| rewrite(cx, &text, normalize_space));
    "fn:normalize-space"(arg: "xs:string?") -> "xs:string" = rewrite(cx, arg, normalize_space);
    "fn:normalize-unicode"(arg: "xs:string?") -> "xs:string" = normalize_unicode(cx, arg, "NFC");
    "fn:normalize-unicode"(arg: "xs:string?", normalizationForm: "xs:string") -> "xs:string" =
        normalize_unicode(cx, arg, normalizationForm);
    "fn:upper-case"(arg: "xs:string?") -> "xs:string" = rewrite(cx, arg, upper_case);
    "fn:lower-case"(arg: "xs:string?") -> "xs:string" = rewrite(cx, arg, lower_case);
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

/// What a rewrite gives: a part of its input, or `None` where it has filled the builder.
type Kept<'t> = Option<&'t str>;

#[inline]
fn rewrite(
    cx: &mut Cx<'_>,
    text: &Str,
    rule: impl for<'t> FnOnce(&'t str, &mut StrBuilder) -> Kept<'t>,
) -> Result<Str, Fault> {
    cx.spend_on_text(text.len())?;
    let mut built = StrBuilder::default();
    match rule(text, &mut built) {
        Some(part) => Ok(text.slice_of(part)),
        None => cx.check_string(built.len()).map(|()| built.finish()),
    }
}

#[inline]
pub(super) fn normalize_space<'t>(text: &'t str, normalized: &mut StrBuilder) -> Kept<'t> {
    let trimmed = trim_space(text);
    let bytes = trimmed.as_bytes();
    // Without an early exit this loop is vectorized. The last byte is known to be no blank.
    let pairs = bytes.iter().zip(bytes.iter().skip(1));
    if !pairs
        .fold(false, |odd, (&byte, &next)| odd | (byte < b' ') | (byte == b' ') & (next == b' '))
    {
        return Some(trimmed);
    }
    for word in words(trimmed) {
        if normalized.len() > 0 {
            normalized.push(' ');
        }
        normalized.push_str(word);
    }
    None
}

fn normalize_unicode(cx: &mut Cx<'_>, text: &Str, form: &str) -> Result<Str, Fault> {
    let normalized = normalize(text, form)?;
    cx.rewritten(text, normalized)
}

pub(super) fn upper_case<'t>(text: &'t str, changed: &mut StrBuilder) -> Kept<'t> {
    change_case(text, changed, str::make_ascii_uppercase, str::to_uppercase);
    None
}

pub(super) fn lower_case<'t>(text: &'t str, changed: &mut StrBuilder) -> Kept<'t> {
    change_case(text, changed, str::make_ascii_lowercase, str::to_lowercase);
    None
}

#[inline]
fn change_case(
    text: &str,
    changed: &mut StrBuilder,
    of_ascii: impl Fn(&mut str),
    of_unicode: impl Fn(&str) -> String,
) {
    if text.is_ascii() {
        changed.push_str(text);
        of_ascii(changed.as_mut_str());
    } else {
        changed.push_str(&of_unicode(text));
    }
}

fn translate(cx: &mut Cx<'_>, text: &Str, from: &str, to: &str) -> Result<Str, Fault> {
    cx.spend_on_text(from.len())?;
    let table = Translation::new(from, to);
    rewrite(cx, text, |text, translated| table.apply(text, translated))
}

/// What each mapped character becomes: another, or nothing.
pub(super) struct Translation {
    ascii: [Option<Option<char>>; 128],
    others: HashMap<char, Option<char>, RandomState>,
}

impl Translation {
    #[inline]
    pub(super) fn new(from: &str, to: &str) -> Self {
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
    pub(super) fn apply<'t>(&self, text: &'t str, translated: &mut StrBuilder) -> Kept<'t> {
        let mut copied = 0;
        for (at, c) in text.char_indices() {
            let Some(replacement) = self.get(c) else { continue };
            if copied < at {
                translated.push_str(&text[copied..at]);
            }
            if let Some(replacement) = replacement {
                translated.push(replacement);
            }
            copied = at + c.len_utf8();
        }
        if copied == 0 {
            return Some(text);
        }
        translated.push_str(&text[copied..]);
        None
    }

    #[inline]
    fn get(&self, c: char) -> Option<Option<char>> {
        self.ascii.get(c as usize).copied().unwrap_or_else(|| self.others.get(&c).copied())
    }
}
