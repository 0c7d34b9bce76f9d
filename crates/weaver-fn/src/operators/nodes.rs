//! Node comparisons and the set operators.

use std::cmp::Ordering;

use weaver_diag::{Fault, fault};
use weaver_xdm::{Item, ItemType, NodeTest, Occurrence, Sequence, SequenceType};

use crate::convert::{Role, mismatch};

/// How `is`, `<<` and `>>` are written, by the order that each asks for.
pub fn node_operator(wanted: Ordering) -> &'static str {
    match wanted {
        Ordering::Less => "<<",
        Ordering::Equal => "is",
        Ordering::Greater => ">>",
    }
}

/// Whether the nodes are in the `wanted` document order. `None` where an operand is empty.
pub fn compare_nodes(
    wanted: Ordering,
    left: &Sequence,
    right: &Sequence,
) -> Result<Option<bool>, Fault> {
    const OPERAND: SequenceType =
        SequenceType::new(ItemType::Node(NodeTest::Any), Occurrence::Optional);
    for (index, operand) in [left, right].into_iter().enumerate() {
        if !OPERAND.matches(operand) {
            let at = (operand.len() == 1).then_some(0);
            return Err(mismatch(
                operand,
                at,
                &OPERAND,
                Role::Operand(index, node_operator(wanted)),
            ));
        }
    }
    Ok(left.first_node().zip(right.first_node()).map(|(left, right)| left.cmp(&right) == wanted))
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum SetOperator {
    Union,
    Intersect,
    Except,
}

impl SetOperator {
    pub fn as_str(self) -> &'static str {
        match self {
            SetOperator::Union => "union",
            SetOperator::Intersect => "intersect",
            SetOperator::Except => "except",
        }
    }
}

pub fn combine_nodes(
    operator: SetOperator,
    left: Sequence,
    right: Sequence,
) -> Result<Sequence, Fault> {
    let ordered = |operand: Sequence, index| {
        operand.into_document_order().map_err(|item| not_a_node(operator, &item).in_operand(index))
    };
    let (left, right) = (ordered(left, 0)?, ordered(right, 1)?);
    match operator {
        SetOperator::Union if left.is_empty() => return Ok(right),
        SetOperator::Union | SetOperator::Except if right.is_empty() => return Ok(left),
        _ if left.is_empty() || right.is_empty() => return Ok(Sequence::empty()),
        _ => {}
    }
    let (mut left_id, mut right_id) = ([0], [0]);
    if let (Some((document, a)), Some((other, b))) =
        (left.node_ids(&mut left_id), right.node_ids(&mut right_id))
        && document == other
    {
        return Ok(Sequence::from_node_ids(document, merge(operator, a, b)));
    }
    let nodes = |operand: Sequence| -> Vec<_> {
        operand.iter().filter_map(|item| item.as_node().cloned()).collect()
    };
    Ok(merge(operator, &nodes(left), &nodes(right)).into())
}

fn merge<T: Ord + Clone>(operator: SetOperator, left: &[T], right: &[T]) -> Vec<T> {
    // A few nodes against many need not walk them all.
    const LOPSIDED: usize = 16;
    let is_in = |all: &[T], node: &T| all.binary_search(node).is_ok();
    match operator {
        SetOperator::Intersect if right.len() * LOPSIDED < left.len() => {
            return merge(operator, right, left);
        }
        SetOperator::Intersect | SetOperator::Except if left.len() * LOPSIDED < right.len() => {
            let wanted = operator == SetOperator::Intersect;
            return left.iter().filter(|node| is_in(right, node) == wanted).cloned().collect();
        }
        _ => {}
    }
    let keeps_left = operator != SetOperator::Intersect;
    let keeps_right = operator == SetOperator::Union;
    let keeps_shared = operator != SetOperator::Except;
    let mut merged = Vec::with_capacity(left.len() + if keeps_right { right.len() } else { 0 });
    let (mut i, mut j) = (0, 0);
    while let (Some(a), Some(b)) = (left.get(i), right.get(j)) {
        if (a < b && keeps_left) || (a == b && keeps_shared) || (a > b && keeps_right) {
            merged.push(a.min(b).clone());
        }
        i += usize::from(a <= b);
        j += usize::from(a >= b);
    }
    merged.extend_from_slice(if keeps_left { &left[i..] } else { &[] });
    merged.extend_from_slice(if keeps_right { &right[j..] } else { &[] });
    merged
}

#[cold]
fn not_a_node(operator: SetOperator, item: &Item) -> Fault {
    let hint = match operator {
        SetOperator::Union => {
            "join any values with `,`; for \"or\" write `or`, and for a pipe `!` or `=>`"
        }
        SetOperator::Intersect => "keep the values that are in both with `$a[. = $b]`",
        SetOperator::Except => "drop the values of another sequence with `$a[not(. = $b)]`",
    };
    fault!(XPTY0004, "`{}` combines nodes, found {}", operator.as_str(), item.describe())
        .with_hint(hint)
}
