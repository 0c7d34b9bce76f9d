use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use weaver_xdm::{Array, Atomic, Document, Item, NodeKind, NodeRef, QName, Sequence, TreeBuilder};
use weaver_xml::serialize::{Method, Parameters, serialize, serialize_to_bytes, write_node};

fn load(xml: impl Into<Vec<u8>>) -> Document {
    weaver_xml::parse(xml.into(), "test.xml", &Default::default()).unwrap()
}

fn value(xml: &str) -> Sequence {
    load(xml).root().to_node().into()
}

fn string(text: &str) -> Sequence {
    Atomic::from(text).into()
}

/// The output, or the error's code.
fn outcome(value: &Sequence, parameters: Parameters) -> String {
    serialize(value, &parameters).unwrap_or_else(|fault| fault.code().to_owned())
}

fn written(xml: &str, parameters: Parameters) -> String {
    outcome(&value(xml), parameters)
}

fn method(method: Method) -> Parameters {
    Parameters::new().method(method)
}

fn name(local: &str) -> [QName; 1] {
    [QName::new("", "", local)]
}

#[test]
fn an_inner_element_stands_alone() {
    let document = load(r#"<a xmlns="urn:a" xmlns:p="urn:p"><b p:n="1"><c xmlns=""/></b></a>"#);
    let inner = document.root().descendants().find(|node| node.local_name() == "b").unwrap();
    let mut text = String::new();
    write_node(inner, &mut text).unwrap();
    assert_eq!(text, r#"<b xmlns="urn:a" xmlns:p="urn:p" p:n="1"><c xmlns=""/></b>"#);
}

#[test]
fn normalization_separates_atomic_values_and_flattens_arrays() {
    let array = Array::from_iter([Sequence::range(2, 3), Sequence::empty(), value("<a/>")]);
    let items = Sequence::from_iter([Item::from(1_i64), array.into(), Atomic::from("<").into()]);
    assert_eq!(outcome(&items, Parameters::new()), "1 2 3<a/>&lt;");
    assert_eq!(outcome(&items, Parameters::new().item_separator("|")), "1|2|3|<a/>|&lt;");
    assert_eq!(outcome(&items, method(Method::Text)), "1 2 3<");
    assert_eq!(outcome(&items, method(Method::Adaptive)), "1\n[(2,3),(),<a/>]\n\"<\"");
    assert_eq!(outcome(&items, method(Method::Json)), "SERE0023");
}

#[test]
fn indentation_leaves_significant_space_alone() {
    let xml =
        r#"<a> <b><c> </c></b><p>x<i><j/></i></p><s xml:space="preserve"><t/></s><k><l/></k></a>"#;
    let expected = r#"<a>
  <b>
    <c> </c>
  </b>
  <p>x<i><j/></i></p>
  <s xml:space="preserve"><t/></s>
  <k><l/></k>
</a>"#;
    assert_eq!(
        written(xml, Parameters::new().indent(true).suppress_indentation(name("k"))),
        expected
    );
}

#[test]
fn the_prolog_follows_its_parameters() {
    let full = Parameters::new().omit_xml_declaration(false).standalone(Some(true));
    assert_eq!(
        written(
            "<!--c--><p:a xmlns:p='u'/>",
            full.doctype_public("-//X").doctype_system("a\".dtd")
        ),
        r#"<?xml version="1.0" encoding="UTF-8" standalone="yes"?><!--c--><!DOCTYPE p:a PUBLIC "-//X" 'a".dtd'><p:a xmlns:p="u"/>"#
    );
}

#[test]
fn cdata_sections_break_around_what_they_cannot_hold() {
    let parameters = Parameters::new().cdata_section_elements(name("a")).encoding("US-ASCII");
    assert_eq!(
        written("<a>]]&gt;é&#13;x</a>", parameters),
        "<a><![CDATA[]]]]><![CDATA[>]]>&#xE9;&#xD;<![CDATA[x]]></a>"
    );
}

#[test]
fn mapped_characters_are_not_escaped() {
    let parameters = Parameters::new().use_character_maps([('«', "<%".to_owned())]);
    assert_eq!(
        written("<a b='«'>«&lt;<!--«--></a>", parameters),
        r#"<a b="<%"><%&lt;<!--«--></a>"#
    );
}

#[test]
fn html_has_its_own_markup() {
    let page = "<html><head><meta http-equiv=' content-type '/><script>a &lt; b</script></head>\
        <body><BR/><p/><a href='é&amp;' title='&lt;&amp;{x}'>&#160;</a><input checked='CHECKED'/>\
        <s:svg xmlns:s='http://www.w3.org/2000/svg'><s:g/></s:svg><?p d?></body></html>";
    assert_eq!(
        written(page, method(Method::Html)),
        "<!DOCTYPE html><html><head><meta http-equiv=\"Content-Type\" content=\"text/html; charset=UTF-8\">\
         <script>a < b</script></head><body><BR><p></p><a href=\"%C3%A9&amp;\" title=\"<&{x}\">&nbsp;</a>\
         <input checked><svg xmlns=\"http://www.w3.org/2000/svg\"><g/></svg><?p d></body></html>"
    );
}

#[test]
fn html_indents_only_beside_blocks() {
    let xml = "<div><p><b>a</b> <i>b</i></p><pre><p/></pre></div>";
    let expected = "<div>\n  <p><b>a</b> <i>b</i></p>\n  <pre><p></p></pre>\n</div>";
    assert_eq!(written(xml, method(Method::Html).indent(true)), expected);
}

#[test]
fn xhtml_minimizes_only_void_elements() {
    let xml = "<h:html xmlns:h='http://www.w3.org/1999/xhtml'><h:br/><h:p/></h:html>";
    assert_eq!(
        written(xml, method(Method::Xhtml)),
        r#"<h:html xmlns:h="http://www.w3.org/1999/xhtml"><h:br /><h:p></h:p></h:html>"#
    );
    assert_eq!(
        written(xml, method(Method::Xhtml).html_version(5.0)),
        r#"<!DOCTYPE html><html xmlns="http://www.w3.org/1999/xhtml"><br/><p></p></html>"#
    );
}

#[test]
fn json_escapes_and_indents() {
    let members = [
        string("a/\"\u{85}𝄞"),
        value("<b/>"),
        Sequence::empty(),
        Item::from(Array::from_iter([])).into(),
    ];
    let array = Item::from(Array::from_iter(members)).into();
    assert_eq!(
        outcome(&array, method(Method::Json).encoding("ISO-8859-1").indent(true)),
        "[\n  \"a\\/\\\"\\u0085\\uD834\\uDD1E\",\n  \"<b\\/>\",\n  null,\n  []\n]"
    );
}

#[test]
fn adaptive_shows_types() {
    let atomics =
        [Atomic::from(true), 100.0.into(), 0.25.into(), Atomic::Float(1.5), "a\"b".into()];
    let items = atomics.into_iter().map(Item::from).collect();
    assert_eq!(
        outcome(&items, method(Method::Adaptive).item_separator(" ")),
        r#"true() 1.0e2 2.5e-1 xs:float("1.5") "a""b""#
    );
}

#[test]
fn bytes_are_in_the_chosen_encoding() {
    let bytes = |encoding: &str| {
        let parameters = Parameters::new().encoding(encoding).byte_order_mark(true);
        serialize_to_bytes(&string("é€"), &parameters).unwrap()
    };
    assert_eq!(bytes("utf-8"), "\u{feff}é€".as_bytes());
    assert_eq!(bytes("UTF-16"), [0xfe, 0xff, 0, 0xe9, 0x20, 0xac]);
    assert_eq!(bytes("ISO-8859-1"), b"\xe9&#x20AC;");
    assert_eq!(bytes("windows-1252"), b"\xe9\x80");
}

#[cfg(feature = "icu")]
#[test]
fn text_is_normalized_on_request() {
    let form = |form: &str| Parameters::new().normalization_form(form);
    assert_eq!(written("<a>e\u{301}</a>", form("NFC")), "<a>é</a>");
    assert_eq!(written("<a>é</a>", form("NFD")), "<a>e\u{301}</a>");
    assert_eq!(written("<a>\u{301}</a>", form("fully-normalized")), "SERE0012");
}

#[test]
fn each_error_has_its_code() {
    let plain = Parameters::new;
    let attribute = load("<a b=''/>").node(2).to_node().into();
    let cases = [
        ("SENR0001", attribute, plain()),
        ("SEPM0004", string("text"), plain().doctype_system("a.dtd")),
        ("SERE0006", string("\u{1}"), plain()),
        ("SERE0006", value("<!--\u{80}--><a/>"), plain().version("1.1")),
        ("SESU0007", string(""), plain().encoding("no-such")),
        ("SERE0008", value("<é/>"), plain().encoding("US-ASCII")),
        ("SERE0008", string("é"), method(Method::Text).encoding("US-ASCII")),
        ("SEPM0009", value("<a/>"), plain().standalone(Some(false))),
        ("SEPM0010", value("<a/>"), plain().undeclare_prefixes(true)),
        ("SESU0011", string(""), plain().normalization_form("NFX")),
        ("SESU0013", string(""), plain().version("2.0")),
        ("SESU0013", string(""), method(Method::Html).html_version(6.0)),
        ("SERE0014", string("\u{80}"), method(Method::Html).version("4.01")),
        ("SERE0015", value("<a><?p >?></a>"), method(Method::Html)),
        ("SEPM0016", string(""), plain().doctype_public("é")),
        ("SERE0020", Atomic::from(f64::NAN).into(), method(Method::Json)),
    ];
    for (code, value, parameters) in cases {
        assert_eq!(outcome(&value, parameters), code);
    }
}

#[test]
fn parameters_come_from_an_element() {
    let with = |children: &str| {
        let namespace = weaver_xdm::ns::OUTPUT;
        let xml = format!(
            "<o:serialization-parameters xmlns:o='{namespace}'>{children}</o:serialization-parameters>"
        );
        match Parameters::from_element(load(xml).node(1)) {
            Ok(parameters) => written("<a>$</a>", parameters),
            Err(fault) => fault.code().to_owned(),
        }
    };
    let dollar = "<o:character-map character='$' map-string='USD'/>";
    assert_eq!(with("<o:cdata-section-elements value=' b Q{}a '/>"), "<a><![CDATA[$]]></a>");
    assert_eq!(
        with(&format!("<o:use-character-maps>{dollar}</o:use-character-maps>")),
        "<a>USD</a>"
    );
    assert_eq!(with("<o:indent value='maybe'/>"), "SEPM0017");
    assert_eq!(with("<o:suppress-indentation value='unbound:a'/>"), "SEPM0017");
    assert_eq!(
        with(&format!("<o:use-character-maps>{dollar}{dollar}</o:use-character-maps>")),
        "SEPM0018"
    );
    assert_eq!(with("<o:indent value='1'/><o:indent value='1'/>"), "SEPM0019");
}

#[test]
fn depth_needs_no_stack() {
    const DEPTH: usize = 20_000;
    let check = || {
        let xml = format!("{}x{}", "<a>".repeat(DEPTH), "</a>".repeat(DEPTH));
        assert_eq!(written(&xml, Parameters::new()), xml);
        assert_eq!(written(&xml, method(Method::Html)), xml);
        let nested = (0..DEPTH)
            .fold(Sequence::from(1_i64), |inner, _| Item::from(Array::from_iter([inner])).into());
        let brackets = format!("{}1{}", "[".repeat(DEPTH), "]".repeat(DEPTH));
        assert_eq!(outcome(&nested, method(Method::Json)), brackets);
        assert_eq!(outcome(&nested, method(Method::Adaptive)), brackets);
        assert_eq!(outcome(&nested, Parameters::new()), "1");
    };
    std::thread::Builder::new().stack_size(256 << 10).spawn(check).unwrap().join().unwrap();
}

#[derive(Clone, Debug)]
enum Step {
    Open(QName, Vec<String>),
    Close,
    Text(String),
    Comment(String),
    Instruction(String),
}

fn steps() -> impl Strategy<Value = Vec<Step>> {
    let text = "[ab<>&\"'\\] \t\n\r\u{85}\u{a0}é\u{2028}\u{2029}𝄞]{0,6}";
    let names = [("", ""), ("urn:1", ""), ("urn:2", ""), ("urn:1", "p"), ("urn:&\"2", "p")];
    let name =
        prop::sample::select(names.map(|(uri, prefix)| QName::new(uri, prefix, "e")).to_vec());
    let step = prop_oneof![
        3 => (name, prop::collection::vec(text, 0..3)).prop_map(|(name, values)| Step::Open(name, values)),
        2 => Just(Step::Close),
        3 => text.prop_map(Step::Text),
        1 => "[a<& ]{0,4}".prop_map(Step::Comment),
        1 => "(a[<&> ]{0,3})?".prop_map(Step::Instruction),
    ];
    prop::collection::vec(step, 0..24)
}

fn build(steps: &[Step]) -> Document {
    let attribute_names = [QName::new("", "", "n"), QName::new("urn:q", "q", "n")];
    let mut builder = TreeBuilder::document();
    builder.start_element(&QName::new("", "", "root"));
    let mut depth = 0;
    for step in steps {
        match step {
            Step::Open(name, values) => {
                builder.start_element(name);
                attribute_names
                    .iter()
                    .zip(values)
                    .for_each(|(name, value)| builder.attribute(name, value));
                depth += 1;
            }
            Step::Close if depth == 0 => {}
            Step::Close => {
                builder.end_element();
                depth -= 1;
            }
            Step::Text(text) => builder.text(text),
            Step::Comment(text) => builder.comment(text),
            Step::Instruction(text) => builder.processing_instruction("pi", text),
        }
    }
    builder.finish()
}

/// All that the data model says of each node, in document order.
fn outline(document: &Document) -> Vec<String> {
    let describe = |node: NodeRef<'_>| {
        let mut scope: Vec<_> = node.in_scope_namespaces().collect();
        scope.sort_unstable();
        let value = if node.kind() == NodeKind::Element { "".into() } else { node.string_value() };
        format!("{node:?} {} {:?} {scope:?} {value:?}", node.namespace_uri(), node.parent())
    };
    (0..document.len()).map(|id| describe(document.node(id))).collect()
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 128,
        rng_seed: RngSeed::Fixed(31),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn xml_reads_back_as_the_same_tree(steps in steps()) {
        let document = build(&steps);
        let value = Sequence::from(document.root().to_node());
        let declared = || Parameters::new().omit_xml_declaration(false);
        for parameters in [
            Parameters::new(),
            declared().encoding("US-ASCII").cdata_section_elements(name("e")),
            declared().encoding("UTF-16").byte_order_mark(true).method(Method::Xhtml),
            declared().encoding("Shift_JIS"),
        ] {
            let bytes = serialize_to_bytes(&value, &parameters).unwrap();
            prop_assert_eq!(outline(&load(bytes)), outline(&document));
        }
    }

    #[test]
    fn the_fast_path_writes_what_the_general_one_does(steps in steps()) {
        let value = Sequence::from(build(&steps).root().to_node());
        let general = Parameters::new().cdata_section_elements(name("absent"));
        prop_assert_eq!(outcome(&value, Parameters::new()), outcome(&value, general));
    }
}
