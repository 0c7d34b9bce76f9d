use weaver_diag::Fault;
use weaver_fn::Evaluation;
use weaver_xdm::{Document, Item, ItemRef, Sequence};

/// Joins the results of a loop's turns. Nodes stay bare ids while they come in document order.
#[derive(Default)]
pub struct Gather(State);

enum State {
    /// At most one turn has given anything.
    Whole(Sequence),
    Ids(Document, Vec<u32>),
    Items(Vec<Item>),
}

impl Default for State {
    fn default() -> Self {
        State::Whole(Sequence::empty())
    }
}

impl Gather {
    #[inline]
    pub fn add(&mut self, evaluation: &mut Evaluation, part: Sequence) -> Result<(), Fault> {
        match &mut self.0 {
            _ if part.is_empty() => {}
            State::Items(items) if part.len() == 1 => {
                items.extend(part.into_single());
                evaluation.check_items(items.len())?;
            }
            State::Whole(first) if first.is_empty() => *first = part,
            _ => self.extend(evaluation, part)?,
        }
        Ok(())
    }

    #[inline]
    pub fn add_item(
        &mut self,
        evaluation: &mut Evaluation,
        item: ItemRef<'_>,
    ) -> Result<(), Fault> {
        self.add(evaluation, item.to_item().into())
    }

    fn extend(&mut self, evaluation: &mut Evaluation, part: Sequence) -> Result<(), Fault> {
        let len = match &self.0 {
            State::Whole(first) => first.len(),
            State::Ids(_, ids) => ids.len(),
            State::Items(items) => items.len(),
        };
        evaluation.check_items(len.saturating_add(part.len()))?;
        evaluation.spend(part.len())?;
        if let State::Whole(first) = &self.0
            && let Some((document, ids)) = first.node_ids(&mut [0])
        {
            self.0 = State::Ids(document.clone(), ids.to_vec());
        }
        if let State::Ids(own, ids) = &mut self.0
            && let Some((document, more)) = part.node_ids(&mut [0])
            && own == document
            && ids.last() < more.first()
        {
            ids.extend_from_slice(more);
            return Ok(());
        }
        let mut items = match std::mem::take(&mut self.0) {
            State::Items(items) => items,
            other => Gather(other).finish().into_iter().collect(),
        };
        items.extend(part);
        self.0 = State::Items(items);
        Ok(())
    }

    #[inline]
    pub fn finish(self) -> Sequence {
        match self.0 {
            State::Whole(only) => only,
            State::Ids(document, ids) => Sequence::from_node_ids(&document, ids),
            State::Items(items) => items.into(),
        }
    }
}
