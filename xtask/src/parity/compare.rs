//! Whether two backends agree on a case.

use weaver_xpath::serialize::{Method, Parameters};
use weaver_xpath::{Diagnostic, Item, Node, Sequence, XPath};

use super::cases::Case;

/// Only a range is longer, and its length and ends say the rest.
const MAX_COMPARED_ITEMS: usize = 5_000_000;
const MAX_SHOWN_ITEMS: usize = 20;

pub type Outcome = Result<Sequence, Diagnostic>;

pub fn outcome(case: &Case, xpath: &XPath) -> Outcome {
    xpath.evaluate_with(case.item.as_ref(), &case.context)
}

/// Both sides, where `generated` is not in every way like the case's own expression.
pub fn difference(case: &Case, generated: &XPath) -> Option<String> {
    let sides = |[ours, theirs]: [String; 2]| format!("interpreted:\n{ours}generated:\n{theirs}");
    let outcomes = [&case.xpath, generated].map(|xpath| outcome(case, xpath));
    let agree = match &outcomes {
        [Ok(ours), Ok(theirs)] => same_value(ours, theirs),
        // The first is all the data; the second adds the labels and the text around each place.
        [Err(ours), Err(theirs)] => ours == theirs && ours.render() == theirs.render(),
        _ => false,
    };
    if !agree {
        return Some(sides(outcomes.each_ref().map(describe)));
    }
    let document = case.item.as_ref()?.as_node()?.document();
    let warnings = [&case.xpath, generated].map(|xpath| xpath.empty_result_warnings(&document));
    (warnings[0] != warnings[1]).then(|| sides(warnings.map(|side| format!("{side:?}\n"))))
}

pub fn describe(outcome: &Outcome) -> String {
    let line = |item: Item| format!("{} {:?}\n", item.type_name(), item.to_string());
    match outcome {
        Ok(value) if value.is_empty() => "empty-sequence()\n".to_owned(),
        Ok(value) if value.len() > MAX_SHOWN_ITEMS => {
            let first: String = value.iter().take(MAX_SHOWN_ITEMS).map(line).collect();
            format!("{first}and {} more\n", value.len() - MAX_SHOWN_ITEMS)
        }
        Ok(value) => value.iter().map(line).collect(),
        Err(error) => error.render(),
    }
}

fn same_value(a: &Sequence, b: &Sequence) -> bool {
    let pairs = a.iter().zip(b).take(MAX_COMPARED_ITEMS);
    let last = a.iter().next_back().zip(b.iter().next_back());
    a.len() == b.len() && pairs.chain(last).all(|(a, b)| same_item(&a, &b))
}

fn same_item(a: &Item, b: &Item) -> bool {
    if let Some((a, b)) = a.as_node().zip(b.as_node()) {
        return same_node(&a, &b);
    }
    if let Some((a, b)) = a.as_map().zip(b.as_map()) {
        let mut entries = a.iter().zip(b.iter());
        return a.len() == b.len()
            && entries.all(|(a, b)| same_item(&a.0, &b.0) && same_value(&a.1, &b.1));
    }
    if let Some((a, b)) = a.as_array().zip(b.as_array()) {
        return a.len() == b.len() && a.iter().zip(b.iter()).all(|(a, b)| same_value(&a, &b));
    }
    // A function is known by its name and type.
    let facets = |item: &Item| (item.type_name(), item.to_string(), format!("{item:?}"));
    facets(a) == facets(b) && expanded_name(a) == expanded_name(b)
}

/// A QName with its namespace, which its text lacks.
fn expanded_name(item: &Item) -> Option<String> {
    let name = Some(item).filter(|item| item.type_name() == "xs:QName")?;
    Sequence::from(name.clone()).serialize(&Parameters::new().method(Method::Adaptive)).ok()
}

/// A tree that the expression makes is a new one in each evaluation.
fn same_node(a: &Node, b: &Node) -> bool {
    let facets = |node: &Node| (node.kind(), node.ancestors().count(), node.to_string());
    if a.document() == b.document() { a == b } else { facets(a) == facets(b) }
}

#[cfg(test)]
mod tests {
    use weaver_xpath::{Compiler, Context, Document};

    use super::*;
    use crate::parity::cases::Purpose;

    fn differ(one: &str, other: &str) -> bool {
        let case = Case {
            name: String::new(),
            purpose: Purpose::Compare,
            compiler: Compiler::new(),
            xpath: XPath::compile(one).unwrap(),
            context: Context::new(),
            item: Some(Document::parse("<list><item/><item/></list>").unwrap().into()),
        };
        assert_eq!(difference(&case, &case.xpath), None);
        difference(&case, &XPath::compile(other).unwrap()).is_some()
    }

    #[test]
    fn notices_each_kind_of_difference() {
        for (one, other) in [
            ("1", "2"),
            ("1", "1.0"),
            ("1", "xs:byte(1)"),
            ("0e0", "-0e0"),
            ("1, 2", "2, 1"),
            ("1 to 9000000000", "1 to 9000000001"),
            ("QName('urn:a', 'x')", "QName('urn:b', 'x')"),
            ("//item[1]", "//item[2]"),
            ("parse-xml('<a/>')", "parse-xml('<b/>')"),
            ("map { 1: [1] }", "map { 1: [1.0] }"),
            ("map { 1: 0 }", "map { 1.0: 0 }"),
            ("abs#1", "floor#1"),
            ("1 div 0", "1"),
            ("1 div 0", "2 div 0"),
            ("1 div 0", " 1 div 0"),
            ("function() { 1 div 0 }()", "function() { 1 div 0 }( )"),
            ("//iten", "//other"),
        ] {
            assert!(differ(one, other), "`{one}` and `{other}`");
        }
    }

    #[test]
    fn equal_values_agree_however_they_were_made() {
        assert!(!differ("1 to 3, //item[2]", "1, 2, 1 + 2, /list/*[last()]"));
        assert!(!differ("parse-xml('<a/>')", "parse-xml('<a></a>')"));
    }
}
