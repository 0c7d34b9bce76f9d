//! A word that was read as the name of an element, and was meant as something else.

use weaver_diag::{Diagnostic, Source};
use weaver_xdm::{Document, NodeKind};

use super::NamedStep;

const KIND_TESTS: [&str; 3] = ["text", "node", "comment"];
const AXES: [&str; 5] =
    ["parent", "ancestor", "descendant", "following-sibling", "preceding-sibling"];
const FUNCTIONS: [&str; 4] = ["last", "position", "string", "normalize-space"];

/// For a name that the document lacks, where its place in the text tells what was meant.
pub(super) fn warning(
    step: &NamedStep<'_>,
    source: &Source,
    document: &Document,
) -> Option<Diagnostic> {
    let (text, place) = (source.text(), source.locate(step.span));
    let word = &text[step.span.range()];
    let before = text[..step.span.start as usize].trim_end();
    let after = text[step.span.end as usize..].trim_start();
    if step.kind != NodeKind::Element || word.contains([':', '{']) || before.ends_with("::") {
        return None;
    }
    let is_compared = before.ends_with('=') && !before.ends_with(":=") || before.ends_with(" eq");
    // Compiling has warned of these.
    let is_keyword = ["true", "false", "null"].iter().any(|known| word.eq_ignore_ascii_case(known));
    let is_element = |part: &str| {
        document.names().any(|(tag, _, local)| NodeKind::Element.has_tag(tag) && local == part)
    };
    let (hint, replacement) =
        if AXES.contains(&word) && before.ends_with('/') && !before.ends_with("//") {
            ("an axis is followed by `::` and a test", format!("{word}::*"))
        } else if KIND_TESTS.contains(&word) && before.ends_with('/') {
            ("a test for a kind of node has parentheses", format!("{word}()"))
        } else if FUNCTIONS.contains(&word) && before.ends_with(['[', '/']) {
            ("to call the function, add parentheses", format!("{word}()"))
        } else if word.contains('.') && word.split('.').all(is_element) {
            ("steps are separated by `/`", word.replace('.', "/"))
        } else if is_compared && !after.starts_with(['/', '[']) && !is_keyword {
            ("if it is text, quote it", format!("'{word}'"))
        } else {
            return None;
        };
    Some(step.absence().with_fix(hint, place.clone(), replacement).at(place))
}
