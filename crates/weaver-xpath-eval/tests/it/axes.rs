//! Random paths, against a walk that follows the definitions of the axes.

use proptest::prelude::*;
use weaver_xdm::{NodeKind, NodeRef, Sequence};
use weaver_xpath_plan::Passes;

use crate::random::{document, one_of, seeded};
use crate::{load, run, show};

const AXES: &[&str] = &[
    "child",
    "child",
    "descendant",
    "descendant-or-self",
    "attribute",
    "self",
    "parent",
    "ancestor",
    "ancestor-or-self",
    "following",
    "following-sibling",
    "preceding",
    "preceding-sibling",
    "namespace",
];
const TESTS: &[&str] =
    &["a", "b", "x", "*", "*", "node()", "node()", "text()", "*:a", "*:x", "attribute(x)"];
const PREDICATES: &[&str] = &[
    "",
    "",
    "",
    "[1]",
    "[2]",
    "[last()]",
    "[position() < 3]",
    "[position() mod 2 = 0]",
    "[last() - 1]",
    "[@x]",
    "[@x][1]",
    "[@x][last()]",
    "[position() < 3][@x][1]",
    "[following-sibling::a]",
];

/// In the order of the axis.
fn axis<'a>(name: &str, node: NodeRef<'a>) -> Vec<NodeRef<'a>> {
    let is_child =
        |other: &NodeRef<'_>| !matches!(other.kind(), NodeKind::Attribute | NodeKind::Namespace);
    let siblings =
        || node.parent().filter(|_| is_child(&node)).into_iter().flat_map(NodeRef::children);
    let is_above =
        |upper: NodeRef<'_>, lower: NodeRef<'_>| lower.ancestors().any(|each| each == upper);
    let everything = node.root().descendants();
    match name {
        "child" => node.children().collect(),
        "descendant" => node.descendants().collect(),
        "descendant-or-self" => [node].into_iter().chain(node.descendants()).collect(),
        "attribute" => node.attributes().collect(),
        "namespace" => node.namespaces().collect(),
        "self" => vec![node],
        "parent" => node.parent().into_iter().collect(),
        "ancestor" => node.ancestors().collect(),
        "ancestor-or-self" => [node].into_iter().chain(node.ancestors()).collect(),
        "following" => {
            everything.filter(|other| *other > node && !is_above(node, *other)).collect()
        }
        "preceding" => {
            everything.rev().filter(|other| *other < node && !is_above(*other, node)).collect()
        }
        "following-sibling" => siblings().filter(|other| *other > node).collect(),
        _ => {
            siblings().filter(|other| *other < node).collect::<Vec<_>>().into_iter().rev().collect()
        }
    }
}

fn passes_test(axis: &str, test: &str, node: NodeRef<'_>) -> bool {
    let is_principal = node.kind()
        == match axis {
            "attribute" => NodeKind::Attribute,
            "namespace" => NodeKind::Namespace,
            _ => NodeKind::Element,
        };
    let is_named = |name| node.local_name() == name && node.namespace_uri().is_empty();
    match test {
        "node()" => true,
        "text()" => node.kind() == NodeKind::Text,
        "attribute(x)" => node.kind() == NodeKind::Attribute && is_named("x"),
        "*" => is_principal,
        _ => {
            is_principal
                && test
                    .strip_prefix("*:")
                    .map_or(is_named(test), |local| node.local_name() == local)
        }
    }
}

fn passes_predicate(predicate: &str, node: NodeRef<'_>, position: usize, size: usize) -> bool {
    match predicate {
        "last()" => position == size,
        "last() - 1" => position + 1 == size,
        "position() < 3" => position < 3,
        "position() mod 2 = 0" => position.is_multiple_of(2),
        "@x" => node.attribute("", "x").is_some(),
        "following-sibling::a" => axis("following-sibling", node)
            .into_iter()
            .any(|other| passes_test("child", "a", other)),
        number => position == number.parse::<usize>().unwrap(),
    }
}

fn step<'a>(
    contexts: &[NodeRef<'a>],
    name: &str,
    test: &str,
    predicates: &str,
) -> Vec<NodeRef<'a>> {
    let mut found = Vec::new();
    for context in contexts {
        let mut nodes = axis(name, *context);
        nodes.retain(|node| passes_test(name, test, *node));
        for predicate in predicates.split(['[', ']']).filter(|predicate| !predicate.is_empty()) {
            let (size, mut position) = (nodes.len(), 0);
            nodes.retain(|node| {
                position += 1;
                passes_predicate(predicate, *node, position, size)
            });
        }
        found.extend(nodes);
    }
    found.sort();
    found.dedup();
    found
}

proptest! {
    #![proptest_config(seeded(600))]

    #[test]
    fn paths_select_what_a_naive_walk_does(
        xml in document(),
        steps in prop::collection::vec((any::<bool>(), one_of(AXES), one_of(TESTS), one_of(PREDICATES)), 1..4),
    ) {
        let document = load(&xml);
        let (mut path, mut expected) = (String::new(), vec![document.root()]);
        for (index, (is_deep, name, test, predicates)) in steps.iter().enumerate() {
            if *is_deep || index == 0 {
                path.push('/');
                expected = step(&expected, "descendant-or-self", "node()", "");
            }
            path.push_str(&format!("/{name}::{test}{predicates}"));
            expected = step(&expected, name, test, predicates);
        }
        let is_found = Sequence::from(!expected.is_empty());
        let first = Sequence::from(expected.first().copied());
        let later: Sequence = expected.iter().skip(17).take(3).copied().collect();
        let all: Sequence = expected.into();
        for passes in [Passes::all(), Passes::none()] {
            for (expression, expected) in [(path.clone(), &all), (format!("exists({path})"), &is_found), (format!("({path})[1]"), &first), (format!("subsequence({path}, 18, 3)"), &later)] {
                prop_assert_eq!(show(&run(&expression, passes, &document).unwrap()), show(expected), "{}", expression);
            }
        }
    }
}
