//! Functions that reduce a sequence to one value.

mod extreme;
mod sum;

use std::cmp::Ordering;

use extreme::Extreme;
pub use sum::Sum;
use weaver_diag::Fault;
use weaver_xdm::{
    Atomic, AtomicType, Collation, Integer, Item, ItemRef, NodeKind, NodeRef, Sequence,
    parse_double, typed_value,
};

use crate::Evaluation;
use crate::convert::{atomize, from_item};

builtins! { |cx|
    "fn:count"(arg: "item()*") -> "xs:integer" = Integer::from(Sequence::len(arg));
    #[atomizes] "fn:sum"(arg: "xs:anyAtomicType*") -> "xs:anyAtomicType"
        = sum(cx, arg, Some(0_i64.into()));
    #[atomizes] "fn:sum"(arg: "xs:anyAtomicType*", zero: "xs:anyAtomicType?") -> "xs:anyAtomicType?"
        = sum(cx, arg, zero);
    #[atomizes] "fn:avg"(arg: "xs:anyAtomicType*") -> "xs:anyAtomicType?" = avg(cx, arg);
    #[atomizes] "fn:max"(arg: "xs:anyAtomicType*") -> "xs:anyAtomicType?"
        = extreme(Ordering::Greater, &*cx.default_collation()?, cx, arg);
    #[atomizes] "fn:max"(arg: "xs:anyAtomicType*", collation: "xs:string") -> "xs:anyAtomicType?"
        = extreme(Ordering::Greater, &*cx.collation(collation).map_err(|fault| fault.in_operand(1))?, cx, arg);
    #[atomizes] "fn:min"(arg: "xs:anyAtomicType*") -> "xs:anyAtomicType?"
        = extreme(Ordering::Less, &*cx.default_collation()?, cx, arg);
    #[atomizes] "fn:min"(arg: "xs:anyAtomicType*", collation: "xs:string") -> "xs:anyAtomicType?"
        = extreme(Ordering::Less, &*cx.collation(collation).map_err(|fault| fault.in_operand(1))?, cx, arg);
}

fn sum(
    evaluation: &mut Evaluation,
    items: &Sequence,
    zero: Option<Atomic>,
) -> Result<Option<Atomic>, Fault> {
    let mut sum = Sum::default();
    sum.add_all(evaluation, items)?;
    Ok(sum.total(evaluation)?.or(zero))
}

fn avg(evaluation: &mut Evaluation, items: &Sequence) -> Result<Option<Atomic>, Fault> {
    let mut sum = Sum::default();
    sum.add_all(evaluation, items)?;
    sum.average(evaluation)
}

fn extreme(
    wanted: Ordering,
    collation: &dyn Collation,
    evaluation: &mut Evaluation,
    items: &Sequence,
) -> Result<Option<Atomic>, Fault> {
    let mut extreme = Extreme::new(wanted, collation);
    extreme.take_all(evaluation, items)?;
    extreme.finish()
}

/// Takes the atomized values of items one by one, with untyped text read as a double where it lies.
/// Its faults blame the first argument.
trait Accumulator {
    fn take_double(&mut self, value: f64) -> Result<(), Fault>;

    /// The value is neither a double nor untyped.
    fn take_other(&mut self, evaluation: &mut Evaluation, value: &Atomic) -> Result<(), Fault>;

    /// The integers from `first` to `last`, which are at least two.
    fn take_range(
        &mut self,
        evaluation: &mut Evaluation,
        first: i64,
        last: i64,
    ) -> Result<(), Fault>;

    fn take_all(&mut self, evaluation: &mut Evaluation, items: &Sequence) -> Result<(), Fault> {
        if let Some((first, last)) = items.as_range() {
            return self.take_range(evaluation, first, last).map_err(|fault| fault.in_operand(0));
        }
        items.try_each(|item| {
            evaluation.tick()?;
            self.take(evaluation, item)
        })
    }

    #[inline]
    fn take(&mut self, evaluation: &mut Evaluation, item: ItemRef<'_>) -> Result<(), Fault> {
        match item {
            ItemRef::Node(node) => self.take_node(evaluation, node),
            ItemRef::Other(Item::Atomic(Atomic::Double(value))) => self.take_double(*value),
            ItemRef::Other(Item::Atomic(Atomic::Untyped(text))) => self.take_text(text),
            ItemRef::Other(Item::Atomic(value)) => self.take_other(evaluation, value),
            ItemRef::Other(other) => atomize(evaluation, &other.clone().into())
                .and_then(|values| self.take_all(evaluation, &values)),
        }
        .map_err(|fault| blame(fault, item))
    }

    #[inline]
    fn take_node(&mut self, evaluation: &mut Evaluation, node: NodeRef<'_>) -> Result<(), Fault> {
        match node.kind() {
            NodeKind::Comment | NodeKind::ProcessingInstruction | NodeKind::Namespace => {
                self.take_other(evaluation, &typed_value(node))
            }
            _ => self.take_text(&node.string_value()),
        }
    }

    #[inline]
    fn take_text(&mut self, text: &str) -> Result<(), Fault> {
        self.take_double(parse_double(text).ok_or_else(|| not_a_number(text))?)
    }
}

#[cold]
fn blame(fault: Fault, item: ItemRef<'_>) -> Fault {
    from_item(fault, &item.to_item().into(), 0).in_operand(0)
}

#[cold]
fn not_a_number(text: &str) -> Fault {
    Atomic::parse(text, AtomicType::Double)
        .expect_err("it is no double")
        .with_hint("keep only the numbers with `…[. castable as xs:double]`")
}
