//! Operations that keep something from one turn of a loop to the next.

use weaver_xpath_plan::{Candidates, Op, OpId};

use super::{Emitter, closure};
use crate::code::Code;
use crate::operand::Kind::Owned;
use crate::operand::Operand;
use crate::text;

impl Emitter<'_> {
    pub(super) fn memo(&mut self, id: OpId, body: OpId, depends: &[OpId], cache: u32) -> Operand {
        let depends = self.dependencies(depends);
        let body = self.fallible(|this| this.value(body).owned());
        let head = format!("run.remember({cache}, {depends}, {}", closure(&[], &body));
        Operand::new(self.define_nested(id, &head, body, "})?;"), Owned)
    }

    pub(super) fn widen(&mut self, id: OpId, path: OpId, count: Option<usize>) -> Operand {
        let body = self.fallible(|this| this.value(path).owned());
        let head = format!("run.widen({count:?}, {}", closure(&[], &body));
        Operand::new(self.define_nested(id, &head, body, "})?;"), Owned)
    }

    pub(super) fn candidates(&mut self, id: OpId, join: &Candidates) -> Operand {
        let input = self.value(join.input).sequence();
        let depends = self.dependencies(&join.depends);

        let (key, focus) = (self.fresh("key"), self.fresh("focus"));
        let body = self.with_focus(&focus, |this| this.key(join));
        self.comment(join.key);
        self.code.nest(format!("let {key}: Key<'_> = {}", closure(&[&focus], &body)), body, "};");

        let probe = self.fresh("probe");
        let body = self.fallible(|this| this.value(join.probe).owned());
        self.comment(join.probe);
        self.code.nest(format!("let {probe}: Thunk<'_> = {}", closure(&[], &body)), body, "};");

        let Candidates { cache, is_general, .. } = join;
        let arguments = format!("({cache}, {is_general}), {input}, {depends}, {key}, {probe}");
        self.define(id, Owned, format!("run.candidates({arguments})"))
    }

    fn key(&mut self, join: &Candidates) -> Code {
        let Some(slot) = join.slot else {
            return self.fallible(|this| this.value(join.key).owned());
        };
        let (pattern, scope, ()) = self.scope(slot, |this| {
            this.code = this.fallible(|this| this.value(join.key).owned());
        });
        let at = self.at_whole(join.key);
        let mut body =
            Code::of(format!("let {pattern} = run.context_item({}, {at})?;", self.focus));
        body.append(scope);
        body
    }

    /// Where the focus is unfit, the empty sequence stands for it, and the cached code reports that.
    fn dependencies(&mut self, depends: &[OpId]) -> String {
        text::slice(depends.iter().map(|id| match self.plan[*id].op {
            Op::ContextItem => format!("item_or_empty({})", self.focus),
            Op::Root => format!("root_or_empty({})", self.focus),
            _ => self.value(*id).sequence(),
        }))
    }
}
