//! The runner on small suites of its own, in which wrong results must fail.

use std::sync::mpsc;
use std::time::Duration;

use super::catalog::{self, Slice};
use super::runner::{self, Runner, Trial};
use crate::scoreboard::Outcome;
use crate::workspace;

const NO_HURRY: Duration = Duration::from_secs(600);

/// Runs a suite of one test set, with these cases, beside a file `data.xml`.
fn run_set(cases: &str, slice: &Slice) -> crate::Result<Vec<Outcome>> {
    let folder = tempfile::tempdir()?;
    let root = folder.path().canonicalize()?;
    let catalog = r#"<catalog>
        <test-set name="set" file="set.xml"/><test-set name="other" file="missing.xml"/>
    </catalog>"#;
    workspace::write(&root.join("catalog.xml"), catalog)?;
    workspace::write(&root.join("set.xml"), &format!("<test-set>{cases}</test-set>"))?;
    workspace::write(&root.join("data.xml"), "<a xmlns='urn:a'>data</a>")?;
    let runner = Runner::new(&root, true, NO_HURRY)?;
    Ok(catalog::load(&root, slice)?.iter().map(|case| runner.run(case).outcome).collect())
}

fn case(name: &str, prelude: &str, expression: &str, assertion: &str) -> String {
    format!(
        "<test-case name='{name}'>{prelude}<test><![CDATA[{expression}]]></test>\
         <result>{assertion}</result></test-case>"
    )
}

fn outcomes(prelude: &str, expression: &str, assertion: &str) -> Vec<Outcome> {
    let slice = Slice { sets: vec!["set".into()], cases: Vec::new() };
    run_set(&case("case", prelude, expression, assertion), &slice).unwrap_or_default()
}

#[test]
fn each_assertion_passes_the_right_result_and_fails_the_wrong_ones() {
    let xml = "<assert-xml><![CDATA[<p:a xmlns:p='u' x='1' y='2'>t<b/></p:a>]]></assert-xml>";
    let table: &[(&str, &str, &[&str])] = &[
        ("<assert-true/>", "true()", &["false()", "1", "'true'", "(true(), true())", "error()"]),
        ("<assert-false/>", "false()", &["true()", "()", "0"]),
        ("<assert-empty/>", "()", &["''", "[]", "error()"]),
        ("<assert-count>2</assert-count>", "(1, 2)", &["1", "[1, 2]", "1 to 3"]),
        ("<assert-eq>1</assert-eq>", "1.0", &["2", "'1'", "(1, 1)", "[1]", "()", "number('x')"]),
        ("<assert-eq>number('x')</assert-eq>", "0e0 div 0", &["1e0"]),
        ("<assert-deep-eq>1, 2</assert-deep-eq>", "1 to 2", &["(2, 1)", "1", "('1', '2')"]),
        ("<assert-permutation>1, 1, 2</assert-permutation>", "2, 1, 1", &["1, 2, 2", "1, 2, 1, 3"]),
        ("<assert-type>xs:integer+</assert-type>", "1, 2", &["1.5", "()"]),
        ("<assert>$result[2] = 5</assert>", "4, 5", &["5, 4", "4, 'x'"]),
        ("<assert-string-value>1 a</assert-string-value>", "1, 'a'", &["'1  a'", "' 1 a'", "[1]"]),
        (
            "<assert-string-value normalize-space='true'>a b</assert-string-value>",
            "' a  b'",
            &["'ab'"],
        ),
        ("<error code='FOAR0001'/>", "1 div 0", &["1", "error()", "1 +"]),
        ("<error code='*'/>", "error()", &["1"]),
        ("<not><assert-count>1</assert-count></not>", "()", &["1", "error()"]),
        ("<not><assert>$result + 1 = 0</assert></not>", "1", &["-1", "'a'"]),
        ("<any-of><assert-true/><error code='FOAR0001'/></any-of>", "1 div 0", &["1", "error()"]),
        ("<all-of><assert-count>1</assert-count><assert-eq>1</assert-eq></all-of>", "1", &["2"]),
        ("<serialization-matches flags='i'>^a b$</serialization-matches>", "'A', 'b'", &["'ab'"]),
        ("<assert-serialization-error code='SENR0001'/>", "map {}", &["1", "error()"]),
        (
            xml,
            r#"parse-xml('<p:a y="2" x="1" xmlns:p="u">t<b></b></p:a>')"#,
            &[
                r#"parse-xml('<q:a y="2" x="1" xmlns:q="u">t<b/></q:a>')"#,
                r#"parse-xml('<p:a y="2" x="2" xmlns:p="u">t<b/></p:a>')"#,
                r#"parse-xml('<p:a y="2" x="1" xmlns:p="u">t <b/></p:a>')"#,
                r#"parse-xml('<p:a y="2" x="1" xmlns:p="u">t<b/><!--c--></p:a>')"#,
                r#"parse-xml-fragment('<p:a y="2" x="1" xmlns:p="u">t</p:a><b xmlns:p="u"/>')"#,
            ],
        ),
        (
            "<assert-xml ignore-prefixes='true'>&lt;a xmlns='u'/></assert-xml>",
            r#"parse-xml('<p:a xmlns:p="u"/>')"#,
            &["parse-xml('<a/>')"],
        ),
    ];
    for (assertion, right, wrong) in table {
        assert_eq!(outcomes("", right, assertion), [Outcome::Passed], "{assertion} on {right}");
        for wrong in *wrong {
            let outcomes = outcomes("", wrong, assertion);
            assert!(matches!(outcomes[..], [Outcome::Failed(_)]), "{assertion} passed {wrong}");
        }
    }
}

