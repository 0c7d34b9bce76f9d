//! Documents and collections.

use weaver_diag::{Diagnostic, Fault};
use weaver_xdm::{Atomic, Document, Node, Sequence};
use weaver_xml::ParseOptions;

use super::{failure, fetch_failure, resolve, stable};
use crate::Cx;

#[derive(PartialEq, Eq, Hash)]
struct DocumentAt(String);

/// `None` is the default collection.
#[derive(PartialEq, Eq, Hash)]
struct ItemsOf(Option<String>);

#[derive(PartialEq, Eq, Hash)]
struct UrisOf(Option<String>);

fn source_options(cx: &Cx<'_>) -> ParseOptions {
    cx.context().map(|context| context.source_options.clone()).unwrap_or_default().without_uris()
}

pub(super) fn doc(cx: &mut Cx<'_>, reference: Option<&str>) -> Result<Option<Node>, Fault> {
    let Some(reference) = reference else { return Ok(None) };
    let uri = resolve(cx, reference, "FODC0005")?;
    document_at(cx, &uri).map(Some)
}

/// A fragment identifier is ignored.
fn document_at(cx: &mut Cx<'_>, uri: &str) -> Result<Node, Fault> {
    let uri = uri.split_once('#').map_or(uri, |(whole, _)| whole);
    stable(cx, DocumentAt(uri.to_owned()), |cx, _| {
        let document = cx.host().document(uri, &source_options(cx));
        document.map(Node::from).map_err(|fault| fetch_failure(fault, "FODC0002", uri))
    })
}

fn resolve_collection(cx: &Cx<'_>, reference: Option<&str>) -> Result<Option<String>, Fault> {
    reference.map(|reference| resolve(cx, reference, "FODC0004")).transpose()
}

fn collection_failure(fault: Fault, uri: Option<&str>) -> Fault {
    match uri {
        Some(uri) => fetch_failure(fault, "FODC0002", uri),
        None => failure(fault, "FODC0002", "the default collection"),
    }
}

pub(super) fn collection(cx: &mut Cx<'_>, reference: Option<&str>) -> Result<Sequence, Fault> {
    let uri = resolve_collection(cx, reference)?;
    stable(cx, ItemsOf(uri), |cx, ItemsOf(uri)| {
        let items = cx.host().collection(uri.as_deref());
        if let Some(items) = items.map_err(|fault| collection_failure(fault, uri.as_deref()))? {
            return Ok(items);
        }
        uris_of(cx, uri.clone())?
            .iter()
            .map(|member| document_at(cx, &member.string_value()?))
            .collect()
    })
}

pub(super) fn uri_collection(cx: &mut Cx<'_>, reference: Option<&str>) -> Result<Sequence, Fault> {
    let uri = resolve_collection(cx, reference)?;
    uris_of(cx, uri)
}

fn uris_of(cx: &mut Cx<'_>, uri: Option<String>) -> Result<Sequence, Fault> {
    stable(cx, UrisOf(uri), |cx, UrisOf(uri)| {
        let members = cx.host().uri_collection(uri.as_deref());
        let members = members.map_err(|fault| collection_failure(fault, uri.as_deref()))?;
        cx.check_items(members.len())?;
        Ok(members.into_iter().map(|member| Atomic::AnyUri(member.into())).collect())
    })
}

type Parse = fn(Vec<u8>, &str, &ParseOptions) -> Result<Document, Diagnostic>;

pub(super) fn parse_xml(
    cx: &mut Cx<'_>,
    text: Option<&str>,
    parse: Parse,
) -> Result<Option<Node>, Fault> {
    let Some(text) = text else { return Ok(None) };
    cx.spend(text.len())?;
    let mut options = source_options(cx);
    if let Some(base) = &cx.statics.base_uri {
        options = options.base_uri(base);
    }
    // The text is decoded already, whatever its declaration says.
    let entities = options.entity_options().clone().encoding("UTF-8");
    match parse(text.into(), "<xml>", &options.entities(entities)) {
        Ok(document) => Ok(Some(document.into())),
        Err(diagnostic) => Err(failure(diagnostic.into(), "FODC0006", "the XML")),
    }
}
