//! Whole documents.

use std::error::Error;
use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use foldhash::HashMap;

use crate::expand::Expander;
use crate::input::{self, Decoded, Kind};
use crate::prolog::{self, Layout, Prolog};
use crate::session::Session;
use crate::{HostError, Options, Preprocessed, Reference, Result, Unavailable};

/// Decodes a document, reads its DTD and expands its references.
///
/// Messages show `name`. The host resolves relative system identifiers against `base_uri`. If the
/// bytes are UTF-8 and nothing after the prolog has to change, the result keeps this very buffer.
pub fn preprocess(
    bytes: Vec<u8>,
    name: &str,
    base_uri: Option<&str>,
    options: &Options,
) -> Result<Preprocessed> {
    let (document, mut expander) = Document::open(bytes, name, base_uri, Kind::Document, options)?;
    document.expand(&mut expander)
}

/// Like [`preprocess`], for an external parsed entity: any content, after an optional text
/// declaration and with no DOCTYPE.
pub fn preprocess_fragment(
    bytes: Vec<u8>,
    name: &str,
    base_uri: Option<&str>,
    options: &Options,
) -> Result<Preprocessed> {
    let (document, mut expander) = Document::open(bytes, name, base_uri, Kind::Entity, options)?;
    document.expand(&mut expander)
}

/// Like [`preprocess`], with an async resolver in place of that of the options. It runs on any
/// executor.
///
/// One pass finds the names to ask about, the answers are awaited in turn, and a second pass uses
/// them.
pub async fn preprocess_async<Answer>(
    bytes: Vec<u8>,
    name: &str,
    base_uri: Option<&str>,
    options: &Options,
    mut resolver: impl FnMut(Reference) -> Answer,
) -> Result<Preprocessed>
where
    Answer: Future<Output = Result<Option<String>, HostError>>,
{
    let questions = Arc::new(Mutex::new(Vec::new()));
    let noted = questions.clone();
    let noting = options.clone().resolver(move |reference| {
        noted.lock().unwrap_or_else(PoisonError::into_inner).push(reference.clone());
        Ok(Some(String::new()))
    });
    let (document, mut expander) = Document::open(bytes, name, base_uri, Kind::Document, &noting)?;
    let mut budget = expander.session.budget;
    let first_result = document.expand(&mut expander);
    let questions = std::mem::take(&mut *questions.lock().unwrap_or_else(PoisonError::into_inner));
    if questions.is_empty() {
        return first_result;
    }
    drop(first_result);

    let mut answers = HashMap::default();
    for reference in questions {
        let name = reference.name.clone();
        let answer = resolver(reference).await.map_err(Unavailable::failed);
        let has_failed = answer.is_err();
        answers.insert(name, answer);
        if has_failed {
            break;
        }
    }
    // The files of the first pass are kept, and with them their share of the input.
    let mut session = expander.session;
    budget.input = session.budget.input;
    session.budget = budget;
    session.options = options.clone().resolver(move |reference| {
        let answer = answers.get(reference.name()).cloned().unwrap_or(Ok(None));
        answer.map_err(Box::<dyn Error + Send + Sync>::from)
    });
    document.expand(&mut Expander::new(session, expander.declarations))
}

/// A decoded document whose prolog has been read.
pub(crate) struct Document {
    decoded: Decoded,
    layout: Layout,
    kind: Kind,
}

impl Document {
    pub(crate) fn open(
        bytes: Vec<u8>,
        name: &str,
        base_uri: Option<&str>,
        kind: Kind,
        options: &Options,
    ) -> Result<(Self, Expander)> {
        let mut session = Session::new(base_uri, options);
        session.budget.input = bytes.len() as u64;
        let mut decoded = input::decode(bytes, name, kind, options)?;
        session.warnings.append(&mut decoded.warnings);
        let Prolog { layout, declarations } =
            prolog::read(&mut session, &decoded.source, &decoded.declaration, kind)?;
        let expander = Expander::new(session, declarations);
        expander.check_defaults()?;
        Ok((Self { decoded, layout, kind }, expander))
    }

    pub(crate) fn expand(&self, expander: &mut Expander) -> Result<Preprocessed> {
        let Decoded { source, last_reference, .. } = &self.decoded;
        let has_references = last_reference.is_some_and(|at| at >= self.layout.end);
        let (source, layout) = match expander.expand(source, &self.layout, has_references)? {
            Some(expanded) => (expanded, Layout::default()),
            None => (source.clone(), self.layout.clone()),
        };
        if self.kind == Kind::Document {
            expander.check_end_of_document()?;
        }
        Ok(Preprocessed {
            source,
            layout,
            base_uri: expander.session.base_uri.clone(),
            dtd: expander.declarations.facts.clone(),
            warnings: expander.session.warnings.clone(),
            joined: OnceLock::new(),
        })
    }
}
