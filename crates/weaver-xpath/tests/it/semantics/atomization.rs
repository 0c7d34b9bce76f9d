use super::check;

const XML: &str =
    r#"<r n="7"><m>a<i>b</i><!--no--><?pi x?><![CDATA[<c>]]></m><v>2</v><v>3</v><e/></r>"#;

#[test]
fn a_node_gives_its_typed_value() {
    check(
        XML,
        &[
            ("data(//m)", "ab<c>"),
            ("data(/)", "ab<c>23"),
            (
                "(/, //m, //@n, //i/text()) ! (data() instance of xs:untypedAtomic)",
                "true true true true",
            ),
            (
                "(//comment(), //processing-instruction(), /r/namespace::xml) ! (data() instance of xs:string)",
                "true true true",
            ),
            ("count(data(//e)), string-length(//e)", "1 0"),
        ],
    );
}

#[test]
fn an_array_gives_its_members_and_other_functions_nothing() {
    check(
        XML,
        &[
            ("data([1, [2, (//v, [])], ()])", "1 2 2 3"),
            ("[1] + [[2]]", "3"),
            ("[] + 1", ""),
            ("[1, 2] + 1", "XPTY0004"),
            ("[1, 2] = 2", "true"),
            ("data(map {})", "FOTY0013"),
            ("[count#1] = 1", "FOTY0013"),
            ("string([1])", "FOTY0014"),
        ],
    );
}

#[test]
fn each_operator_converts_untyped_values_in_its_own_way() {
    check(
        XML,
        &[
            ("(//@n + 1) instance of xs:double", "true"),
            ("//@n div 0", "INF"),
            ("//v[1] to //v[2]", "2 3"),
            ("//v[1] || //none || //v[2]", "23"),
            ("//v + 1", "XPTY0004"),
            ("//m + 1", "FORG0001"),
            ("sum(//v), max(//v) instance of xs:double", "5 true"),
            ("map { //@n: 1 }('7'), count(map { //@n: 1 }(7))", "1 0"),
        ],
    );
}

#[test]
fn an_argument_is_atomized_only_for_an_atomic_parameter() {
    check(
        XML,
        &[
            ("function($x as xs:integer) { $x instance of xs:integer }(//@n)", "true"),
            ("function($x as item()) { $x instance of attribute() }(//@n)", "true"),
            ("function($x as xs:anyAtomicType) { $x instance of xs:untypedAtomic }(//@n)", "true"),
            ("function($x as xs:double*) { count($x) }([1, //v])", "3"),
            ("function($x as xs:QName) { $x }(//i)", "XPTY0117"),
        ],
    );
}

#[test]
fn a_test_of_truth_does_not_atomize() {
    check(
        XML,
        &[
            ("boolean(//e), boolean(data(//e))", "true false"),
            ("boolean((//e, 0))", "true"),
            ("boolean(data(//v))", "FORG0006"),
            ("boolean([1])", "FORG0006"),
        ],
    );
}
