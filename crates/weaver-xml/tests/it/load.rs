use weaver_entity::{Options, Policy};
use weaver_xdm::NodeRef;
use weaver_xml::{ParseOptions, parse, parse_fragment};

use crate::{find, load, try_load};

#[test]
fn line_ends_become_line_feeds_unless_they_are_references() {
    let document = load(
        "<a x='1\r\n2\t3&#13;&#9;'>\r\na\r\nb\rc&#13;\r&amp;<![CDATA[\r]]>\n<!--\r\n--><?p a\rb?></a>",
    );
    let a = find(&document, "a");
    let values: Vec<_> = a.children().map(NodeRef::string_value).collect();
    assert_eq!(values, ["\na\nb\nc\r\n&\n\n", "\n", "a\nb"]);
    assert_eq!(a.attribute("", "x"), Some("1 2 3\r\t"));
}

#[test]
fn plain_values_are_slices_of_the_input() {
    let document = load("<a x='1'>\r\n  <b><![CDATA[<c>]]></b><d><![CDATA[]]></d></a>");
    let input = document.source().text().as_bytes().as_ptr_range();
    let a = find(&document, "a");
    for node in a.attributes().chain(a.children().take(2)) {
        assert!(input.contains(&node.string_value().as_ptr()), "{node:?}");
    }
    assert_eq!(find(&document, "d").children().count(), 0);
}

/// Each fault follows sound uses of the same names, and has text after it, so that the fast loop
/// meets it first.
#[test]
fn faults_among_known_names_are_refused() {
    let around = |content| {
        let known = "<a x='1' y='2'></a><ab/><b xmlns:p='urn:p' xmlns:q='urn:p'><p:c p:x=''/></b>";
        try_load(&format!("<r>{known}{content}{}</r>", " ".repeat(64)))
    };
    assert!(around("<a x='1' y=\"]]>\" ></a >]]").is_ok());
    for content in [
        "<a x='1' x='1'/>",
        "<a x='1'y='2'/>",
        "<a x='<'/>",
        "<a x='&'/>",
        "<a x='1\"/>",
        "<a x/>",
        "<a/ >",
        "<a x='1' / >",
        "<a></ab>",
        "<ab></a>",
        "<a x='1'></a x='1'>",
        "<p:c/>",
        "<a p:x=''/>",
        "<b xmlns:p='urn:p' xmlns:q='urn:p'><a p:x='' q:x=''/></b>",
        "]]>",
        "]]]>",
        "</r><a/>",
    ] {
        assert_eq!(
            around(content).map_err(|error| error.code().to_owned()).err().as_deref(),
            Some("WEAVER_XML_MALFORMED"),
            "{content}"
        );
    }
}

#[test]
fn a_document_cut_anywhere_is_refused() {
    let xml = "<?p?><a x='1' xmlns:p=\"u\"><!--c-->t&amp;&#65;<![CDATA[d]]><p:b/><?q r?></a >";
    for end in 0..xml.len() {
        assert!(try_load(&xml[..end]).is_err(), "{}", &xml[..end]);
    }
}

#[test]
fn ids_come_from_the_dtd_and_from_xml_id() {
    let document = load(
        "<!DOCTYPE r [<!ATTLIST a key ID #IMPLIED to IDREFS #IMPLIED>]>\
         <r><b key='k0'/><a key=' k1 ' to='k1 k2'/><c xml:id=' k2  '/><a key='k1'/><a key='k3'/></r>",
    );
    let by_id = |id| document.element_by_id(id).map(|element| element.location().column());
    assert_eq!(by_id("k0"), None);
    assert_eq!(document.element_by_id("k1"), Some(find(&document, "a")));
    assert_eq!(document.element_by_id("k2"), Some(find(&document, "c")));
    assert!(by_id("k3") > by_id("k2"));
    let marks: Vec<_> =
        find(&document, "a").attributes().map(|at| (at.is_id(), at.is_idrefs())).collect();
    assert_eq!(marks, [(true, false), (false, true)]);
}

