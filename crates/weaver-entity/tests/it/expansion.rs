use weaver_entity::{Options, Policy, preprocess, preprocess_fragment};

use crate::support::*;

fn doc(value: &str, body: &str) -> String {
    format!("<!DOCTYPE a [<!ENTITY e \"{value}\"><!ENTITY none ''>]>\n{body}")
}

#[test]
fn a_body_that_needs_no_change_keeps_its_buffer() {
    let subsets = ["", "<!ATTLIST b t CDATA #IMPLIED>", "<!ATTLIST b t ID 'x'><!ENTITY e '&f;'>"];
    for subset in subsets {
        let body = "<a>&lt;&#38;<b t='1'/><!--&c;--><![CDATA[&d;]]><?p &e;?></a>";
        let bytes = format!("<?xml version='1.0'?>\n<!DOCTYPE a [{subset}]>{body}").into_bytes();
        let buffer = bytes.as_ptr_range();
        let result = preprocess(bytes, "doc.xml", None, &Options::new()).unwrap();
        assert_eq!(result.source().text().as_bytes().as_ptr_range(), buffer);
        assert_eq!(result.xml().as_bytes().as_ptr_range().end, buffer.end);
        assert_eq!((result.xml(), result.body_start()), (body, 21));
    }
}

#[test]
fn what_surrounds_the_doctype_stays() {
    let xml =
        |body| format!("<?xml version='1.0'?><!--a--><!DOCTYPE a [<!ENTITY e 'x'>]><?b?>{body}");
    assert_eq!(expand(xml("<a/>"), &declared()), "<!--a--><?b?><a/>");
    assert_eq!(expand(xml("<a>&e;</a>"), &declared()), "<!--a--><?b?><a>x</a>");
}

#[test]
fn entities_nest_and_hold_markup() {
    let xml = "<!DOCTYPE a [<!ENTITY port 'Quay'><!ENTITY port 'second'>\
               <!ENTITY route \"<to n='&port;'>&port; &amp; &#38;#60;</to>\">]><a>&route;</a>";
    assert_eq!(expand(xml, &declared()), "<a><to n='Quay'>Quay &amp; &#60;</to></a>");
}

#[test]
fn a_quote_in_a_replacement_does_not_end_the_attribute() {
    for body in ["<a t='&e;'/>", "<a u='>' t = \"&e;\"/>"] {
        assert_eq!(attribute(doc("' x=&#34;1", body), &declared()), "' x=\"1");
    }
}

#[test]
fn white_space_follows_its_place() {
    let xml = doc("a\r\nb&#13;&#10;c&#38;#10;", "<a t='&e;'>&e;</a>");
    assert_eq!(values(xml, &declared()), ("a\nb\r\nc\n".into(), "a b  c\n".into()));
    let markup = doc("<b&#13;u='&#13;&#10;'><![CDATA[&#13;]]></b>", "<a>&e;</a>");
    let expected = "<a><b u=' \n'><![CDATA[]]>&#13;<![CDATA[]]></b></a>";
    assert_eq!(expand(markup, &declared()), expected);
}

#[test]
fn nothing_joins_across_a_reference() {
    let cases = [
        (">", "]]&e;", "]]>"),
        ("]]", "&e;>", "]]>"),
        ("]", "]&e;&none;>", "]]>"),
        ("", "]]&e;>", "]]>"),
        ("\n", "\r&e;", "\n\n"),
        ("", "\r\r&e;\n", "\n\n\n"),
    ];
    for (value, content, expected) in cases {
        assert_eq!(text(doc(value, &format!("<a>{content}</a>")), &declared()), expected);
    }
}

