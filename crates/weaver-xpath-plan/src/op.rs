//! The operations of a plan.

use std::cmp::Ordering;

use smallvec::{SmallVec, smallvec};
use weaver_fn::Target;
use weaver_fn::operators::SetOperator;
use weaver_xdm::step::Step;
use weaver_xdm::{ArithmeticOp, CastTarget, Comparison, Sequence, SequenceType};

/// An operation's place in its plan.
#[doc(hidden)]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct OpId(pub(crate) u32);

impl OpId {
    #[inline]
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// A variable's place in the frame of the function, or of the whole expression, that binds it.
#[doc(hidden)]
pub type Slot = u32;

/// A `cursor` or a `cache` is the index of state that lasts for one evaluation.
#[doc(hidden)]
#[derive(Clone)]
// A tag of its own is quicker to dispatch on than one packed into a field.
#[repr(u8)]
pub enum Op {
    Constant(Sequence),
    /// The last use takes the value, so that it can be updated in place.
    Local {
        slot: Slot,
        is_last_use: bool,
    },
    /// By its index among the running function's captures.
    Captured(u32),
    ContextItem,
    /// `/`
    Root,
    Position,
    Size,

    /// `a, b, …`
    Append(Vec<OpId>),
    Range(OpId, OpId),
    Arithmetic(ArithmeticOp, OpId, OpId),
    Unary {
        negate: bool,
        operand: OpId,
    },
    /// `a || b || …`
    Concatenate(Vec<OpId>),
    /// The braces of an attribute value template.
    Spaced(OpId),
    ValueComparison(Comparison, OpId, OpId),
    /// The right operand is evaluated first. With a cache, what was learned of it is kept for as
    /// long as it stays the same.
    GeneralComparison {
        relation: Comparison,
        left: OpId,
        right: OpId,
        cache: Option<u32>,
    },
    /// By the document order that it asks for.
    NodeComparison(Ordering, OpId, OpId),
    And(OpId, OpId),
    Or(OpId, OpId),
    /// The effective boolean value, or its opposite.
    Truth {
        operand: OpId,
        negate: bool,
    },
    Exists {
        operand: OpId,
        negate: bool,
    },
    Count(OpId),
    /// `fn:sum` with one argument.
    Sum(OpId),

    If {
        test: OpId,
        when_true: OpId,
        when_false: OpId,
    },
    Let {
        slot: Slot,
        value: OpId,
        body: OpId,
    },
    For {
        slot: Slot,
        input: OpId,
        body: OpId,
    },
    Quantified {
        every: bool,
        slot: Slot,
        input: OpId,
        test: OpId,
    },

    /// From all the nodes of `input` at once, or without one from the context item.
    Step {
        input: Option<OpId>,
        step: Step,
        cursor: u32,
    },
    /// `input / body`
    Path {
        input: OpId,
        body: OpId,
    },
    /// `input ! body`
    Map {
        input: OpId,
        body: OpId,
    },
    /// Any predicate. `reverse` counts positions from the end, as on a reverse axis.
    Filter {
        input: OpId,
        predicate: OpId,
        reverse: bool,
    },
    /// A predicate that is no number and reads no position.
    Select {
        input: OpId,
        test: OpId,
    },
    /// A predicate that reads neither the item nor its position.
    Pick {
        input: OpId,
        place: Place,
        reverse: bool,
    },
    Set(SetOperator, OpId, OpId),

    InstanceOf(OpId, SequenceType),
    Treat(OpId, SequenceType),
    Cast {
        operand: OpId,
        target: CastTarget,
        optional: bool,
    },
    Castable {
        operand: OpId,
        target: CastTarget,
        optional: bool,
    },

    /// Bit `n` of `proved` says that argument `n` needs no conversion.
    Call {
        target: Target,
        arguments: Vec<OpId>,
        proved: u32,
    },
    FunctionRef {
        target: Target,
        arity: usize,
    },
    DynamicCall {
        function: OpId,
        arguments: Vec<OpId>,
    },
    /// A call with `None` for each `?`.
    Partial {
        function: OpId,
        arguments: Vec<Option<OpId>>,
    },
    /// An inline function, by its index in the plan.
    Closure {
        function: u32,
        captures: Vec<OpId>,
    },
    MapOf(Vec<(OpId, OpId)>),
    SquareArray(Vec<OpId>),
    CurlyArray(OpId),
    /// `input?keys`, or without keys `input?*`.
    Lookup {
        input: OpId,
        keys: Option<OpId>,
    },

    /// A conversion of XPath 1.0 compatibility mode.
    Legacy(Legacy, OpId),
    LegacyComparison(Comparison, OpId, OpId),

    /// `body`, evaluated again only when a value in `depends` has changed.
    Memo {
        body: OpId,
        depends: Vec<OpId>,
        cache: u32,
    },
    Candidates(Box<Candidates>),
    /// At least the first `count` nodes of `path`, or without a count any of them. It evaluates
    /// `path` again and again, and each time every `Narrow` in it lets more nodes through.
    Widen {
        path: OpId,
        count: Option<usize>,
    },
    Narrow(OpId),
    /// Makes sure of room on the stack. One stands at every so many levels of a deep plan.
    Guard(OpId),
}

#[doc(hidden)]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Place {
    /// The item at this position, from 1.
    At(usize),
    /// This many items from the start.
    First(usize),
    Last,
    /// A predicate that is evaluated once, where there is any item.
    Computed(OpId),
}

