use std::io::{self, Read};

use proptest::prelude::*;
use proptest::sample::select;
use weaver_diag::Diagnostic;
use weaver_entity::{Options, Policy};
use weaver_xdm::{Node, NodeKind, NodeRef};
use weaver_xml::stream::{RecordPath, Records};
use weaver_xml::{ParseOptions, parse};

use crate::diagnostics::mended;
use crate::generate::{document, seeded};
use crate::{describe, try_load};

/// Gives its bytes in pieces of the sizes that it is told, over and over.
struct Cut<'a, I>(&'a [u8], I);

impl<I: Iterator<Item = usize>> Read for Cut<'_, I> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let size = self.1.next().unwrap().min(buffer.len());
        self.0.read(&mut buffer[..size])
    }
}

fn records(
    xml: &str,
    path: &str,
    sizes: &[usize],
    options: &ParseOptions,
) -> Vec<Result<Node, Diagnostic>> {
    let reader = Cut(xml.as_bytes(), sizes.iter().copied().cycle());
    let records = Records::new(reader, "doc.xml", &RecordPath::new(path).unwrap(), options);
    records.map(|record| record.map(|record| record.into_node())).collect()
}

/// The string value of each record, or the code and place of the error.
fn values(xml: &str, path: &str, size: usize, options: &ParseOptions) -> Vec<String> {
    let show = |record: Result<Node, Diagnostic>| match record {
        Ok(node) => node.as_ref().string_value().into_owned(),
        Err(error) => format!("{} {}", error.code(), error.primary()),
    };
    records(xml, path, &[size], options).into_iter().map(show).collect()
}

/// All that a record is promised.
fn account(record: NodeRef<'_>) -> Vec<String> {
    let elements = record.ancestors().filter(|node| node.kind() == NodeKind::Element);
    let nodes = elements.chain([record]).chain(record.descendants());
    let account = |node: NodeRef<'_>| {
        let places: Vec<_> = node.attributes().map(|at| (at.location(), at.is_id())).collect();
        let declared: Vec<_> = node.declared_namespaces().collect();
        format!(
            "{} {} {places:?} {declared:?} {}",
            describe(node),
            node.location().line(),
            node.children().count() * usize::from(node >= record)
        )
    };
    nodes.map(account).chain([format!("{:?}", record.location())]).collect()
}

type Test = fn(NodeRef<'_>) -> bool;

/// Paths, each with a plain test for the elements that it matches.
const PATHS: &[(&str, Test)] = &[
    ("/r", |node| node.ancestors().count() == 1),
    ("/*/*", |node| node.ancestors().count() == 2),
    ("//*:b", |node| node.local_name() == "b"),
    ("//p:*", |node| node.namespace_uri() == "urn:p"),
    ("/r//*:b/*", |node| node.parent().unwrap().local_name() == "b"),
    ("//Q{}a//*", |node| {
        node.ancestors().any(|outer| (outer.namespace_uri(), outer.local_name()) == ("", "a"))
    }),
];

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn input_cut_anywhere_gives_the_records_of_the_whole(
        xml in document(),
        (path, test) in select(PATHS),
        sizes in prop::collection::vec(prop_oneof![1..4usize, 1..300usize], 1..6),
    ) {
        let xml = xml.replace("<!ELEMENT r ANY>", "<!ENTITY e 'é'><!ATTLIST b id ID #IMPLIED d CDATA '&e;'>");
        let xml = if xml.contains("ENTITY") { xml.replace("&#233;", "&e;") } else { xml };
        let options = ParseOptions::new().entities(Options::new().policy(Policy::DeclaredOnly));
        let whole = parse(xml.clone().into(), "doc.xml", &options).unwrap();
        let is_match = |node: &NodeRef<'_>| node.kind() == NodeKind::Element && test(*node);
        let outermost = whole.root().descendants().filter(is_match).filter(|node| !node.ancestors().any(|outer| is_match(&outer)));
        let streamed = records(&xml, path, &sizes, &options);
        prop_assert_eq!(
            streamed.iter().map(|record| account(record.as_ref().unwrap().as_ref())).collect::<Vec<_>>(),
            outermost.map(account).collect::<Vec<_>>()
        );
    }
}

#[test]
fn a_record_s_ancestors_have_no_other_children() {
    let found =
        records("<!--c--><r a='1'>x<s/><s><b/>y<b/></s>z</r>", "//b", &[99], &ParseOptions::new());
    let [Ok(first), Ok(second)] = &found[..] else { panic!() };
    assert!(first < second);
    assert!(second.as_ref().ancestors().all(|outer| outer.children().count() == 1));
}

