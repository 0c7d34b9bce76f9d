//! From bytes to a whole tree.

use weaver_diag::{Diagnostic, Location, fault};
use weaver_entity::{Dtd, Preprocessed};
use weaver_xdm::{Document, DocumentInfo, Notation, UnparsedEntity};

use crate::ParseOptions;
use crate::markup::XmlMarkup;
use crate::options::MAX_BYTES;
use crate::scan::{AttributeTypes, NameCache, Scanner, Shape, end_of};
use crate::sizing::builder_for;

/// Loads a document. `name` is what diagnostics call it.
///
/// The tree keeps `bytes` as its text, with no copy, where they are UTF-8 and no entity needs
/// expanding.
pub fn parse(bytes: Vec<u8>, name: &str, options: &ParseOptions) -> Result<Document, Diagnostic> {
    let base_uri = options.effective_base_uri().map(|uri| &**uri);
    let input = weaver_entity::preprocess(bytes, name, base_uri, &options.entities)?;
    parse_preprocessed(&input, options)
}

/// Loads what may stand inside an element: any mix of text, elements, comments and processing
/// instructions, after an optional text declaration. They become the children of a document node.
pub fn parse_fragment(
    bytes: Vec<u8>,
    name: &str,
    options: &ParseOptions,
) -> Result<Document, Diagnostic> {
    let base_uri = options.effective_base_uri().map(|uri| &**uri);
    let input = weaver_entity::preprocess_fragment(bytes, name, base_uri, &options.entities)?;
    build(&input, Shape::Fragment, options)
}

/// Loads a document that has been through the entity stage already, such as with an async
/// resolver. The entity options among `options` play no part.
pub fn parse_preprocessed(
    input: &Preprocessed,
    options: &ParseOptions,
) -> Result<Document, Diagnostic> {
    build(input, Shape::Document, options)
}

fn build(
    input: &Preprocessed,
    shape: Shape,
    options: &ParseOptions,
) -> Result<Document, Diagnostic> {
    let source = input.source();
    let length = source.text().len();
    if length > options.max_bytes {
        return Err(too_large(length, options.max_bytes, Location::named(source.name())));
    }
    let mut builder = builder_for(source.text(), options.max_nodes);
    let types = AttributeTypes::of(input.dtd());
    let mut cache = NameCache::for_text(length);
    let mut scanner = Scanner::new(source, shape, options, &types, &mut builder, &mut cache);
    scanner.skip(input.body_start(), input.doctype_range());
    scanner.run()?;
    scanner.end(|| end_of(source))?;

    let mut info = info(options, input.dtd());
    info.base_uri = info.base_uri.or_else(|| input.base_uri().map(Into::into));
    info.warnings = input.warnings().to_vec();
    builder.info(info);
    Ok(builder.finish_over(source.clone(), Some(&XmlMarkup)))
}

pub(crate) fn info(options: &ParseOptions, dtd: &Dtd) -> DocumentInfo {
    let notations = dtd.notations().iter();
    let unparsed = dtd.unparsed_entities().iter();
    DocumentInfo {
        base_uri: options.effective_base_uri().cloned(),
        document_uri: options.document_uri.clone(),
        notations: notations
            .map(|n| Notation::new(n.name(), n.public_id(), n.system_id()))
            .collect(),
        unparsed_entities: unparsed
            .map(|e| UnparsedEntity::new(e.name(), e.public_id(), e.system_id(), e.notation()))
            .collect(),
        warnings: Vec::new(),
    }
}

pub(crate) fn too_large(length: usize, limit: usize, location: Location) -> Diagnostic {
    let fault = fault!(
        WEAVER_XML_LIMIT,
        "the document has {length} bytes, and a tree may hold {limit}"
    )
    .with_hint_for(
        "read it one record at a time with `stream::Records`, as the command's `--each` does",
        "read it one record at a time with `--each PATH`",
    );
    if limit < MAX_BYTES {
        return fault.with_hint("or raise `ParseOptions::max_bytes`").at(location);
    }
    fault.at(location)
}
