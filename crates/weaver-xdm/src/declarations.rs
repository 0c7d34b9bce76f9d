//! What a program adds to a static context, by the names that it spells as text. Unstable.

use std::sync::Arc;

use weaver_diag::wording::quote;
use weaver_diag::{Fault, fault};

use crate::chars::{is_ncname, split_qname};
use crate::{FocusUse, FunctionType, QName, SequenceType, Signature, StaticContext, Variable, ns};

/// Reads `local`, which is in `default_namespace`, or `Q{uri}local`.
#[doc(hidden)]
pub fn unprefixed_name(name: &str, default_namespace: &str) -> Result<QName, Fault> {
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

#[doc(hidden)]
impl StaticContext {
    /// As [`unprefixed_name`], and also reads `prefix:local`.
    pub fn resolve_name(&self, name: &str, default_namespace: &str) -> Result<QName, Fault> {
        match split_qname(name) {
            Some((prefix, local)) if !prefix.is_empty() => match self.namespace(prefix) {
                Some(namespace) => Ok(QName::new(namespace, prefix, local)),
                None => Err(fault!(XPST0081, "the prefix of `{name}` is not bound to a namespace")
                    .with_hint("call `Compiler::namespace` first")),
            },
            _ => unprefixed_name(name, default_namespace),
        }
    }

    /// The empty prefix stands for the default element namespace.
    pub fn bind_prefix(&mut self, prefix: &str, uri: &str) -> Result<(), Fault> {
        if prefix.is_empty() {
            self.default_element_namespace = uri.into();
        } else {
            check_binding(prefix, uri)?;
            self.namespaces.push((prefix.into(), uri.into()));
        }
        Ok(())
    }

    pub fn declare_variable(&mut self, name: &str) -> Result<(), Fault> {
        let name = self.resolve_name(name, "")?;
        self.variables.retain(|known| known.name != name);
        self.variables.push(Variable { name, declared_type: SequenceType::ANY });
        Ok(())
    }
}

#[doc(hidden)]
impl Signature {
    /// Of a function that the host adds.
    pub fn of_extension(name: QName, function_type: FunctionType) -> Self {
        let positions = 1..=function_type.parameters.len();
        Self {
            name,
            parameter_names: positions.map(|position| format!("arg{position}").into()).collect(),
            function_type: Arc::new(function_type),
            variadic: false,
            focus: FocusUse::NONE,
            // A closure may have effects, so each call must really happen.
            pure: false,
        }
    }
}

fn check_binding(prefix: &str, uri: &str) -> Result<(), Fault> {
    if !is_ncname(prefix) {
        return Err(fault!(WEAVER_USAGE_INVALID, "{} is not a valid prefix", quote(prefix))
            .with_hint("a prefix is a name without a colon"));
    }
    if prefix == "xmlns" || uri == ns::XMLNS || (prefix == "xml") != (uri == ns::XML) {
        return Err(fault!(XQST0070, "prefix `{prefix}` cannot be bound to {}", quote(uri))
            .with_note("XML reserves the prefixes `xml` and `xmlns`, and their namespaces"));
    }
    Ok(())
}
