use weaver_diag::Span;

use super::{ExprId, KindTest, Name};

#[derive(Clone, Debug)]
pub struct Path {
    /// Empty for a lone `/`. The path starts at the root if its first step has a separator.
    pub steps: Vec<PathStep>,
}

impl Path {
    pub fn is_absolute(&self) -> bool {
        self.steps.first().is_none_or(|step| step.separator != Separator::None)
    }
}

#[derive(Clone, Copy, Debug)]
pub struct PathStep {
    /// What stands before the step.
    pub separator: Separator,
    pub separator_span: Span,
    pub expr: ExprId,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Separator {
    /// The first step of a relative path.
    None,
    Slash,
    DoubleSlash,
}

#[derive(Clone, Debug)]
pub struct Step {
    /// The axis that applies, whether it was written out or not.
    pub axis: Axis,
    pub spelling: AxisSpelling,
    pub test: NodeTest,
    pub test_span: Span,
    pub predicates: Vec<Predicate>,
}

#[derive(Clone, Copy, Debug)]
pub struct Predicate {
    pub expr: ExprId,
    /// With the brackets.
    pub span: Span,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum AxisSpelling {
    /// `axis::`
    Full,
    /// No axis was written.
    Default,
    /// `@`
    At,
    /// `..`, whose test is `node()`.
    DotDot,
}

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
}

impl Axis {
    pub const ALL: [Axis; 13] = [
        Axis::Child,
        Axis::Descendant,
        Axis::Attribute,
        Axis::Itself,
        Axis::DescendantOrSelf,
        Axis::FollowingSibling,
        Axis::Following,
        Axis::Namespace,
        Axis::Parent,
        Axis::Ancestor,
        Axis::PrecedingSibling,
        Axis::Preceding,
        Axis::AncestorOrSelf,
    ];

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
        }
    }

    pub(crate) fn from_name(name: &str) -> Option<Axis> {
        Axis::ALL.into_iter().find(|axis| axis.as_str() == name)
    }
}

#[derive(Clone, Debug)]
pub enum NodeTest {
    Name(Name),
    /// `*`
    AnyName,
    /// `prefix:*` or `Q{uri}*`
    AnyLocal(Name),
    /// `*:local`, by the span of `local`.
    AnyNamespace(Span),
    Kind(KindTest),
}
