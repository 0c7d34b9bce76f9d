//! Tests of the string value of each node of a set.

use memchr::memmem::Finder;
use weaver_fn::operators::compare_simply;
use weaver_xdm::step::keep_ids;
use weaver_xdm::{Atomic, Comparison, Document, ItemRef, NodeRef, Sequence, typed_value};
use weaver_xpath_plan::{Pattern, Reach, ValueTest};

use super::{Machine, Sifter};

impl<'a, M: Machine<'a>> Sifter<'_, '_, M> {
    pub(super) fn keep_by_value(
        &mut self,
        ids: &[u32],
        test: ValueTest,
        operand: &Atomic,
    ) -> Option<Vec<u32>> {
        let (document, text) = (self.document, text_of(operand));
        match test {
            ValueTest::GeneralComparison(Comparison::Eq)
            | ValueTest::ValueComparison(Comparison::Eq)
                if let Some(text) = text =>
            {
                let ids = keep_ids(ids, |id| document.may_have_length(id, text.len()));
                self.keep_nodes(&ids, |node| Some(node.has_string_value(text)))
            }
            ValueTest::ValueComparison(_) if text.is_none() => None,
            ValueTest::GeneralComparison(relation) | ValueTest::ValueComparison(relation) => {
                let statics = self.machine.runtime().statics();
                self.keep_nodes(ids, |node| {
                    compare_simply(statics, relation, ItemRef::Node(node), operand)
                })
            }
            ValueTest::Contains => {
                let (finder, mut joined) = (Finder::new(text?), Vec::new());
                self.keep_nodes(ids, |node| {
                    Some(finder.find(document.string_bytes_in(node.id(), &mut joined)).is_some())
                })
            }
            ValueTest::StartsWith => {
                let part = text?;
                self.keep_nodes(ids, |node| Some(node.string_bytes().starts_with(part)))
            }
            ValueTest::EndsWith => {
                let part = text?;
                self.keep_nodes(ids, |node| Some(node.string_bytes().ends_with(part)))
            }
        }
    }

    /// The answer from one of the document's indexes of values, where it has a fitting one.
    pub(super) fn look_up(&mut self, ids: &[u32], reach: &Reach) -> Option<Vec<u32>> {
        let Pattern::Value(ValueTest::GeneralComparison(relation), operand) = reach.then else {
            return None;
        };
        if reach.is_single || reach.hop.place.is_some() {
            return None;
        }
        let operand = single_value(&self.operand(operand, *ids.first()?)?)?;
        let (step, cursor) = (&reach.hop.step, self.machine.runtime().cursor(reach.hop.cursor));
        match &operand {
            Atomic::String(text, _) | Atomic::Untyped(text) if relation == Comparison::Eq => {
                step.finding_text(self.document, ids, cursor, text)
            }
            _ => step.finding_number(self.document, ids, cursor, (relation, operand.to_f64()?)),
        }
    }

    /// `=` against several texts.
    pub(super) fn keep_among(
        &mut self,
        ids: &[u32],
        test: ValueTest,
        operand: &Sequence,
    ) -> Option<Vec<u32>> {
        let values = values_to_find(ids, test, operand)?;
        let texts = texts_of(&values)?;
        let (document, mut joined) = (self.document, Vec::new());
        self.keep_nodes(ids, |node| {
            Some(texts.contains(document.string_bytes_in(node.id(), &mut joined)))
        })
    }

    #[inline]
    fn keep_nodes(
        &mut self,
        ids: &[u32],
        mut test: impl FnMut(NodeRef<'_>) -> Option<bool>,
    ) -> Option<Vec<u32>> {
        let (document, mut kept) = (self.document, Vec::new());
        for block in ids.chunks(Document::READ_AHEAD) {
            self.machine.runtime().evaluation.spend(block.len()).ok()?;
            document.read_ahead(block);
            for &id in block {
                if test(document.node(id))? {
                    kept.push(id);
                }
            }
        }
        Some(kept)
    }
}

/// The values on the right of `=`. More of them than there are nodes are left to the predicate,
/// which keeps its table of them from one set of nodes to the next.
pub(super) fn values_to_find(
    ids: &[u32],
    test: ValueTest,
    operand: &Sequence,
) -> Option<Vec<Atomic>> {
    if test != ValueTest::GeneralComparison(Comparison::Eq) || operand.len() > ids.len() {
        return None;
    }
    (0..operand.len()).map(|index| single_value(&operand.slice(index..index + 1))).collect()
}

pub(super) fn texts_of(values: &[Atomic]) -> Option<foldhash::HashSet<&[u8]>> {
    values.iter().map(text_of).collect()
}

pub(super) fn text_of(value: &Atomic) -> Option<&[u8]> {
    match value {
        Atomic::String(text, _) | Atomic::Untyped(text) => Some(text.as_bytes()),
        _ => None,
    }
}

pub(super) fn single_value(operand: &Sequence) -> Option<Atomic> {
    match operand.as_single()?.as_item_ref() {
        ItemRef::Node(node) => Some(typed_value(node)),
        ItemRef::Other(item) => item.as_atomic().cloned(),
    }
}
