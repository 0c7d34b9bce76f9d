//! Axis steps over the columns: from one node lazily, or from a whole set at once. Unstable.

mod back;
mod by_value;
mod cursor;
mod many;
mod one;

use std::fmt;

pub use back::keep_ids;
pub use cursor::Cursor;
pub use one::AxisNodes;

use crate::{NameTest, NodeKind, NodeTest};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Axis {
    Child,
    Descendant,
    Attribute,
    Itself,
    DescendantOrSelf,
    FollowingSibling,
    Following,
    Namespace,
    Parent,
    Ancestor,
    PrecedingSibling,
    Preceding,
    AncestorOrSelf,
    /// `descendant-or-self::node()/attribute::`, which no one can write as one step.
    DescendantAttribute,
}

impl Axis {
    /// Whether positions on it count backward through the document.
    #[inline]
    pub fn is_reverse(self) -> bool {
        use Axis::*;
        matches!(self, Parent | Ancestor | AncestorOrSelf | PrecedingSibling | Preceding)
    }

    pub fn as_str(self) -> &'static str {
        match self {
            Axis::Child => "child",
            Axis::Descendant => "descendant",
            Axis::Attribute => "attribute",
            Axis::Itself => "self",
            Axis::DescendantOrSelf => "descendant-or-self",
            Axis::FollowingSibling => "following-sibling",
            Axis::Following => "following",
            Axis::Namespace => "namespace",
            Axis::Parent => "parent",
            Axis::Ancestor => "ancestor",
            Axis::PrecedingSibling => "preceding-sibling",
            Axis::Preceding => "preceding",
            Axis::AncestorOrSelf => "ancestor-or-self",
            Axis::DescendantAttribute => "descendant-attribute",
        }
    }
}

/// An axis with a node test.
#[derive(Clone, Debug, PartialEq)]
pub struct Step {
    pub axis: Axis,
    pub test: NodeTest,
}

impl fmt::Display for Step {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let axis = self.axis.as_str();
        let principal = match self.axis {
            Axis::Attribute | Axis::DescendantAttribute => NodeKind::Attribute,
            Axis::Namespace => NodeKind::Namespace,
            _ => NodeKind::Element,
        };
        match &self.test {
            NodeTest::Kind(kind, name) if *kind == principal => write!(f, "{axis}::{name}"),
            test => write!(f, "{axis}::{test}"),
        }
    }
}

impl Step {
    /// The kind and name that it asks for, if its test is no more than that.
    pub fn name_test(&self) -> Option<(NodeKind, &NameTest)> {
        if let NodeTest::Kind(kind, name) = &self.test { Some((*kind, name)) } else { None }
    }
}
