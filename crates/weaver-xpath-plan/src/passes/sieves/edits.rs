//! A node's text after string functions, as in `lower-case(name) = 'a'`.

use weaver_fn::TextEdit;

use super::{Reader, Subject};
use crate::{Edited, OpId};

impl Reader<'_> {
    pub(super) fn edited(&mut self, call: OpId, subject: Subject) -> Option<Box<Edited>> {
        let (mut text, mut edits) = (Some(call), Vec::new());
        while let Some(op) = text.map(|id| self.plan.op(id))
            && let Some((name, arguments)) =
                TextEdit::FUNCTIONS.into_iter().find_map(|name| Some((name, op.call_of(name)?)))
        {
            let others = arguments.get(1..).unwrap_or_default();
            if !others.iter().all(|other| self.is_fixed(*other)) {
                return None;
            }
            edits.insert(0, (name, self.operands.len()..self.operands.len() + others.len()));
            self.operands.extend(others);
            text = arguments.first().copied();
        }
        let hops = match text {
            Some(path) => self.hops(path, subject)?,
            None => (subject == Subject::Focus).then(Vec::new)?,
        };
        let is_by_code_point = self.plan.statics.default_collation.is_none();
        is_by_code_point.then(|| Box::new(Edited { hops, edits }))
    }
}
