//! JSON: reading it as maps and arrays or as XML, and writing it from XML.

mod escapes;
mod from_xml;
mod reader;
mod to_value;
mod to_xml;

use std::cell::RefCell;

use weaver_diag::{Diagnostic, Fault, Location, Phase, Source, fault};
use weaver_xdm::{Item, NodeRef, Sequence, Str};

use self::reader::{Dialect, Failure, Reader, Specials};
use super::options::Options;
use super::resource;
use crate::{Cx, Evaluation, parse_type};

builtins! { |cx|
    "fn:parse-json"(json_text: "xs:string?") -> "item()?" = parse(cx, json_text, Options(None));
    "fn:parse-json"(json_text: "xs:string?", options: "map(*)") -> "item()?" = parse(cx, json_text, Options(options));
    "fn:json-doc"(href: "xs:string?") -> "item()?" = json_doc(cx, href, Options(None));
    "fn:json-doc"(href: "xs:string?", options: "map(*)") -> "item()?" = json_doc(cx, href, Options(options));
    #[impure] "fn:json-to-xml"(json_text: "xs:string?") -> "document-node()?" = json_to_xml(cx, json_text, Options(None));
    #[impure] "fn:json-to-xml"(json_text: "xs:string?", options: "map(*)") -> "document-node()?"
        = json_to_xml(cx, json_text, Options(options));
    "fn:xml-to-json"(input: "node()?") -> "xs:string?" = xml_to_json(cx, input, Options(None));
    "fn:xml-to-json"(input: "node()?", options: "map(*)") -> "xs:string?" = xml_to_json(cx, input, Options(options));
}

/// Reads a JSON text as `fn:parse-json` does with no options. Unstable.
pub fn parse_json(source: &Source) -> Result<Sequence, Diagnostic> {
    let text = Str::shared(source.shared_text(), 0..source.text().len());
    let mut evaluation = Evaluation::new(None);
    let settings = Settings::default();
    let value = settings.read(&mut evaluation, &text, |reader, evaluation| {
        to_value::build(reader, evaluation, &text, Duplicates::UseFirst)
    });
    value.map_err(|failure| {
        let (fault, place) = failure.in_source(source);
        fault.in_phase(Phase::Load).at(place.unwrap_or_else(|| source.locate(0..0)))
    })
}

/// What becomes of a key that an object has already.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Duplicates {
    UseFirst,
    UseLast,
    Retain,
    Reject,
}

/// The options that decide how a text is read.
#[derive(Default)]
struct Settings {
    liberal: bool,
    escape: bool,
    fallback: Option<Item>,
    from_resource: bool,
}

/// The evaluation, shared between what builds the result and the reader's calls of the fallback.
type Shared<'a> = RefCell<&'a mut Evaluation>;

impl Settings {
    fn new(evaluation: &mut Evaluation, options: Options<'_>) -> Result<Self, Fault> {
        if options.0.is_none() {
            return Ok(Self::default());
        }
        let liberal = options.flag(evaluation, "liberal")?;
        let escape = options.flag(evaluation, "escape")?;
        let needed = parse_type("function(xs:string) as xs:string").expect("this is a type");
        let fallback = options.get(evaluation, "fallback", &needed)?.and_then(|value| value.get(0));
        if escape && fallback.is_some() {
            return Err(fault!(
                FOJS0005,
                "the option `fallback` cannot be given where `escape` is true"
            )
            .with_hint("escapes can write every character, so leave out one of the two")
            .in_operand(Options::OPERAND));
        }
        Ok(Self { liberal, escape, fallback, from_resource: false })
    }

    fn read<T>(
        &self,
        evaluation: &mut Evaluation,
        text: &str,
        build: impl FnOnce(Reader<'_>, &Shared<'_>) -> Result<T, Failure>,
    ) -> Result<T, Failure> {
        let max_depth = evaluation.limits().json_depth;
        let evaluation = RefCell::new(evaluation);
        let fallback = self.fallback.as_ref().map(|function| {
            |escape: &str, length_so_far: usize| {
                let evaluation = &mut **evaluation.borrow_mut();
                let result = crate::call(evaluation, function, &mut [escape.into()]);
                let result = result.map_err(Fault::without_blame)?;
                let text = result.as_atomic().map(|text| text.to_str()).unwrap_or_default();
                evaluation.check_string(length_so_far + text.len())?;
                Ok(text)
            }
        });
        let specials = match &fallback {
            Some(fallback) => Specials::Fallback(fallback),
            None if self.escape => Specials::Escape,
            None => Specials::Replace,
        };
        let Self { liberal, from_resource, .. } = *self;
        build(
            Reader::new(text, Dialect { liberal, from_resource, specials, max_depth }),
            &evaluation,
        )
    }
}