#[doc(hidden)]
#[derive(Clone, Debug)]
pub enum Legacy {
    Argument(SequenceType),
    Operand,
}

/// The items of `input` for which `key` may equal `probe`, found by hashing. The comparison that
/// `key` and `probe` belong to still runs on each of them, and owns those two operations.
#[doc(hidden)]
#[derive(Clone, Debug)]
pub struct Candidates {
    pub input: OpId,
    /// Where `key` finds the item. Without a slot it is the focus.
    pub slot: Option<Slot>,
    pub key: OpId,
    pub probe: OpId,
    /// Whether the comparison is `=` rather than `eq`.
    pub is_general: bool,
    /// The other variables that `key` reads.
    pub depends: Vec<OpId>,
    pub cache: u32,
}

/// A child that runs once for each item of another.
pub(crate) struct Loop {
    pub(crate) input: OpId,
    pub(crate) body: OpId,
    /// Without a slot, the item is the body's focus.
    pub(crate) slot: Option<Slot>,
}

impl Op {
    /// The operations that it owns, in the order of the text. A fault blames one by its index here.
    pub fn children(&self) -> SmallVec<[OpId; 4]> {
        // A whole buffer is quicker to make than a list that is pushed to.
        let one = |id: OpId| SmallVec::from_buf_and_len([id; 4], 1);
        match self {
            Op::Constant(_)
            | Op::Local { .. }
            | Op::Captured(_)
            | Op::ContextItem
            | Op::Root
            | Op::Position
            | Op::Size
            | Op::Step { input: None, .. }
            | Op::FunctionRef { .. } => SmallVec::new(),
            Op::Unary { operand, .. }
            | Op::Spaced(operand)
            | Op::Truth { operand, .. }
            | Op::Exists { operand, .. }
            | Op::Count(operand)
            | Op::Sum(operand)
            | Op::InstanceOf(operand, _)
            | Op::Treat(operand, _)
            | Op::Cast { operand, .. }
            | Op::Castable { operand, .. }
            | Op::CurlyArray(operand)
            | Op::Legacy(_, operand)
            | Op::Memo { body: operand, .. }
            | Op::Widen { path: operand, .. }
            | Op::Narrow(operand)
            | Op::Guard(operand) => one(*operand),
            Op::Range(a, b)
            | Op::Arithmetic(_, a, b)
            | Op::ValueComparison(_, a, b)
            | Op::GeneralComparison { left: a, right: b, .. }
            | Op::NodeComparison(_, a, b)
            | Op::LegacyComparison(_, a, b)
            | Op::And(a, b)
            | Op::Or(a, b)
            | Op::Set(_, a, b)
            | Op::Let { value: a, body: b, .. }
            | Op::For { input: a, body: b, .. }
            | Op::Quantified { input: a, test: b, .. }
            | Op::Path { input: a, body: b }
            | Op::Map { input: a, body: b }
            | Op::Filter { input: a, predicate: b, .. }
            | Op::Select { input: a, test: b }
            | Op::Pick { input: a, place: Place::Computed(b), .. }
            | Op::Lookup { input: a, keys: Some(b) } => {
                SmallVec::from_buf_and_len([*a, *b, *b, *b], 2)
            }
            Op::Pick { input, .. } | Op::Lookup { input, keys: None } => one(*input),
            Op::Step { input: Some(input), .. } => one(*input),
            Op::If { test, when_true, when_false } => smallvec![*test, *when_true, *when_false],
            Op::Append(list)
            | Op::Concatenate(list)
            | Op::SquareArray(list)
            | Op::Call { arguments: list, .. }
            | Op::Closure { captures: list, .. } => SmallVec::from_slice(list),
            Op::DynamicCall { function, arguments } => {
                [*function].iter().chain(arguments).copied().collect()
            }
            Op::Partial { function, arguments } => {
                [*function].iter().chain(arguments.iter().flatten()).copied().collect()
            }
            Op::MapOf(entries) => entries.iter().flat_map(|(key, value)| [*key, *value]).collect(),
            Op::Candidates(candidates) => smallvec![candidates.input],
        }
    }

    pub(crate) fn as_loop(&self) -> Option<Loop> {
        match *self {
            Op::For { slot, input, body } | Op::Quantified { slot, input, test: body, .. } => {
                Some(Loop { input, body, slot: Some(slot) })
            }
            Op::Path { input, body }
            | Op::Map { input, body }
            | Op::Filter { input, predicate: body, .. }
            | Op::Select { input, test: body }
            | Op::Pick { input, place: Place::Computed(body), .. } => {
                Some(Loop { input, body, slot: None })
            }
            _ => None,
        }
    }

    /// The arguments, where it calls the standard function with this name, such as `fn:count`.
    pub fn call_of(&self, name: &str) -> Option<&[OpId]> {
        match self {
            Op::Call { target: Target::Builtin(builtin), arguments, .. }
                if builtin.name() == name =>
            {
                Some(arguments)
            }
            _ => None,
        }
    }

    pub fn as_constant(&self) -> Option<&Sequence> {
        if let Op::Constant(value) = self { Some(value) } else { None }
    }
}
