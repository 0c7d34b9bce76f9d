use weaver_entity::{Options, Policy, Resource};

use crate::support::*;

fn with_dtd(dtd: &str) -> Options {
    with_files(declared(), &[("a.dtd", dtd.as_bytes())])
}

const USES_DTD: &str = "<!DOCTYPE a SYSTEM 'a.dtd'><a>&v;</a>";

#[test]
fn defaults_and_types_apply_under_every_policy() {
    let xml = "<!DOCTYPE a [<!ENTITY % list \"<!ATTLIST b n NMTOKENS ' x  y '>\"> %list;\
               <!ATTLIST b n CDATA 'second' g CDATA #FIXED ' \"1\" ' o CDATA #IMPLIED>]>\
               <a><b/><b n=' p&#32;\r\n q&#9; ' g='2' o=' 3 '></b></a>";
    let expected = "<a><b n=\"x y\" g=\" &quot;1&quot; \"/><b n='p q&#9;' g='2' o=' 3 '></b></a>";
    for &policy in Policy::ALL {
        assert_eq!(expand(xml, &under(policy)), expected);
    }
}

#[test]
fn the_policy_governs_a_default_once_it_is_used() {
    let xml = |body| format!("<!DOCTYPE a [<!ENTITY v '1'>\n<!ATTLIST b t CDATA '&v;'>]>{body}");
    assert_eq!(expand(xml("<b t='0'/>"), &Options::new()), "<b t='0'/>");
    assert_eq!(attribute(xml("<b/>"), &declared()), "1");
    let error = refuse(xml("<b/>"), &Options::new());
    assert_eq!(summary(&error), (DISALLOWED, "doc.xml:2:22".into(), "&v;"));
}

#[test]
fn ids_notations_and_unparsed_entities_are_passed_on() {
    let xml = "<!DOCTYPE a [<!ATTLIST a id ID #IMPLIED to IDREFS #IMPLIED>\
               <!NOTATION cgm PUBLIC ' a\n b '><!ENTITY fig SYSTEM 'fig.cgm' NDATA cgm>]>";
    let loaded = load(format!("{xml}<a/>"), &Options::new()).unwrap();
    let dtd = loaded.dtd();
    assert_eq!(dtd.id_attributes().collect::<Vec<_>>(), [("a", "id")]);
    assert_eq!(dtd.idref_attributes().collect::<Vec<_>>(), [("a", "to")]);
    let (notation, entity) = (&dtd.notations()[0], &dtd.unparsed_entities()[0]);
    assert_eq!(
        (notation.name(), notation.public_id(), notation.system_id()),
        ("cgm", Some("a b"), None)
    );
    assert_eq!((entity.name(), entity.system_id(), entity.notation()), ("fig", "fig.cgm", "cgm"));
    assert_eq!(refuse(format!("{xml}<a>&fig;</a>"), &declared()).code(), INVALID);
}

#[test]
fn the_external_subset_has_parameters_and_conditional_sections() {
    let dtd = "<!ENTITY % off 'IGNORE'><!ENTITY % on 'INCLUDE'><!ENTITY % q '\"'>\
               <![%off;[ <![INCLUDE[ ]]> <!ENTITY v 'ignored'> ]]>\
               <![ %on; [ <!ENTITY % name 'v'> <!ENTITY %name; \"%q;in%q;\"> ]]>";
    assert_eq!(text(USES_DTD, &with_dtd(dtd)), "\"in\"");
    let overriding = "<!DOCTYPE a SYSTEM 'a.dtd' [<!ENTITY % off 'INCLUDE'>]><a>&v;</a>";
    assert_eq!(text(overriding, &with_dtd(dtd)), "ignored");
}

#[test]
fn the_hosts_dtd_stands_in_for_any_other() {
    let options =
        with_dtd("<!ENTITY v 'named'>").dtd(Resource::new("mine.dtd", "<!ENTITY v 'mine'>"));
    for xml in [USES_DTD, "<a>&v;</a>", "<?xml version='1.0' standalone='yes'?><a>&v;</a>"] {
        assert_eq!(text(xml, &options), "mine");
    }
}

