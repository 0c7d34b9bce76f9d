//! `predicates`

use weaver_diag::Span;
use weaver_xdm::{AtomicType, Comparison, Occurrence};

use crate::builder::Builder;
use crate::{ItemKind, Op, OpId, Place};

pub(super) fn classify(plan: &mut Builder<'_>, op: &Op, span: Span) -> Option<OpId> {
    let Op::Filter { input, predicate, reverse } = *op else { return None };
    let facts = *plan.facts(predicate);
    let may_be_number = match facts.item {
        ItemKind::Node => false,
        ItemKind::Atomic(atomic) => {
            atomic == AtomicType::AnyAtomicType || atomic.is_subtype_of(AtomicType::Numeric)
        }
        ItemKind::Any | ItemKind::PureFunction => true,
    };
    let op = match place(plan, predicate) {
        Some(place) => Op::Pick { input, place, reverse },
        None if !may_be_number && !facts.focus.position && !facts.focus.size => {
            Op::Select { input, test: predicate }
        }
        None if is_fixed(plan, predicate) => {
            Op::Pick { input, place: Place::Computed(predicate), reverse }
        }
        None => return None,
    };
    Some(plan.add(op, span))
}

/// Whether it has one value for all the items.
fn is_fixed(plan: &Builder<'_>, id: OpId) -> bool {
    let facts = plan.facts(id);
    facts.is_pure && !facts.focus.item && !facts.focus.position && !facts.reads_root
}

fn place(plan: &Builder<'_>, predicate: OpId) -> Option<Place> {
    let number = |id: OpId| usize::try_from(plan.op(id).as_constant()?.as_i64()?).ok();
    let (relation, bound) = match *plan.op(predicate) {
        Op::ValueComparison(relation, left, right)
        | Op::GeneralComparison { relation, left, right, .. } => {
            match (plan.op(left), plan.op(right)) {
                (Op::Position, _) => (relation, right),
                (_, Op::Position) => (relation.swapped(), left),
                _ => return None,
            }
        }
        _ => (Comparison::Eq, predicate),
    };
    let facts = plan.facts(bound);
    let is_integer =
        facts.item.is_subtype_of(AtomicType::Integer) && facts.occurrence == Occurrence::One;
    match (relation, number(bound)) {
        (Comparison::Eq, Some(position @ 1..)) => Some(Place::At(position)),
        (Comparison::Le, Some(count)) => Some(Place::First(count)),
        (Comparison::Lt, Some(position)) => Some(Place::First(position.saturating_sub(1))),
        (Comparison::Eq, _) if matches!(plan.op(bound), Op::Size) => Some(Place::Last),
        (Comparison::Eq, _) if is_integer && is_fixed(plan, bound) => Some(Place::Computed(bound)),
        _ => None,
    }
}