impl Failure {
    /// The fault, and its place in the text if it lies there.
    fn in_source(self, source: &Source) -> (Fault, Option<Location>) {
        match self {
            Failure::Other(fault) => (fault, None),
            Failure::Text { mut fault, range, opener } => {
                if let Some(at) = opener {
                    fault = fault.with_related(source.locate(at..at + 1), "this is still open");
                }
                (fault, Some(source.locate(range)))
            }
        }
    }

    /// Blames the first argument, and shows the place in the text as a file of this name.
    fn in_argument(self, name: &str, text: &str) -> Fault {
        match self.in_source(&Source::new(name, text)) {
            (fault, Some(place)) => {
                fault.with_related(place, "here in the JSON text").in_operand(0)
            }
            (fault, None) => fault,
        }
    }
}

/// The name of a text that came as a string.
const UNNAMED: &str = "<json>";

const MAP_DUPLICATES: [(&str, Duplicates); 3] = [
    ("use-first", Duplicates::UseFirst),
    ("use-last", Duplicates::UseLast),
    ("reject", Duplicates::Reject),
];

fn parse(cx: &mut Cx<'_>, text: Option<&Str>, options: Options<'_>) -> Result<Sequence, Fault> {
    let Some(text) = text else { return Ok(Sequence::empty()) };
    let settings = Settings::new(cx, options)?;
    to_sequence(cx, text, UNNAMED, &settings, options)
}

fn json_doc(cx: &mut Cx<'_>, href: Option<&str>, options: Options<'_>) -> Result<Sequence, Fault> {
    let Some(href) = href else { return Ok(Sequence::empty()) };
    let settings = Settings { from_resource: true, ..Settings::new(cx, options)? };
    let text = resource::any_text(cx, href)?;
    to_sequence(cx, &text, href, &settings, options)
}

fn to_sequence(
    cx: &mut Cx<'_>,
    text: &Str,
    name: &str,
    settings: &Settings,
    options: Options<'_>,
) -> Result<Sequence, Fault> {
    let duplicates = options.choice(cx, "duplicates", &MAP_DUPLICATES)?;
    settings
        .read(cx, text, |reader, evaluation| to_value::build(reader, evaluation, text, duplicates))
        .map_err(|failure| failure.in_argument(name, text))
}

fn json_to_xml(
    cx: &mut Cx<'_>,
    text: Option<&str>,
    options: Options<'_>,
) -> Result<Sequence, Fault> {
    const DUPLICATES: [(&str, Duplicates); 3] = [
        ("retain", Duplicates::Retain),
        ("use-first", Duplicates::UseFirst),
        ("reject", Duplicates::Reject),
    ];
    let Some(text) = text else { return Ok(Sequence::empty()) };
    let settings = Settings::new(cx, options)?;
    let duplicates = options.choice(cx, "duplicates", &DUPLICATES)?;
    if options.flag(cx, "validate")? {
        return Err(fault!(
            FOJS0004,
            "cannot validate the result: Weaver does not process schemas"
        )
        .with_hint("leave out the option `validate`")
        .in_operand(Options::OPERAND));
    }
    let base_uri = cx.statics.base_uri.as_deref();
    let document = settings
        .read(cx, text, |reader, evaluation| {
            to_xml::build(reader, evaluation, duplicates, settings.escape, base_uri)
        })
        .map_err(|failure| failure.in_argument(UNNAMED, text))?;
    Ok(document.root().into())
}

fn xml_to_json(
    cx: &mut Cx<'_>,
    input: Option<NodeRef<'_>>,
    options: Options<'_>,
) -> Result<Option<String>, Fault> {
    let indent = options.flag(cx, "indent")?;
    input.map(|input| from_xml::write(cx, input, indent)).transpose()
}
