//! Finding a function at run time.

use weaver_diag::Fault;
use weaver_xdm::{FunctionItem, Integer, QName};

use crate::{Cx, Target};

builtins! { |cx|
    #[focus] #[position] #[size]
    "fn:function-lookup"(name: "xs:QName", arity: "xs:integer") -> "function(*)?" = function_lookup(cx, name, arity);
}

fn function_lookup(
    cx: &Cx<'_>,
    name: &QName,
    arity: &Integer,
) -> Result<Option<FunctionItem>, Fault> {
    let Ok(arity) = usize::try_from(arity.saturating_i64()) else { return Ok(None) };
    let target = Target::find(cx.statics, name.namespace(), name.local(), arity);
    target.map(|target| crate::operators::function_ref(cx, target, arity)).transpose()
}
