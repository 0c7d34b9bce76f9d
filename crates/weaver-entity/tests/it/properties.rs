//! Documents are generated twice from one model: with entities, and with their text in place.

use proptest::prelude::*;
use proptest::test_runner::{Config, RngAlgorithm, TestRng, TestRunner};
use weaver_entity::{Options, Policy};

use crate::support::*;

const CHARACTERS: [&str; 14] =
    ["a", "é", "𝄞", " ", "\n", "\r", "\t", "]", "]]", ">", "<", "&", "'", "\""];

#[derive(Clone, Debug)]
enum Piece {
    Text(&'static str),
    Mapped(&'static str),
    /// A comment, instruction or CDATA section that holds what looks like a reference.
    Opaque(&'static str),
    Element {
        attribute: Vec<Piece>,
        children: Vec<Piece>,
    },
    Internal(Vec<Piece>),
    External(Vec<Piece>),
}

fn character_data() -> impl Strategy<Value = Piece> {
    let characters = || prop::sample::select(&CHARACTERS[..]);
    prop_oneof![3 => characters().prop_map(Piece::Text), 1 => characters().prop_map(Piece::Mapped)]
}

fn content() -> impl Strategy<Value = Vec<Piece>> {
    let opaque = prop::sample::select(&["<!--<&no;-->", "<?p &no;>?>", "<![CDATA[<&no;]]>"][..]);
    let leaf = prop_oneof![5 => character_data(), 1 => opaque.prop_map(Piece::Opaque)];
    let piece = leaf.prop_recursive(4, 40, 5, |inner| {
        let some = prop::collection::vec(inner, 0..5);
        let in_attribute = character_data().prop_recursive(2, 6, 3, |inner| {
            prop::collection::vec(inner, 0..3).prop_map(Piece::Internal)
        });
        prop_oneof![
            (prop::collection::vec(in_attribute, 0..4), some.clone())
                .prop_map(|(attribute, children)| Piece::Element { attribute, children }),
            some.clone().prop_map(Piece::Internal),
            some.prop_map(Piece::External),
        ]
    });
    prop::collection::vec(piece, 0..8)
}

#[derive(Default)]
struct Writer {
    uses_entities: bool,
    declarations: Vec<String>,
    files: Vec<(String, String)>,
}

impl Writer {
    fn write(&mut self, pieces: &[Piece], in_attribute: bool, out: &mut String) {
        for piece in pieces {
            match piece {
                Piece::Mapped(text) if self.uses_entities => {
                    *out += &format!("&m{};", CHARACTERS.iter().position(|c| c == text).unwrap());
                }
                Piece::Text(text) | Piece::Mapped(text) => match *text {
                    ">" if !out.ends_with(']') => out.push('>'),
                    "<" | "&" | ">" | "\r" => *out += &format!("&#{};", text.as_bytes()[0]),
                    "\n" | "\t" | "'" if in_attribute => {
                        *out += &format!("&#{};", text.as_bytes()[0])
                    }
                    _ => *out += text,
                },
                Piece::Opaque(markup) => *out += markup,
                Piece::Element { attribute, children } => {
                    *out += "<b t='";
                    self.write(attribute, true, out);
                    *out += "'>";
                    self.write(children, false, out);
                    *out += "</b>";
                }
                Piece::Internal(inner) | Piece::External(inner) if !self.uses_entities => {
                    self.write(inner, in_attribute, out);
                }
                Piece::Internal(inner) | Piece::External(inner) => {
                    let mut text = String::new();
                    self.write(inner, in_attribute, &mut text);
                    let name = format!("e{}", self.declarations.len());
                    let definition = if let Piece::Internal(_) = piece {
                        format!("\"{}\"", text.replace('&', "&#38;").replace('"', "&#34;"))
                    } else {
                        self.files.push((name.clone(), text));
                        format!("SYSTEM '{name}'")
                    };
                    self.declarations.push(format!("<!ENTITY {name} {definition}>\r\n"));
                    *out += &format!("&{name};");
                }
            }
        }
    }
}

fn document(content: &[Piece], uses_entities: bool) -> (String, Options) {
    let (mut writer, mut body) = (Writer { uses_entities, ..Writer::default() }, String::new());
    writer.write(content, false, &mut body);
    let files: Vec<_> =
        writer.files.iter().map(|(name, text)| (&name[..], text.as_bytes())).collect();
    let mut options = with_files(under(Policy::HtmlCompat), &files);
    for (index, text) in CHARACTERS.into_iter().enumerate() {
        options = options.entity(format!("m{index}"), text);
    }
    let subset = writer.declarations.concat();
    (format!("<?xml version='1.0'?><!--'--><!DOCTYPE a [{subset}]>\r\n<a>{body}</a>\r\n"), options)
}

/// All that a parser sees, in a form that can be compared.
fn parsed(xml: &str) -> Vec<String> {
    let tree = roxmltree::Document::parse(xml).unwrap();
    let describe = |node: roxmltree::Node<'_, '_>| {
        let data = node.attribute("t").or(node.text());
        format!(
            "{} {:?} {:?} {data:?}",
            node.ancestors().count(),
            node.node_type(),
            node.tag_name()
        )
    };
    tree.descendants().map(describe).collect()
}

fn check<S: Strategy>(strategy: S, test: impl Fn(S::Value)) {
    let config = Config { cases: 300, failure_persistence: None, ..Config::default() };
    let mut runner =
        TestRunner::new_with_rng(config, TestRng::deterministic_rng(RngAlgorithm::ChaCha));
    let passes = |value| {
        test(value);
        Ok(())
    };
    runner.run(&strategy, passes).unwrap();
}

#[test]
fn expansion_equals_the_document_without_entities() {
    check(content(), |content| {
        let ((with, options), (without, _)) = (document(&content, true), document(&content, false));
        let plain = format!("<!--'-->{}", &without[without.find("<a>").unwrap()..]);
        assert_eq!(parsed(&expand(with, &options)), parsed(&plain));
    });
}

#[test]
fn each_offset_lands_on_its_character_or_its_reference() {
    check(content(), |content| {
        let (xml, options) = document(&content, true);
        let loaded = load(&xml, &options).unwrap();
        let mut copied = String::new();
        for (at, c) in loaded.xml().char_indices() {
            let place = loaded.locate(at..at + c.len_utf8());
            let is_same = place.text() == c.to_string();
            let is_reference = place.text().starts_with('&') && place.text().ends_with(';');
            let is_escaped_bracket = place.text() == "]" && "&#93;".contains(c);
            assert!(is_same || is_reference || is_escaped_bracket, "{c} at {place:?}");
            if is_same && place.source().name() == "doc.xml" {
                assert!(place.start() as usize >= copied.len(), "{c} at {place:?} is out of order");
                copied = xml[..place.end() as usize].to_owned();
            }
        }
        assert_eq!(copied, xml);
    });
}

#[test]
fn a_stream_gives_the_same_text_and_places_wherever_it_is_cut() {
    check((content(), 1..40_usize, any::<bool>()), |(content, size, as_utf16)| {
        let (xml, options) = document(&content, true);
        let utf16 = || xml.encode_utf16().flat_map(u16::to_le_bytes).collect();
        let bytes: Vec<u8> = if as_utf16 { utf16() } else { xml.clone().into_bytes() };
        let whole = load(&bytes, &options).unwrap();
        let (windows, error) = stream(bytes.chunks(size), &options);
        assert_eq!(error, None);
        let mut offset = 0;
        for window in windows {
            assert!(whole.xml()[offset..].starts_with(window.text()));
            for (at, _) in window.text().char_indices() {
                let (found, expected) =
                    (window.locate(at..at + 1), whole.locate(offset + at..offset + at + 1));
                assert_eq!((found.to_string(), found), (expected.to_string(), expected));
            }
            offset += window.text().len();
        }
        assert_eq!(offset, whole.xml().len());
    });
}

#[test]
fn damaged_documents_fail_alike_whole_and_streamed_and_never_panic() {
    let damage =
        (any::<prop::sample::Index>(), prop::sample::select(&b"<>&;%'\"[]!?-#\r\xc3 "[..]));
    check(
        (content(), prop::collection::vec(damage, 1..4), 1..20_usize),
        |(content, damage, size)| {
            let (xml, options) = document(&content, true);
            let mut bytes = xml.into_bytes();
            for (index, byte) in damage {
                *index.get_mut(&mut bytes) = byte;
            }
            let (windows, error) = stream(bytes.chunks(size), &options);
            let streamed: String = windows.iter().map(|window| window.text()).collect();
            let read = |xml: &str| roxmltree::Document::parse(xml).is_ok().then(|| parsed(xml));
            let whole = load(&bytes, &options).map_err(|error| error.render()).ok();
            assert_eq!(
                error.map_or_else(|| read(&streamed), |_| None),
                whole.and_then(|w| read(w.xml()))
            );
        },
    );
}
