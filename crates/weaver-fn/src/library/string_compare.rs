//! Comparing strings and finding one in another, under a collation.

use weaver_diag::Fault;
use weaver_xdm::chars::trim_space;
use weaver_xdm::{Atomic, AtomicType, Collation, Sequence, Str};

use super::string_rewrite::words;
use crate::collation::CODEPOINT_URI;
use crate::{CollationHandle, Cx};

builtins! { |cx|
    "fn:default-collation"() -> "xs:string" =
        cx.statics.default_collation.clone().unwrap_or_else(|| CODEPOINT_URI.into());
    "fn:compare"(comparand1: "xs:string?", comparand2: "xs:string?") -> "xs:integer?" =
        compare(comparand1, comparand2, &*cx.default_collation()?);
    "fn:compare"(comparand1: "xs:string?", comparand2: "xs:string?", collation: "xs:string") -> "xs:integer?" =
        compare(comparand1, comparand2, &*named(cx, collation, 2)?);
    "fn:codepoint-equal"(comparand1: "xs:string?", comparand2: "xs:string?") -> "xs:boolean?" =
        codepoint_equal(comparand1, comparand2);
    "fn:collation-key"(key: "xs:string") -> "xs:base64Binary" =
        collation_key(cx, key, &*cx.default_collation()?);
    "fn:collation-key"(key: "xs:string", collation: "xs:string") -> "xs:base64Binary" =
        collation_key(cx, key, &*named(cx, collation, 1)?);
    "fn:contains-token"(input: "xs:string*", token: "xs:string") -> "xs:boolean" =
        contains_token(input, token, &*cx.default_collation()?);
    "fn:contains-token"(input: "xs:string*", token: "xs:string", collation: "xs:string") -> "xs:boolean" =
        contains_token(input, token, &*named(cx, collation, 2)?);
    "fn:contains"(arg1: "xs:string?", arg2: "xs:string?") -> "xs:boolean" =
        contains(arg1, arg2, &*cx.default_collation()?);
    "fn:contains"(arg1: "xs:string?", arg2: "xs:string?", collation: "xs:string") -> "xs:boolean" =
        contains(arg1, arg2, &*named(cx, collation, 2)?);
    "fn:starts-with"(arg1: "xs:string?", arg2: "xs:string?") -> "xs:boolean" =
        cx.default_collation()?.starts_with(arg1, arg2);
    "fn:starts-with"(arg1: "xs:string?", arg2: "xs:string?", collation: "xs:string") -> "xs:boolean" =
        named(cx, collation, 2)?.starts_with(arg1, arg2);
    "fn:ends-with"(arg1: "xs:string?", arg2: "xs:string?") -> "xs:boolean" =
        cx.default_collation()?.ends_with(arg1, arg2);
    "fn:ends-with"(arg1: "xs:string?", arg2: "xs:string?", collation: "xs:string") -> "xs:boolean" =
        named(cx, collation, 2)?.ends_with(arg1, arg2);
    "fn:substring-before"(arg1: "xs:string?", arg2: "xs:string?") -> "xs:string" =
        substring_before(arg1, arg2, &*cx.default_collation()?);
    "fn:substring-before"(arg1: "xs:string?", arg2: "xs:string?", collation: "xs:string") -> "xs:string" =
        substring_before(arg1, arg2, &*named(cx, collation, 2)?);
    "fn:substring-after"(arg1: "xs:string?", arg2: "xs:string?") -> "xs:string" =
        substring_after(arg1, arg2, &*cx.default_collation()?);
    "fn:substring-after"(arg1: "xs:string?", arg2: "xs:string?", collation: "xs:string") -> "xs:string" =
        substring_after(arg1, arg2, &*named(cx, collation, 2)?);
}

/// The collation that the argument at `position` names.
fn named(cx: &Cx<'_>, uri: &str, position: usize) -> Result<CollationHandle, Fault> {
    cx.collation(uri).map_err(|fault| fault.in_operand(position))
}

fn compare(left: Option<&str>, right: Option<&str>, collation: &dyn Collation) -> Option<i64> {
    Some(collation.compare(left?, right?) as i64)
}

fn codepoint_equal(left: Option<&str>, right: Option<&str>) -> Option<bool> {
    Some(left? == right?)
}

fn collation_key(cx: &Cx<'_>, text: &str, collation: &dyn Collation) -> Result<Atomic, Fault> {
    let key = collation.key(text);
    cx.check_string(key.len())?;
    Ok(Atomic::Binary(key.into(), AtomicType::Base64Binary))
}

fn contains_token(input: &Sequence, token: &str, collation: &dyn Collation) -> bool {
    let token = trim_space(token);
    let is_exact = collation.is_codepoint();
    let is_token =
        |word: &str| if is_exact { word == token } else { collation.compare(word, token).is_eq() };
    let has_token = |text: &Str| words(text).any(is_token);
    !token.is_empty()
        && input.iter().any(|item| item.as_atomic().and_then(Atomic::as_str).is_some_and(has_token))
}

fn contains(text: &str, part: &str, collation: &dyn Collation) -> Result<bool, Fault> {
    /// Below this length the standard library's search wins, since it prepares nothing.
    const SHORT: usize = 256;
    if text.len() < SHORT && collation.is_codepoint() {
        return Ok(text.contains(part));
    }
    Ok(collation.find(text, part)?.is_some())
}

fn substring_before(text: &Str, part: &str, collation: &dyn Collation) -> Result<Str, Fault> {
    Ok(text.slice_of(before(text, part, collation)?))
}

fn substring_after(text: &Str, part: &str, collation: &dyn Collation) -> Result<Str, Fault> {
    Ok(text.slice_of(after(text, part, collation)?))
}

// A host's collation could give any range, so these two do not trust it to fit.

#[inline]
pub(super) fn before<'t>(
    text: &'t str,
    part: &str,
    collation: &dyn Collation,
) -> Result<&'t str, Fault> {
    Ok(collation.find(text, part)?.and_then(|found| text.get(..found.start)).unwrap_or_default())
}

#[inline]
pub(super) fn after<'t>(
    text: &'t str,
    part: &str,
    collation: &dyn Collation,
) -> Result<&'t str, Fault> {
    Ok(collation.find(text, part)?.and_then(|found| text.get(found.end..)).unwrap_or_default())
}
