//! Resolving and escaping URIs. Unstable.

use std::borrow::Cow;

use iri_string::format::ToDedicatedString;
use iri_string::types::{UriAbsoluteStr, UriReferenceStr};
use weaver_diag::wording::quote;
use weaver_diag::{Fault, fault};

/// Resolves `relative` against `base` by RFC 3986. An absolute `relative` comes back unchanged.
///
/// Blanks, non-ASCII characters and the others that legacy extended IRIs allow count as
/// unreserved, and stay as they are. A fragment of `base` is ignored.
pub fn resolve(relative: &str, base: &str) -> Result<String, Fault> {
    let masked = mask(relative)?;
    let reference = UriReferenceStr::new(&masked).map_err(|_| invalid(relative))?;
    if reference.scheme_str().is_some() {
        return Ok(relative.to_owned());
    }
    let masked_base = mask(base.split_once('#').map_or(base, |(base, _)| base))?;
    let Ok(absolute) = UriAbsoluteStr::new(&masked_base) else {
        UriReferenceStr::new(&masked_base).map_err(|_| invalid(base))?;
        return Err(fault!(FORG0002, "the base URI {} is not absolute", quote(base))
            .with_hint("start it with a scheme, such as `https://` or `file:///`"));
    };
    let is_hierarchic = absolute.authority_str().is_some() || absolute.path_str().contains('/');
    if !is_hierarchic && !reference.path_str().is_empty() {
        let (relative, base) = (quote(relative), quote(base));
        return Err(fault!(FORG0002, "the base URI {base} has no path to resolve {relative} in"));
    }
    let resolved = reference.resolve_against(absolute);
    resolved.ensure_rfc3986_normalizable().map_err(|_| {
        fault!(FORG0009, "resolving {} against {} gives no URI", quote(relative), quote(base))
    })?;
    Ok(unmask(resolved.to_dedicated_string().as_str()))
}

/// Fails where the text is neither a URI nor a relative reference.
pub(crate) fn check_reference(text: &str) -> Result<(), Fault> {
    UriReferenceStr::new(&mask(text)?).map(drop).map_err(|_| invalid(text))
}

/// Whether the reference starts with a scheme.
pub fn is_absolute(reference: &str) -> bool {
    reference.split_once(':').is_some_and(|(scheme, _)| {
        scheme.starts_with(|c: char| c.is_ascii_alphabetic())
            && scheme.bytes().all(|byte| byte.is_ascii_alphanumeric() || b"+-.".contains(&byte))
    })
}

/// Whether a byte may stand in a URI.
pub(crate) fn is_uri_byte(byte: u8) -> bool {
    byte.is_ascii_graphic() && !b"<>\"{}|\\^`".contains(&byte)
}

/// Writes as `%HH` each byte that `keep` refuses, which must refuse all that are not ASCII.
pub(crate) fn percent_encode(text: &str, keep: impl Fn(u8) -> bool) -> Cow<'_, str> {
    const HEX: &[u8; 16] = b"0123456789ABCDEF";
    if text.bytes().all(&keep) {
        return text.into();
    }
    let mut encoded = String::with_capacity(text.len() + 16);
    for byte in text.bytes() {
        if keep(byte) {
            encoded.push(byte.into());
        } else {
            let (high, low) = (HEX[usize::from(byte >> 4)], HEX[usize::from(byte & 15)]);
            encoded.extend([b'%', high, low].map(char::from));
        }
    }
    encoded.into()
}

/// Hides what a strict URI parser would refuse. `%` is hidden too, so that [`unmask`] restores
/// exactly what was written.
fn mask(text: &str) -> Result<Cow<'_, str>, Fault> {
    if text.split('%').skip(1).any(|rest| leading_hex_byte(rest).is_none()) {
        return Err(invalid(text).with_hint("write a `%` that starts no escape as `%25`"));
    }
    Ok(percent_encode(text, |byte| byte != b'%' && is_uri_byte(byte)))
}

fn unmask(masked: &str) -> String {
    let mut pieces = masked.split('%');
    let mut bytes = Vec::from(pieces.next().unwrap_or_default());
    for piece in pieces {
        bytes.extend(leading_hex_byte(piece));
        bytes.extend(piece.bytes().skip(2));
    }
    String::from_utf8_lossy(&bytes).into_owned()
}

fn leading_hex_byte(text: &str) -> Option<u8> {
    let mut digits = text.chars().map(|c| c.to_digit(16));
    u8::try_from(digits.next()?? * 16 + digits.next()??).ok()
}

fn invalid(text: &str) -> Fault {
    fault!(FORG0002, "{} is not a valid URI", quote(text))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn references_resolve_by_the_rfc() {
        for (relative, expected) in [
            ("g", "http://a/b/c/g"),
            ("", "http://a/b/c/d;p?q"),
            ("#s", "http://a/b/c/d;p?q#s"),
            ("?y", "http://a/b/c/d;p?y"),
            ("//g", "http://g"),
            ("../../../g", "http://a/g"),
            ("g/./h/..", "http://a/b/c/g/"),
            ("g:h/../i", "g:h/../i"),
        ] {
            assert_eq!(resolve(relative, "http://a/b/c/d;p?q#f").unwrap(), expected);
        }
    }

    #[test]
    fn nothing_is_escaped_or_unescaped() {
        let resolved = resolve("é %2e%2E/a|b%c3", "FILE:///my files/%7e/x").unwrap();
        assert_eq!(resolved, "FILE:///my files/%7e/é %2e%2E/a|b%c3");
    }

    #[test]
    fn unfit_references_and_bases_are_refused() {
        for (relative, base) in
            [(":", "http://a/"), ("100%", "http://a/"), ("a", "b/c"), ("a", "urn:b"), ("a", "")]
        {
            assert_eq!(resolve(relative, base).unwrap_err().code(), "FORG0002");
        }
    }
}
