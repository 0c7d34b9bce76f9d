//! The DTD, as a processor that does not validate must read it.

mod attribute_list;
mod element;
mod entity;
mod facts;
mod parameter;
mod reader;
mod sgml;
mod subset;

use std::ops::Range;
use std::sync::{Arc, OnceLock};

use foldhash::HashMap;
use weaver_diag::{Location, Source};

pub use facts::{Dtd, Notation, UnparsedEntity};
pub(crate) use reader::Reader;

use crate::ExternalId;
use crate::session::{File, LoadError};
use crate::syntax::Flaw;
use crate::tables::Table;

/// All that the expander needs of a DTD.
#[derive(Default)]
pub(crate) struct Declarations {
    pub(crate) facts: Arc<Dtd>,
    pub(crate) entities: Vec<Entity>,
    pub(crate) entity_ids: HashMap<Box<str>, usize>,
    /// By element name. Only the lists that can change a start tag are kept.
    pub(crate) attribute_lists: HashMap<Box<str>, AttributeList>,
    pub(crate) attribute_count: usize,
    /// The built-in tables that the DTD asked for by public identifier.
    pub(crate) tables: Vec<Table>,
    pub(crate) unread: Vec<Unread>,
    /// Entity declarations that do not count, since they follow something unread.
    pub(crate) skipped: HashMap<Box<str>, Location>,
    pub(crate) standalone: bool,
}

impl Declarations {
    pub(crate) fn entity(&self, name: &str) -> Option<&Entity> {
        self.entity_ids.get(name).map(|&id| &self.entities[id])
    }
}

pub(crate) struct Entity {
    pub(crate) name: Box<str>,
    pub(crate) definition: Definition,
    pub(crate) declared_at: Location,
    /// In the external subset or a parameter entity, where a standalone document may not look.
    pub(crate) is_declared_outside: bool,
    /// Whether the replacement is well-formed as content, and the text to use there if it differs.
    pub(crate) as_content: OnceLock<Result<Option<String>, Flaw>>,
}

pub(crate) enum Definition {
    Internal(Arc<String>),
    External(ExternalId, OnceLock<Result<File, LoadError>>),
    Unparsed,
}

impl Entity {
    /// The file of an external entity that has been read.
    pub(crate) fn file(&self) -> Option<&File> {
        match &self.definition {
            Definition::External(_, file) => file.get()?.as_ref().ok(),
            _ => None,
        }
    }
}

#[derive(Default)]
pub(crate) struct AttributeList {
    pub(crate) by_name: HashMap<Box<str>, Attribute>,
    pub(crate) defaults: Vec<DefaultValue>,
}

#[derive(Clone, Copy)]
pub(crate) struct Attribute {
    /// Unique in the DTD, and less than its `attribute_count`.
    pub(crate) id: usize,
    /// Of any type but CDATA, so that its spaces collapse.
    pub(crate) is_tokenized: bool,
}

/// An attribute's default as written. Its references are expanded when it is first used.
pub(crate) struct DefaultValue {
    pub(crate) name: Box<str>,
    pub(crate) attribute: Attribute,
    pub(crate) source: Source,
    pub(crate) range: Range<usize>,
    pub(crate) is_declared_outside: bool,
}

/// A DTD or parameter entity that was not read.
pub(crate) struct Unread {
    /// What it is and why it was not read, as a sentence.
    pub(crate) explanation: String,
    pub(crate) location: Location,
    /// Whether a host could supply it.
    pub(crate) is_external: bool,
}
