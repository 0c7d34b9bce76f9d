//! Hints for a prefix that is not bound.

use weaver_diag::wording::{closest, shorten};
use weaver_diag::{Fault, Span};
use weaver_xdm::ns;
use weaver_xpath_syntax::ast::{Axis, Expr, Name, NodeTest};

use super::foreign::PSEUDO_CLASSES;
use super::look_up;
use crate::names::NAMESPACE_NODES;
use crate::resolver::{Checks, Resolver};

impl Resolver<'_> {
    /// `span` is that of the prefix of `name`.
    pub(crate) fn advise_on_prefix(&self, fault: Fault, name: Name, span: Span) -> Fault {
        let (prefix, local) = (self.ast.text(span), self.ast.local_name(name));
        let is_axis = Axis::ALL.iter().any(|axis| axis.as_str() == prefix);
        let is_called = self.ast.source().text()[name.span.end as usize..].starts_with('(');
        let is_step = self.ast.ids().any(|id| {
            matches!(&self.ast[id], Expr::Step(step) if step.test_span == name.span
                && matches!(step.test, NodeTest::Name(_) | NodeTest::AnyLocal(_)))
        });
        let starts_step = self.ast.ids().any(|id| self.ast.span(id).start == span.start);
        if is_axis && starts_step && (is_step || is_called && matches!(local, "node" | "text")) {
            let colon = self.ast.locate(Span::new(span.end, span.end + 1));
            return fault.with_fix("an axis is followed by `::`", colon, "::");
        }
        if prefix == "xmlns" {
            return fault.with_hint(NAMESPACE_NODES);
        }
        let mut fault = fault;
        if let Some(predicate) = look_up(&PSEUDO_CLASSES, local) {
            fault = fault.with_hint(format!(
                "XPath has no pseudo-classes: use a predicate such as {predicate}"
            ));
        }
        let bound = self.context.bindings().map(|(known, _)| known);
        let bound = bound.filter(|known| self.context.namespace(known).is_some());
        let usual =
            (prefix == "xsd" && self.context.namespace("xs") == Some(ns::XS)).then_some("xs");
        // A name test is hardly meant to be in a namespace of functions or types.
        let is_likely = |known: &&str| {
            !is_step
                || *known == "xml"
                || ns::PREDECLARED.iter().all(|(standard, _)| standard != known)
        };
        if let Some(known) = usual.or_else(|| closest(prefix, bound.filter(is_likely))) {
            fault = self.did_you_mean(fault, span, known);
        }
        let prefix = shorten(prefix);
        if self.checks == Checks::Prefixes {
            return fault.with_hint(format!(
                "declare it with `xmlns:{prefix}=\"…\"` on this element or one around it"
            ));
        }
        fault = fault.with_hint_for(
            format!("bind it with `Compiler::namespace(\"{prefix}\", uri)`"),
            format!("bind it with `--ns {prefix}=URI`"),
        );
        if is_step && local != "*" && look_up(&PSEUDO_CLASSES, local).is_none() {
            let any = format!("*:{local}");
            fault = fault.with_fix(
                "or match the name in any namespace",
                self.ast.locate(name.span),
                any,
            );
        }
        fault
    }
}
