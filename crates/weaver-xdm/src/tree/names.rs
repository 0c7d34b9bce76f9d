//! The interned names of a document. The records of a stream share one table.

use std::hash::BuildHasher;
use std::ops::Range;

use foldhash::fast::RandomState;
use hashbrown::HashTable;

use super::NodeKind;
use super::kind::KIND_BITS;
use crate::ns;

/// An interned prefix or namespace URI. Unstable.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Symbol(pub(super) u32);

impl Symbol {
    /// No prefix, or no namespace.
    pub const EMPTY: Self = Self(0);
    /// The prefix `xml`.
    pub const XML_PREFIX: Self = Self(1);
    /// The namespace of the prefix `xml`.
    pub const XML_NAMESPACE: Self = Self(2);

    /// Its place among the symbols of its table.
    #[inline]
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// The texts of the symbols that every table has.
const FIXED_SYMBOLS: [&str; 3] = ["", "xml", ns::XML];

/// A kind and a name as one builder knows them. Unstable.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct NodeName {
    pub(super) tag: u32,
    /// The prefix, where the table holds another for this expanded name.
    pub(super) other_prefix: Option<Symbol>,
}

impl NodeName {
    /// That of every text node.
    pub const TEXT: Self = Self::unnamed(NodeKind::Text);
    /// That of every comment.
    pub const COMMENT: Self = Self::unnamed(NodeKind::Comment);

    /// The kind with no name, which also holds a node's place until its name is known.
    pub const fn unnamed(kind: NodeKind) -> Self {
        Self { tag: kind.tag(), other_prefix: None }
    }

    /// Whether the tag alone gives the right prefix.
    pub fn has_usual_prefix(self) -> bool {
        self.other_prefix.is_none()
    }

    /// The kind and the expanded name.
    #[inline]
    pub fn tag(self) -> u32 {
        self.tag
    }
}

#[derive(Clone)]
struct Entry {
    local: Range<usize>,
    namespace: Symbol,
    /// That of the first node to bear the name.
    prefix: Symbol,
    /// A bit for each kind of node that bears it.
    kinds: u8,
}

#[derive(Clone)]
pub(super) struct Names {
    pool: String,
    symbols: Vec<Range<usize>>,
    symbol_ids: HashTable<u32>,
    /// The first entry is the absent name.
    entries: Vec<Entry>,
    entry_ids: HashTable<u32>,
    hasher: RandomState,
}

impl Names {
    pub(super) fn new() -> Self {
        const USUAL_NAMES: usize = 28;
        let unnamed = bit(NodeKind::Document) | bit(NodeKind::Text) | bit(NodeKind::Comment);
        let mut entries = Vec::with_capacity(USUAL_NAMES);
        let (namespace, prefix) = (Symbol::EMPTY, Symbol::EMPTY);
        entries.push(Entry { local: 0..0, namespace, prefix, kinds: unnamed });
        Self {
            pool: String::with_capacity(8 * USUAL_NAMES),
            symbols: Vec::new(),
            symbol_ids: HashTable::new(),
            entries,
            entry_ids: HashTable::with_capacity(USUAL_NAMES),
            hasher: RandomState::default(),
        }
    }

    pub(super) fn len(&self) -> usize {
        self.entries.len()
    }

    /// About how many bytes it holds.
    pub(super) fn size(&self) -> usize {
        self.pool.len() + size_of::<Entry>() * (self.entries.len() + self.symbols.len())
    }

    #[inline]
    pub(super) fn text(&self, symbol: Symbol) -> &str {
        let index = symbol.0 as usize;
        match FIXED_SYMBOLS.get(index) {
            Some(text) => text,
            None => &self.pool[self.symbols[index - FIXED_SYMBOLS.len()].clone()],
        }
    }

