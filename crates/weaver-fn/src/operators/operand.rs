//! Operands that must be one atomic value at most.

use std::borrow::Cow;

use weaver_diag::{Fault, fault};
use weaver_xdm::{Atomic, Item, NodeKind, NodeRef, Sequence, typed_value};

use crate::Evaluation;
use crate::convert::{Role, atomize, from_item, too_many};

/// The atomized operand, which is the one at `index`.
#[inline]
pub(super) fn optional_atomic<'a>(
    evaluation: &Evaluation,
    operand: &'a Sequence,
    index: usize,
    role: Role<'_>,
) -> Result<Option<Cow<'a, Atomic>>, Fault> {
    match operand.as_single() {
        Some(Item::Atomic(value)) => Ok(Some(Cow::Borrowed(value))),
        Some(Item::Node(node)) => Ok(Some(Cow::Owned(typed_value(node.as_ref())))),
        None if operand.is_empty() => Ok(None),
        _ => flatten(evaluation, operand, role).map_err(|fault| fault.in_operand(index)),
    }
}

/// The node's typed value where that is untyped text, read where it lies.
#[inline]
pub(super) fn untyped_text(node: NodeRef<'_>) -> Option<Cow<'_, str>> {
    matches!(node.kind(), NodeKind::Element | NodeKind::Attribute | NodeKind::Text)
        .then(|| node.string_value())
}

#[cold]
fn flatten<'a>(
    evaluation: &Evaluation,
    operand: &Sequence,
    role: Role<'_>,
) -> Result<Option<Cow<'a, Atomic>>, Fault> {
    let values = match operand.as_node_ids() {
        Some(_) => operand.clone(),
        None => atomize(evaluation, operand)?,
    };
    if values.len() > 1 {
        let shown = if operand.len() == values.len() { operand } else { &values };
        let fault =
            fault!(XPTY0004, "{role} must be one value at most, found {}", shown.describe());
        return Err(too_many(fault, shown));
    }
    Ok(values.as_atomic().cloned().map(Cow::Owned))
}

/// Points at the nodes that the blamed operand came from, or that either did if none is blamed.
#[cold]
pub(super) fn from_operands(mut fault: Fault, operands: &[&Sequence]) -> Fault {
    for (index, operand) in operands.iter().enumerate() {
        if fault.operand().is_none_or(|blamed| blamed == index) {
            fault = from_item(fault, operand, 0);
        }
    }
    fault
}
