use regex_syntax::hir::ClassUnicode;

/// A regex with its flags applied: case variants are spelled out and `.` is a class.
pub(super) enum Node {
    Char(char),
    Class(ClassUnicode),
    Start,
    End,
    BackReference(usize),
    Capture(usize, Box<Node>),
    Repeat(Quantifier, Box<Node>),
    Sequence(Vec<Node>),
    Choice(Vec<Node>),
}

#[derive(Clone, Copy)]
pub(super) struct Quantifier {
    pub min: u32,
    pub max: Option<u32>,
    pub greedy: bool,
}

/// A parsed regex, and what the parser learnt on the way.
pub(super) struct Pattern {
    pub root: Node,
    /// For each capturing group from the first, the number of the one around it, or 0.
    pub parents: Vec<usize>,
    pub depth: usize,
    pub has_anchors: bool,
    pub has_back_references: bool,
    /// Whether some class is much cheaper to compile for ASCII alone.
    pub has_wide_classes: bool,
}

impl Node {
    /// How many nodes a backtracking matcher must visit, at most, to match the empty string.
    /// `None` where the node cannot match it.
    pub fn steps_to_match_empty(&self) -> Option<u64> {
        super::with_stack(|| match self {
            Self::Char(_) | Self::Class(_) => None,
            Self::Start | Self::End | Self::BackReference(_) => Some(1),
            Self::Capture(_, inner) => inner.steps_to_match_empty(),
            Self::Repeat(Quantifier { min: 0, .. }, _) => Some(1),
            Self::Repeat(quantifier, inner) => {
                Some(inner.steps_to_match_empty()?.saturating_mul(quantifier.min.into()))
            }
            Self::Sequence(nodes) => nodes
                .iter()
                .try_fold(1u64, |sum, node| Some(sum.saturating_add(node.steps_to_match_empty()?))),
            Self::Choice(nodes) => nodes.iter().filter_map(Self::steps_to_match_empty).max(),
        })
    }
}
