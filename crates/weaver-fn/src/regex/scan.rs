//! The patterns that need no automaton, which are most of those that split or clean a text.

use std::ops::Range;

use memchr::memmem::Finder;

use super::ast::{Node, Quantifier};

pub(super) enum Scan {
    /// A fixed text.
    Text(Box<Finder<'static>>),
    /// One ASCII character of a set, or the longest run of them.
    Set { members: Box<[bool; 256]>, run: bool },
}

impl Scan {
    pub fn of(root: &Node) -> Option<Self> {
        match root {
            Node::Repeat(Quantifier { min: 1, max: None, greedy: true }, inner) => {
                Self::set(inner, true)
            }
            Node::Class(_) => Self::set(root, false),
            Node::Char(_) => Self::text(std::slice::from_ref(root)),
            Node::Sequence(nodes) => Self::text(nodes),
            _ => None,
        }
    }

    fn text(nodes: &[Node]) -> Option<Self> {
        let char_of = |node: &Node| if let Node::Char(c) = node { Some(*c) } else { None };
        let text: String = nodes.iter().map(char_of).collect::<Option<_>>()?;
        Some(Self::Text(Box::new(Finder::new(&text).into_owned())))
    }

    fn set(node: &Node, run: bool) -> Option<Self> {
        let mut members = Box::new([false; 256]);
        match node {
            Node::Char(c) if c.is_ascii() => members[*c as usize] = true,
            Node::Class(class) if class.is_ascii() => {
                for range in class.ranges() {
                    members[range.start() as usize..=range.end() as usize].fill(true);
                }
            }
            _ => return None,
        }
        Some(Self::Set { members, run })
    }

    /// The first match from `at` on.
    #[inline]
    pub fn find(&self, text: &str, at: usize) -> Option<Range<usize>> {
        let rest = &text.as_bytes()[at..];
        let (start, length) = match self {
            Self::Text(finder) => (finder.find(rest)?, finder.needle().len()),
            Self::Set { members, run } => {
                let is_member = |byte: &u8| members[usize::from(*byte)];
                let start = rest.iter().position(is_member)?;
                let members = rest[start..].iter().take_while(|byte| is_member(byte));
                (start, if *run { members.count() } else { 1 })
            }
        };
        Some(at + start..at + start + length)
    }
}