#[test]
fn an_unread_dtd_matters_only_when_something_is_needed() {
    assert_eq!(expand("<!DOCTYPE a SYSTEM 'a.dtd'><a/>", &declared()), "<a/>");
    let error = refuse(USES_DTD, &declared());
    assert_eq!(error.code(), UNDEFINED);
    assert!(error.message().contains("\"a.dtd\" was not read"), "{error}");
}

#[test]
fn declarations_after_an_unread_parameter_entity_are_skipped() {
    let doctype = "<!DOCTYPE a [<!ENTITY % more SYSTEM 'more.ent'> %more; \
                   <!ENTITY v '1'><!ATTLIST a t CDATA '2'>]>";
    assert_eq!(expand(format!("{doctype}<a/>"), &declared()), "<a/>");
    let error = refuse(format!("{doctype}<a>&v;</a>"), &declared());
    assert_eq!(error.code(), UNDEFINED);
    assert!(error.message().contains("skipped") && error.message().contains("more.ent"));

    let standalone = format!("<?xml version='1.0' standalone='yes'?>{doctype}<a>&v;</a>");
    assert_eq!(values(standalone, &declared()), ("1".into(), "2".into()));

    let needs_more = "<!ENTITY v '1'><!ENTITY % m SYSTEM 'm'>%m;<!ATTLIST a %name; CDATA '>'>\
                      <!ELEMENT a (%model;)><![%switch;[ <junk> ]]>";
    assert_eq!(expand(USES_DTD, &with_dtd(needs_more)), "<a>1</a>");
}

#[test]
fn a_standalone_document_cannot_use_outside_entities() {
    let xml = format!("<?xml version='1.0' standalone='yes'?>{USES_DTD}");
    assert_eq!(refuse(xml, &with_dtd("<!ENTITY v '1'>")).code(), DISALLOWED);
}

#[test]
fn malformed_declarations_are_blamed_at_the_fault() {
    let cases = [
        ("<!ELEMENT a (b|c,d)>", ","),
        ("<!ELEMENT a (#PCDATA|b)>", ")"),
        ("<!ELEMENT a (b) *>", "*"),
        ("<!ELEMENT a empty>", "empty"),
        ("<!ATTLIST a t TEXT #IMPLIED>", "TEXT"),
        ("<!ATTLIST a t CDATA '<'>", "<"),
        ("<!ATTLIST a t CDATA 'x'u CDATA 'y'>", "u"),
        ("<!ENTITY e 'R&D'>", "&D"),
        ("<!ENTITY e '5%'>", "%"),
        ("<!ENTITY e '&#1;'>", "&#1;"),
        ("<!ENTITY e:f ''>", "e:f"),
        ("<!ENTITY e PUBLIC 'a{' 'b'>", "{"),
        ("<!ENTITY % p SYSTEM 'p' NDATA n>", "NDATA"),
        ("<!ENTITY % p 'ANY'><!ELEMENT a %p;>", "%"),
        ("<!ENTITY % p '<!ELEMENT a'>%p; ANY>", "%p;"),
        ("<![INCLUDE[]]>", "<!["),
        ("<!-- a -- b -->", "--"),
        ("<?xml version='1.0'?>", "<?xml"),
        ("<!entity e ''>", "entity"),
    ];
    for (subset, blamed) in cases {
        let error = refuse(format!("<!DOCTYPE a [{subset}]><a/>"), &Options::new());
        assert_eq!((error.code(), error.primary().text()), (MALFORMED, blamed), "{subset}");
    }
    assert_eq!(refuse("<!DOCTYPE a><!DOCTYPE a><a/>", &Options::new()).primary().column(), 13);
    assert_eq!(refuse(USES_DTD, &with_dtd("\n<![INCLUDE[")).primary().to_string(), "a.dtd:2:12");
}

#[test]
fn a_content_model_may_nest_without_bound() {
    let model = format!("{}b{}", "(".repeat(200_000), ")".repeat(200_000));
    assert_eq!(expand(format!("<!DOCTYPE a [<!ELEMENT a {model}>]><a/>"), &Options::new()), "<a/>");
}
