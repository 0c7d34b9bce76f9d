//! What is known of an operation's value before it runs.

use weaver_fn::Target;
use weaver_xdm::step::Axis;
use weaver_xdm::{
    ArithmeticOp, AtomicType, CastTarget, FocusUse, Item, ItemType, NodeTest, Occurrence, Sequence,
    SequenceType,
};

use crate::builder::Builder;
use crate::{Op, OpId, Place};

/// An integer expression is tried in machine words first, so a failed try must cost little.
const MAX_SMALL_DEPTH: u32 = 6;

/// What every item of a value is.
#[doc(hidden)]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ItemKind {
    Any,
    Node,
    /// Of this type or one derived from it.
    Atomic(AtomicType),
    /// A map, an array, or a function whose calls are pure.
    PureFunction,
}

impl ItemKind {
    pub const BOOLEAN: ItemKind = ItemKind::Atomic(AtomicType::Boolean);
    pub const INTEGER: ItemKind = ItemKind::Atomic(AtomicType::Integer);
    const STRING: ItemKind = ItemKind::Atomic(AtomicType::String);

    pub fn is_subtype_of(self, atomic: AtomicType) -> bool {
        matches!(self, ItemKind::Atomic(own) if own.is_subtype_of(atomic))
    }

    fn or(self, other: ItemKind) -> ItemKind {
        let shared = [AtomicType::Integer, AtomicType::Numeric, AtomicType::AnyAtomicType]
            .into_iter()
            .find(|base| self.is_subtype_of(*base) && other.is_subtype_of(*base));
        if self == other { self } else { shared.map_or(ItemKind::Any, ItemKind::Atomic) }
    }
}

#[doc(hidden)]
#[derive(Clone, Copy, Debug)]
pub struct Facts {
    pub item: ItemKind,
    pub occurrence: Occurrence,
    /// What it reads of its focus, apart from the root of the context node.
    pub focus: FocusUse,
    pub reads_root: bool,
    /// Whether the same variables and focus give the identical value, with no effect beside it.
    pub is_pure: bool,
    /// Whether it can cost more than remembering its value would.
    pub is_costly: bool,
    /// Whether it is shallow arithmetic on what may be machine integers, with nothing to evaluate.
    pub is_small: bool,
    /// As `is_small`, for what may be any numbers, or nodes that hold them.
    pub is_shallow: bool,
    /// Whether it or a part of it may be worth keeping from one context item to the next.
    pub(crate) has_fixed_part: bool,
    /// Whether a loop in it has such a part in its body.
    pub(crate) repeats_fixed_part: bool,
    /// Whether it or a part of it may need less than the whole of a sequence.
    pub(crate) has_consumer: bool,
    pub depth: u32,
}

/// The kind and number of a value's items.
pub(crate) type Shape = (ItemKind, Occurrence);

pub(crate) fn shape_of_type(declared: &SequenceType) -> Shape {
    let item = match declared.item {
        ItemType::Atomic(atomic) => ItemKind::Atomic(atomic),
        ItemType::Node(_) => ItemKind::Node,
        ItemType::AnyMap | ItemType::Map(..) | ItemType::AnyArray | ItemType::Array(_) => {
            ItemKind::PureFunction
        }
        ItemType::Item | ItemType::AnyFunction | ItemType::Function(_) => ItemKind::Any,
    };
    (item, declared.occurrence)
}

fn shape_of_value(value: &Sequence) -> Shape {
    let kind = |item: Item| {
        item.as_atomic().map_or(ItemKind::Any, |value| ItemKind::Atomic(value.atomic_type()))
    };
    let sample = if value.is_range() { 1 } else { value.len() };
    let item = value.iter().take(sample).map(kind).reduce(ItemKind::or);
    item.map_or((ItemKind::Any, Occurrence::Zero), |item| {
        (item, occurrence(false, value.len() > 1))
    })
}

fn occurrence(may_be_empty: bool, may_be_many: bool) -> Occurrence {
    match (may_be_empty, may_be_many) {
        (false, false) => Occurrence::One,
        (true, false) => Occurrence::Optional,
        (true, true) => Occurrence::Any,
        (false, true) => Occurrence::OneOrMore,
    }
}

