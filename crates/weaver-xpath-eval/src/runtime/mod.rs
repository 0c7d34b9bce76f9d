//! What the interpreter and generated code both call. Unstable.
//!
//! A function here gives its own faults without a place, and the caller adds that with
//! [`Runtime::locate`]. The closures that it takes must locate their own.

mod caches;
mod calls;
mod gather;
mod loops;
mod paths;
mod picks;
mod places;
mod prefixes;
mod sift;

use std::sync::Arc;

pub use caches::{candidates, memo, with_comparand};
pub use gather::Gather;
pub use loops::{each_focus, filter, map, select};
pub use paths::{path, root};
pub use picks::{Picker, pick, pick_computed, pick_node};
pub use prefixes::widen;
pub use sift::{is_worth_sifting, sift};
use weaver_diag::{Diagnostic, Fault, Span, fault};
use weaver_fn::convert::{Role, convert};
use weaver_fn::operators::{Comparand, compare_simply};
use weaver_fn::{DynamicContext, Evaluation, Focus, Sites, Sum};
use weaver_xdm::{Comparison, ItemRef, Sequence, StaticContext};
use weaver_xpath_plan::Program;

pub type Value = Result<Sequence, Fault>;
/// The outcome of handing items to a consumer: `true` once it has had enough.
pub type Flow = Result<bool, Fault>;
pub type MaybeFocus<'a> = Option<&'a Focus<'a>>;

/// One program at work in one evaluation.
pub struct Runtime<'a> {
    pub evaluation: &'a mut Evaluation,
    pub program: &'a Program,
    sites: Sites,
}

/// Whatever runs a program: a bare runtime, or an interpreter with its variables.
pub trait Machine<'a> {
    fn runtime(&mut self) -> &mut Runtime<'a>;
}

impl<'a> Machine<'a> for Runtime<'a> {
    #[inline]
    fn runtime(&mut self) -> &mut Runtime<'a> {
        self
    }
}

impl<'a> Runtime<'a> {
    #[inline]
    pub fn new(evaluation: &'a mut Evaluation, program: &'a Program) -> Self {
        let sites = evaluation.sites(program.id, program.sites);
        Self { evaluation, program, sites }
    }

    #[inline]
    pub fn statics(&self) -> &'a Arc<StaticContext> {
        &self.program.statics
    }

    /// One item of a general comparison's left operand, against a literal.
    #[inline(always)]
    pub fn compare_with_literal(
        &mut self,
        relation: Comparison,
        left: ItemRef<'_>,
        literal: &Sequence,
    ) -> Result<bool, Fault> {
        self.evaluation.tick()?;
        match literal
            .as_atomic()
            .and_then(|right| compare_simply(self.statics(), relation, left, right))
        {
            Some(holds) => Ok(holds),
            None => self.compare_in_full(relation, left, literal),
        }
    }

    /// The whole of the left operand against a literal.
    #[inline]
    pub fn compare_all_with_literal(
        &mut self,
        relation: Comparison,
        left: &Sequence,
        literal: &Sequence,
    ) -> Result<bool, Fault> {
        match left.as_single() {
            Some(item) => self.compare_with_literal(relation, item.as_item_ref(), literal),
            None => Comparand::new(relation, literal.clone()).matches_any(
                self.evaluation,
                &self.program.statics,
                left,
            ),
        }
    }

    #[inline(never)]
    fn compare_in_full(
        &mut self,
        relation: Comparison,
        left: ItemRef<'_>,
        right: &Sequence,
    ) -> Result<bool, Fault> {
        Comparand::new(relation, right.clone()).matches(
            self.evaluation,
            &self.program.statics,
            left,
        )
    }

    /// What `fn:sum` gives for these items.
    pub fn total(&mut self, sum: Sum) -> Value {
        Ok(sum.total(self.evaluation)?.unwrap_or(0.into()).into())
    }

    /// The host's value for the variable at `index` in the static context.
    pub fn external(&mut self, index: usize, first_use: Span) -> Value {
        let variable = &self.statics().variables[index];
        let values = self.evaluation.context().map_or(&[][..], |context| &context.variables);
        let value =
            values.iter().rfind(|(name, _)| *name == variable.name).map(|(_, value)| value.clone());
        let missing = || {
            fault!(XPDY0002, "variable `${}` was given no value", variable.name).with_hint_for(
                "give it one with `Context::variable`",
                "give it one with `--var` or `--let`",
            )
        };
        let converted = value.ok_or_else(missing).and_then(|mut value| {
            convert(
                self.evaluation,
                &mut value,
                &variable.declared_type,
                Role::Variable(&variable.name),
            )?;
            Ok(value)
        });
        converted.map_err(|fault| self.locate(fault, first_use, &[]))
    }
}

/// A count or a position. No sequence is longer than the largest machine integer.
#[inline]
pub fn integer(count: usize) -> Sequence {
    (count as i64).into()
}

/// Runs `body` as the whole of an evaluation.
#[inline]
pub fn start(
    program: &Program,
    context: Option<&Arc<DynamicContext>>,
    item: Option<ItemRef<'_>>,
    body: impl FnOnce(Runtime<'_>, MaybeFocus<'_>) -> Value,
) -> Result<Sequence, Diagnostic> {
    let mut evaluation = Evaluation::new(context);
    let focus = item.map(Focus::on);
    let result = evaluation
        .tick()
        .and_then(|()| body(Runtime::new(&mut evaluation, program), focus.as_ref()));
    result.map_err(|fault| fault.at(program.source.locate(0..program.source.text().len())))
}
