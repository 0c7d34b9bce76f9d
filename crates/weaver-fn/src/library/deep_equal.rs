//! `fn:deep-equal`, with stacks of its own for values and trees of any depth.

use weaver_diag::{Fault, fault};
use weaver_xdm::{Collation, Item, ItemRef, NodeKind, NodeRef, Sequence};

use super::equality::{collation_at, is_deep_equal};
use crate::{Cx, Evaluation};

builtins! { |cx|
    "fn:deep-equal"(parameter1: "item()*", parameter2: "item()*") -> "xs:boolean"
        = deep_equal(cx, parameter1, parameter2, None);
    "fn:deep-equal"(parameter1: "item()*", parameter2: "item()*", collation: "xs:string") -> "xs:boolean"
        = deep_equal(cx, parameter1, parameter2, collation);
}

fn deep_equal(
    cx: &mut Cx<'_>,
    left: Sequence,
    right: Sequence,
    collation: Option<&str>,
) -> Result<bool, Fault> {
    let collation = &*collation_at(cx, collation, 2)?;
    let mut comparer = Comparer { evaluation: cx.evaluation, collation, pending: Vec::new() };
    let mut next = Some((left, right));
    while let Some((left, right)) = next {
        if !comparer.sequences(&left, &right)? {
            return Ok(false);
        }
        next = comparer.pending.pop();
    }
    Ok(true)
}

struct Comparer<'a> {
    evaluation: &'a mut Evaluation,
    collation: &'a dyn Collation,
    /// The values of maps and arrays that have yet to be compared.
    pending: Vec<(Sequence, Sequence)>,
}

impl Comparer<'_> {
    fn sequences(&mut self, left: &Sequence, right: &Sequence) -> Result<bool, Fault> {
        self.evaluation.tick()?;
        if left.len() != right.len() {
            return Ok(false);
        }
        if let (Some(left), Some(right)) = (left.as_range(), right.as_range()) {
            return Ok(left == right);
        }
        for index in 0..left.len() {
            self.evaluation.tick()?;
            if !self.items(left.lend(index, &mut None), right.lend(index, &mut None))? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    fn items(&mut self, left: ItemRef<'_>, right: ItemRef<'_>) -> Result<bool, Fault> {
        use ItemRef::{Node, Other};
        Ok(match (left, right) {
            (Other(Item::Function(function)), _) => {
                return Err(incomparable(&function.describe(), 0));
            }
            (_, Other(Item::Function(function))) => {
                return Err(incomparable(&function.describe(), 1));
            }
            (Other(Item::Atomic(left)), Other(Item::Atomic(right))) => {
                is_deep_equal(left, right, self.collation, self.evaluation.timezone_for(left))
            }
            (Node(left), Node(right)) => left == right || self.trees(left, right)?,
            (Other(Item::Array(left)), Other(Item::Array(right))) if left.len() == right.len() => {
                self.evaluation.check_items(self.pending.len().saturating_add(left.len()))?;
                self.pending.extend(left.iter().cloned().zip(right.iter().cloned()));
                true
            }
            (Other(Item::Map(left)), Other(Item::Map(right))) if left.len() == right.len() => {
                for (key, value) in left {
                    let Some(other) = right.get(key) else { return Ok(false) };
                    self.pending.push((value.clone(), other.clone()));
                }
                true
            }
            _ => false,
        })
    }

    fn trees(&mut self, left: NodeRef<'_>, right: NodeRef<'_>) -> Result<bool, Fault> {
        let mut open = Vec::new();
        let mut pair = (Some(left), Some(right));
        loop {
            match pair {
                (Some(left), Some(right)) if self.nodes(left, right) => {
                    self.evaluation.spend(1 + left.attributes().len())?;
                    open.push((content(left), content(right)));
                }
                (None, None) => drop(open.pop()),
                _ => return Ok(false),
            }
            let Some((left, right)) = open.last_mut() else { return Ok(true) };
            pair = (left.next(), right.next());
        }
    }

    /// Compares all but their children.
    fn nodes(&self, left: NodeRef<'_>, right: NodeRef<'_>) -> bool {
        left.kind() == right.kind()
            && name(left) == name(right)
            && match left.kind() {
                NodeKind::Document => true,
                NodeKind::Element => self.attributes(left, right),
                NodeKind::Namespace => left.string_value() == right.string_value(),
                _ => self.collation.compare(&left.string_value(), &right.string_value()).is_eq(),
            }
    }

    fn attributes(&self, left: NodeRef<'_>, right: NodeRef<'_>) -> bool {
        let is_same = |(left, right)| self.nodes(left, right);
        left.attributes().len() == right.attributes().len()
            && (left.attributes().zip(right.attributes()).all(is_same)
                || sorted_attributes(left).into_iter().zip(sorted_attributes(right)).all(is_same))
    }
}

/// The children that count: comments and processing instructions do not.
fn content(node: NodeRef<'_>) -> impl Iterator<Item = NodeRef<'_>> {
    node.children().filter(|child| matches!(child.kind(), NodeKind::Element | NodeKind::Text))
}

fn name(node: NodeRef<'_>) -> (&str, &str) {
    (node.local_name(), node.namespace_uri())
}

fn sorted_attributes(element: NodeRef<'_>) -> Vec<NodeRef<'_>> {
    let mut attributes: Vec<_> = element.attributes().collect();
    attributes.sort_unstable_by_key(|attribute| name(*attribute));
    attributes
}

#[cold]
fn incomparable(function: &str, operand: usize) -> Fault {
    fault!(FOTY0015, "cannot compare {function}: functions have no equality").in_operand(operand)
}
