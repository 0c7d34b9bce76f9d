//! The passes. The local ones rewrite each operation as it is added, when its operands are final.
//! The others need to see what lies around an operation, and walk the finished plan.

mod constants;
mod descendants;
mod early_exit;
mod guards;
mod hoisting;
mod joins;
mod last_use;
mod loops;
mod names;
mod predicates;
mod prefixes;
mod sieves;
mod steps;
mod types;

pub(crate) use loops::LoopSet;
use weaver_diag::Span;

use crate::builder::Builder;
use crate::{Op, OpId};

macro_rules! passes {
    ($($pass:ident $name:literal $purpose:literal,)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub(crate) enum Pass {
            $($pass,)*
        }

        /// The name of each pass, and what it does.
        pub const PASSES: &[(&str, &str)] = &[$(($name, $purpose),)*];
    };
}

passes! {
    FoldConstants "fold-constants" "computes operators and casts whose operands are literals",
    Predicates "predicates" "tells tests from positions, and evaluates a fixed position once",
    NarrowNames "narrow-names" "turns a test of `local-name()` or `name()` into a name test",
    SetSteps "set-steps" "takes a step from all its context nodes at once, with no sort",
    FuseDescendants "fuse-descendants" "joins `//` with the step after it",
    EarlyExit "early-exit" "stops at the first item that settles a test or a position, and sums as it goes",
    ProveTypes "prove-types" "drops conversions of values that are known to fit",
    HashJoins "hash-joins" "looks up an equality that is tested in a loop, in place of searching for it",
    Hoist "hoist-invariants" "evaluates what does not change in a loop once, when it is first needed",
    LastUse "last-use" "moves a variable at its last use, so that its value can be updated in place",
    SetTests "set-tests" "tries a predicate of paths and plain comparisons on all its nodes at once",
}

/// Which passes run. Results are the same with any choice.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Passes {
    off: u32,
}

impl Passes {
    /// Every pass.
    pub const fn all() -> Self {
        Self { off: 0 }
    }

    /// No pass.
    pub const fn none() -> Self {
        Self { off: u32::MAX }
    }

    /// These passes but for one, or `None` where no pass has that name.
    pub fn without(self, name: &str) -> Option<Self> {
        let index = PASSES.iter().position(|(known, _)| *known == name)?;
        Some(Self { off: self.off | 1 << index })
    }

    pub(crate) fn has(self, pass: Pass) -> bool {
        self.has_index(pass as usize)
    }

    pub(crate) fn has_index(self, index: usize) -> bool {
        self.off >> index & 1 == 0
    }
}

impl Builder<'_> {
    /// What the first local pass that applies makes of `op`.
    pub(crate) fn rewrite(&mut self, op: &Op, span: Span) -> Option<OpId> {
        match op {
            Op::Filter { .. } => self.attempt(Pass::Predicates, predicates::classify, op, span),
            Op::Select { .. } => self.attempt(Pass::NarrowNames, names::narrow, op, span),
            Op::Step { input: None, .. } | Op::Root => None,
            Op::Step { .. } => {
                self.attempt(Pass::FuseDescendants, descendants::fuse_step, op, span)
            }
            Op::Path { .. } => (self.attempt(Pass::SetSteps, steps::take_at_once, op, span))
                .or_else(|| self.attempt(Pass::FuseDescendants, descendants::fuse_path, op, span)),
            _ => (self.attempt(Pass::FoldConstants, constants::fold, op, span))
                .or_else(|| self.attempt(Pass::EarlyExit, early_exit::ask_for_less, op, span))
                .or_else(|| self.attempt(Pass::ProveTypes, types::prove, op, span)),
        }
    }

    fn attempt(
        &mut self,
        pass: Pass,
        rule: impl FnOnce(&mut Self, &Op, Span) -> Option<OpId>,
        op: &Op,
        span: Span,
    ) -> Option<OpId> {
        if !self.passes.has(pass) {
            return None;
        }
        rule(self, op, span).inspect(|_| self.note(pass, span))
    }

    /// Runs the passes that walk the plan, over the expression and each inline function.
    pub(crate) fn finish(&mut self, root: OpId, frame_size: u32) {
        for index in 0..self.functions.len() {
            let function = &self.functions[index];
            self.finish_body(
                function.body,
                function.frame_size,
                Some(function.parameter_names.len()),
            );
        }
        self.finish_body(root, frame_size, None);
    }

    fn finish_body(&mut self, body: OpId, frame_size: u32, parameters: Option<usize>) {
        let may_have_invariant =
            frame_size > 0 || parameters.is_some() || self.facts(body).repeats_fixed_part;
        if may_have_invariant && (self.passes.has(Pass::Hoist) || self.passes.has(Pass::HashJoins))
        {
            hoisting::run(self, body, frame_size, parameters);
        }
        if self.passes.has(Pass::LastUse) && frame_size > 0 {
            last_use::run(self, body, frame_size);
        }
        guards::insert(self, body);
        if self.passes.has(Pass::EarlyExit) {
            early_exit::mark_streams(self, body);
        }
        if self.passes.has(Pass::SetTests) {
            sieves::run(self, body);
        }
    }
}
