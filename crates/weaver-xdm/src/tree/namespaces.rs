//! Namespace declarations, in a table beside the nodes. Each links to the one that was innermost
//! before it, so a single index stands for a whole scope. Namespace nodes are not stored.

use foldhash::HashSet;

use super::record::Kept;
use super::{NONE, NodeKind, NodeRef, Symbol};
use crate::ns;

/// The slot of the namespace node for `xml`. Those of declarations follow it; 0 is any other node.
const XML_SLOT: u32 = 1;

#[derive(Clone)]
struct Declaration {
    element: u32,
    prefix: Symbol,
    /// Empty for `xmlns=""`.
    uri: Symbol,
    outer: u32,
}

#[derive(Clone, Default)]
pub(super) struct Scopes {
    declarations: Vec<Declaration>,
    /// From each of these node ids on, the innermost declaration.
    changes: Vec<(u32, u32)>,
}

impl Scopes {
    fn innermost(&self, id: u32) -> u32 {
        let after = self.changes.partition_point(|&(from, _)| from <= id);
        self.changes[..after].last().map_or(NONE, |&(_, innermost)| innermost)
    }

    fn change(&mut self, from: u32, innermost: u32) {
        self.changes.pop_if(|last| last.0 == from);
        self.changes.push((from, innermost));
    }

    /// The declarations around a node with their indexes, from the inside out.
    fn around(&self, id: u32) -> impl Iterator<Item = (u32, &Declaration)> {
        let get = |index: u32| Some((index, self.declarations.get(index as usize)?));
        std::iter::successors(get(self.innermost(id)), move |(_, inner)| get(inner.outer))
    }

    /// The scopes of the nodes that a cutting keeps.
    pub(super) fn cut(&self, kept: &Kept) -> Self {
        let mut cut = Self::default();
        if self.declarations.is_empty() {
            return cut;
        }
        let (subtree, _) = kept.subtree();
        let around = self.around(subtree.start).map(|(_, declaration)| declaration);
        cut.declarations.extend(around.filter(|outer| outer.element < subtree.start).cloned());
        cut.declarations.reverse();
        let mut inherited = NONE;
        for index in 0..cut.declarations.len() as u32 {
            let declaration = &mut cut.declarations[index as usize];
            let element = kept.new_id(declaration.element);
            (declaration.element, declaration.outer) = (element, inherited);
            cut.change(element, index);
            inherited = index;
        }

        let before = |id: u32| self.declarations.partition_point(|earlier| earlier.element < id);
        let own = before(subtree.start)..before(subtree.end);
        let shift = (own.start - cut.declarations.len()) as u32;
        let new_index =
            |old: u32| if own.contains(&(old as usize)) { old - shift } else { inherited };
        cut.declarations.extend(self.declarations[own.clone()].iter().map(|old| Declaration {
            element: kept.new_id(old.element),
            outer: new_index(old.outer),
            ..*old
        }));
        let before = |id: u32| self.changes.partition_point(|&(from, _)| from < id);
        for &(from, innermost) in &self.changes[before(subtree.start)..before(subtree.end)] {
            cut.change(kept.new_id(from), new_index(innermost));
        }
        cut
    }

    /// The prefix and the URI of a namespace node.
    pub(super) fn binding(&self, slot: u32) -> (Symbol, Symbol) {
        if slot == XML_SLOT {
            return (Symbol::XML_PREFIX, Symbol::XML_NAMESPACE);
        }
        let declaration = &self.declarations[(slot - XML_SLOT - 1) as usize];
        (declaration.prefix, declaration.uri)
    }
}

/// The scopes of a tree that is being built, with the present meaning of each prefix.
pub(super) struct ScopeBuilder {
    pub(super) scopes: Scopes,
    /// By prefix, its URI.
    pub(super) bound: Vec<Symbol>,
    /// Each declaration that is in force, with the URI that its prefix had before.
    open: Vec<(u32, Symbol)>,
    /// The innermost open element that declares anything.
    pub(super) owner: u32,
    /// How often the meaning of a prefix has changed.
    pub(super) changes: usize,
}

impl ScopeBuilder {
    pub(super) fn new() -> Self {
        let bound = vec![Symbol::EMPTY, Symbol::XML_NAMESPACE];
        Self { scopes: Scopes::default(), bound, open: Vec::new(), owner: NONE, changes: 0 }
    }

