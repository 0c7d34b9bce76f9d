//! A child step for a name that the document has only further down.

use weaver_diag::{Diagnostic, Source, Span, fault};
use weaver_xdm::{Document, NodeKind};

use super::NamedStep;

/// Each step that is checked costs a pass over the document.
const MAX_STEPS: usize = 16;

/// The first such step. Which step follows which is read from the text, since passes and backends
/// each arrange a path in their own way.
pub(super) fn first(
    source: &Source,
    steps: &[NamedStep<'_>],
    document: &Document,
) -> Option<Diagnostic> {
    let element =
        |step: &NamedStep<'_>| step.tag_in(document).filter(|_| step.kind == NodeKind::Element);
    steps.iter().take(MAX_STEPS).find_map(|step| {
        let before = source.text()[..step.span.start as usize].strip_suffix('/')?;
        let slash = Span::new(before.len() as u32, step.span.start);
        let (parent, message) = if before.is_empty() || before.ends_with('(') {
            (NodeKind::Document.tag(), format!("`{}` is not the outermost element", step.name))
        } else {
            let end = without_predicates(before)?.len();
            let parent = steps.iter().find(|other| other.span.end as usize == end)?;
            (element(parent)?, format!("no `{}` is a child of `{}`", step.name, parent.name))
        };
        let found = document.node(only_deeper(document, parent, element(step)?)?);
        let actual = document.node(document.parents()[found.id() as usize]).lexical_name();
        let warning = fault!(WEAVER_NAME_MISPLACED, "{message}")
            .warning()
            .with_related(found.location(), format!("this one is a child of `{actual}`"))
            .with_fix("to search at any depth, write `//`", source.locate(slash), "//");
        Some(warning.at(source.locate(step.span)))
    })
}

/// The text without the predicates at its end.
fn without_predicates(text: &str) -> Option<&str> {
    let (mut depth, mut quote) = (0_usize, None);
    for (at, byte) in text.bytes().enumerate().rev() {
        match (byte, quote) {
            (_, Some(open)) => quote = (byte != open).then_some(open),
            (b']', _) => depth += 1,
            _ if depth == 0 => return Some(&text[..=at]),
            (b'[', _) => depth -= 1,
            (b'\'' | b'"', _) => quote = Some(byte),
            _ => {}
        }
    }
    None
}

/// The first node of the tag `inner` below one of `outer`, unless any is a child of one.
fn only_deeper(document: &Document, outer: u32, inner: u32) -> Option<u32> {
    let (tags, parents) = (document.tags(), document.parents());
    let (mut inside_until, mut first) = (0, None);
    for (id, &tag) in (0..).zip(tags) {
        if tag == inner && id < inside_until {
            if tags[parents[id as usize] as usize] == outer {
                return None;
            }
            first = first.or(Some(id));
        }
        if tag == outer {
            inside_until = inside_until.max(document.end(id));
        }
    }
    first
}
