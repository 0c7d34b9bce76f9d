//! A predicate in a form that can be tried on a whole set of nodes at once.

use std::ops::Range;

use weaver_xdm::step::Step;
use weaver_xdm::{ArithmeticOp, Comparison};

use crate::{OpId, Place};

/// A quicker way to the result of a `Select`. The predicate itself still runs wherever the sieve
/// gives up, which it does rather than raise an error.
#[doc(hidden)]
#[derive(Clone, Debug)]
pub struct Sieve {
    pub pattern: Pattern,
    /// Otherwise the predicate must still run on the nodes that are left.
    pub is_exact: bool,
    /// The parts of the predicate that the pattern needs the value of. The predicate owns them.
    pub operands: Vec<OpId>,
}

/// What a node must be like.
#[doc(hidden)]
#[derive(Clone, Debug, PartialEq)]
pub enum Pattern {
    Anything,
    Both(Box<[Pattern; 2]>),
    Either(Box<[Pattern; 2]>),
    Not(Box<Pattern>),
    Reaches(Box<Reach>),
    /// Its string value passes the test against the operand at this index.
    Value(ValueTest, usize),
    /// Any node fits, but the sieve gives up unless the operand at this index is text that is not
    /// empty. A search for any other has a result even where a path finds nothing to search.
    NeedsText(usize),
    /// The operand at this index is true. It reads no more of the node than its name.
    Named(usize),
    /// The text passes the test against the operand at this index, or without a test is not empty.
    Edited(Box<Edited>, Option<(ValueTest, usize)>),
    Numbers {
        relation: Comparison,
        is_general: bool,
        sides: Box<[Formula; 2]>,
    },
}

/// A step from the node finds one that fits `then`.
#[doc(hidden)]
#[derive(Clone, Debug, PartialEq)]
pub struct Reach {
    pub hop: Hop,
    /// Whether finding two nodes would be an error.
    pub is_single: bool,
    pub then: Pattern,
}

/// What string functions make of the one node that some steps lead to.
#[doc(hidden)]
#[derive(Clone, Debug, PartialEq)]
pub struct Edited {
    pub hops: Vec<Hop>,
    /// Each a [`TextEdit`](weaver_fn::TextEdit) with the indexes of its operands, innermost first.
    pub edits: Vec<(&'static str, Range<usize>)>,
}

#[doc(hidden)]
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum ValueTest {
    GeneralComparison(Comparison),
    ValueComparison(Comparison),
    Contains,
    StartsWith,
    EndsWith,
}

#[doc(hidden)]
#[derive(Clone, Debug, PartialEq)]
pub struct Hop {
    pub step: Step,
    pub cursor: u32,
    /// The one position on the axis that counts: `At` or `Last`.
    pub place: Option<Place>,
}

/// At most one number for each node.
#[doc(hidden)]
#[derive(Clone, Debug, PartialEq)]
pub enum Formula {
    /// The operand at this index, which is the same for all nodes.
    Fixed(usize),
    /// Of the node that these steps lead to.
    Of(Measure, Vec<Hop>),
    /// The measure is neither `Value` nor `Count`.
    OfEdited(Measure, Box<Edited>),
    Arithmetic(ArithmeticOp, Box<[Formula; 2]>),
}

#[doc(hidden)]
#[derive(Clone, Debug, PartialEq)]
pub enum Measure {
    /// Its untyped value.
    Value,
    /// `fn:number`
    Number,
    /// `fn:string-length`
    Length,
    /// A cast to `xs:integer?`, `xs:decimal?` or `xs:double?`.
    AsInteger,
    AsDecimal,
    AsDouble,
    /// How many nodes one more step finds.
    Count(Hop),
}

impl Pattern {
    pub(crate) fn and(self, other: Pattern) -> Pattern {
        match [self, other] {
            [Pattern::Anything, only] | [only, Pattern::Anything] => only,
            both => Pattern::Both(Box::new(both)),
        }
    }

    pub(crate) fn negated_if(self, negate: bool) -> Pattern {
        if negate { Pattern::Not(Box::new(self)) } else { self }
    }
}