    /// The URI of a prefix, empty where it has none.
    #[inline]
    pub(super) fn resolve(&self, prefix: Symbol) -> Symbol {
        self.bound.get(prefix.0 as usize).copied().unwrap_or(Symbol::EMPTY)
    }

    /// Binds a prefix on the newest element, and says whether that changed anything.
    pub(super) fn declare(&mut self, element: u32, prefix: Symbol, uri: Symbol) -> bool {
        let before = self.resolve(prefix);
        if before == uri || prefix == Symbol::XML_PREFIX {
            return false;
        }
        let slot = prefix.0 as usize;
        if self.bound.len() <= slot {
            self.bound.resize(slot + 1, Symbol::EMPTY);
        }
        self.bound[slot] = uri;
        let (index, outer) = (self.scopes.declarations.len() as u32, self.innermost());
        self.scopes.declarations.push(Declaration { element, prefix, uri, outer });
        self.scopes.change(element, index);
        self.open.push((index, before));
        self.owner = element;
        self.changes += 1;
        true
    }

    /// Ends the declarations of the owner, whose subtree ends before the node `end`.
    pub(super) fn leave(&mut self, end: u32) {
        let (declarations, owner) = (&self.scopes.declarations, self.owner);
        let is_own = |open: &mut (u32, Symbol)| declarations[open.0 as usize].element == owner;
        while let Some((index, before)) = self.open.pop_if(is_own) {
            self.bound[declarations[index as usize].prefix.0 as usize] = before;
        }
        let innermost = self.innermost();
        self.owner = declarations.get(innermost as usize).map_or(NONE, |outer| outer.element);
        self.scopes.change(end, innermost);
        self.changes += 1;
    }

    fn innermost(&self) -> u32 {
        self.open.last().map_or(NONE, |&(index, _)| index)
    }

    /// The prefixes that declarations in force name.
    pub(super) fn prefixes(&self) -> impl Iterator<Item = Symbol> {
        self.open.iter().map(|&(index, _)| self.scopes.declarations[index as usize].prefix)
    }
}

impl<'a> NodeRef<'a> {
    /// An element's namespace nodes, one for each prefix in scope, `xml` first.
    pub fn namespaces(self) -> impl DoubleEndedIterator<Item = NodeRef<'a>> + use<'a> {
        let mut slots = Vec::new();
        if self.kind() == NodeKind::Element {
            let mut seen = HashSet::default();
            for (index, declaration) in self.tree().scopes.around(self.id) {
                if seen.insert(declaration.prefix) && declaration.uri != Symbol::EMPTY {
                    slots.push(index + XML_SLOT + 1);
                }
            }
            slots.push(XML_SLOT);
        }
        slots.into_iter().rev().map(move |slot| NodeRef { slot, ..self })
    }

    /// Each prefix in scope on an element with its URI, `xml` first. The default namespace has the
    /// empty prefix.
    pub fn in_scope_namespaces(self) -> impl Iterator<Item = (&'a str, &'a str)> + use<'a> {
        let tree = self.tree();
        self.namespaces().map(move |node| {
            let (prefix, uri) = tree.scopes.binding(node.slot);
            (tree.names.text(prefix), tree.names.text(uri))
        })
    }

    /// The prefixes and URIs by which an element's scope differs from its parent's, in the order
    /// of their declarations. `xmlns=""` gives two empty strings.
    pub fn declared_namespaces(self) -> impl Iterator<Item = (&'a str, &'a str)> + use<'a> {
        let tree = self.tree();
        let all = if self.slot == 0 { &tree.scopes.declarations[..] } else { &[] };
        let from_here = &all[all.partition_point(|earlier| earlier.element < self.id)..];
        let own = from_here.iter().take_while(move |declaration| declaration.element == self.id);
        own.map(|own| (tree.names.text(own.prefix), tree.names.text(own.uri)))
    }

    /// The URI that a prefix has at this node. The empty prefix asks for the default namespace.
    pub fn lookup_prefix(self, prefix: &str) -> Option<&'a str> {
        let tree = self.tree();
        let prefix = tree.names.find_symbol(prefix)?;
        if prefix == Symbol::XML_PREFIX {
            return Some(ns::XML);
        }
        let (_, found) = tree.scopes.around(self.id).find(|(_, outer)| outer.prefix == prefix)?;
        (found.uri != Symbol::EMPTY).then(|| tree.names.text(found.uri))
    }
}