#[test]
fn a_replacement_must_be_well_formed_where_it_lands() {
    let in_content = [
        "<b>",
        "</a><a>",
        "<b></c>",
        "<b",
        "<b c='",
        "&#60;",
        "&#38;",
        "&#38;#0;",
        "<!--",
        "<?p",
        "<![CDATA[",
        "]]>",
        "<!ENTITY y 'z'>",
        "<?xml version='1.0'?>",
        "&e;",
    ];
    let in_attribute = ["<b/>", "&#60;", "&#38;", "&e;"];
    let content = in_content.map(|value| (value, "<a    >&e;</a>"));
    for (value, body) in content.into_iter().chain(in_attribute.map(|v| (v, "<a  t='&e;'/>"))) {
        let error = refuse(doc(value, body), &declared());
        assert_eq!(summary(&error), (INVALID, "doc.xml:2:8".into(), "&e;"), "{value}");
        assert_eq!(error.detail("entityName"), Some("e"));
        assert_eq!(error.related()[0].location().to_string(), "doc.xml:1:23");
    }
}

#[test]
fn a_reference_cannot_finish_broken_markup() {
    let cases = [("b='1'", "<a &e;/>"), ("a", "<&e;/>"), ("'1'", "<a b=&e;/>"), (">", "<a/&e;")];
    for (value, body) in cases.into_iter().chain([("a", "<a></&e;>"), ("--", "<a><!&e; --></a>")]) {
        assert_eq!(expand(doc(value, body), &declared()), body);
    }
    assert_eq!(refuse(doc("38;", "<a>&#&e;</a>"), &declared()).code(), MALFORMED);
}

#[test]
fn a_reference_must_be_inside_the_root() {
    for (value, body) in
        [("<a/>", "&e;"), ("", "&e;<a/>"), (" ", "<a/>&e;"), ("<!---->", "<a></a>&e;")]
    {
        assert_eq!(refuse(doc(value, body), &declared()).code(), MALFORMED, "{body}");
    }
}

#[test]
fn a_bare_ampersand_is_not_repaired() {
    for (content, text) in [("salt & pepper; fine", "&"), ("salt &pepper", "&pepper")] {
        let error = refuse(format!("<a>{content}</a>"), &under(Policy::HtmlCompat));
        assert_eq!(summary(&error), (MALFORMED, "doc.xml:1:9".into(), text));
        assert_eq!(error.suggestions()[0].replacement(), Some("&amp;"));
    }
}

#[test]
fn external_entities_come_from_the_host_in_their_own_encoding() {
    let xml = |body| format!("<!DOCTYPE a [<!ENTITY part SYSTEM 'part.xml'>]>\n{body}");
    let part: &[u8] = b"<?xml encoding='ISO-8859-1'?><p>caf\xe9</p>\r";
    let options = with_files(declared(), &[("part.xml", part)]);
    assert_eq!(text(xml("<a>&part;\n</a>"), &options), "café\n\n");
    assert_eq!(refuse(xml("<a t='&part;'/>"), &options).code(), INVALID);

    for refusing in [declared(), with_files(declared(), &[])] {
        let error = refuse(xml("<a>&part;</a>"), &refusing);
        assert_eq!(summary(&error), (DISALLOWED, "doc.xml:2:4".into(), "&part;"));
    }
    let failing = |_: &_| Err(weaver_entity::Unavailable::failed("the disk is gone"));
    let error = refuse(xml("<a>&part;</a>"), &declared().external(std::sync::Arc::new(failing)));
    assert_eq!((error.code(), &error.causes()[0][..]), (FAILED, "the disk is gone"));
}

#[test]
fn a_fragment_has_any_content_and_a_text_declaration() {
    let options = under(Policy::HtmlCompat);
    let read = |xml: &str| preprocess_fragment(xml.into(), "part", None, &options);
    assert_eq!(read("<?xml encoding='utf-8'?>&deg; <a/><b/>&Tab;").unwrap().xml(), "° <a/><b/>\t");
    assert_eq!(read("").unwrap().xml(), "");
    assert!(read("<?xml version='1.0'?><a/>").is_err());
    assert!(read("<?xml encoding='utf-8' standalone='yes'?><a/>").is_err());
}
