//! The values of the nodes of one name. Each index is built once searches have cost as much as it
//! will, so a document that is asked one question never pays for it.

use std::hash::BuildHasher;
use std::sync::OnceLock;
use std::sync::atomic::{AtomicUsize, Ordering};

use foldhash::fast::RandomState;
use hashbrown::HashTable;

use super::index::{ByParent, NodeList};
use super::kind::has_children;
use super::{Document, NodeKind};
use crate::parse_double;

/// An index that may be worth building. The inner `None` says that the nodes do not allow it.
pub(super) struct Earned<T> {
    nodes_searched: AtomicUsize,
    index: OnceLock<Option<T>>,
}

impl<T> Default for Earned<T> {
    fn default() -> Self {
        Self { nodes_searched: AtomicUsize::new(0), index: OnceLock::new() }
    }
}

impl<T> Earned<T> {
    /// The index of `size` nodes. Without it, the caller goes on to search `cost` of them.
    fn get(&self, size: usize, cost: usize, build: impl FnOnce() -> Option<T>) -> Option<&T> {
        if self.index.get().is_none()
            && self.nodes_searched.fetch_add(cost, Ordering::Relaxed) < size
        {
            return None;
        }
        self.index.get_or_init(build).as_ref()
    }
}

/// For each distinct value, the parents of the nodes that have it.
pub(crate) struct ByText {
    hasher: RandomState,
    /// A node with the value, and the value's number.
    values: HashTable<(u32, u32)>,
    /// By the value's number, where its part of `parents` starts. The last is the end.
    starts: Vec<u32>,
    parents: Vec<u32>,
}

impl NodeList {
    pub(crate) fn by_text(&self, document: &Document, cost: usize) -> Option<&ByText> {
        self.by_text.get(self.ids.len(), cost, || ByText::new(document, self.by_parent(document)))
    }

    /// Each node's value, in the order of [`by_parent`](Self::by_parent), where all are numbers.
    pub(crate) fn numbers(&self, document: &Document, cost: usize) -> Option<&[f64]> {
        let number = |id: &u32| parse_double(plain_value(document, *id)?);
        let build = || self.by_parent(document).ids.iter().map(number).collect();
        self.numbers.get(self.ids.len(), cost, build).map(Vec::as_slice)
    }
}

impl ByText {
    fn new(document: &Document, nodes: &ByParent) -> Option<Self> {
        let (hasher, mut values) = (RandomState::default(), HashTable::new());
        let mut numbers = Vec::with_capacity(nodes.ids.len());
        for &id in nodes.ids.iter() {
            let (text, next) = (plain_value(document, id)?, values.len() as u32);
            let is_it = |&(other, _): &(u32, u32)| plain_value(document, other) == Some(text);
            let hash = |&(other, _): &(u32, u32)| hasher.hash_one(plain_value(document, other));
            let entry = values.entry(hasher.hash_one(Some(text)), is_it, hash);
            numbers.push(entry.or_insert((id, next)).get().1 as usize);
        }
        // A counting sort, from the back so that each part keeps its order.
        let mut starts = vec![0_u32; values.len() + 1];
        numbers.iter().for_each(|number| starts[*number] += 1);
        (1..starts.len()).for_each(|number| starts[number] += starts[number - 1]);
        let mut parents = vec![0; numbers.len()];
        for (number, parent) in numbers.into_iter().zip(&nodes.parents).rev() {
            starts[number] -= 1;
            parents[starts[number] as usize] = *parent;
        }
        Some(Self { hasher, values, starts, parents })
    }

    /// In document order. One that has several such nodes comes as often.
    pub(crate) fn parents_with(&self, document: &Document, text: &str) -> &[u32] {
        let is_it = |&(other, _): &(u32, u32)| plain_value(document, other) == Some(text);
        match self.values.find(self.hasher.hash_one(Some(text)), is_it) {
            Some(&(_, number)) => {
                let number = number as usize;
                &self.parents[self.starts[number] as usize..self.starts[number + 1] as usize]
            }
            None => &[],
        }
    }
}

/// The value of an attribute, or of an element with nothing in it but one text.
fn plain_value(document: &Document, id: u32) -> Option<&str> {
    if !has_children(document.tags()[id as usize]) {
        return Some(document.leaf_text(id));
    }
    let first = document.first_child(id);
    match document.end(id) - first {
        0 => Some(""),
        1 if document.kind(first) == NodeKind::Text => Some(document.leaf_text(first)),
        _ => None,
    }
}
