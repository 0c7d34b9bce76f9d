use std::sync::Arc;

use weaver_entity::{
    Diagnostic, ExternalId, Options, Policy, Preprocessed, Resource, Stream, Unavailable,
    preprocess,
};

pub const UNDEFINED: &str = "WEAVER_XML_ENTITY_UNDEFINED";
pub const DISALLOWED: &str = "WEAVER_XML_ENTITY_DISALLOWED";
pub const INVALID: &str = "WEAVER_XML_ENTITY_INVALID_REPLACEMENT";
pub const FAILED: &str = "WEAVER_XML_ENTITY_RESOLVER_FAILED";
pub const LIMIT: &str = "WEAVER_XML_ENTITY_LIMIT";
pub const MALFORMED: &str = "WEAVER_XML_MALFORMED";
pub const ENCODING: &str = "WEAVER_XML_ENCODING";

pub fn under(policy: Policy) -> Options {
    Options::new().policy(policy)
}

pub fn declared() -> Options {
    under(Policy::DeclaredOnly)
}

/// Options whose host has these files, by system identifier, and refuses all others.
pub fn with_files(options: Options, files: &[(&str, &[u8])]) -> Options {
    let resource = |&(name, bytes): &(&str, &[u8])| Resource::new(name, bytes).with_uri(name);
    let files: Vec<_> = files.iter().map(resource).collect();
    options.external(Arc::new(move |id: &ExternalId| {
        let file = files.iter().find(|file| file.name() == id.system_id());
        file.cloned().ok_or_else(|| Unavailable::refused("it is not on the list"))
    }))
}

pub fn load(xml: impl AsRef<[u8]>, options: &Options) -> Result<Preprocessed, Diagnostic> {
    preprocess(xml.as_ref().to_vec(), "doc.xml", None, options)
}

pub fn expand(xml: impl AsRef<[u8]>, options: &Options) -> String {
    load(xml, options).unwrap().xml().trim().to_owned()
}

pub fn refuse(xml: impl AsRef<[u8]>, options: &Options) -> Diagnostic {
    load(xml, options).unwrap_err()
}

/// The root element's string value and its attribute `t`, as a parser reads them.
pub fn values(xml: impl AsRef<[u8]>, options: &Options) -> (String, String) {
    let expanded = expand(xml, options);
    let tree = roxmltree::Document::parse(&expanded).unwrap();
    let texts = tree.descendants().filter(|node| node.is_text()).filter_map(|node| node.text());
    (texts.collect(), tree.root_element().attribute("t").unwrap_or_default().to_owned())
}

pub fn text(xml: impl AsRef<[u8]>, options: &Options) -> String {
    values(xml, options).0
}

pub fn attribute(xml: impl AsRef<[u8]>, options: &Options) -> String {
    values(xml, options).1
}

/// The code, the place and the text there.
pub fn summary(error: &Diagnostic) -> (&str, String, &str) {
    (error.code(), error.primary().to_string(), error.primary().text())
}

/// The windows of a stream of these pieces, and the error that ended it.
pub fn stream<'a>(
    pieces: impl IntoIterator<Item = &'a [u8]>,
    options: &Options,
) -> (Vec<weaver_entity::Source>, Option<Diagnostic>) {
    let mut stream = Stream::new("doc.xml", None, options);
    let mut windows = Vec::new();
    for piece in pieces.into_iter().map(Some).chain([None]) {
        match piece {
            Some(piece) => stream.push(piece),
            None => stream.finish(),
        }
        loop {
            match stream.next_window() {
                Ok(Some(window)) => windows.push(window),
                Ok(None) => break,
                Err(error) => return (windows, Some(error)),
            }
        }
    }
    (windows, None)
}
