//! What SGML allows in a declaration and XML does not. Legacy DTDs and entity sets are full of it.

use crate::syntax::name_end;

/// The hint where `needed` was expected and `rest` follows.
pub(super) fn hint(needed: &str, rest: &str) -> Option<&'static str> {
    let rest = rest.trim_start();
    let word = &rest[..name_end(rest, 0)];
    Some(if rest.starts_with("--") {
        "a comment inside a declaration is SGML: put it in `<!-- -->` of its own"
    } else if needed.ends_with("system identifier") && rest.starts_with(['>', '[']) {
        "unlike SGML, XML needs a system identifier too; any will do where it is not read"
    } else if needed.contains("`SYSTEM`") && matches!(word, "CDATA" | "SDATA" | "PI") {
        "this is an SGML entity: in XML, write just the quoted text, such as \"&#160;\""
    } else if needed.contains("`EMPTY`") && (rest.starts_with('-') || matches!(word, "O" | "o")) {
        "marks for omitted tags are SGML: use the XML version of this DTD"
    } else {
        return None;
    })
}
