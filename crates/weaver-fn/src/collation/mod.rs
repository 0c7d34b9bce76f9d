//! The collations that the specification names.

mod ascii;
#[cfg(feature = "icu")]
mod parameters;
#[cfg(feature = "icu")]
mod search;
#[cfg(test)]
mod tests;
#[cfg(feature = "icu")]
mod uca;

use std::sync::Arc;

use weaver_diag::wording::{closest, quote};
use weaver_diag::{Fault, fault};
use weaver_xdm::{Codepoint, Collation, StaticContext};

use crate::compiled::get_or_compile;
use crate::uri::{is_absolute, resolve};

pub(crate) const CODEPOINT_URI: &str = "http://www.w3.org/2005/xpath-functions/collation/codepoint";
pub(crate) const HTML_ASCII_URI: &str =
    "http://www.w3.org/2005/xpath-functions/collation/html-ascii-case-insensitive";
pub(crate) const UCA_URI: &str = "http://www.w3.org/2013/collation/UCA";

/// The collation that a URI names: a standard one or else the host's.
pub(crate) fn find(statics: &StaticContext, uri: &str) -> Result<Arc<dyn Collation>, Fault> {
    let base = statics.base_uri.as_deref().filter(|_| !is_absolute(uri));
    let resolved = base.and_then(|base| resolve(uri, base).ok());
    let absolute = resolved.as_deref().unwrap_or(uri);
    if let Some(collation) = standard(absolute)? {
        return Ok(collation);
    }
    let own = statics.collations.iter().rfind(|(known, _)| *known == absolute || *known == uri);
    own.map(|(_, collation)| Arc::clone(collation)).ok_or_else(|| unknown(statics, uri))
}

fn unknown(statics: &StaticContext, uri: &str) -> Fault {
    let own = statics.collations.iter().map(|(known, _)| known.as_str());
    let (path, _) = uri.split_once('?').unwrap_or((uri, ""));
    let hint = match closest(path, own.chain([CODEPOINT_URI, HTML_ASCII_URI, UCA_URI])) {
        Some(meant) => format!("did you mean `{meant}`?"),
        None => format!(
            "for a language's order write `{UCA_URI}?lang=de`, and to ignore case add \
             `;strength=secondary`"
        ),
    };
    fault!(FOCH0002, "there is no collation named {}", quote(uri)).with_hint(hint)
}

/// The standard collation that an absolute URI names, if it names one.
pub(crate) fn standard(uri: &str) -> Result<Option<Arc<dyn Collation>>, Fault> {
    Ok(match uri.split_once('?').unwrap_or((uri, "")) {
        _ if uri == CODEPOINT_URI => Some(Arc::new(Codepoint)),
        _ if uri == HTML_ASCII_URI => Some(Arc::new(ascii::AsciiCaseBlind)),
        (UCA_URI, query) => Some(Arc::clone(&*get_or_compile(&[query], || uca(query))?)),
        _ => None,
    })
}

#[cfg(feature = "icu")]
fn uca(query: &str) -> Result<Arc<dyn Collation>, Fault> {
    Ok(Arc::new(uca::Uca::new(&parameters::Parameters::parse(query)?)?))
}

#[cfg(not(feature = "icu"))]
fn uca(_query: &str) -> Result<Arc<dyn Collation>, Fault> {
    Err(fault!(FOCH0002, "this build of Weaver has no UCA collations")
        .with_hint("turn on the Cargo feature `icu`"))
}
