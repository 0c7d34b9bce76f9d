//! Other ways to reach a document's tree, each of which must give the same one.

use std::io::{self, Read};

use weaver_xpath::stream::{RecordPath, Records};
use weaver_xpath::{Diagnostic, Document, Node, NodeKind, ParseOptions};

use crate::diagnostics::check_rendering;

/// What is compared of a node: its depth, its expanded name, and its text or its attributes.
type Row = (usize, String, Vec<(String, String)>);

fn outline(top: &Node) -> Vec<Row> {
    let name = |node: &Node| format!("{{{}}}{}", node.namespace_uri(), node.local_name());
    let row = |node: Node| {
        let data = match node.kind() {
            NodeKind::Element => {
                node.attributes().map(|at| (name(&at), at.text().into())).collect()
            }
            kind => vec![(kind.to_string(), node.text().into())],
        };
        (node.ancestors().count(), name(&node), data)
    };
    let nodes = [top.clone()].into_iter().chain(top.descendants());
    nodes.filter(|node| node.kind() != NodeKind::Document).map(row).collect()
}

fn roxmltree_row(node: roxmltree::Node<'_, '_>) -> Row {
    let name =
        |namespace: Option<&str>, local: &str| format!("{{{}}}{local}", namespace.unwrap_or(""));
    let leaf =
        |kind: NodeKind, text: Option<&str>| vec![(kind.to_string(), text.unwrap_or("").into())];
    let (name, data) = if let Some(instruction) = node.pi() {
        (name(None, instruction.target), leaf(NodeKind::ProcessingInstruction, instruction.value))
    } else if node.is_element() {
        let attributes =
            node.attributes().map(|at| (name(at.namespace(), at.name()), at.value().into()));
        (name(node.tag_name().namespace(), node.tag_name().name()), attributes.collect())
    } else {
        let kind = if node.is_text() { NodeKind::Text } else { NodeKind::Comment };
        (name(None, ""), leaf(kind, node.text()))
    };
    (node.ancestors().count() - 1, name, data)
}

/// `xml` is what `ours` was read from, decoded and without a DTD. roxmltree lets some faults pass,
/// so only what Weaver accepts is compared.
pub fn check_against_roxmltree(ours: &Document, xml: &str) {
    // Weaver normalizes an `xml:id`, as that specification asks, and roxmltree knows the prefix
    // `xml` only on attributes.
    if xml.contains("xml:id") || xml.contains("<xml:") {
        return;
    }
    // roxmltree keeps some CRs, and takes only a space after `<?xml`.
    let mut xml = xml.replace("\r\n", "\n").replace('\r', "\n");
    if xml.starts_with("<?xml\n") || xml.starts_with("<?xml\t") {
        xml.replace_range(5..6, " ");
    }
    let theirs = roxmltree::Document::parse(&xml).expect("roxmltree accepts what Weaver does");
    let nodes =
        theirs.descendants().skip(1).filter(|node| !node.is_text() || node.text() != Some(""));
    assert_eq!(outline(&ours.root()), nodes.map(roxmltree_row).collect::<Vec<_>>());
}

pub fn check_round_trip(document: &Document) {
    let again = Document::parse(document.to_string()).expect("what Weaver writes is well-formed");
    assert_eq!(outline(&document.root()), outline(&again.root()));
}

/// Gives at most this many bytes for each read.
struct Trickle<'a>(&'a [u8], usize);

impl Read for Trickle<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let size = self.1.min(buffer.len());
        self.0.read(&mut buffer[..size])
    }
}

/// The records of `bytes` are the children of the root element, at the same places, and streaming
/// fails exactly where loading the whole does.
pub fn check_streaming(bytes: &[u8], options: &ParseOptions, whole: &Result<Document, Diagnostic>) {
    let path = RecordPath::new("/*/*").expect("it is a path");
    let reader = Trickle(bytes, 1 + bytes.len() % 61);
    let account = |node: Node| (node.location().to_string(), outline(&node));
    let records = Records::new(reader, "fuzz.xml", &path, options);
    let streamed: Result<Vec<_>, _> =
        records.map(|record| Ok(account(record?.into_node()))).collect();
    match (whole, streamed.inspect_err(check_rendering)) {
        (Ok(document), Ok(streamed)) => {
            let children =
                document.root_element().expect("a document has one").children().collect::<Vec<_>>();
            let elements = children.into_iter().filter(|node| node.kind() == NodeKind::Element);
            assert_eq!(streamed, elements.map(account).collect::<Vec<_>>());
        }
        (Err(_), Err(_)) => {}
        (Ok(_), Err(error)) => panic!("only streaming fails: {error}"),
        (Err(error), Ok(_)) => panic!("only loading the whole fails: {error}"),
    }
}
