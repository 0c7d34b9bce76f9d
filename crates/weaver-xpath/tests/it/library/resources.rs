use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

use weaver_xpath::{Compiler, Context, Fault, Host, Resource, Sequence, fault};

use super::check_with;
use crate::value;

/// Serves one resource under every URI.
struct Only(Resource);

impl Host for Only {
    fn read(&self, _: &str) -> Result<Resource, Fault> {
        Ok(self.0.clone())
    }
}

fn serving(resource: Resource) -> Context {
    Context::new().host(Arc::new(Only(resource)))
}

fn utf16(text: &str, bytes_of: fn(u16) -> [u8; 2]) -> Resource {
    Resource::new(text.encode_utf16().flat_map(bytes_of).collect::<Vec<_>>())
}

#[test]
fn the_encoding_of_a_text_comes_from_the_host_then_the_caller_then_the_bytes() {
    let latin = || Resource::new(*b"caf\xe9");
    let xml = Resource::new(*b"<?xml version='1.0' encoding='latin1'?>caf\xe9")
        .media_type("text/xml; a=b");
    for (resource, arguments, expected) in [
        (latin(), "", "FOUT1200"),
        (latin(), ", 'utf-8'", "FOUT1190"),
        (latin(), ", 'no-such'", "FOUT1190"),
        (latin(), ", 'iso-8859-1'", "\"café\""),
        (latin().encoding("windows-1252"), ", 'utf-8'", "\"café\""),
        (xml, ", 'utf-8'", "\"<?xml version='1.0' encoding='latin1'?>café\""),
        (Resource::new("\u{feff}café"), "", "\"café\""),
        (Resource::new("café"), ", 'latin1'", "\"cafÃ©\""),
        (utf16("\u{feff}café", u16::to_le_bytes), "", "\"café\""),
        (utf16("\u{feff}café", u16::to_be_bytes), ", 'utf-16'", "\"café\""),
        (utf16("café", u16::to_le_bytes), ", 'utf-16'", "\"café\""),
        (Resource::new("bell\u{7}"), "", "FOUT1190"),
    ] {
        check_with(&serving(resource), &[(&format!("unparsed-text('t'{arguments})"), expected)]);
    }
}

#[test]
fn json_is_read_in_any_unicode_encoding() {
    let text = "[\"é\u{7}\"]";
    let utf32 = |bytes_of: fn(u32) -> [u8; 4]| {
        Resource::new(text.chars().flat_map(|c| bytes_of(c.into())).collect::<Vec<_>>())
    };
    for resource in [
        Resource::new(format!("\u{feff}{text}")),
        utf16(text, u16::to_le_bytes),
        utf16(text, u16::to_be_bytes),
        utf32(u32::to_le_bytes),
        utf32(u32::to_be_bytes),
    ] {
        check_with(
            &serving(resource),
            &[("json-doc('t', map { 'escape': true() })", r#"["é\u0007"]"#)],
        );
    }
}

#[test]
fn lines_end_in_any_of_the_three_ways() {
    let context = serving(Resource::new("a\r\nb\rc\n\nd\r\n"));
    check_with(&context, &[("unparsed-text-lines('t')", r#""a" "b" "c" "" "d""#)]);
}

/// Refuses the first request, and answers each later one differently.
#[derive(Default)]
struct Fickle(AtomicUsize);

impl Host for Fickle {
    fn read(&self, _: &str) -> Result<Resource, Fault> {
        match self.0.fetch_add(1, Ordering::Relaxed) {
            0 => Err(fault!(FODC0002, "not yet")),
            turn => Ok(Resource::new(format!("<a>{turn}</a>"))),
        }
    }

    fn environment_variables(&self) -> Vec<(String, String)> {
        vec![("A".to_owned(), self.0.fetch_add(1, Ordering::Relaxed).to_string())]
    }
}

#[test]
fn an_answer_holds_for_one_evaluation_and_no_longer() {
    check_with(
        &Context::new().host(Arc::new(Fickle::default())),
        &[
            ("doc-available('a'), doc-available('./a')", "false() false()"),
            ("doc('a'), doc('../data/a#part')", "<a>1</a> <a>1</a>"),
            ("unparsed-text('a'), unparsed-text('a', 'latin1')", r#""<a>2</a>" "<a>2</a>""#),
            ("environment-variable('A'), environment-variable('A')", r#""3" "3""#),
        ],
    );
}

#[test]
fn a_document_that_does_not_load_is_the_fault_of_the_call_and_is_shown() {
    let compiled = Compiler::new().base_uri("app:/").compile("doc('a.xml')").unwrap();
    let error = compiled
        .evaluate_with::<Sequence>((), &serving(Resource::new("<a>\n&nbsp;</a>")))
        .unwrap_err();
    assert_eq!((error.code(), error.primary().text()), ("FODC0002", "'a.xml'"));
    assert_eq!(error.detail("cause"), Some("WEAVER_XML_ENTITY_UNDEFINED"));
    assert_eq!(error.related()[0].location().to_string(), "app:/a.xml:2:1");
}

#[test]
fn a_parsed_string_is_not_decoded_again() {
    let xml = "<?xml version=\"1.0\" encoding=\"ISO-8859-1\"?><a>é</a>";
    assert_eq!(value(&format!("string(parse-xml('{xml}'))")), Ok("é".to_owned()));
}
