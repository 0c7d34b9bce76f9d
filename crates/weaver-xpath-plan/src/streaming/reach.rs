//! Where the nodes of a value may lie, as seen from the record.

use std::ops::BitOr;

use weaver_diag::Span;
use weaver_xdm::{NodeKind, NodeTest};
use weaver_xpath_syntax::ast::Axis;

use super::Verdict;
use super::refusal::{Need, Refusal};

/// Deeper nodes count as this deep, which bounds the search for a fixed point.
const MAX_DEPTH: u8 = 16;

/// It covers the nodes inside maps and arrays too. Nodes of other documents are whole, and so count
/// for nothing.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Reach {
    /// Nodes of the record, at least this many steps below it.
    inside: Option<u8>,
    /// Elements around the record, with the expression that leads to them.
    ancestors: Option<Span>,
    /// The document node, likewise.
    document: Option<Span>,
    /// Attributes and namespace nodes of the ancestors.
    outer_leaves: bool,
    /// Maps, arrays and functions whose bodies are not in the expression. Calling one may atomize
    /// the arguments, or give them back.
    pub(super) collections: bool,
}

impl Reach {
    pub(super) const NOTHING: Self = Self {
        inside: None,
        ancestors: None,
        document: None,
        outer_leaves: false,
        collections: false,
    };
    pub(super) const RECORD: Self = Self { inside: Some(0), ..Self::NOTHING };
    pub(super) const COLLECTION: Self = Self { collections: true, ..Self::NOTHING };

    /// Whether it may hold any node of the record's document.
    pub(super) fn has_nodes(self) -> bool {
        Self { collections: false, ..self } != Self::NOTHING
    }

    /// Any node that can be reached from these.
    pub(super) fn anywhere(self, span: Span) -> Self {
        let all = Self {
            ancestors: Some(span),
            document: Some(span),
            outer_leaves: true,
            ..Self::RECORD
        };
        if self.has_nodes() { self | all } else { self }
    }

    pub(super) fn root(self, span: Span) -> Self {
        Self { document: self.has_nodes().then_some(span), ..Self::NOTHING }
    }

    /// Refuses nodes of which a record has only a part.
    pub(super) fn whole(self, need: Need, span: Span) -> Verdict<()> {
        match self.ancestors.or(self.document) {
            Some(origin) => Err(Refusal { need, span, origin: Some(origin) }),
            None => Ok(()),
        }
    }

    /// Refuses nodes that each record has its own copy of.
    pub(super) fn unshared(self, span: Span) -> Verdict<()> {
        self.whole(Need::Identity, span)?;
        if self.outer_leaves { Err(Refusal::new(Need::Identity, span)) } else { Ok(()) }
    }

    pub(super) fn step(self, axis: Axis, test: &NodeTest, span: Span) -> Verdict {
        let inside = |depth: Option<u8>| Self { inside: depth, ..Self::NOTHING };
        let below = inside(self.inside.map(|depth| MAX_DEPTH.min(depth + 1)));
        let above = |is_reached: bool| {
            let origin = is_reached.then_some(span);
            Self { ancestors: self.ancestors.or(origin), document: origin, ..Self::NOTHING }
        };
        let has_outer_parent = self.ancestors.is_some() || self.outer_leaves;
        let all_above =
            inside(self.inside.map(|_| 0)) | above(has_outer_parent || self.inside.is_some());
        let mut found = match axis {
            Axis::Itself => self,
            Axis::Attribute | Axis::Namespace => {
                Self { outer_leaves: self.ancestors.is_some(), ..below }
            }
            Axis::Parent => {
                inside(self.inside.map(|depth| depth.saturating_sub(1)))
                    | above(has_outer_parent || self.inside == Some(0))
            }
            Axis::Ancestor => all_above,
            Axis::AncestorOrSelf => self | all_above,
            // The document's one element is the record or lies around it.
            Axis::Child
                if self.document.is_some()
                    && self.ancestors.is_none()
                    && kind_of(test) == Some(NodeKind::Element) =>
            {
                Self { ancestors: Some(span), ..Self::RECORD }
            }
            Axis::Child | Axis::Descendant => self.whole(Need::Content, span).map(|()| below)?,
            Axis::DescendantOrSelf => self.whole(Need::Content, span).map(|()| self)?,
            Axis::FollowingSibling | Axis::PrecedingSibling => {
                if self.inside == Some(0) || self.ancestors.is_some() {
                    return Err(Refusal { need: Need::Siblings, span, origin: self.ancestors });
                }
                inside(self.inside)
            }
            Axis::Following | Axis::Preceding if self.has_nodes() => {
                return Err(Refusal::new(Need::Rest, span));
            }
            Axis::Following | Axis::Preceding => Self::NOTHING,
        };
        let admits = |kind: NodeKind| kind_of(test).is_none_or(|tested| tested == kind);
        found.ancestors = found.ancestors.filter(|_| admits(NodeKind::Element));
        found.document = found.document.filter(|_| admits(NodeKind::Document));
        found.collections = false;
        Ok(found)
    }
}

fn kind_of(test: &NodeTest) -> Option<NodeKind> {
    match test {
        NodeTest::Any => None,
        NodeTest::Kind(kind, _) | NodeTest::Typed { kind, .. } => Some(*kind),
        NodeTest::DocumentElement(_) => Some(NodeKind::Document),
    }
}

impl BitOr for Reach {
    type Output = Self;

    fn bitor(self, other: Self) -> Self {
        Self {
            inside: self.inside.into_iter().chain(other.inside).min(),
            ancestors: self.ancestors.or(other.ancestors),
            document: self.document.or(other.document),
            outer_leaves: self.outer_leaves || other.outer_leaves,
            collections: self.collections || other.collections,
        }
    }
}
