//! Functions on qualified names and namespace bindings.

#![allow(non_snake_case, reason = "parameters have the names that the specification gives them")]

use weaver_diag::wording::{closest, quote, shorten};
use weaver_diag::{Fault, fault};
use weaver_xdm::chars::{split_qname, trim_space};
use weaver_xdm::{Atomic, AtomicType, NodeRef, QName, Sequence};

builtins! { |cx|
    "fn:QName"(paramURI: "xs:string?", paramQName: "xs:string") -> "xs:QName" = qname(paramURI, paramQName);
    "fn:resolve-QName"(qname: "xs:string?", element: "element()") -> "xs:QName?" = resolve(qname, element);
    "fn:prefix-from-QName"(arg: "xs:QName?") -> "xs:NCName?" = ncname(Option::map(arg, QName::prefix));
    "fn:local-name-from-QName"(arg: "xs:QName?") -> "xs:NCName?" = ncname(Option::map(arg, QName::local));
    "fn:namespace-uri-from-QName"(arg: "xs:QName?") -> "xs:anyURI?" = uri(Option::map(arg, QName::namespace));
    "fn:namespace-uri-for-prefix"(prefix: "xs:string?", element: "element()") -> "xs:anyURI?"
        = uri(NodeRef::lookup_prefix(element, prefix));
    "fn:in-scope-prefixes"(element: "element()") -> "xs:string*" = in_scope_prefixes(element);
}

fn ncname(text: Option<&str>) -> Option<Atomic> {
    text.filter(|text| !text.is_empty()).map(|text| Atomic::String(text.into(), AtomicType::NcName))
}

fn uri(text: Option<&str>) -> Option<Atomic> {
    text.map(|text| Atomic::AnyUri(text.into()))
}

fn split(lexical: &str, operand: usize) -> Result<(&str, &str), Fault> {
    split_qname(trim_space(lexical)).ok_or_else(|| {
        fault!(FOCA0002, "expected a name such as `item` or `atom:entry`, found {}", quote(lexical))
            .in_operand(operand)
    })
}

fn qname(namespace: &str, lexical: &str) -> Result<QName, Fault> {
    let (prefix, local) = split(lexical, 1)?;
    if namespace.is_empty() && !prefix.is_empty() {
        return Err(fault!(
            FOCA0002,
            "the name {} has a prefix, but no namespace is given",
            quote(lexical)
        )
        .with_hint("give the namespace URI as the first argument, or leave out the prefix")
        .in_operand(1));
    }
    Ok(QName::new(namespace, prefix, local))
}

fn resolve(lexical: Option<&str>, element: NodeRef<'_>) -> Result<Option<QName>, Fault> {
    let Some(lexical) = lexical else { return Ok(None) };
    let (prefix, local) = split(lexical, 0)?;
    match element.lookup_prefix(prefix) {
        None if !prefix.is_empty() => Err(unbound(prefix, element)),
        namespace => Ok(Some(QName::new(namespace.unwrap_or_default(), prefix, local))),
    }
}

#[cold]
fn unbound(prefix: &str, element: NodeRef<'_>) -> Fault {
    let place = Sequence::from(element);
    let mut fault = fault!(
        FONS0004,
        "the prefix `{}` is not bound to a namespace on {}",
        shorten(prefix),
        place.describe()
    );
    if let Some(known) = closest(prefix, element.in_scope_namespaces().map(|(known, _)| known)) {
        fault = fault.with_hint(format!("did you mean `{known}`?"));
    }
    if let Some(location) = place.location_of(0) {
        fault = fault.with_related(location, "the prefix was looked up here");
    }
    fault.in_operand(0)
}

fn in_scope_prefixes(element: NodeRef<'_>) -> Sequence {
    element.in_scope_namespaces().map(|(prefix, _)| prefix).collect()
}
