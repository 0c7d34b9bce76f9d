//! The functions that resolve and escape URIs.

use weaver_diag::wording::quote;
use weaver_diag::{Fault, fault};
use weaver_xdm::{Atomic, Str};

use crate::Cx;
use crate::uri::{check_reference, is_absolute, is_uri_byte, percent_encode, resolve};

builtins! { |cx|
    "fn:resolve-uri"(relative: "xs:string?") -> "xs:anyURI?" = resolve_uri(cx, relative, None);
    "fn:resolve-uri"(relative: "xs:string?", base: "xs:string") -> "xs:anyURI?" =
        resolve_uri(cx, relative, base);
    "fn:encode-for-uri"(uri_part: "xs:string?") -> "xs:string" =
        escape(cx, uri_part, |byte| byte.is_ascii_alphanumeric() || b"-_.~".contains(&byte));
    "fn:iri-to-uri"(iri: "xs:string?") -> "xs:string" = escape(cx, iri, is_uri_byte);
    "fn:escape-html-uri"(uri: "xs:string?") -> "xs:string" =
        escape(cx, uri, |byte| matches!(byte, b' '..=b'~'));
}

fn resolve_uri(
    cx: &mut Cx<'_>,
    relative: Option<&Str>,
    base: Option<&str>,
) -> Result<Option<Atomic>, Fault> {
    let Some(relative) = relative else { return Ok(None) };
    check_reference(relative).map_err(|fault| fault.in_operand(0))?;
    if is_absolute(relative) {
        return Ok(Some(Atomic::AnyUri(relative.clone())));
    }
    let resolved = match (base, &cx.statics.base_uri) {
        (Some(base), _) => {
            resolve_against_argument(relative, base).map_err(|fault| fault.in_operand(1))
        }
        (None, Some(base)) => resolve(relative, base),
        (None, None) => {
            Err(fault!(FONS0005, "there is no base URI to resolve {} against", quote(relative))
                .with_hint("pass one as the second argument"))
        }
    };
    Ok(Some(Atomic::AnyUri(cx.built(resolved?)?)))
}

fn resolve_against_argument(relative: &str, base: &str) -> Result<String, Fault> {
    let Some(fragment) = base.find('#') else { return resolve(relative, base) };
    Err(fault!(FORG0002, "the base URI {} has a fragment", quote(base))
        .with_hint("cut it off with `substring-before($base, '#')`")
        .within(fragment..base.len()))
}

fn escape(cx: &mut Cx<'_>, text: &Str, keep: impl Fn(u8) -> bool) -> Result<Str, Fault> {
    cx.rewritten(text, percent_encode(text, keep))
}
