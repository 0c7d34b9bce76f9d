//! The interpreter against a naive model, and the passes against the plain plan.

mod axes;
mod passes;
mod random;
mod sieves;
mod warnings;

use std::sync::Arc;

use weaver_diag::{Diagnostic, Source};
use weaver_xdm::{Document, Item, ItemRef, Sequence};
use weaver_xpath_plan::{Passes, Plan};

fn load(xml: &str) -> Document {
    weaver_xml::parse(xml.into(), "test.xml", &Default::default()).unwrap()
}

fn plan(expression: &str, passes: Passes) -> Arc<Plan> {
    let context = Arc::default();
    let ast = weaver_xpath_syntax::parse(&Source::new("query", expression)).unwrap();
    let prepared = weaver_xpath_sema::prepare(&ast, &context, &weaver_fn::Library).unwrap();
    Arc::new(weaver_xpath_plan::compile(&ast, &prepared, &context, &passes))
}

fn run(expression: &str, passes: Passes, document: &Document) -> Result<Sequence, Diagnostic> {
    weaver_xpath_eval::evaluate(
        &plan(expression, passes),
        None,
        Some(ItemRef::Node(document.root())),
    )
}

/// Each item's identity or typed value.
fn show(value: &Sequence) -> Vec<String> {
    let show = |item: Item| match &item {
        Item::Node(node) => format!("{node:?}/{}", node.as_ref().namespace_slot()),
        _ => item.describe(),
    };
    value.iter().map(show).collect()
}
