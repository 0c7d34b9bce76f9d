//! Matching under a step limit, through fancy-regex: for back-references, which no automaton can
//! match, and for counts too large to unroll into one.

use std::fmt::Write;
use std::ops::Range;

use fancy_regex::{Error, ParseError, RegexBuilder};
use weaver_diag::{Fault, fault};

use super::ast::{Node, Pattern, Quantifier};
use super::{Flags, Groups, too_large, with_stack};

/// Steps that take no character escape the count of backtracks, so they are bounded beforehand.
const MAX_IDLE_STEPS: u64 = 10_000;
/// A larger count is kept as a counter and not unrolled.
const MAX_UNROLLED_COUNT: u32 = 4;

pub(super) struct Backtracker(fancy_regex::Regex);

impl Backtracker {
    pub fn new(pattern: &Pattern, flags: Flags, max_backtracks: usize) -> Result<Self, Fault> {
        let mut writer = Writer { text: String::new(), flags };
        writer.node(&pattern.root)?;
        let mut builder = RegexBuilder::new(&writer.text);
        builder.backtrack_limit(max_backtracks).backref_fold(Some(fold_case));
        // Its rewriting of nested repeats changes what they capture.
        builder.optimize(false);
        const STACK: usize = 4 << 20;
        match stacker::maybe_grow(STACK, STACK, || builder.build()) {
            Ok(regex) => Ok(Self(regex)),
            Err(Error::ParseError(_, ParseError::RecursionExceeded)) => Err(fault!(
                XPDY0130,
                "the regex is nested too deeply for one with back-references or very large counts"
            )),
            Err(_) => Err(too_large()),
        }
    }

    /// The first match from `at` on. `groups` receives as many groups as it has room for.
    pub fn find(
        &self,
        text: &str,
        at: usize,
        groups: &mut Groups,
    ) -> Result<Option<Range<usize>>, Fault> {
        if groups.is_empty() {
            return Ok(self.0.find_from_pos(text, at).map_err(gave_up)?.map(|found| found.range()));
        }
        let Some(captures) = self.0.captures_from_pos(text, at).map_err(gave_up)? else {
            return Ok(None);
        };
        let range_of = |number| captures.get(number).map(|found| found.range());
        groups.iter_mut().zip(1..).for_each(|(group, number)| *group = range_of(number));
        Ok(range_of(0))
    }
}

fn gave_up(_: Error) -> Fault {
    fault!(XPDY0130, "matching the regex takes too many steps")
        .with_note("a regex with back-references or very large counts is matched by backtracking")
        .with_hint("avoid a repetition inside another, as in `(a+)+`, or match shorter texts")
        .in_operand(1)
}

/// One character for all the case variants of `c`.
fn fold_case(c: char) -> char {
    fn single(mut chars: impl ExactSizeIterator<Item = char>) -> Option<char> {
        if chars.len() == 1 { chars.next() } else { None }
    }
    let upper = single(c.to_uppercase()).unwrap_or(c);
    single(upper.to_lowercase()).unwrap_or(upper)
}

/// Writes a pattern in fancy-regex's syntax.
struct Writer {
    text: String,
    flags: Flags,
}

impl Writer {
    fn node(&mut self, node: &Node) -> Result<(), Fault> {
        match node {
            Node::Char(c) => self.char(*c),
            Node::Class(class) if class.ranges().is_empty() => self.text += r"[^\s\S]",
            Node::Class(class) => {
                self.text.push('[');
                for range in class.ranges() {
                    self.char(range.start());
                    self.text.push('-');
                    self.char(range.end());
                }
                self.text.push(']');
            }
            Node::Start if self.flags.multi_line => self.text += r"(?:\A|(?<=\n)(?!\z))",
            Node::End if self.flags.multi_line => self.text += r"(?:(?=\n)|(?<!\n)\z)",
            Node::Start => self.text += r"\A",
            Node::End => self.text += r"\z",
            Node::BackReference(number) => {
                // A reference to a group that took no part matches the empty string.
                let case = if self.flags.ignore_case { "i" } else { "" };
                _ = write!(self.text, r"(?({number})(?{case}:\k<{number}>)|)");
            }
            Node::Capture(_, inner) => self.enclosed("(", inner, ")")?,
            Node::Repeat(quantifier, inner) => {
                if node.steps_to_match_empty().is_some_and(|steps| steps > MAX_IDLE_STEPS) {
                    return Err(too_large());
                }
                self.repeat(*quantifier, inner)?;
            }
            Node::Sequence(nodes) => {
                for node in nodes {
                    match node {
                        Node::Choice(_) => self.enclosed("(?:", node, ")")?,
                        _ => self.enclosed("", node, "")?,
                    }
                }
            }
            Node::Choice(nodes) => {
                for (index, node) in nodes.iter().enumerate() {
                    self.enclosed(if index == 0 { "" } else { "|" }, node, "")?;
                }
            }
        }
        Ok(())
    }

    fn repeat(&mut self, quantifier: Quantifier, inner: &Node) -> Result<(), Fault> {
        let Quantifier { min, max, greedy } = quantifier;
        let is_counted = max.unwrap_or(min) > MAX_UNROLLED_COUNT;
        match inner {
            Node::Char(_) | Node::Class(_) | Node::Capture(..) if !is_counted => {
                self.enclosed("", inner, "")?;
            }
            Node::Repeat(..) | Node::Choice(_) if !is_counted => {
                self.enclosed("(?:", inner, ")")?
            }
            // A look-ahead that always holds keeps the loop out of the automaton. It also lets an
            // anchor or an empty group be repeated, which fancy-regex would refuse.
            _ => self.enclosed("(?:(?:", inner, r")(?![^\s\S]))")?,
        }
        let max = max.map(|max| max.to_string()).unwrap_or_default();
        _ = write!(self.text, "{{{min},{max}}}{}", if greedy { "" } else { "?" });
        Ok(())
    }

    fn enclosed(&mut self, before: &str, node: &Node, after: &str) -> Result<(), Fault> {
        self.text += before;
        with_stack(|| self.node(node))?;
        self.text += after;
        Ok(())
    }

    fn char(&mut self, c: char) {
        if c.is_alphanumeric() {
            self.text.push(c);
        } else {
            _ = write!(self.text, r"\x{{{:x}}}", u32::from(c));
        }
    }
}
