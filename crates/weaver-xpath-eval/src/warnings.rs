//! Warnings about names that a document does not have. They are worked out on request, from the
//! document's table of names, and so cost an evaluation nothing.

use weaver_diag::wording::closest;
use weaver_diag::{Diagnostic, Location, Span, fault};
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
    absent_names(code, document)
        .filter_map(|test| test.in_other_namespace(code, document))
        .collect()
}

/// Likely reasons for an empty result: the [`namespace_warnings`], and each name that occurs
/// nowhere in `document` though a close one does.
pub fn empty_result_warnings(plan: &Plan, document: &Document) -> Vec<Diagnostic> {
    about_empty_result(plan, document)
}

pub(crate) fn about_empty_result(code: &dyn Compiled, document: &Document) -> Vec<Diagnostic> {
    let warn = |test: AbsentName<'_>| {
        test.in_other_namespace(code, document).or_else(|| test.misspelled(code, document))
    };
    absent_names(code, document).filter_map(warn).collect()
}

struct AbsentName<'a> {
    kind: NodeKind,
    name: &'a QName,
    span: Span,
}

/// In the order of the text.
fn absent_names<'a>(
    code: &'a dyn Compiled,
    document: &Document,
) -> impl Iterator<Item = AbsentName<'a>> + use<'a> {
    let absent = code.named_steps().into_iter().filter_map(|(step, span)| {
        let (kind @ (NodeKind::Element | NodeKind::Attribute), NameTest::Name(name)) =
            step.name_test()?
        else {
            return None;
        };
        document.find_tag(kind, name.namespace(), name.local()).is_none().then_some(AbsentName {
            kind,
            name,
            span,
        })
    });
    let mut absent: Vec<_> = absent.collect();
    absent.sort_by_key(|test| test.span);
    absent.into_iter()
}

impl AbsentName<'_> {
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
        if bound.is_none() && kind == NodeKind::Element {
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
        let warning =
            fault!(WEAVER_NAME_ABSENT, "the document has no {kind} named `{}`", self.name)
                .warning();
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
