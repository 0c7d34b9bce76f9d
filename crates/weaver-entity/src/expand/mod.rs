//! The expander. Whole documents and the windows of a stream go through the same one.
//!
//! It reads only as much of the markup as tells it where each reference stands. Where the
//! document's own markup is broken it stops, and leaves the rest for the parser to refuse.

mod attributes;
mod lookout;
mod markup;
mod names;
mod output;
mod reference;
mod refusal;
mod replacement;

use std::ops::Range;
use std::sync::Arc;

use weaver_diag::{Diagnostic, Location, Source};

use lookout::Lookout;
pub(crate) use names::{Names, Supply};
pub(crate) use output::without_declarations;
use output::{Frame, Output};
pub(crate) use refusal::policy_that_supplies;

use crate::dtd::Declarations;
use crate::offset_map::{IN_DOCUMENT, Link, locate_in_chain};
use crate::prolog::Layout;
use crate::session::Session;
use crate::survey::Findings;
use crate::syntax::malformed;
use crate::{Policy, Result};

/// What lasts for the whole of one document.
pub(crate) struct Expander {
    pub(crate) session: Session,
    pub(crate) declarations: Arc<Declarations>,
    pub(crate) names: Names,
    /// In a survey, bad references are collected here and do not stop the work.
    pub(crate) findings: Option<Findings>,
    /// The start of the reference or markup that was reached last in the document's own text.
    pub(crate) progress: usize,
    /// A reference that gave no text or element, and that no tag has followed yet.
    blank_reference: Option<(Source, Range<usize>)>,
    lookout: Box<Lookout>,
    /// By attribute: its default once expanded, and the last start tag that gave it a value.
    default_texts: Vec<Option<String>>,
    given_in_tag: Vec<u64>,
    tag_count: u64,
    /// By entity: the link that it had last, to be used again in the same chain.
    last_links: Vec<u32>,
}

/// One run over one text.
struct Pass<'p> {
    expander: &'p mut Expander,
    declarations: &'p Declarations,
    document: &'p Source,
    output: Output,
    /// The entities being expanded, outermost first.
    open: Vec<Link>,
    /// Whether only the internal subset's own entities may be used.
    is_standalone: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Place {
    Content,
    Attribute,
}

impl Expander {
    pub(crate) fn new(session: Session, declarations: Arc<Declarations>) -> Self {
        Self {
            session,
            names: Names::default(),
            findings: None,
            progress: 0,
            lookout: Box::new(Lookout::new(&declarations)),
            blank_reference: None,
            default_texts: vec![None; declarations.attribute_count],
            given_in_tag: vec![0; declarations.attribute_count],
            tag_count: 0,
            last_links: vec![IN_DOCUMENT; declarations.entities.len()],
            declarations,
        }
    }

    /// Where declarations are all that a name can mean, a default must be well-formed even if no
    /// element uses it.
    pub(crate) fn check_defaults(&self) -> Result<()> {
        let declarations = &self.declarations;
        if self.session.options.policy != Policy::DeclaredOnly || declarations.entities.is_empty() {
            return Ok(());
        }
        let lists = declarations.attribute_lists.values();
        let mut defaults: Vec<_> = lists.flat_map(|list| &list.defaults).collect();
        defaults.sort_by_key(|default| default.attribute.id);
        let mut trial = Self::new(self.session.clone(), declarations.clone());
        for default in defaults {
            match trial.expand_default(declarations, default) {
                Err(error) if error.code() != "WEAVER_XML_ENTITY_UNDEFINED" => return Err(error),
                _ => {}
            }
        }
        Ok(())
    }

    /// The expanded text, or `None` if all after the prolog can stay as it is.
    pub(crate) fn expand(
        &mut self,
        document: &Source,
        layout: &Layout,
        has_references: bool,
    ) -> Result<Option<Source>> {
        if !has_references && !self.has_other_work() {
            return Ok(None);
        }
        let declarations = self.declarations.clone();
        let (output, mut frame) = Output::after_doctype(document.text(), layout);
        let unchanged = frame.written;
        let mut pass = Pass::new(self, &declarations, document, output);
        pass.content(&mut frame, layout.end)?;
        Ok((frame.written != unchanged).then(|| pass.output.finish(frame, document, &declarations)))
    }

    /// Outside the root element a parser refuses text and elements, but would take a reference that
    /// gave only space or comments. No tag follows such a reference.
    pub(crate) fn check_end_of_document(&mut self) -> Result<()> {
        let Some((source, range)) = self.blank_reference.take() else { return Ok(()) };
        let fault = malformed("a reference must stand inside the root element")
            .with_label("no end tag follows this");
        Err(fault.at(source.locate(range)))
    }

    /// Whether even a text with no named reference must be read.
    fn has_other_work(&self) -> bool {
        !self.declarations.attribute_lists.is_empty()
            || self.blank_reference.is_some()
            || self.findings.is_some()
    }
}

impl<'p> Pass<'p> {
    fn new(
        expander: &'p mut Expander,
        declarations: &'p Declarations,
        document: &'p Source,
        output: Output,
    ) -> Self {
        let is_standalone = declarations.standalone;
        Self { expander, declarations, document, output, open: Vec::new(), is_standalone }
    }

    /// The place of these bytes of the frame's text, with the chain of open entities.
    fn locate(&self, frame: &Frame<'_>, range: Range<usize>) -> Location {
        let chain: Vec<_> = self.open.iter().rev().collect();
        locate_in_chain(self.declarations, self.document, &chain, frame.origin(range))
    }

    /// In a survey, records the error and goes on.
    fn recover(&mut self, name: &str, error: impl FnOnce(&Self) -> Diagnostic) -> Result<()> {
        let Some(findings) = &mut self.expander.findings else { return Err(error(self)) };
        if findings.has_room_for(name) {
            let error = error(self);
            self.expander.findings.iter_mut().for_each(|findings| findings.add(error.clone()));
        }
        Ok(())
    }
}
