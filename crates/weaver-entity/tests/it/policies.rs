use weaver_entity::{Options, Policy};

use crate::support::*;

fn with_every_supplier(policy: Policy) -> Options {
    under(policy)
        .entity("mapped", "M")
        .resolver(|reference| Ok((reference.name() == "asked").then(|| "R".to_owned())))
}

#[test]
fn each_policy_allows_its_own_suppliers() {
    let names = ["amp", "own", "mapped", "asked", "euro", "agr"];
    let rows = [
        (Policy::XmlOnly, ["&", DISALLOWED, DISALLOWED, UNDEFINED, UNDEFINED, UNDEFINED]),
        (Policy::DeclaredOnly, ["&", "D", DISALLOWED, UNDEFINED, UNDEFINED, UNDEFINED]),
        (Policy::CustomMap, ["&", DISALLOWED, "M", "R", UNDEFINED, UNDEFINED]),
        (Policy::HtmlCompat, ["&", "D", "M", "R", "€", UNDEFINED]),
        (Policy::Iso8879Compat, ["&", "D", "M", "R", UNDEFINED, "α"]),
    ];
    for (policy, expected) in rows {
        let options = with_every_supplier(policy);
        let outcome = |name| {
            let xml = format!("<!DOCTYPE a [<!ENTITY own 'D'>]><a>&{name};</a>");
            load(&xml, &options)
                .map_or_else(|error| error.code().to_owned(), |_| text(&xml, &options))
        };
        assert_eq!(names.map(outcome), expected, "{policy}");
        assert_eq!(policy.as_str().parse(), Ok(policy));
    }
    assert!("html".parse::<Policy>().unwrap_err().to_string().contains("html-compat"));
}

#[test]
fn the_first_match_wins() {
    let options = under(Policy::HtmlCompat)
        .entity("lt", "m")
        .entity("copy", "m")
        .entity("reg", "m")
        .resolver(|reference| Ok((reference.name() != "deg").then(|| "r".to_owned())));
    let xml = "<!DOCTYPE a [<!ENTITY copy 'd'><!ENTITY lt 'd'>]><a>&lt;&copy;&reg;&yen;&deg;</a>";
    assert_eq!(text(xml, &options), "<dmr°");
}

#[test]
fn table_entries_of_two_characters_or_of_markup_stay_text() {
    let both = "&nvlt;&AMP;&LT;&QUOT;&fjlig;&rsqb;&rsqb;&GT;&Tab;&NewLine;";
    let expected = "<\u{20d2}&<\"fj]]>\t\n".to_owned();
    let xml = format!("<a t=\"{both}\">{both}</a>");
    assert_eq!(values(xml, &under(Policy::HtmlCompat)), (expected.clone(), expected));
    assert_eq!(text("<a>&b.alpha;</a>", &under(Policy::Iso8879Compat)), "\u{1d6c2}");
}

#[test]
fn host_text_is_never_markup() {
    let firm = "R&D <\"north\"> '&firm;' ]]>\r\n\t";
    let options = under(Policy::CustomMap).entity("firm", firm).entity("bell", "\u{7}");
    assert_eq!(values("<a t='&firm;'>&firm;</a>", &options), (firm.into(), firm.into()));
    assert_eq!(refuse("<a>&bell;</a>", &options).code(), INVALID);
}

#[test]
fn an_undefined_name_has_its_details_and_three_ways_out() {
    let error = refuse("<menu>\n  <dish cost=\"&pound;7\"/></menu>", &Options::new());
    assert_eq!(summary(&error), (UNDEFINED, "doc.xml:2:15".into(), "&pound;"));
    let details = [("entityName", "pound"), ("entityPolicy", "xml-only"), ("sourceUri", "doc.xml")];
    assert_eq!(error.details().collect::<Vec<_>>(), details);

    let error = error.for_command();
    let [reference, policy, declaration] = error.suggestions() else { panic!("{error:?}") };
    assert_eq!(
        (reference.span(), reference.replacement()),
        (Some(error.primary()), Some("&#163;"))
    );
    assert!(policy.message().contains("--entities html-compat"));
    assert!(declaration.message().contains("<!ENTITY pound \"&#163;\">"));
}

#[test]
fn hints_name_a_policy_that_works_or_a_likely_name() {
    let hints = |xml: &str, options: &Options| refuse(xml, options).for_command().render();
    assert!(
        hints("<a>&agr;</a>", &under(Policy::HtmlCompat)).contains("--entities iso8879-compat")
    );
    assert!(hints("<a>&m;</a>", &Options::new().entity("m", "")).contains("--entities custom-map"));
    assert!(hints("<a>&m;</a>", &declared().entity("m", "")).contains("--entities html-compat"));
    assert!(hints("<a>&eacutte;</a>", &under(Policy::HtmlCompat)).contains("`&eacute;`?"));
}

#[test]
fn a_disallowed_name_points_to_its_declaration() {
    let error = refuse("<!DOCTYPE a [<!ENTITY v \"1\">]>\n<a>&v;</a>", &Options::new());
    assert_eq!(summary(&error), (DISALLOWED, "doc.xml:2:4".into(), "&v;"));
    assert_eq!(error.detail("entityName"), Some("v"));
    assert_eq!(error.related()[0].location().to_string(), "doc.xml:1:23");
    assert!(error.render().contains("declared-only"));
}

#[test]
fn well_known_sets_need_no_file_under_a_compat_policy() {
    let sets = [
        "ISO 8879-1986//ENTITIES ISO Character Entities 20030531//EN//XML",
        "ISO 8879:1986//ENTITIES Greek Letters//EN//XML",
        "-//W3C//ENTITIES Greek Letters//EN//XML",
    ];
    for set in sets {
        let xml = format!(
            "<!DOCTYPE a [<!ENTITY % s PUBLIC '{set}' 's.ent'> %s; <!ENTITY unit 'Nm'>]>\
             <a>&agr;&plusmn;&unit;</a>"
        );
        assert_eq!(text(&xml, &under(Policy::Iso8879Compat)), "α±Nm");
        assert_eq!(text(&xml, &under(Policy::HtmlCompat)), "α±Nm");
        assert_eq!(refuse(&xml, &declared()).code(), UNDEFINED);
    }
    let other = "<!DOCTYPE a [<!ENTITY % s PUBLIC '-//W3C//ENTITIES SVG 1.1 Datatypes//EN' 's'> %s; \
                 <!ENTITY unit 'Nm'>]><a>&unit;</a>";
    assert_eq!(refuse(other, &under(Policy::HtmlCompat)).code(), UNDEFINED);
}
