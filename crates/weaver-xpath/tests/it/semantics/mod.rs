//! The rules of the language that are easiest to get nearly right, with the passes on and off.

mod atomization;
mod comparisons;
mod dispatch;
mod focus;
mod node_order;

use weaver_xpath::{Compiler, Diagnostic, Document, Item, NodeKind, Sequence};

/// An element shows as its `id` or else its name, and anything else as its string value.
fn show(item: Item) -> String {
    match item.as_node().filter(|node| node.kind() == NodeKind::Element) {
        Some(element) => element.attribute("id").unwrap_or(element.local_name()).to_owned(),
        None => item.to_string(),
    }
}

fn evaluate(xml: &str, text: &str, optimize: bool) -> Result<Sequence, Diagnostic> {
    let document = Document::parse(xml).unwrap();
    Compiler::new().optimize(optimize).compile(text)?.evaluate(&document)
}

/// Each case is an expression with its items between blanks, or with the code of its error.
#[track_caller]
fn check(xml: &str, cases: &[(&str, &str)]) {
    let mut wrong = Vec::new();
    for (text, expected) in cases {
        for optimize in [true, false] {
            let found = match evaluate(xml, text, optimize) {
                Ok(items) => items.iter().map(show).collect::<Vec<_>>().join(" "),
                Err(error) => error.code().to_owned(),
            };
            if found != *expected {
                wrong
                    .push(format!("{text} gives `{found}`, not `{expected}` (passes: {optimize})"));
            }
        }
    }
    assert!(wrong.is_empty(), "{}", wrong.join("\n"));
}
