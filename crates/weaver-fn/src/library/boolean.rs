//! Truth values.

use weaver_diag::Fault;
use weaver_xdm::Sequence;

builtins! { |cx|
    "fn:true"() -> "xs:boolean" = true;
    "fn:false"() -> "xs:boolean" = false;
    "fn:boolean"(arg: "item()*") -> "xs:boolean" = boolean(arg);
    "fn:not"(arg: "item()*") -> "xs:boolean" = !boolean(arg)?;
}

#[inline]
fn boolean(value: &Sequence) -> Result<bool, Fault> {
    value.effective_boolean().map_err(|fault| fault.in_operand(0))
}