#[test]
fn the_document_keeps_its_notations_uris_and_warnings() {
    let xml = " <?xml version='1.0'?><!DOCTYPE a [<!NOTATION cgm PUBLIC 'CGM'><!ENTITY fig SYSTEM 'f.cgm' NDATA cgm>]><a/>";
    let options =
        ParseOptions::new().entities(Options::new().lenient(true)).document_uri("urn:doc");
    let document = parse(xml.into(), "doc.xml", &options).unwrap();
    let ([notation], [entity]) = (document.notations(), document.unparsed_entities()) else {
        panic!()
    };
    assert_eq!((&*notation.name, notation.public_id.as_deref()), ("cgm", Some("CGM")));
    assert_eq!((&*entity.name, &*entity.system_id, &*entity.notation), ("fig", "f.cgm", "cgm"));
    assert_eq!((document.base_uri(), document.document_uri()), (Some("urn:doc"), Some("urn:doc")));
    assert_eq!(document.warnings().len(), 1);
}

#[test]
fn a_fragment_is_any_content() {
    let fragment = |xml: &str| parse_fragment(xml.into(), "part", &ParseOptions::new());
    let document =
        fragment("<?xml encoding='UTF-8'?> one<a/>&amp;<b>two</b><![CDATA[<]]>").unwrap();
    assert_eq!(
        (document.root().children().count(), &*document.root().string_value()),
        (5, " one&two<")
    );
    assert_eq!(fragment("").unwrap().root().children().count(), 0);
    for faulty in ["<a>", "</a>", "<!DOCTYPE a><a/>"] {
        assert!(fragment(faulty).is_err(), "{faulty}");
    }
}

#[test]
fn each_kind_of_node_locates_its_markup() {
    let document = load(
        "<a x = \"it's>\" y=''>one &amp; <![CDATA[<]]><!--c--><?p d?><b><![CDATA[z]]></b></a>",
    );
    let a = find(&document, "a");
    let written = [a]
        .into_iter()
        .chain(a.attributes())
        .chain(a.descendants())
        .map(|node| node.location().text().to_owned());
    let expected = [
        "<a x = \"it's>\" y=''>",
        "x = \"it's>\"",
        "y=''",
        "one &amp; <![CDATA[<]]>",
        "<!--c-->",
        "<?p d?>",
        "<b>",
        "<![CDATA[z]]>",
    ];
    assert_eq!(written.collect::<Vec<_>>(), expected);
}

#[test]
fn a_value_s_source_maps_back_through_references_and_entities() {
    let xml = "<!DOCTYPE a [<!ENTITY e 'long'>]>\n<a plain='1 + 2' test='$x &lt;\r\n &e; or é'>p&#233;<![CDATA[&q]]>r</a>";
    let options = ParseOptions::new().entities(Options::new().policy(Policy::DeclaredOnly));
    let document = parse(xml.into(), "doc.xml", &options).unwrap();
    let a = find(&document, "a");
    let [plain, test] = a.attributes().collect::<Vec<_>>()[..] else { panic!() };
    let written = |node: NodeRef<'_>, part: &str| {
        let source = node.value_source();
        let start = source.text().find(part).unwrap();
        source.locate(start..start + part.len()).text().to_owned()
    };
    assert_eq!(written(plain, "+ 2"), "+ 2");
    assert_eq!(
        ["$x <", "long", "or é"].map(|part| written(test, part)),
        ["$x &lt;", "&e;", "or é"]
    );
    assert_eq!(["é", "&q", "r"].map(|part| written(a, part)), ["&#233;", "&q", "r"]);
    let end = test.value_source().text().len();
    assert_eq!(test.value_source().locate(end..end).start(), xml.find("'>p").unwrap() as u64);
}

#[test]
fn lines_are_counted_alike_for_each_line_end() {
    for line_end in ["\n", "\r", "\r\n"] {
        // With an odd length, some line end straddles each boundary of the line index.
        let document = load(&format!("<r>{}</r>", format!("{line_end} <a/>").repeat(5000)));
        let elements = find(&document, "r").children().filter(|node| node.local_name() == "a");
        let places = elements.map(|a| (a.location().line(), a.location().column()));
        assert!(places.eq((2..5002).map(|line| (line, 2))));
    }
}

#[test]
fn dense_documents_load_whether_the_columns_grow_or_are_sized_by_sample() {
    for count in [10, 5000, 600_000] {
        let document = load(&format!("<r>{}<last>x</last></r>", "<a/>".repeat(count)));
        assert_eq!(find(&document, "r").children().count(), count + 1);
        assert_eq!(find(&document, "last").string_value(), "x");
    }
}
