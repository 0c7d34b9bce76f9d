//! Raising errors, and tracing values.

use weaver_diag::{Fault, Phase};
use weaver_xdm::{QName, Sequence, ns};

use crate::Cx;

builtins! { |cx|
    #[impure] "fn:error"() -> "none" = error(None, "", &Sequence::empty());
    #[impure] "fn:error"(code: "xs:QName?") -> "none" = error(code, "", &Sequence::empty());
    #[impure] "fn:error"(code: "xs:QName?", description: "xs:string") -> "none"
        = error(code, description, &Sequence::empty());
    #[impure] "fn:error"(code: "xs:QName?", description: "xs:string", error_object: "item()*") -> "none"
        = error(code, description, error_object);
    #[impure] "fn:trace"(value: "item()*") -> "item()*" = trace(cx, value, "");
    #[impure] "fn:trace"(value: "item()*", label: "xs:string") -> "item()*" = trace(cx, value, label);
}

/// A W3C code is its local name, and any other is written `Q{uri}local`.
fn error(code: Option<&QName>, description: &str, object: &Sequence) -> Result<Sequence, Fault> {
    let code = match code {
        None => "FOER0000".to_owned(),
        Some(name) if name.namespace() == ns::ERR => name.local().to_owned(),
        Some(name) => format!("Q{{{}}}{}", name.namespace(), name.local()),
    };
    let message =
        if description.is_empty() { "the expression called `error`" } else { description };
    let mut fault = Fault::new(code, message).in_phase(Phase::Evaluate);
    if !object.is_empty() {
        let described = object.describe();
        fault = fault.with_note(format!("the error object is {described}"));
        fault = fault.with_detail("errorObject", described);
    }
    if let Some(location) = object.location_of(0) {
        fault = fault.with_related(location, "the error is about this");
    }
    Err(fault)
}

fn trace(cx: &Cx<'_>, value: Sequence, label: &str) -> Sequence {
    cx.host().trace(label, &value);
    value
}