#[test]
fn a_fault_comes_after_the_records_before_it_and_is_the_loader_s() {
    for fault in [
        "<b>3</c></r>",
        "<b>3",
        "\n\n",
        "<b x",
        "&nbsp;</r>",
        "\u{1}</r>",
        "<p:b/></r>",
        "</r><r/>",
        "</r>\nx",
    ] {
        let xml = format!("<r>\n<b>1</b>\n<b>2</b>{fault}");
        let error = try_load(&xml).unwrap_err();
        let expected =
            ["1".to_owned(), "2".to_owned(), format!("{} {}", error.code(), error.primary())];
        for size in [1, 7, 99] {
            assert_eq!(values(&xml, "/r/b", size, &ParseOptions::new()), expected, "{xml}");
        }
    }
    assert_eq!(values("", "//b", 1, &ParseOptions::new()), ["WEAVER_XML_MALFORMED doc.xml:1:1"]);
}

#[test]
fn a_record_comes_out_before_the_next_read() {
    struct Broken;
    impl Read for Broken {
        fn read(&mut self, _: &mut [u8]) -> io::Result<usize> {
            Err(io::Error::other("the line dropped"))
        }
    }
    let xml = format!("<r><b>{}</b>", "<c/>".repeat(50_000));
    let reader = Cut(xml.as_bytes(), std::iter::repeat(1000)).chain(Broken);
    let mut records =
        Records::new(reader, "doc.xml", &RecordPath::new("//b").unwrap(), &ParseOptions::new());
    assert!(records.next().unwrap().is_ok());
    assert!(records.next_ready().is_none());
    assert_eq!(records.next().unwrap().unwrap_err().causes(), ["the line dropped"]);
    assert!(records.next().is_none());
}

#[test]
fn ever_new_names_do_not_pile_up() {
    let content: String = (0..20_000).map(|n| format!("<b><name{n}>{n}</name{n}></b>")).collect();
    let found = records(&format!("<r>{content}</r>"), "//b", &[8192], &ParseOptions::new());
    assert_eq!(found.len(), 20_000);
    for (n, record) in found.into_iter().map(Result::unwrap).enumerate() {
        assert_eq!(record.as_ref().children().next().unwrap().local_name(), format!("name{n}"));
        assert!(record.document().name_count() < 5000);
    }
}

#[test]
fn deep_nesting_streams_in_and_around_a_record() {
    let xml = format!("{}<b>deep</b>{}", "<a>".repeat(200_000), "</a>".repeat(200_000));
    for path in ["//a", "//b"] {
        assert_eq!(values(&xml, path, 4096, &ParseOptions::new()), ["deep"]);
    }
}

#[test]
fn limits_are_for_each_record() {
    let xml = format!("<r>{}\n<b>{}</b></r>", "<b>1</b>".repeat(50), "<c/>".repeat(50));
    for options in [ParseOptions::new().max_nodes(20), ParseOptions::new().max_bytes(100)] {
        let found = values(&xml, "//b", 16, &options);
        assert_eq!((found.len(), &*found[50]), (51, "WEAVER_XML_LIMIT doc.xml:2:1"));
    }
}

#[test]
fn prefixes_are_the_caller_s_and_then_the_root_s() {
    let xml = "<r xmlns='urn:d' xmlns:p='urn:p'><b/><p:b/><p:b/><b xmlns=''/><b xmlns=''/><b xmlns=''/></r>";
    let count = |path: RecordPath| {
        Records::new(xml.as_bytes(), "doc.xml", &path, &ParseOptions::new())
            .map(Result::unwrap)
            .count()
    };
    let path = |text| RecordPath::new(text).unwrap();
    assert_eq!(count(path("//b")), 3);
    assert_eq!(count(path("//b").default_namespace_of_root()), 1);
    assert_eq!(count(path("//b").default_namespace("urn:p")), 2);
    assert_eq!(count(path("//p:b")), 2);
    assert_eq!(count(path("//p:b").namespace("p", "urn:d")), 1);
}

#[test]
fn faulty_and_fruitless_paths_are_explained() {
    let complaint = |path: &str| {
        let xml = "<feed><entry xmlns='urn:atom'/><title/></feed>".as_bytes();
        let mut records =
            Records::new(xml, "doc.xml", &RecordPath::new(path)?, &ParseOptions::new());
        records.by_ref().try_for_each(|record| record.map(drop))?;
        records.warnings().first().cloned().map_or(Ok(()), Err)
    };
    let paths = [
        "title",
        "",
        "/feed/",
        "//title[1]",
        "//@id",
        "/child::feed",
        "//Q{x",
        "//a:entry",
        "//entry",
        "/feed/titel",
        "/title",
    ];
    let rendered = paths.map(|path| {
        let diagnostic = complaint(path).unwrap_err();
        for text in mended(path, &diagnostic) {
            assert!(complaint(&text).is_ok(), "{text}");
        }
        diagnostic.render()
    });
    insta::assert_snapshot!(rendered.join("\n"));
}
