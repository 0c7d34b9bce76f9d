//! XPath's regular expressions: our own parser, in front of engines that know other dialects.

mod ast;
mod automaton;
mod backtracker;
mod class;
mod flags;
mod foreign;
mod parse;
mod replacement;
mod scan;
#[cfg(test)]
mod tests;

use std::ops::Range;
use std::sync::OnceLock;

use weaver_diag::{Fault, fault};

use self::ast::Pattern;
use self::automaton::{Automata, Automaton};
use self::backtracker::Backtracker;
pub(crate) use self::flags::Flags;
pub(crate) use self::replacement::Replacement;
use self::scan::Scan;

/// How often one search may backtrack.
const MAX_BACKTRACKS: usize = 20_000_000;

/// What each capturing group matched, from group 1.
pub(crate) type Groups = [Option<Range<usize>>];

/// A checked regex. The engine that a text calls for is built when it is first needed.
pub(crate) struct Regex {
    pattern: Pattern,
    flags: Flags,
    matches_empty: bool,
    scan: Option<Scan>,
    automata: Automata,
    backtracker: OnceLock<Result<Backtracker, Fault>>,
}

/// A regex at work on one text.
pub(crate) struct Matcher<'a> {
    engine: Engine<'a>,
    text: &'a str,
    at: usize,
}

enum Engine<'a> {
    Scan(&'a Scan),
    Automaton(Automaton<'a>),
    Backtracker(&'a Backtracker),
}

impl Regex {
    pub fn new(text: &str, flags: Flags) -> Result<Self, Fault> {
        let pattern = parse::parse(text, flags)?;
        Ok(Self {
            flags,
            matches_empty: pattern.root.steps_to_match_empty().is_some(),
            scan: Scan::of(&pattern.root),
            automata: Automata::new(flags.multi_line),
            backtracker: OnceLock::new(),
            pattern,
        })
    }

    /// Whether it matches the empty string. If not, it has no empty match in any text.
    pub fn matches_empty(&self) -> bool {
        self.matches_empty
    }

    /// How deep its groups and classes are nested.
    pub fn depth(&self) -> usize {
        self.pattern.depth
    }

    pub fn group_count(&self) -> usize {
        self.pattern.parents.len()
    }

    /// The number of the capturing group around this one, or 0.
    pub fn parent_of(&self, group: usize) -> usize {
        self.pattern.parents[group - 1]
    }

    /// What one search in `text` counts toward the evaluation's next look at its deadline.
    #[inline]
    pub fn work_for(&self, text: &str) -> usize {
        const MAX_LINEAR_WORK: usize = 64;
        let may_backtrack = self.pattern.has_back_references || self.backtracker.get().is_some();
        if may_backtrack { usize::MAX } else { (1 + text.len() / 16).min(MAX_LINEAR_WORK) }
    }

    #[inline]
    pub fn is_match(&self, text: &str) -> Result<bool, Fault> {
        let mut matcher = self.matcher(text)?;
        match matcher.engine {
            Engine::Automaton(automaton) => Ok(automaton.is_match(text)),
            _ => Ok(matcher.next(&mut [])?.is_some()),
        }
    }

    #[inline]
    pub fn matcher<'a>(&'a self, text: &'a str) -> Result<Matcher<'a>, Fault> {
        let engine = if let Some(scan) = &self.scan {
            Engine::Scan(scan)
        } else if !self.pattern.has_back_references
            && let Some(automaton) = self.automata.for_text(&self.pattern, text)
        {
            Engine::Automaton(automaton)
        } else {
            Engine::Backtracker(self.backtracker()?)
        };
        Ok(Matcher { engine, text, at: 0 })
    }

    fn backtracker(&self) -> Result<&Backtracker, Fault> {
        let built = self
            .backtracker
            .get_or_init(|| Backtracker::new(&self.pattern, self.flags, MAX_BACKTRACKS));
        built.as_ref().map_err(|fault| fault.clone().in_operand(1))
    }
}

impl Matcher<'_> {
    /// The next match. `groups` receives as many groups as it has room for; with no room, the
    /// search is faster. An empty match would be found again and again.
    #[inline]
    pub fn next(&mut self, groups: &mut Groups) -> Result<Option<Range<usize>>, Fault> {
        let found = match self.engine {
            Engine::Scan(scan) => scan.find(self.text, self.at),
            Engine::Automaton(automaton) => automaton.find(self.text, self.at, groups),
            Engine::Backtracker(backtracker) => backtracker.find(self.text, self.at, groups)?,
        };
        Ok(found.inspect(|found| self.at = found.end))
    }
}

fn too_large() -> Fault {
    fault!(XPDY0130, "the regex is too large to compile")
        .with_hint("use smaller counts, or split it into several")
}

/// Runs one level of a recursion over a pattern.
fn with_stack<T>(level: impl FnOnce() -> T) -> T {
    stacker::maybe_grow(64 * 1024, 1024 * 1024, level)
}

#[cold]
pub(crate) fn nested_past(limit: usize) -> Fault {
    fault!(XPDY0130, "the regex is nested more than {limit} levels deep")
        .with_detail("limit", "regex_depth")
}