/// Of a value that is one or the other.
fn either(a: Shape, b: Shape) -> Shape {
    let item = match (a.1, b.1) {
        (Occurrence::Zero, _) => b.0,
        (_, Occurrence::Zero) => a.0,
        _ => a.0.or(b.0),
    };
    (
        item,
        occurrence(
            a.1.allows_empty() || b.1.allows_empty(),
            a.1.allows_many() || b.1.allows_many(),
        ),
    )
}

impl Facts {
    pub(crate) fn shape(&self) -> Shape {
        (self.item, self.occurrence)
    }

    pub fn is_one(&self, item: ItemKind) -> bool {
        self.shape() == (item, Occurrence::One)
    }

    /// Whether every value that it can have is an instance of `needed`.
    pub(crate) fn proves(&self, needed: &SequenceType) -> bool {
        let fits = match (&needed.item, self.item) {
            (ItemType::Item, _) | (ItemType::Node(NodeTest::Any), ItemKind::Node) => true,
            (ItemType::Atomic(atomic), own) => own.is_subtype_of(*atomic),
            _ => false,
        };
        (!self.occurrence.allows_empty() || needed.occurrence.allows_empty())
            && (self.occurrence == Occurrence::Zero
                || (fits
                    && needed.occurrence.allows(if self.occurrence.allows_many() { 2 } else { 1 })))
    }

    /// Whether it atomizes to exactly one value.
    fn is_one_value(&self) -> bool {
        self.occurrence == Occurrence::One
            && matches!(self.item, ItemKind::Atomic(_) | ItemKind::Node)
    }
}

