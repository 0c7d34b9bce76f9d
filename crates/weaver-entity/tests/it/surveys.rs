use weaver_entity::{Limits, Options, Policy, Supplier, Survey, survey};

use crate::support::*;

fn run(xml: &str, options: &Options) -> Survey {
    survey(xml.into(), "doc.xml", None, options).unwrap()
}

#[test]
fn every_bad_reference_is_reported_and_the_rest_is_kept() {
    let xml = "<!DOCTYPE a [<!ENTITY bad '<b>'><!ENTITY two '&x;&y;'>]>\n\
               <a t='&x;'>&bad; & &two;<!--&z;--></a>";
    let found = run(xml, &declared());
    let errors: Vec<_> = found.errors().iter().map(|e| (e.code(), e.primary().column())).collect();
    let expected =
        [(UNDEFINED, 7), (INVALID, 12), (MALFORMED, 18), (UNDEFINED, 20), (UNDEFINED, 20)];
    assert_eq!(errors, expected);
    assert_eq!(found.preprocessed().xml(), "\n<a t='�'>� &amp; ��<!--&z;--></a>");
}

#[test]
fn each_name_has_its_uses_first_place_and_supplier() {
    let xml = "<!DOCTYPE a [<!ENTITY d '&deg;'>]>\n<a>&amp;&d;&m;&d;&deg;&agr;&what;</a>";
    let found = run(xml, &under(Policy::HtmlCompat).entity("m", ""));
    let rows = found.entities().iter();
    let rows =
        rows.map(|e| (e.name(), e.count(), e.first().column(), e.supplier(), e.supplying_policy()));
    let expected = [
        ("amp", 1, 4, Some(Supplier::Predefined), None),
        ("d", 2, 9, Some(Supplier::Declaration), None),
        ("deg", 3, 9, Some(Supplier::Html), None),
        ("m", 1, 12, Some(Supplier::Map), None),
        ("agr", 1, 23, None, Some(Policy::Iso8879Compat)),
        ("what", 1, 28, None, None),
    ];
    assert_eq!(rows.collect::<Vec<_>>(), expected);
}

#[test]
fn a_common_name_does_not_hide_a_rare_one() {
    let found = run(&format!("<a>{}&rare;</a>", "&nbsp;".repeat(5000)), &Options::new());
    let last = found.errors().last().unwrap();
    assert_eq!((found.errors().len(), last.detail("entityName")), (21, Some("rare")));
    assert!(last.notes()[0].contains("4980"));
}

#[test]
fn a_limit_ends_it_with_the_errors_so_far() {
    let options = under(Policy::HtmlCompat).limits(Limits::new().expansions(1, 0));
    let error = survey("<a>&what;&deg;&deg;</a>".into(), "doc.xml", None, &options).unwrap_err();
    assert_eq!(error.all().map(|error| error.code()).collect::<Vec<_>>(), [UNDEFINED, LIMIT]);
}
