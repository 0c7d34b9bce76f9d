//! A predicate tried on a whole set of nodes at once. Each step goes out from all of them, and
//! what passes at the far end is traced back. `None` means that the nodes must be tested one by
//! one, which also reports any error.

mod edits;
mod numbers;
mod text;

use weaver_fn::Focus;
use weaver_xdm::step::keep_ids;
use weaver_xdm::{Document, ItemRef, NodeRef, Sequence};
use weaver_xpath_plan::{Hop, Pattern, Reach};

use super::picks::node_at;
use super::{Machine, Value};

/// Fewer nodes are quicker to test one by one.
const MIN_NODES: usize = 16;

/// So many rows stay in the cache from one column to the next.
const ROWS: usize = 512;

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
                match text::single_value(&operand) {
                    Some(value) => self.keep_by_value(ids, *test, &value)?,
                    None => self.keep_among(ids, *test, &operand)?,
                }
            }
            Pattern::NeedsText(index) => {
                let operand = text::single_value(&self.operand(*index, *first)?)?;
                text::text_of(&operand).filter(|text| !text.is_empty())?;
                ids.to_vec()
            }
            Pattern::Named(index) => self.keep_by_name(ids, *index)?,
            Pattern::Edited(edited, test) => self.keep_by_edited_text(ids, edited, *test)?,
            Pattern::Numbers { relation, is_general, sides } => {
                self.keep_by_numbers(ids, *relation, *is_general, sides)?
            }
        })
    }

    /// An operand that is the same for all nodes may read their root, so it needs one of them.
    fn operand(&mut self, index: usize, focus: u32) -> Option<Sequence> {
        let focus = Focus::on(ItemRef::Node(self.document.node(focus)));
        (self.operand)(self.machine, index, &focus).ok()
    }

    /// The one node, if any, that the steps lead to from each node.
    fn follow(&mut self, ids: &[u32], hops: &[Hop]) -> Option<Vec<Option<u32>>> {
        let mut reached: Vec<Option<u32>> = ids.iter().copied().map(Some).collect();
        hops.iter().try_for_each(|hop| self.hop(&mut reached, hop))?;
        Some(reached)
    }

    /// Moves each node on by one step, unless a step finds several.
    fn hop(&mut self, reached: &mut [Option<u32>], hop: &Hop) -> Option<()> {
        let cursor = self.machine.runtime().cursor(hop.cursor);
        for slot in reached {
            let Some(id) = *slot else { continue };
            let mut nodes = hop.step.nodes(self.document.node(id), cursor);
            let found = match hop.place {
                Some(place) => node_at(nodes, place),
                None => Some(nodes.next()).filter(|_| nodes.next().is_none())?,
            };
            *slot = found.map(NodeRef::id);
        }
        Some(())
    }

    fn keep_by_name(&mut self, ids: &[u32], operand: usize) -> Option<Vec<u32>> {
        const SLOTS: usize = 251;
        let (mut answers, mut has_failed) = ([(None, false); SLOTS], false);
        let kept = keep_ids(ids, |id| {
            let key = self.document.node(id).name_key();
            let (known, answer) = &mut answers[key.unwrap_or(0) as usize % SLOTS];
            if (key.is_none() || *known != key) && !has_failed {
                let truth =
                    self.operand(operand, id).and_then(|value| value.effective_boolean().ok());
                (*known, *answer, has_failed) = (key, truth == Some(true), truth.is_none());
            }
            *answer
        });
        (!has_failed).then_some(kept)
    }

    fn keep_reaching(&mut self, ids: &[u32], reach: &Reach) -> Option<Vec<u32>> {
        let (Reach { hop: Hop { step, cursor, place }, then, .. }, document) =
            (reach, self.document);
        if let Some(kept) = self.look_up(ids, reach) {
            return Some(kept);
        }
        let cursor = self.machine.runtime().cursor(*cursor);
        let found = match place {
            None if *then == Pattern::Anything => {
                return Some(step.productive(document, ids, cursor));
            }
            None => step.select_ids(document, ids, cursor),
            Some(place) => {
                let pick = |id: &u32| node_at(step.nodes(document.node(*id), cursor), *place);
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
}

fn read_ahead(document: &Document, reached: &[Option<u32>]) {
    let present: Vec<u32> = reached.iter().flatten().copied().collect();
    present.chunks(Document::READ_AHEAD).for_each(|block| document.read_ahead(block));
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
