//! Static and dynamic calls.

use weaver_fn::Target;
use weaver_xpath_plan::OpId;

use super::Emitter;
use crate::blueprint::Signatures;
use crate::operand::Kind::Owned;
use crate::operand::Operand;
use crate::text::{join, option};

impl Emitter<'_> {
    pub(super) fn call(
        &mut self,
        id: OpId,
        target: Target,
        arguments: &[OpId],
        proved: u32,
    ) -> Operand {
        let is_guess = matches!(target, Target::Extension(_))
            && self.blueprint.signatures == Signatures::Guessed;
        let proved = format!("{:#b}", if is_guess { 0 } else { proved });
        let callee = self.blueprint.callee(target, arguments.len()).to_string();
        let (arguments, focus) = (self.sequences(id, arguments), self.focus.clone());
        self.run(id, Owned, "call", &[&callee, &focus, &arguments, &proved])
    }

    pub(super) fn dynamic_call(&mut self, id: OpId, function: OpId) -> Operand {
        let (callee, arguments, at) = self.callee_and_arguments(id, function);
        let arguments = join(arguments.iter().map(Operand::moved));
        self.define(id, Owned, format!("run.apply({callee}, &mut [{arguments}], {at})?"))
    }

    pub(super) fn partial(&mut self, id: OpId, function: OpId, places: &[Option<OpId>]) -> Operand {
        let (callee, fixed, at) = self.callee_and_arguments(id, function);
        let mut fixed = fixed.iter().map(Operand::sequence);
        let arguments = join(places.iter().map(|place| option(place.and_then(|_| fixed.next()))));
        self.define(id, Owned, format!("run.partial({callee}, &mut [{arguments}], {at})?"))
    }

    /// The first operand of the site is the function.
    fn callee_and_arguments(&mut self, id: OpId, function: OpId) -> (String, Vec<Operand>, String) {
        let mut arguments = self.operands(&self.plan[id].op.children());
        let callee = arguments.remove(0);
        let spans = [vec![self.plan[function].span], self.plan.operand_spans(id)].concat();
        (callee.lent(), arguments, self.blueprint.site(self.plan[id].span, &spans))
    }
}
