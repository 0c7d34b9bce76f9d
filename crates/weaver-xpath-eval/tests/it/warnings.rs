//! Warnings about names that a document lacks.

use weaver_xpath_eval::{empty_result_warnings, namespace_warnings};
use weaver_xpath_plan::Passes;

use crate::{load, plan};

fn fixes(expression: &str, xml: &str) -> Vec<(String, String)> {
    let warnings = empty_result_warnings(&plan(expression, Passes::all()), &load(xml));
    let edits = warnings.iter().flat_map(|warning| warning.suggestions());
    edits
        .filter_map(|edit| Some((edit.span()?.text().to_owned(), edit.replacement()?.to_owned())))
        .collect()
}

#[test]
fn a_name_in_another_namespace_gets_a_wildcard() {
    assert_eq!(
        fixes("//entry[1]", "<feed xmlns='urn:f'><entry/></feed>"),
        [("entry".into(), "*:entry".into())]
    );
}

#[test]
fn a_slip_gets_the_close_name() {
    assert_eq!(
        fixes("/shelf/bok/@titel", "<shelf><book title='t'/></shelf>"),
        [("bok".into(), "book".into()), ("titel".into(), "title".into())]
    );
}

#[test]
fn a_name_that_is_merely_absent_gets_no_warning() {
    let (plan, document) =
        (plan("//magazine | //bok", Passes::all()), load("<shelf><book/></shelf>"));
    assert_eq!(empty_result_warnings(&plan, &document).len(), 1);
    assert!(namespace_warnings(&plan, &document).is_empty());
}

#[test]
fn a_child_step_is_doubted_only_where_the_name_is_always_deeper() {
    let xml = "<r><a><b><c/></b></a><a><b><d/></b><d/></a><e/></r>";
    assert_eq!(fixes("count(/r/a[1]/c)", xml), [("/".into(), "//".into())]);
    for honest in ["/r/a[1]/d", "//a/e", "/r/a//c[2]", "/r/*/c", "/r/a/@c", "//b/a"] {
        assert_eq!(fixes(honest, xml), [], "{honest}");
    }
}

#[test]
fn a_prefix_of_another_namespace_is_to_be_bound_anew() {
    let document = load("<a xmlns:map='urn:m'><map:b/></a>");
    let warnings = namespace_warnings(&plan("//map:b", Passes::all()), &document);
    let told = warnings[0].clone().for_command().render();
    assert!(told.contains("--ns map=urn:m") && !told.contains("--default-ns"), "{told}");
}