impl Builder<'_> {
    /// `shape` overrides what the operation alone says, as for a variable.
    pub(crate) fn facts_of(&self, op: &Op, shape: Option<Shape>) -> Facts {
        let (item, occurrence) = shape.unwrap_or_else(|| self.shape_of(op));
        let mut facts = Facts {
            item,
            occurrence,
            focus: self.own_focus(op),
            reads_root: matches!(op, Op::Root),
            is_pure: self.is_pure_in_itself(op),
            is_costly: is_costly(op),
            is_small: false,
            is_shallow: false,
            has_fixed_part: matches!(op, Op::Step { input: None, step, .. } if step.axis == Axis::Parent),
            repeats_fixed_part: false,
            has_consumer: !matches!(op, Op::Step { .. } | Op::Root | Op::Constant(_)),
            depth: 1,
        };
        let each = op.as_loop();
        facts.repeats_fixed_part =
            each.as_ref().is_some_and(|each| self.facts(each.body).has_fixed_part);
        let refocused = each.filter(|each| each.slot.is_none()).map(|each| each.body);
        for child in op.children() {
            let below = self.facts(child);
            if Some(child) != refocused {
                facts.focus = facts.focus.union(below.focus);
                facts.reads_root |= below.reads_root;
            }
            facts.is_pure &= below.is_pure;
            facts.is_costly |= below.is_costly;
            facts.has_fixed_part |= below.has_fixed_part;
            facts.repeats_fixed_part |= below.repeats_fixed_part;
            facts.has_consumer |= below.has_consumer;
            facts.depth = facts.depth.max(below.depth + 1);
        }
        facts.has_fixed_part |= !facts.focus.item && (facts.is_costly || occurrence.allows_many());
        facts.is_small = match op {
            Op::Constant(value) => value.as_i64().is_some(),
            Op::Position | Op::Size => true,
            Op::Local { .. } | Op::Captured(_) | Op::ContextItem => item != ItemKind::Node,
            Op::Arithmetic(operator, a, b) => {
                *operator != ArithmeticOp::Divide
                    && facts.depth <= MAX_SMALL_DEPTH
                    && self.facts(*a).is_small
                    && self.facts(*b).is_small
            }
            _ => false,
        };
        facts.is_shallow = match op {
            Op::Constant(value) => value.as_atomic().is_some_and(|value| value.is_numeric()),
            Op::Arithmetic(_, a, b) => {
                facts.depth <= MAX_SMALL_DEPTH
                    && self.facts(*a).is_shallow
                    && self.facts(*b).is_shallow
            }
            Op::Position | Op::Size | Op::Local { .. } | Op::Captured(_) | Op::ContextItem => true,
            _ => false,
        };
        facts
    }

    pub(crate) fn own_focus(&self, op: &Op) -> FocusUse {
        match op {
            Op::ContextItem | Op::Step { input: None, .. } => FocusUse::ITEM,
            Op::Position => FocusUse { position: true, ..FocusUse::NONE },
            Op::Size => FocusUse { size: true, ..FocusUse::NONE },
            Op::Call { target, .. } | Op::FunctionRef { target, .. } => {
                target.signature(self.statics).map_or(FocusUse::NONE, |signature| signature.focus)
            }
            _ => FocusUse::NONE,
        }
    }

    fn is_pure_in_itself(&self, op: &Op) -> bool {
        let is_pure_function = |id: &OpId| self.facts(*id).item == ItemKind::PureFunction;
        match op {
            Op::DynamicCall { function, .. } => is_pure_function(function),
            Op::Call { target, arguments, .. } => {
                target.signature(self.statics).is_none_or(|signature| {
                    let may_be_called = |index: usize| {
                        matches!(
                            signature.parameter_type(index).item,
                            ItemType::AnyFunction | ItemType::Function(_)
                        )
                    };
                    signature.pure
                        && arguments
                            .iter()
                            .enumerate()
                            .all(|(index, id)| !may_be_called(index) || is_pure_function(id))
                })
            }
            _ => true,
        }
    }

    fn shape_of(&self, op: &Op) -> Shape {
        use Occurrence::{Any, One, Optional};
        let of = |id: &OpId| self.facts(*id);
        let one_if = |known: bool| if known { One } else { Optional };
        let function =
            |is_pure: bool| (if is_pure { ItemKind::PureFunction } else { ItemKind::Any }, One);
        match op {
            Op::Constant(value) => shape_of_value(value),
            Op::ContextItem => (ItemKind::Any, One),
            Op::Root => (ItemKind::Node, One),
            Op::Position | Op::Size | Op::Count(_) => (ItemKind::INTEGER, One),
            Op::Range(..) => (ItemKind::INTEGER, Any),
            Op::Append(parts) => {
                let shapes = parts.iter().map(|part| of(part).shape());
                (shapes.reduce(either).map_or(ItemKind::Any, |(item, _)| item), Any)
            }
            Op::Arithmetic(operator, a, b) => (
                ItemKind::Atomic(arithmetic_type(*operator, of(a).item, of(b).item)),
                one_if(of(a).is_one_value() && of(b).is_one_value()),
            ),
            Op::Unary { operand, .. } => {
                let is_integer = of(operand).item.is_subtype_of(AtomicType::Integer);
                let atomic = if is_integer { AtomicType::Integer } else { AtomicType::Numeric };
                (ItemKind::Atomic(atomic), one_if(of(operand).is_one_value()))
            }
            Op::Sum(_) => (ItemKind::Atomic(AtomicType::AnyAtomicType), One),
            Op::Concatenate(_) | Op::Spaced(_) => (ItemKind::STRING, One),
            Op::ValueComparison(_, a, b) | Op::NodeComparison(_, a, b) => {
                (ItemKind::BOOLEAN, one_if(of(a).is_one_value() && of(b).is_one_value()))
            }
            Op::GeneralComparison { .. }
            | Op::LegacyComparison(..)
            | Op::And(..)
            | Op::Or(..)
            | Op::Truth { .. }
            | Op::Exists { .. }
            | Op::Quantified { .. }
            | Op::InstanceOf(..)
            | Op::Castable { .. } => (ItemKind::BOOLEAN, One),
            Op::If { when_true, when_false, .. } => {
                either(of(when_true).shape(), of(when_false).shape())
            }
            Op::Let { body, .. }
            | Op::Memo { body, .. }
            | Op::Widen { path: body, .. }
            | Op::Narrow(body)
            | Op::Guard(body) => of(body).shape(),
            Op::For { input, body, .. } | Op::Map { input, body } | Op::Path { input, body } => {
                let (outer, inner) = (of(input).occurrence, of(body).occurrence);
                let is_many = outer.allows_many() || inner.allows_many();
                (of(body).item, occurrence(outer.allows_empty() || inner.allows_empty(), is_many))
            }
            Op::Step { input, step, .. } => {
                let is_named = matches!(step.name_test(), Some((_, weaver_xdm::NameTest::Name(_))));
                let finds_one = matches!(step.axis, Axis::Itself | Axis::Parent)
                    || (step.axis == Axis::Attribute && is_named);
                let from_many = input.is_some_and(|input| of(&input).occurrence.allows_many());
                (ItemKind::Node, occurrence(true, from_many || !finds_one))
            }
            Op::Pick { input, place: Place::At(_) | Place::Last, .. } => (of(input).item, Optional),
            Op::Filter { input, .. } | Op::Select { input, .. } | Op::Pick { input, .. } => {
                (of(input).item, occurrence(true, of(input).occurrence.allows_many()))
            }
            Op::Candidates(candidates) => (of(&candidates.input).item, Any),
            Op::Set(..) => (ItemKind::Node, Any),
            Op::Treat(_, needed) => shape_of_type(needed),
            Op::Cast { target: CastTarget::List(member), .. } => (ItemKind::Atomic(*member), Any),
            Op::Cast { operand, target: CastTarget::Atomic(atomic), optional } => {
                (ItemKind::Atomic(*atomic), one_if(!optional || of(operand).is_one_value()))
            }
            Op::Call { target, .. } => match target.signature(self.statics) {
                Some(signature) => shape_of_type(&signature.function_type.result),
                None => (ItemKind::Any, Any),
            },
            Op::FunctionRef { target, .. } => function(self.is_pure_to_call(*target)),
            Op::Partial { function: whole, .. } => {
                function(of(whole).item == ItemKind::PureFunction)
            }
            Op::Closure { function: index, .. } => {
                function(of(&self.functions[*index as usize].body).is_pure)
            }
            Op::MapOf(_) | Op::SquareArray(_) | Op::CurlyArray(_) => function(true),
            Op::Local { .. }
            | Op::Captured(_)
            | Op::DynamicCall { .. }
            | Op::Lookup { .. }
            | Op::Legacy(..) => (ItemKind::Any, Any),
        }
    }

    fn is_pure_to_call(&self, target: Target) -> bool {
        target.signature(self.statics).is_none_or(|signature| {
            let is_function = |declared: &SequenceType| {
                matches!(declared.item, ItemType::AnyFunction | ItemType::Function(_))
            };
            signature.pure && !signature.function_type.parameters.iter().any(is_function)
        })
    }
}

