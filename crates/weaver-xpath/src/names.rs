//! Names that a program gives to variables, functions and formats.

use weaver_diag::wording::quote;
use weaver_xdm::chars::{is_ncname, split_qname};
use weaver_xdm::{QName, StaticContext};

use crate::{Fault, fault};

/// Reads `local`, which is in `default_namespace`, or `Q{uri}local`.
pub(crate) fn unprefixed(name: &str, default_namespace: &str) -> Result<QName, Fault> {
    let braced = name.strip_prefix("Q{").and_then(|rest| rest.split_once('}'));
    let (namespace, local) = braced.unwrap_or((default_namespace, name));
    if is_ncname(local) {
        return Ok(QName::new(namespace, "", local));
    }
    let hint = match local.strip_prefix('$') {
        Some(_) => "leave out the `$`",
        None => "write `name`, or `Q{uri}name` for a name in a namespace",
    };
    Err(fault!(WEAVER_USAGE_INVALID, "{} is not a valid name here", quote(name)).with_hint(hint))
}

/// Also reads `prefix:local`.
pub(crate) fn resolve(
    name: &str,
    default_namespace: &str,
    context: &StaticContext,
) -> Result<QName, Fault> {
    match split_qname(name) {
        Some((prefix, local)) if !prefix.is_empty() => match context.namespace(prefix) {
            Some(namespace) => Ok(QName::new(namespace, prefix, local)),
            None => Err(fault!(XPST0081, "the prefix of `{name}` is not bound to a namespace")
                .with_hint("call `Compiler::namespace` first")),
        },
        _ => unprefixed(name, default_namespace),
    }
}
