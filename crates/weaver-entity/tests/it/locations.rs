use weaver_diag::fault;
use weaver_entity::{Diagnostic, Policy, Preprocessed};

use crate::support::*;

/// The primary place and then the related ones.
fn places(error: &Diagnostic) -> Vec<String> {
    let related = error.related().iter().map(|label| label.location());
    std::iter::once(error.primary()).chain(related).map(ToString::to_string).collect()
}

/// The places of an error that a later stage raises at `needle`.
fn places_of(needle: &str, loaded: &Preprocessed) -> Vec<String> {
    let start = loaded.xml().find(needle).unwrap();
    places(&fault!(LATER, "").at(loaded.locate(start..start + needle.len())))
}

#[test]
fn text_after_expansions_keeps_its_place() {
    let xml = format!(
        "<a>{}&eacute;&CounterClockwiseContourIntegral;é<b/></a>",
        "&lt;\r\n".repeat(70_000)
    );
    let bytes: Vec<u8> = xml.encode_utf16().flat_map(u16::to_be_bytes).collect();
    let loaded = load(bytes, &under(Policy::HtmlCompat)).unwrap();
    assert_eq!(places_of("<b/>", &loaded), ["doc.xml:70001:43"]);
    assert_eq!(places_of("∳", &loaded), ["doc.xml:70001:9"]);
    let end = loaded.xml().len();
    assert_eq!(loaded.locate(end..end).start(), xml.len() as u64);
}

#[test]
fn nested_text_gives_the_reference_and_the_chain() {
    let xml =
        |inner| format!("<!DOCTYPE a [\n<!ENTITY o '&i;'>\n<!ENTITY i '{inner}'>]>\n<a>&o;</a>");
    let chain = ["doc.xml:4:4", "doc.xml:2:10", "doc.xml:3:10"];
    assert_eq!(places_of("<b/>", &load(xml("<b/>"), &declared()).unwrap()), chain);
    let error = refuse(xml("&nbsp;"), &declared());
    assert_eq!(places(&error), chain);
    assert_eq!(error.detail("entityName"), Some("nbsp"));
    assert!(error.suggestions().iter().all(|suggestion| suggestion.span().is_none()));
}

#[test]
fn an_external_entity_has_its_own_places() {
    let xml = "<!DOCTYPE a [<!ENTITY i '<i/>'><!ENTITY p SYSTEM 'p.xml'>]>\n<a>&p;<z/></a>";
    let with = |part: &str| with_files(declared(), &[("p.xml", part.as_bytes())]);
    let loaded = load(xml, &with("\n\n &i;<p/>")).unwrap();
    assert_eq!(places_of("<p/>", &loaded), ["p.xml:3:5", "doc.xml:2:4"]);
    assert_eq!(places_of("<i/>", &loaded), ["p.xml:3:2", "doc.xml:2:4", "doc.xml:1:23"]);
    assert_eq!(places_of("<z/>", &loaded), ["doc.xml:2:7"]);
    assert_eq!(loaded.locate(1..loaded.xml().len()).text(), "<a>&p;<z/></a>");

    let undefined = refuse(xml, &with("\n&nosuch;"));
    assert_eq!(places(&undefined), ["p.xml:2:1", "doc.xml:2:4"]);
    assert_eq!(undefined.detail("sourceUri"), Some("p.xml"));
    assert_eq!(places(&refuse(xml, &with("\n <open>"))), ["doc.xml:2:4", "p.xml:2:2"]);
}

#[test]
fn a_default_is_placed_at_its_element() {
    let xml = "<!--c--><!DOCTYPE a [<!ATTLIST b t CDATA '1'>]>\n<a><b/><c/></a>";
    let loaded = load(xml, &declared()).unwrap();
    assert_eq!(places_of("t=", &loaded), ["doc.xml:2:5"]);
    assert_eq!(places_of("<c/>", &loaded), ["doc.xml:2:8"]);
}
