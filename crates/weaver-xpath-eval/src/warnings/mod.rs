//! Warnings about names that a document does not have, or has elsewhere. They are worked out on
//! request, and so cost an evaluation nothing.

mod misplaced;
mod misread;

use weaver_diag::wording::closest;
use weaver_diag::{Diagnostic, Fault, Location, Span, fault};
use weaver_xdm::step::Step;
use weaver_xdm::{Document, NameTest, NodeKind, QName};
use weaver_xpath_plan::{Op, Plan, Program};

/// An expression in the form of either backend.
pub(crate) trait Compiled {
    fn program(&self) -> &Program;
    /// Each step that has a plain name test, with the place of that name.
    fn named_steps(&self) -> Vec<(&Step, Span)>;
}

impl Compiled for Plan {
    fn program(&self) -> &Program {
        &self.program
    }

    fn named_steps(&self) -> Vec<(&Step, Span)> {
        let named = |id| {
            let Op::Step { step, cursor, .. } = &self[id].op else { return None };
            Some((step, self.test_spans[*cursor as usize]?))
        };
        self.ids().filter_map(named).collect()
    }
}

/// A warning for each name test that can match nothing in `document`, though nodes of that local
/// name exist in another namespace.
pub fn namespace_warnings(plan: &Plan, document: &Document) -> Vec<Diagnostic> {
    about_namespaces(plan, document)
}

pub(crate) fn about_namespaces(code: &dyn Compiled, document: &Document) -> Vec<Diagnostic> {
    let absent = named_steps(code).into_iter().filter(|step| step.tag_in(document).is_none());
    absent.filter_map(|step| step.in_other_namespace(code, document)).collect()
}

/// Likely reasons for an empty result: the [`namespace_warnings`], each name that occurs
/// nowhere in `document` and seems a slip, and a child that it has only further down.
pub fn empty_result_warnings(plan: &Plan, document: &Document) -> Vec<Diagnostic> {
    about_empty_result(plan, document)
}

pub(crate) fn about_empty_result(code: &dyn Compiled, document: &Document) -> Vec<Diagnostic> {
    let (steps, source) = (named_steps(code), &code.program().source);
    let warn = |step: &NamedStep<'_>| {
        step.in_other_namespace(code, document)
            .or_else(|| step.misspelled(code, document))
            .or_else(|| misread::warning(step, source, document))
    };
    let absent = steps.iter().filter(|step| step.tag_in(document).is_none());
    absent.filter_map(warn).chain(misplaced::first(source, &steps, document)).collect()
}

struct NamedStep<'a> {
    kind: NodeKind,
    name: &'a QName,
    span: Span,
}

/// In the order of the text.
fn named_steps(code: &dyn Compiled) -> Vec<NamedStep<'_>> {
    let steps =
        code.named_steps().into_iter().filter_map(|(step, span)| match step.name_test()? {
            (kind @ (NodeKind::Element | NodeKind::Attribute), NameTest::Name(name)) => {
                Some(NamedStep { kind, name, span })
            }
            _ => None,
        });
    let mut steps: Vec<_> = steps.collect();
    steps.sort_by_key(|step| step.span);
    steps
}

impl NamedStep<'_> {
    fn tag_in(&self, document: &Document) -> Option<u32> {
        document.find_tag(self.kind, self.name.namespace(), self.name.local())
    }

    fn absence(&self) -> Fault {
        fault!(WEAVER_NAME_ABSENT, "the document has no {} named `{}`", self.kind, self.name)
            .warning()
    }

    fn names<'d>(
        &self,
        document: &'d Document,
    ) -> impl Iterator<Item = (u32, &'d str, &'d str)> + use<'d> {
        let kind = self.kind;
        document.names().filter(move |(tag, ..)| kind.has_tag(*tag))
    }

    fn in_other_namespace(&self, code: &dyn Compiled, document: &Document) -> Option<Diagnostic> {
        let (kind, local) = (self.kind, self.name.local());
        let (tag, found, _) = self.names(document).find(|(_, _, other)| *other == local)?;
        let describe = |namespace: &str| match namespace {
            "" => "no namespace".to_owned(),
            uri => format!("the namespace `{uri}`"),
        };
        let place = code.program().source.locate(self.span);
        let statics = &code.program().statics;
        let bound = statics.bindings().find(|(prefix, _)| statics.namespace(prefix) == Some(found));
        let mut warning = fault!(
            WEAVER_NAME_NAMESPACE,
            "this asks for `{local}` in {}, and the document has no such {kind}",
            describe(self.name.namespace())
        )
        .warning()
        .with_label("this matches nothing")
        .with_detail("namespace", found);
        if let Some(node) = first_with(document, tag) {
            warning = warning.with_related(node, format!("this one is in {}", describe(found)));
        }
        warning = match bound {
            Some((prefix, _)) => warning.with_fix(
                "use the prefix of that namespace",
                place.clone(),
                format!("{prefix}:{local}"),
            ),
            None => warning.with_fix(
                "match the name in any namespace",
                place.clone(),
                format!("*:{local}"),
            ),
        };
        let written = place.text().split_once(':').filter(|(prefix, _)| !prefix.contains('{'));
        if let (None, Some((prefix, _))) = (bound, written.filter(|_| !found.is_empty())) {
            warning = warning.with_hint_for(
                format!("or call `Compiler::namespace(\"{prefix}\", \"{found}\")`"),
                format!("or pass `--ns {prefix}={found}`"),
            );
        } else if bound.is_none() && kind == NodeKind::Element && place.text() == local {
            let argument = if found.is_empty() { "none" } else { found };
            warning = warning.with_hint_for(
                format!("or call `Compiler::default_element_namespace(\"{found}\")`"),
                format!("or pass `--default-ns {argument}`"),
            );
        }
        Some(warning.at(place))
    }

    fn misspelled(&self, code: &dyn Compiled, document: &Document) -> Option<Diagnostic> {
        let (kind, local, namespace) = (self.kind, self.name.local(), self.name.namespace());
        let place = code.program().source.locate(self.span);
        let warning = self.absence();
        let candidates =
            self.names(document).filter(|(_, other, _)| *other == namespace).map(|(.., name)| name);
        let warning = if let Some(close) = closest(local, candidates) {
            let spelled = code
                .program()
                .source
                .locate(self.span.end as usize - local.len()..self.span.end as usize);
            warning.with_fix(format!("did you mean `{close}`?"), spelled, close)
        } else if kind == NodeKind::Element {
            document.find_tag(NodeKind::Attribute, "", local)?;
            warning
                .with_hint(format!("it has an attribute of that name, which is written `@{local}`"))
        } else {
            document
                .names()
                .find(|(tag, _, name)| NodeKind::Element.has_tag(*tag) && *name == local)?;
            warning.with_hint("it has an element of that name, which is written without `@`")
        };
        Some(warning.at(place))
    }
}

fn first_with(document: &Document, tag: u32) -> Option<Location> {
    let id = document.tags().iter().position(|other| *other == tag)?;
    Some(document.node(id as u32).location()).filter(|place| !place.source().text().is_empty())
}
