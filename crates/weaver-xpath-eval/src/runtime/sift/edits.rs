//! Tests of what string functions make of each node's text.

use memchr::memmem::Finder;
use weaver_fn::{Evaluation, TextEdit};
use weaver_xdm::{Atomic, Comparison};
use weaver_xpath_plan::{Edited, ValueTest};

use super::text::{single_value, text_of, texts_of, values_to_find};
use super::{Machine, ROWS, Sifter, read_ahead};

impl<'a, M: Machine<'a>> Sifter<'_, '_, M> {
    /// `ids` must not be empty.
    pub(super) fn keep_by_edited_text(
        &mut self,
        ids: &[u32],
        edited: &Edited,
        test: Option<(ValueTest, usize)>,
    ) -> Option<Vec<u32>> {
        let Some((test, operand)) = test else {
            return self.keep_edited(ids, edited, |text| !text.is_empty());
        };
        let operand = self.operand(operand, ids[0])?;
        let Some(operand) = single_value(&operand) else {
            let values = values_to_find(ids, test, &operand)?;
            let texts = texts_of(&values)?;
            return self.keep_edited(ids, edited, |text| texts.contains(text));
        };
        let other = text_of(&operand)?;
        match test {
            ValueTest::GeneralComparison(Comparison::Eq)
            | ValueTest::ValueComparison(Comparison::Eq) => {
                self.keep_edited(ids, edited, |text| text == other)
            }
            // UTF-8 sorts as its code points do.
            ValueTest::GeneralComparison(relation) | ValueTest::ValueComparison(relation) => {
                self.keep_edited(ids, edited, |text| relation.holds(Some(text.cmp(other))))
            }
            ValueTest::Contains => {
                let finder = Finder::new(other);
                self.keep_edited(ids, edited, |text| finder.find(text).is_some())
            }
            ValueTest::StartsWith => self.keep_edited(ids, edited, |text| text.starts_with(other)),
            ValueTest::EndsWith => self.keep_edited(ids, edited, |text| text.ends_with(other)),
        }
    }

    fn keep_edited(
        &mut self,
        ids: &[u32],
        edited: &Edited,
        test: impl Fn(&[u8]) -> bool,
    ) -> Option<Vec<u32>> {
        let mut kept = Vec::new();
        self.each_edited(ids, edited, |_, id, text| {
            kept.extend(test(text.as_bytes()).then_some(id));
            Some(())
        })?;
        Some(kept)
    }

    /// Gives `visit` each of `ids`, which must not be empty, with its text.
    pub(super) fn each_edited(
        &mut self,
        ids: &[u32],
        Edited { hops, edits }: &Edited,
        mut visit: impl FnMut(&Evaluation, u32, &str) -> Option<()>,
    ) -> Option<()> {
        let edits = edits.iter().map(|(function, operands)| {
            let values = operands.clone().map(|index| single_value(&self.operand(index, ids[0])?));
            TextEdit::new(function, &values.collect::<Option<Vec<Atomic>>>()?)
        });
        let mut edits: Vec<TextEdit> = edits.collect::<Option<_>>()?;
        let document = self.document;
        for ids in ids.chunks(ROWS) {
            let reached = self.follow(ids, hops)?;
            read_ahead(document, &reached);
            let evaluation = &mut *self.machine.runtime().evaluation;
            for (id, found) in ids.iter().zip(reached) {
                let value = found.map(|id| document.node(id).string_value()).unwrap_or_default();
                let text = edits
                    .iter_mut()
                    .try_fold(&*value, |text, edit| edit.apply(evaluation, text))?;
                visit(evaluation, *id, text)?;
            }
        }
        Some(())
    }
}
