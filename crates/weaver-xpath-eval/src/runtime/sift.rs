//! A predicate tried on a whole set of nodes at once. Each step goes out from all of them, and
//! what passes at the far end is traced back. `None` means that the nodes must be tested one by
//! one, which also reports any error.

use memchr::memmem::Finder;
use weaver_fn::Focus;
use weaver_fn::operators::compare_simply;
use weaver_xdm::step::keep_ids;
use weaver_xdm::{Atomic, Comparison, Document, ItemRef, NodeRef, Sequence};
use weaver_xpath_plan::{Pattern, Place, Reach, ValueTest};

use super::{Machine, Value};

/// Fewer nodes are quicker to test one by one.
const MIN_NODES: usize = 16;

/// Evaluates the operand at an index.
type Operand<'o, M> = dyn FnMut(&mut M, usize, &Focus<'_>) -> Value + 'o;

/// Whether [`sift`] could be of use on `input`.
#[inline]
pub fn is_worth_sifting(input: &Sequence) -> bool {
    input.as_node_ids().is_some_and(|(_, ids)| ids.len() >= MIN_NODES)
}

/// The nodes of `input` that fit the pattern.
pub fn sift<'a, M: Machine<'a>>(
    machine: &mut M,
    input: &Sequence,
    pattern: &Pattern,
    operand: &mut Operand<'_, M>,
) -> Option<Sequence> {
    let (document, ids) = input.as_node_ids()?;
    let kept = Sifter { machine, document, operand }.keep(ids, pattern)?;
    Some(Sequence::from_node_ids(document, kept))
}

struct Sifter<'s, 'o, M> {
    machine: &'s mut M,
    document: &'s Document,
    operand: &'s mut Operand<'o, M>,
}

impl<'a, M: Machine<'a>> Sifter<'_, '_, M> {
    fn keep(&mut self, ids: &[u32], pattern: &Pattern) -> Option<Vec<u32>> {
        let Some(first) = ids.first() else { return Some(Vec::new()) };
        self.machine.runtime().evaluation.spend(ids.len()).ok()?;
        Some(match pattern {
            Pattern::Anything => ids.to_vec(),
            Pattern::Both(both) => {
                let passed = self.keep(ids, &both[0])?;
                self.keep(&passed, &both[1])?
            }
            Pattern::Either(either) => {
                let failed = without(ids, &self.keep(ids, &either[0])?);
                without(ids, &without(&failed, &self.keep(&failed, &either[1])?))
            }
            Pattern::Not(inner) => without(ids, &self.keep(ids, inner)?),
            Pattern::Reaches(reach) => self.keep_reaching(ids, reach)?,
            Pattern::Value(test, index) => {
                let operand = self.operand(*index, *first)?;
                self.keep_by_value(ids, *test, &operand)?
            }
            Pattern::NeedsText(index) => {
                text_of(&self.operand(*index, *first)?).filter(|text| !text.is_empty())?;
                ids.to_vec()
            }
        })
    }

    /// An operand may read the root of its focus, for which any node will do.
    fn operand(&mut self, index: usize, any_id: u32) -> Option<Atomic> {
        let focus = Focus::on(ItemRef::Node(self.document.node(any_id)));
        match (self.operand)(self.machine, index, &focus).ok()?.as_single()?.as_item_ref() {
            ItemRef::Node(node) => Some(weaver_xdm::typed_value(node)),
            ItemRef::Other(item) => item.as_atomic().cloned(),
        }
    }

    fn keep_reaching(&mut self, ids: &[u32], reach: &Reach) -> Option<Vec<u32>> {
        let (Reach { step, place, then, .. }, document) = (reach, self.document);
        let cursor = self.machine.runtime().cursor(reach.cursor);
        if *then == Pattern::Anything && place.is_none() {
            return Some(step.productive(document, ids, cursor));
        }
        let found = match place {
            None => step.select_ids(document, ids, cursor),
            Some(place) => {
                let pick = |id: &u32| {
                    let mut nodes = step.nodes(document.node(*id), cursor);
                    match place {
                        Place::At(position) => nodes.nth(position - 1),
                        _ => nodes.next_back(),
                    }
                };
                let mut picked: Vec<u32> = ids.iter().filter_map(pick).map(NodeRef::id).collect();
                picked.sort();
                Sequence::from_node_ids(document, picked)
            }
        };
        let mut only = [0];
        let found = found.node_ids(&mut only).map_or(&[][..], |(_, ids)| ids);
        if reach.is_single && step.retrace(document, ids, found).len() < found.len() {
            return None;
        }
        Some(step.retrace(document, ids, &self.keep(found, then)?))
    }

    fn keep_by_value(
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
                self.keep_nodes(ids, false, |node| Some(node.has_string_value(text)))
            }
            ValueTest::ValueComparison(_) if text.is_none() => None,
            ValueTest::GeneralComparison(relation) | ValueTest::ValueComparison(relation) => {
                let statics = self.machine.runtime().statics();
                self.keep_nodes(ids, true, |node| {
                    compare_simply(statics, relation, ItemRef::Node(node), operand)
                })
            }
            ValueTest::Contains => {
                let (finder, mut joined) = (Finder::new(text?), Vec::new());
                self.keep_nodes(ids, true, |node| {
                    Some(finder.find(document.string_bytes_in(node.id(), &mut joined)).is_some())
                })
            }
            ValueTest::StartsWith => {
                let part = text?;
                self.keep_nodes(ids, true, |node| Some(node.string_bytes().starts_with(part)))
            }
            ValueTest::EndsWith => {
                let part = text?;
                self.keep_nodes(ids, true, |node| Some(node.string_bytes().ends_with(part)))
            }
        }
    }

    #[inline]
    fn keep_nodes(
        &mut self,
        ids: &[u32],
        reads_every_text: bool,
        mut test: impl FnMut(NodeRef<'_>) -> Option<bool>,
    ) -> Option<Vec<u32>> {
        let (document, mut kept) = (self.document, Vec::new());
        for block in ids.chunks(Document::READ_AHEAD) {
            self.machine.runtime().evaluation.spend(block.len()).ok()?;
            if reads_every_text {
                document.read_ahead(block);
            }
            for &id in block {
                if test(document.node(id))? {
                    kept.push(id);
                }
            }
        }
        Some(kept)
    }
}

fn text_of(value: &Atomic) -> Option<&[u8]> {
    match value {
        Atomic::String(text, _) | Atomic::Untyped(text) => Some(text.as_bytes()),
        _ => None,
    }
}

/// `part` must be a part of `ids`.
fn without(ids: &[u32], part: &[u32]) -> Vec<u32> {
    let mut next = 0;
    keep_ids(ids, |id| {
        let is_in_part = part.get(next) == Some(&id);
        next += usize::from(is_in_part);
        !is_in_part
    })
}