    #[inline]
    pub(super) fn find_symbol(&self, text: &str) -> Option<Symbol> {
        if let Some(index) = FIXED_SYMBOLS.iter().position(|fixed| *fixed == text) {
            return Some(Symbol(index as u32));
        }
        let is_it = |id: &u32| self.text(Symbol(*id)) == text;
        self.symbol_ids.find(self.hasher.hash_one(text), is_it).copied().map(Symbol)
    }

    /// Adds a symbol that is not there yet.
    pub(super) fn add_symbol(&mut self, text: &str) -> Symbol {
        let id = (FIXED_SYMBOLS.len() + self.symbols.len()) as u32;
        let range = self.add_text(text);
        let Self { pool, symbols, symbol_ids, hasher, .. } = self;
        symbols.push(range);
        symbol_ids.insert_unique(hasher.hash_one(text), id, |id| {
            hasher.hash_one(&pool[symbols[*id as usize - FIXED_SYMBOLS.len()].clone()])
        });
        Symbol(id)
    }

    fn add_text(&mut self, text: &str) -> Range<usize> {
        self.pool.push_str(text);
        self.pool.len() - text.len()..self.pool.len()
    }

    #[inline]
    fn find_entry(&self, namespace: Symbol, local: &str) -> Option<u32> {
        if local.is_empty() && namespace == Symbol::EMPTY {
            return Some(0);
        }
        let is_it = |id: &u32| {
            let entry = &self.entries[*id as usize];
            entry.namespace == namespace
                && self.pool.as_bytes()[entry.local.clone()] == *local.as_bytes()
        };
        self.entry_ids.find(self.hasher.hash_one((namespace, local)), is_it).copied()
    }

    #[inline]
    pub(super) fn find_tag(&self, kind: NodeKind, namespace: Symbol, local: &str) -> Option<u32> {
        let id = self.find_entry(namespace, local)?;
        (self.entries[id as usize].kinds & bit(kind) != 0).then_some(id << KIND_BITS | kind.tag())
    }

    /// Adds the name, or this kind to those that bear it, and gives the tag.
    pub(super) fn add_tag(
        &mut self,
        kind: NodeKind,
        namespace: Symbol,
        prefix: Symbol,
        local: &str,
    ) -> u32 {
        let id = self.find_entry(namespace, local).unwrap_or_else(|| {
            let id = self.entries.len() as u32;
            let range = self.add_text(local);
            let Self { pool, entries, entry_ids, hasher, .. } = self;
            entries.push(Entry { local: range, namespace, prefix, kinds: 0 });
            entry_ids.insert_unique(hasher.hash_one((namespace, local)), id, |id| {
                let entry = &entries[*id as usize];
                hasher.hash_one((entry.namespace, &pool[entry.local.clone()]))
            });
            id
        });
        self.entries[id as usize].kinds |= bit(kind);
        id << KIND_BITS | kind.tag()
    }

    #[inline]
    fn entry(&self, tag: u32) -> &Entry {
        &self.entries[(tag >> KIND_BITS) as usize]
    }

    #[inline]
    pub(super) fn local(&self, tag: u32) -> &str {
        &self.pool[self.entry(tag).local.clone()]
    }

    #[inline]
    pub(super) fn namespace(&self, tag: u32) -> &str {
        self.text(self.entry(tag).namespace)
    }

    #[inline]
    pub(super) fn usual_prefix(&self, tag: u32) -> Symbol {
        self.entry(tag).prefix
    }

    /// The tag of each name for each kind of node that bears it.
    pub(super) fn tags(&self) -> impl Iterator<Item = u32> {
        const NAMED: [NodeKind; 3] =
            [NodeKind::Element, NodeKind::Attribute, NodeKind::ProcessingInstruction];
        (0..).zip(&self.entries).flat_map(|(id, entry): (u32, _)| {
            let kinds = NAMED.into_iter().filter(|kind| entry.kinds & bit(*kind) != 0);
            kinds.map(move |kind| id << KIND_BITS | kind.tag())
        })
    }
}

const fn bit(kind: NodeKind) -> u8 {
    1 << kind as u8
}
