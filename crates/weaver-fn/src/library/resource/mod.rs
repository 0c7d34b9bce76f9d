//! Documents, collections, texts and environment variables. All come from the host, and what it
//! answered first, a refusal too, holds for the rest of the evaluation.

mod decode;
mod documents;
mod text;

use std::hash::Hash;

use foldhash::HashMap;
use weaver_diag::Fault;
use weaver_diag::wording::quote;
use weaver_xdm::{Sequence, Str};

use self::documents::{collection, doc, parse_xml, uri_collection};
pub(super) use self::text::any_text;
use self::text::{unparsed_text, unparsed_text_lines};
use crate::{Cx, uri};

builtins! { |cx|
    "fn:doc"(uri: "xs:string?") -> "document-node()?" = doc(cx, uri);
    "fn:doc-available"(uri: "xs:string?") -> "xs:boolean" = is_available(doc(cx, uri));
    "fn:collection"() -> "item()*" = collection(cx, None);
    "fn:collection"(arg: "xs:string?") -> "item()*" = collection(cx, arg);
    "fn:uri-collection"() -> "xs:anyURI*" = uri_collection(cx, None);
    "fn:uri-collection"(arg: "xs:string?") -> "xs:anyURI*" = uri_collection(cx, arg);
    "fn:unparsed-text"(href: "xs:string?") -> "xs:string?" = unparsed_text(cx, href, None);
    "fn:unparsed-text"(href: "xs:string?", encoding: "xs:string") -> "xs:string?" = unparsed_text(cx, href, encoding);
    "fn:unparsed-text-lines"(href: "xs:string?") -> "xs:string*" = unparsed_text_lines(cx, href, None);
    "fn:unparsed-text-lines"(href: "xs:string?", encoding: "xs:string") -> "xs:string*"
        = unparsed_text_lines(cx, href, encoding);
    "fn:unparsed-text-available"(href: "xs:string?") -> "xs:boolean" = is_available(unparsed_text(cx, href, None));
    "fn:unparsed-text-available"(href: "xs:string?", encoding: "xs:string") -> "xs:boolean"
        = is_available(unparsed_text(cx, href, encoding));
    "fn:environment-variable"(name: "xs:string") -> "xs:string?" = environment_variable(cx, name);
    "fn:available-environment-variables"() -> "xs:string*" = environment_variable_names(cx);
    #[impure] "fn:parse-xml"(arg: "xs:string?") -> "document-node(element(*))?" = parse_xml(cx, arg, weaver_xml::parse);
    #[impure] "fn:parse-xml-fragment"(arg: "xs:string?") -> "document-node()?"
        = parse_xml(cx, arg, weaver_xml::parse_fragment);
}

/// Cancellation and the limits say nothing about the resource, and still end the evaluation.
fn is_available<T>(outcome: Result<Option<T>, Fault>) -> Result<bool, Fault> {
    match outcome {
        Err(fault) if fault.code().starts_with("WEAVER_EVAL_") => Err(fault),
        outcome => Ok(matches!(outcome, Ok(Some(_)))),
    }
}

/// Waiting for the host counts as this much work, so that the deadline is looked at after it.
const WORK_OF_A_FETCH: usize = usize::MAX;

/// The answers to one sort of question, which the types tell apart from the other sorts.
struct Answers<Key, Value>(HashMap<Key, Result<Value, Fault>>);

impl<Key, Value> Default for Answers<Key, Value> {
    fn default() -> Self {
        Self(HashMap::default())
    }
}

/// What `ask` gives, or gave earlier in this evaluation for the same key and type of value.
fn stable<Key: Hash + Eq + 'static, Value: Clone + 'static>(
    cx: &mut Cx<'_>,
    key: Key,
    ask: impl FnOnce(&mut Cx<'_>, &Key) -> Result<Value, Fault>,
) -> Result<Value, Fault> {
    if let Some(answer) = cx.state::<Answers<Key, Value>>().0.get(&key) {
        return answer.clone();
    }
    let answer = ask(cx, &key);
    cx.state::<Answers<Key, Value>>().0.insert(key, answer.clone());
    cx.spend(WORK_OF_A_FETCH)?;
    answer
}

/// The first argument as the URI to ask the host for. It stays relative where there is no base.
fn resolve(cx: &Cx<'_>, reference: &str, code_if_invalid: &'static str) -> Result<String, Fault> {
    let resolved = match &cx.statics.base_uri {
        Some(base) => uri::resolve(reference, base),
        None => uri::resolve(reference, "file:///").map(|_| reference.to_owned()),
    };
    resolved.map_err(|fault| fault.with_code(code_if_invalid).in_operand(0))
}

/// A fault of the host or of the XML loader, as the error of a function's first argument.
#[cold]
fn failure(mut fault: Fault, code: &'static str, what: &str) -> Fault {
    if fault.code() != code && fault.code().starts_with("WEAVER_") {
        let own_code = fault.code().to_owned();
        fault = fault.with_detail("cause", own_code);
    }
    if fault.is_located() {
        let message = format!("cannot load {what}: {}", fault.message());
        fault = fault.with_message(message).with_place_as_related();
    }
    fault.with_code(code).without_blame().in_operand(0)
}

/// As [`failure`], for what the host was asked for.
#[cold]
fn fetch_failure(fault: Fault, code: &'static str, uri: &str) -> Fault {
    let fault = failure(fault, code, &quote(uri)).with_detail("uri", uri);
    if uri::is_absolute(uri) {
        return fault;
    }
    fault.with_note("the URI is relative, and the expression has no base URI")
}

#[derive(PartialEq, Eq, Hash)]
struct VariableName(Str);

fn environment_variable(cx: &mut Cx<'_>, name: &Str) -> Result<Option<Str>, Fault> {
    stable(cx, VariableName(name.clone()), |cx, _| {
        Ok(cx.host().environment_variable(name).map(xml_text))
    })
}

#[derive(PartialEq, Eq, Hash)]
struct VariableNames;

fn environment_variable_names(cx: &mut Cx<'_>) -> Result<Sequence, Fault> {
    stable(cx, VariableNames, |cx, _| {
        Ok(cx.host().environment_variable_names().into_iter().map(xml_text).collect())
    })
}

/// An `xs:string` holds XML characters only, and a variable may hold others, such as escape codes.
fn xml_text(text: String) -> Str {
    text.replace(|c| !weaver_xdm::chars::is_xml_char(c), "\u{fffd}").into()
}
