//! Making strings, measuring them and taking them apart.

use weaver_diag::{Fault, fault};
use weaver_xdm::chars::is_xml_char;
use weaver_xdm::{Atomic, Item, ItemRef, Sequence, Str};

use crate::Cx;
use crate::argument::FromArgument;
use crate::str_builder::StrBuilder;

builtins! { |cx|
    #[focus] "fn:string"() -> "xs:string" = context_string(cx);
    "fn:string"(arg: "item()?") -> "xs:string" = string(arg);
    #[focus] "fn:string-length"() -> "xs:integer" = string_length(&context_string(cx)?);
    "fn:string-length"(arg: "xs:string?") -> "xs:integer" = string_length(arg);
    "fn:codepoints-to-string"(arg: "xs:integer*") -> "xs:string" = codepoints_to_string(cx, arg);
    "fn:string-to-codepoints"(arg: "xs:string?") -> "xs:integer*" = string_to_codepoints(cx, arg);
    "fn:concat"(arg1: "xs:anyAtomicType?", arg2: "xs:anyAtomicType?"; ..rest) -> "xs:string" =
        concat(cx, arg1, arg2, rest);
    "fn:string-join"(arg1: "xs:anyAtomicType*") -> "xs:string" = string_join(cx, arg1, "");
    "fn:string-join"(arg1: "xs:anyAtomicType*", arg2: "xs:string") -> "xs:string" =
        string_join(cx, arg1, arg2);
    "fn:substring"(sourceString: "xs:string?", start: "xs:double") -> "xs:string" =
        substring(sourceString, start, None);
    "fn:substring"(sourceString: "xs:string?", start: "xs:double", length: "xs:double") -> "xs:string" =
        substring(sourceString, start, length);
}

/// The string value of the context item.
pub(super) fn context_string(cx: &Cx<'_>) -> Result<Str, Fault> {
    string_value(cx.context_item()?)
}

fn string_value(item: ItemRef<'_>) -> Result<Str, Fault> {
    match item {
        ItemRef::Node(node) => Ok(node.str_value()),
        ItemRef::Other(item) => item.string_value(),
    }
}

fn string(arg: &Sequence) -> Result<Str, Fault> {
    if arg.is_empty() {
        return Ok(Str::new());
    }
    string_value(arg.lend(0, &mut None)).map_err(|fault| fault.in_operand(0))
}

fn string_length(text: &str) -> i64 {
    (if text.is_ascii() { text.len() } else { text.chars().count() }) as i64
}

fn codepoints_to_string(cx: &mut Cx<'_>, codes: &Sequence) -> Result<Str, Fault> {
    cx.spend(codes.len())?;
    let mut text = StrBuilder::default();
    for code in codes {
        let number = code.as_atomic().and_then(Atomic::as_i64);
        let character = number.and_then(|number| char::from_u32(number.try_into().ok()?));
        text.push(character.filter(|&c| is_xml_char(c)).ok_or_else(|| not_a_character(&code))?);
        cx.check_string(text.len())?;
    }
    Ok(text.finish())
}

fn not_a_character(code: &Item) -> Fault {
    fault!(FOCH0001, "{} is not the code point of an XML character", code.describe())
        .with_note("XML allows 9, 10, 13, 32 to 55295, 57344 to 65533, and 65536 to 1114111")
        .in_operand(0)
}

fn string_to_codepoints(cx: &mut Cx<'_>, text: &str) -> Result<Sequence, Fault> {
    cx.check_items(text.chars().count())?;
    cx.spend(text.len())?;
    Ok(text.chars().map(|c| i64::from(u32::from(c))).collect())
}

fn concat(
    cx: &mut Cx<'_>,
    first: Option<Atomic>,
    second: Option<&Atomic>,
    rest: &mut [Sequence],
) -> Result<Str, Fault> {
    /// From this length on, a first argument that nothing else holds is worth extending in place.
    const LONG: usize = 64;
    let others = second.into_iter().chain(rest.iter_mut().filter_map(Option::from_argument));
    let first = match first {
        Some(Atomic::String(text, _)) => text,
        other => other.map(|value| value.to_str()).unwrap_or_default(),
    };
    if first.len() >= LONG {
        let mut text = first;
        for value in others {
            let piece = value.to_str();
            cx.check_string(text.len() + piece.len())?;
            cx.spend_on_text(piece.len())?;
            text.push_str(&piece);
        }
        return Ok(text);
    }
    let mut text = StrBuilder::default();
    text.push_str(&first);
    for value in others {
        append_value(cx, &mut text, value)?;
    }
    cx.check_string(text.len())?;
    Ok(text.finish())
}

fn string_join(cx: &mut Cx<'_>, values: &Sequence, separator: &str) -> Result<Str, Fault> {
    if let Some(only) = values.as_atomic() {
        return Ok(only.to_str());
    }
    let (mut text, mut before) = (StrBuilder::default(), "");
    values.try_each(|item| {
        cx.append_text(&mut text, std::mem::replace(&mut before, separator))?;
        match item {
            ItemRef::Other(Item::Atomic(value)) => append_value(cx, &mut text, value),
            other => cx.append_text(&mut text, &string_value(other)?),
        }
    })?;
    Ok(text.finish())
}

#[inline]
fn append_value(cx: &mut Cx<'_>, text: &mut StrBuilder, value: &Atomic) -> Result<(), Fault> {
    match value.as_str() {
        Some(piece) => cx.append_text(text, piece),
        None => cx.append_text(text, &value.to_str()),
    }
}

fn substring(text: &Str, start: f64, length: Option<f64>) -> Str {
    text.slice_of(window(text, start, length))
}

#[inline]
pub(super) fn window(text: &str, start: f64, length: Option<f64>) -> &str {
    let start = round_half_up(start);
    let end = length.map_or(f64::INFINITY, |length| start + round_half_up(length));
    if start.is_nan() || end.is_nan() {
        return "";
    }
    // These casts saturate, at 0 among others.
    let (skip, stop) = ((start - 1.0) as usize, (end - 1.0) as usize);
    let from = offset_of(text, skip);
    &text[from..from + offset_of(&text[from..], stop.saturating_sub(skip))]
}

fn round_half_up(value: f64) -> f64 {
    // Nearly every position is whole, and `floor` is a call on the baseline x86-64.
    if value == value as i32 as f64 {
        return value;
    }
    let floor = value.floor();
    if value - floor >= 0.5 { floor + 1.0 } else { floor }
}

/// Where the text's first `count` characters end.
fn offset_of(text: &str, count: usize) -> usize {
    if count >= text.len() {
        return text.len();
    }
    if text.as_bytes()[..count].is_ascii() {
        return count;
    }
    let mut chars = text.chars();
    chars.nth(count - 1);
    text.len() - chars.as_str().len()
}