#[test]
fn the_environment_reaches_the_expression() {
    let environment = r#"<environment>
        <namespace prefix="n" uri="urn:a"/>
        <static-base-uri uri="http://example.org/"/>
        <source role="." file="data.xml" uri="http://example.org/d"/>
        <source role="$other" file="data.xml"/>
        <resource file="data.xml" uri="http://example.org/r"/>
        <collection uri=""><source file="data.xml"/></collection>
        <param name="p" select="1 + 1"/>
        <decimal-format decimal-separator="!"/>
        <collation uri="http://www.w3.org/2010/09/qt-fots-catalog/collation/caseblind" default="true"/>
    </environment>"#;
    let expression =
        "n:a, doc('d') is ., collection() is $other, string-length(unparsed-text('r')),
        format-number($p, '0!0'), 'a' eq 'A'";
    let assertion = "<assert-string-value>data true true 25 2!0 true</assert-string-value>";
    assert_eq!(outcomes(environment, expression, assertion), [Outcome::Passed]);
}

#[test]
fn dependencies_decide_what_applies() {
    let under =
        |dependency| outcomes(&format!("<dependency {dependency}/>"), "1 = 1", "<assert-true/>");
    let excused = |why: &str| [Outcome::NotApplicable(why.to_owned())];
    assert_eq!(under("type='spec' value='XQ10+ XP30+'"), [Outcome::Passed]);
    assert_eq!(under("type='spec' value='XQ10+ XP20'"), []);
    assert_eq!(under("type='feature' value='schemaImport'"), excused("feature schemaImport"));
    assert_eq!(under("type='feature' value='schemaImport' satisfied='false'"), [Outcome::Passed]);
    assert_eq!(
        under("type='language' value='en' satisfied='0'"),
        excused("absence of language en")
    );
}

#[test]
fn a_slice_reads_only_its_sets_and_must_match_something() {
    let cases = ["a-1", "a-2", "b-1"].map(|name| case(name, "", "()", "<assert-empty/>")).concat();
    let count = |set: &str, case: &str| {
        let slice = Slice { sets: vec![set.into()], cases: vec![case.into()] };
        run_set(&cases, &slice).map(|outcomes| outcomes.len()).ok()
    };
    assert_eq!(count("s*", "*-1"), Some(2));
    assert_eq!(count("set", "a-2"), Some(1));
    assert_eq!(count("set", "a"), None);
    assert_eq!(count("*", "*"), None, "the file of the other set is missing");
}

#[test]
fn a_panic_and_a_hang_are_failures() {
    let panicked = runner::guard("case".into(), NO_HURRY, |_| panic!("on purpose"));
    assert_eq!(panicked.outcome, Outcome::Failed("panicked: on purpose".into()));

    let (release, wait) = mpsc::channel::<()>();
    let hung = runner::guard("case".into(), Duration::ZERO, move |_| {
        wait.recv().unwrap_err();
        Trial { outcome: Outcome::Passed, answer: None }
    });
    drop(release);
    assert_eq!(hung.outcome, Outcome::Failed("took more than 0 s".into()));
}
