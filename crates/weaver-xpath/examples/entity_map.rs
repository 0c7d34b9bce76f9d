//! A document that uses entities which it does not declare.

use weaver_xpath::entity::{self, Policy};
use weaver_xpath::{Diagnostic, Document, ParseOptions, XPath};

const STEP: &str = "<step>Tighten the &part; to 12&plusmn;1 Nm.</step>";

fn main() -> Result<(), Diagnostic> {
    let refusal = Document::load(STEP, "step.xml", &ParseOptions::new()).unwrap_err();
    println!("by default:\n{}", refusal.render());

    let entities = entity::Options::new()
        .policy(Policy::CustomMap)
        .entity("part", "hub nut")
        .entity("plusmn", "±");
    let document = Document::load(STEP, "step.xml", &ParseOptions::new().entities(entities))?;
    let text: String = XPath::compile("/step")?.evaluate(&document)?;
    println!("with a map: {text}");
    assert_eq!(text, "Tighten the hub nut to 12±1 Nm.");
    Ok(())
}
