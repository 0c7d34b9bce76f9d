use super::check;

const XML: &str = r#"<r xmlns:p="urn:p"><a id="a1" x="x"><a id="a2"><b id="b1"/></a><b id="b2">t</b></a><b id="b3"/></r>"#;

#[test]
fn a_path_gives_each_node_once_in_document_order() {
    check(
        XML,
        &[
            ("//a//b", "b1 b2"),
            ("//a/b", "b1 b2"),
            ("//b/..", "r a1 a2"),
            ("//b/ancestor::*", "r a1 a2"),
            ("reverse(//b)/.", "b1 b2 b3"),
            ("(//b, //b)/self::b", "b1 b2 b3"),
            ("/r/(b, a)", "a1 b3"),
            ("//a/following::*", "b2 b3"),
            ("//b/preceding::*", "a1 a2 b1 b2"),
            ("//b/following-sibling::*", ""),
        ],
    );
}

#[test]
fn sequences_and_maps_keep_their_order_and_duplicates() {
    check(
        XML,
        &[
            ("/r/b, /r/a, /r/b", "b3 a1 b3"),
            ("//b ! ..", "a2 a1 r"),
            ("for $a in //a return $a//b", "b1 b2 b1"),
            ("reverse(//b)[@id]", "b3 b2 b1"),
            ("//b/name()", "b b b"),
            ("/r/(a, 1)", "XPTY0018"),
            ("(1, /r)/a", "XPTY0019"),
        ],
    );
}

#[test]
fn set_operators_go_by_identity() {
    check(
        XML,
        &[
            ("//b | //a | //b", "a1 a2 b1 b2 b3"),
            ("reverse(//b) intersect //a//*", "b1 b2"),
            ("(//b, //b) except /r/b", "b1 b2"),
            ("count(parse-xml('<a/>') | parse-xml('<a/>'))", "2"),
            ("//a | 1", "XPTY0004"),
        ],
    );
}

#[test]
fn namespaces_and_attributes_lie_between_an_element_and_its_children() {
    check(
        XML,
        &[
            ("/r/a ! (a | @x | namespace::p | .)", "a1 urn:p x a2"),
            ("/r/a/@x/following::*[1]", "a2"),
            ("/r/a/@x/preceding::node()", ""),
            ("/r/a/@x/following-sibling::node()", ""),
            ("/r/a/@x/..", "a1"),
        ],
    );
}

#[test]
fn a_node_has_one_identity_however_it_is_reached() {
    check(
        XML,
        &[
            ("//text()/.. is /r/a/b", "true"),
            ("root(/r/b) is (/)", "true"),
            ("/r/a/@x is //@*[. = 'x']", "true"),
            ("/r/namespace::p is /r/namespace::*[. = 'urn:p']", "true"),
            ("/r/namespace::p is /r/a/namespace::p", "false"),
            ("[/r](1) is map { 1: /r }(1)", "true"),
            (
                "let $all := (/, //node(), //@*, //namespace::*) return count($all) - count(distinct-values($all ! generate-id()))",
                "0",
            ),
        ],
    );
}

#[test]
fn two_trees_do_not_interleave() {
    check(
        XML,
        &[
            (
                "let $a := parse-xml('<a><a/></a>'), $b := parse-xml('<b><b/></b>') return string-join(($b//* | $a//*) ! name()) = ('aabb', 'bbaa')",
                "true",
            ),
            ("let $a := parse-xml('<a/>') return ($a << /r) = ($a/a << (/))", "true"),
        ],
    );
}
