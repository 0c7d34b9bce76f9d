//! The contexts that have a child or an attribute of some value, from the document's indexes of
//! values. `None` means that there is no such index, or none yet.

use super::many::merge;
use super::{Axis, Cursor, Step};
use crate::tree::NodeList;
use crate::{Comparison, Document};

impl Step {
    /// The contexts from which the step finds a node whose string value is `text`.
    pub fn finding_text(
        &self,
        document: &Document,
        contexts: &[u32],
        cursor: &mut Cursor,
        text: &str,
    ) -> Option<Vec<u32>> {
        let index = self.own_list(document, cursor)?.by_text(document, contexts.len())?;
        Some(common(contexts, index.parents_with(document, text), |_| true))
    }

    /// The contexts from which the step finds a node whose value stands in `relation` to `number`.
    pub fn finding_number(
        &self,
        document: &Document,
        contexts: &[u32],
        cursor: &mut Cursor,
        (relation, number): (Comparison, f64),
    ) -> Option<Vec<u32>> {
        let list = self.own_list(document, cursor)?;
        let numbers = list.numbers(document, contexts.len())?;
        let holds = |index: usize| relation.holds(numbers[index].partial_cmp(&number));
        Some(common(contexts, &list.by_parent(document).parents, holds))
    }

    fn own_list<'d>(&self, document: &'d Document, cursor: &mut Cursor) -> Option<&'d NodeList> {
        let is_own = matches!(self.axis, Axis::Child | Axis::Attribute);
        is_own.then(|| cursor.matcher(self, document).named_list(document))?
    }
}

/// The contexts that are among `parents` at an index that passes `test`.
fn common(contexts: &[u32], parents: &[u32], test: impl Fn(usize) -> bool) -> Vec<u32> {
    let mut found = Vec::new();
    merge(contexts, parents, |index| {
        let passes = test(index);
        if passes {
            found.push(parents[index]);
        }
        passes
    });
    found
}