fn is_costly(op: &Op) -> bool {
    match op {
        Op::MapOf(entries) => !entries.is_empty(),
        Op::SquareArray(members) => !members.is_empty(),
        Op::Step { .. }
        | Op::Call { .. }
        | Op::DynamicCall { .. }
        | Op::Set(..)
        | Op::Sum(_)
        | Op::Append(_)
        | Op::CurlyArray(_)
        | Op::Lookup { keys: None, .. } => true,
        _ => op.as_loop().is_some(),
    }
}

fn arithmetic_type(operator: ArithmeticOp, left: ItemKind, right: ItemKind) -> AtomicType {
    let is_number =
        |side: ItemKind| side == ItemKind::Node || side.is_subtype_of(AtomicType::Numeric);
    let both_integers =
        left.is_subtype_of(AtomicType::Integer) && right.is_subtype_of(AtomicType::Integer);
    match operator {
        ArithmeticOp::IntegerDivide => AtomicType::Integer,
        ArithmeticOp::Divide if both_integers => AtomicType::Decimal,
        _ if both_integers => AtomicType::Integer,
        _ if is_number(left) && is_number(right) => {
            let is_double = [left, right].iter().any(|side| side.is_subtype_of(AtomicType::Double));
            if is_double { AtomicType::Double } else { AtomicType::Numeric }
        }
        _ => AtomicType::AnyAtomicType,
    }
}
