//! Matching in linear time, through regex-automata.

use std::ops::Range;
use std::sync::OnceLock;

use regex_automata::util::primitives::NonMaxUsize;
use regex_automata::{Input, meta};
use regex_syntax::hir::{Capture, Class, ClassBytes, ClassBytesRange, Hir, Look, Repetition};
use smallvec::{SmallVec, smallvec};

use super::ast::{Node, Pattern, Quantifier};
use super::{Groups, with_stack};
use crate::unicode::{class_of, range_holding};

/// regex-automata compiles by recursion. This is ample for one level of nesting, unoptimized.
const STACK_PER_LEVEL: usize = 32 * 1024;
const BASE_STACK: usize = 256 * 1024;

/// Two bytes that UTF-8 never uses. See [`Subject::MarkedEnd`].
const FINAL_NEWLINE_MARK: u8 = 0xff;
const END_MARK: u8 = 0xfe;

/// The kind of text that an automaton is built for.
#[derive(Clone, Copy, PartialEq)]
enum Subject {
    Any,
    /// Classes such as `\w` shrink a hundredfold, and so compile and run faster.
    Ascii,
    /// In multi-line mode XPath lets neither `^` nor `$` match after a final newline, and the
    /// automaton's own anchors do. So the text gains both marks at its end; whatever takes a
    /// newline may take the first mark with it; and a match takes one more byte, never that mark.
    /// A match that reaches the end thus stands between the marks, where no anchor holds.
    MarkedEnd,
}

/// The automata of one pattern, each built on first use. `None` stands for one that is too large.
pub(super) struct Automata {
    multi_line: bool,
    built: [OnceLock<Option<meta::Regex>>; 3],
}

/// An automaton for one text.
#[derive(Clone, Copy)]
pub(super) struct Automaton<'a> {
    regex: &'a meta::Regex,
    /// Where anchors could wrongly hold at the end of the text: what settles a match there.
    recheck: Option<(&'a Automata, &'a Pattern)>,
}

impl Automata {
    pub fn new(multi_line: bool) -> Self {
        Self { multi_line, built: Default::default() }
    }

    #[inline]
    pub fn for_text<'a>(&'a self, pattern: &'a Pattern, text: &str) -> Option<Automaton<'a>> {
        let is_ascii = pattern.has_wide_classes && text.is_ascii();
        let regex = self.get(pattern, if is_ascii { Subject::Ascii } else { Subject::Any })?;
        let in_doubt = self.multi_line && pattern.has_anchors && text.ends_with('\n');
        if in_doubt {
            self.get(pattern, Subject::MarkedEnd)?;
        }
        Some(Automaton { regex, recheck: in_doubt.then_some((self, pattern)) })
    }

    #[inline]
    fn get(&self, pattern: &Pattern, subject: Subject) -> Option<&meta::Regex> {
        self.built[subject as usize].get_or_init(|| self.build(pattern, subject)).as_ref()
    }

    #[cold]
    fn build(&self, pattern: &Pattern, subject: Subject) -> Option<meta::Regex> {
        let stack = BASE_STACK + pattern.depth * STACK_PER_LEVEL;
        stacker::maybe_grow(stack, stack, || {
            let mut hir = self.lower(&pattern.root, subject);
            if subject == Subject::MarkedEnd {
                let next_byte = ClassBytes::new([ClassBytesRange::new(0, END_MARK)]);
                hir = Hir::concat(vec![hir, Hir::class(Class::Bytes(next_byte))]);
            }
            // Only `matches` sees empty matches, and it does not ask where they are.
            let config = meta::Config::new().utf8_empty(false);
            meta::Builder::new().configure(config).build_from_hir(&hir).ok()
        })
    }

    fn lower(&self, node: &Node, subject: Subject) -> Hir {
        let lower = |node| with_stack(|| self.lower(node, subject));
        let repeat = |Quantifier { min, max, greedy }, sub| {
            Hir::repetition(Repetition { min, max, greedy, sub: Box::new(sub) })
        };
        let marked = |atom, takes_newline: bool| {
            if !takes_newline || subject != Subject::MarkedEnd {
                return atom;
            }
            let optional = Quantifier { min: 0, max: Some(1), greedy: true };
            Hir::concat(vec![atom, repeat(optional, Hir::literal([FINAL_NEWLINE_MARK]))])
        };
        match node {
            Node::Char(c) => marked(Hir::literal(c.to_string().into_bytes()), *c == '\n'),
            Node::Class(class) if subject == Subject::Ascii => {
                let mut ascii = class_of(&[('\0', '\x7f')]);
                ascii.intersect(class);
                Hir::class(Class::Unicode(ascii))
            }
            Node::Class(class) => {
                let takes_newline = range_holding(class, '\n').is_some();
                marked(Hir::class(Class::Unicode(class.clone())), takes_newline)
            }
            Node::Start => Hir::look(if self.multi_line { Look::StartLF } else { Look::Start }),
            Node::End => Hir::look(if self.multi_line { Look::EndLF } else { Look::End }),
            // Patterns with back-references go to the backtracker.
            Node::BackReference(_) => Hir::fail(),
            Node::Capture(number, inner) => Hir::capture(Capture {
                index: *number as u32,
                name: None,
                sub: Box::new(lower(inner)),
            }),
            Node::Repeat(quantifier, inner) => repeat(*quantifier, lower(inner)),
            Node::Sequence(nodes) => Hir::concat(nodes.iter().map(lower).collect()),
            Node::Choice(nodes) => Hir::alternation(nodes.iter().map(lower).collect()),
        }
    }
}

impl Automaton<'_> {
    #[inline]
    pub fn is_match(self, text: &str) -> bool {
        match self.recheck {
            None => self.regex.is_match(text),
            Some(_) => self.find(text, 0, &mut []).is_some(),
        }
    }

    /// The first match from `at` on. `groups` receives as many groups as it has room for.
    #[inline]
    pub fn find(self, text: &str, at: usize, groups: &mut Groups) -> Option<Range<usize>> {
        let found = search(self.regex, Input::new(text).range(at..), groups)?;
        match self.recheck {
            Some((automata, pattern)) if found.end == text.len() => {
                find_marked(automata.get(pattern, Subject::MarkedEnd)?, text, found.start, groups)
            }
            _ => Some(found),
        }
    }
}

#[inline]
fn search(regex: &meta::Regex, input: Input<'_>, groups: &mut Groups) -> Option<Range<usize>> {
    if groups.is_empty() {
        return regex.search(&input).map(|found| found.range());
    }
    let mut slots: SmallVec<[Option<NonMaxUsize>; 20]> = smallvec![None; 2 * (groups.len() + 1)];
    regex.search_slots(&input, &mut slots)?;
    let mut ranges = slots.chunks_exact(2).map(|ends| Some(ends[0]?.get()..ends[1]?.get()));
    let found = ranges.next()?;
    groups.iter_mut().zip(ranges).for_each(|(group, range)| *group = range);
    found
}

#[cold]
fn find_marked(
    regex: &meta::Regex,
    text: &str,
    at: usize,
    groups: &mut Groups,
) -> Option<Range<usize>> {
    // One byte before the match is context for `^`.
    let offset = at.saturating_sub(1);
    let marked = [&text.as_bytes()[offset..], &[FINAL_NEWLINE_MARK, END_MARK]].concat();
    let found = search(regex, Input::new(&marked).range(at - offset..), groups)?;
    let restore = |position: usize| (position + offset).min(text.len());
    for group in groups.iter_mut().flatten() {
        *group = restore(group.start)..restore(group.end);
    }
    Some(restore(found.start)..restore(found.end - 1))
}
