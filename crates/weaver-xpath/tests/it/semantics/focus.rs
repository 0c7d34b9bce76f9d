use super::check;

const XML: &str = r#"<r><a id="a1"><b id="b1"/><b id="b2"><c id="c1"/></b></a><a id="a2"><b id="b3"/><b id="b4"/><b id="b5"><c id="c2"/></b></a></r>"#;

#[test]
fn a_step_counts_within_each_context_node() {
    check(
        XML,
        &[
            ("//b[1]", "b1 b3"),
            ("(//b)[1]", "b1"),
            ("/descendant::b[1]", "b1"),
            ("//b[last()]", "b2 b5"),
            ("(//b)[last() - 1]", "b4"),
            ("//b[last() = 3]", "b3 b4 b5"),
            ("//b[position() > 1]", "b2 b4 b5"),
            ("//a/b/position()", "1 2 3 4 5"),
            ("//a/(b/position())", "1 2 1 2 3"),
            ("//a/last()", "2 2"),
        ],
    );
}

#[test]
fn a_reverse_axis_counts_backward_only_in_its_own_predicates() {
    check(
        XML,
        &[
            ("//c/ancestor::*[1]", "b2 b5"),
            ("//c/ancestor::*[last()]", "r"),
            ("//c/(ancestor::*)[1]", "r"),
            ("//c/ancestor-or-self::*[2]", "b2 b5"),
            ("//*[@id = 'b5']/preceding-sibling::*[1]", "b4"),
            ("//*[@id = 'b5']/preceding::b[position() < 4]", "b2 b3 b4"),
            ("//*[@id = 'b5']/preceding::*[position() > 1][2]", "c1"),
            ("//*[@id = 'b5']/(preceding-sibling::* ! @id)", "b3 b4"),
        ],
    );
}

#[test]
fn each_predicate_has_its_own_focus() {
    check(
        XML,
        &[
            ("//b[c][1]", "b2 b5"),
            ("//b[1][c]", ""),
            ("//b[position() > 1][1]", "b2 b4"),
            ("//a[b[3]]", "a2"),
            ("//a[b[last()][position() = last()] and position() = 1]", "a1"),
            ("//a[count(b[position() < last()]) = position()]", "a1 a2"),
            ("(10, 20, 30)[. > 10][last()]", "30"),
        ],
    );
}

#[test]
fn only_a_single_number_is_a_position() {
    check(
        XML,
        &[
            ("(10, 20, 30)[2.0], (10, 20, 30)[2e0]", "20 20"),
            ("(10, 20, 30)[1.5]", ""),
            ("(1, 5, 3)[.]", "1 3"),
            ("(10, 20)['2']", "10 20"),
            ("let $n := 2 return //b[$n]", "b2 b4"),
            ("//b[count(c) + 1]", "b1 b2 b3"),
            ("(10, 20)[1, 2]", "FORG0006"),
        ],
    );
}

#[test]
fn only_paths_maps_and_predicates_change_the_focus() {
    check(
        XML,
        &[
            ("position(), last()", "1 1"),
            ("('a', 'b') ! (position() || last())", "12 22"),
            ("('a', 'b') ! (for $n in (7, 8) return position())", "1 1 2 2"),
            ("//a/(some $b in b satisfies @id = 'a1')", "true false"),
            ("(('a', 'b') ! position#0) ! .()", "1 2"),
            ("function() { . }()", "XPDY0002"),
            ("function() { last() }()", "XPDY0002"),
            ("1 ! a", "XPTY0020"),
        ],
    );
}
