//! Comparisons of numbers that are computed from a node.

use weaver_xdm::step::Axis;
use weaver_xdm::{AtomicType, CastTarget};

use super::{Reader, Subject};
use crate::{Formula, Hop, Measure, Op, OpId, Place};

impl Reader<'_> {
    pub(super) fn formula(&mut self, id: OpId, subject: Subject) -> Option<Formula> {
        if self.is_fixed(id) {
            self.operands.push(id);
            return Some(Formula::Fixed(self.operands.len() - 1));
        }
        let op = self.plan.op(id);
        match *op {
            Op::Arithmetic(operator, a, b) => {
                let operands = [self.formula(a, subject)?, self.formula(b, subject)?];
                Some(Formula::Arithmetic(operator, Box::new(operands)))
            }
            Op::Count(path) => {
                let mut hops =
                    self.hops_with(path, subject, &[Axis::Descendant, Axis::Ancestor])?;
                let last = hops.pop().filter(|last| last.place.is_none())?;
                Some(Formula::Of(Measure::Count(last), hops))
            }
            Op::Cast { operand, target: CastTarget::Atomic(target), optional: true } => {
                let measure = match target {
                    AtomicType::Integer => Measure::AsInteger,
                    AtomicType::Decimal => Measure::AsDecimal,
                    AtomicType::Double => Measure::AsDouble,
                    _ => return None,
                };
                self.measured(measure, operand, subject)
            }
            Op::Call { .. } => {
                let of = |name, measure| Some((measure, op.call_of(name)?));
                match of("fn:number", Measure::Number)
                    .or_else(|| of("fn:string-length", Measure::Length))?
                {
                    (measure, &[argument]) => self.measured(measure, argument, subject),
                    (measure, _) => {
                        (subject == Subject::Focus).then_some(Formula::Of(measure, Vec::new()))
                    }
                }
            }
            _ => Some(Formula::Of(Measure::Value, self.hops(id, subject)?)),
        }
    }

    fn measured(&mut self, measure: Measure, text: OpId, subject: Subject) -> Option<Formula> {
        Some(match self.plan.op(text) {
            Op::Call { .. } => Formula::OfEdited(measure, self.edited(text, subject)?),
            _ => Formula::Of(measure, self.hops(text, subject)?),
        })
    }

    pub(super) fn hops(&self, path: OpId, subject: Subject) -> Option<Vec<Hop>> {
        self.hops_with(path, subject, &[])
    }

    /// The steps of a path, in order. Each is on an axis that is quick to take from one node, or
    /// for the last one on any of `more_axes`.
    fn hops_with(&self, path: OpId, subject: Subject, more_axes: &[Axis]) -> Option<Vec<Hop>> {
        let (step, place, reverse) = match *self.plan.op(path) {
            Op::ContextItem => return (subject == Subject::Focus).then(Vec::new),
            Op::Local { slot, .. } => return (subject == Subject::Variable(slot)).then(Vec::new),
            Op::Path { input, body } => {
                let mut hops = self.hops(input, subject)?;
                hops.extend(self.hops_with(body, Subject::Focus, more_axes)?);
                return Some(hops);
            }
            Op::Pick { input, place: place @ (Place::At(_) | Place::Last), reverse } => {
                (input, Some(place), reverse)
            }
            _ => (path, None, false),
        };
        let Op::Step { input, ref step, cursor } = *self.plan.op(step) else { return None };
        let is_quick = match step.axis {
            Axis::Child | Axis::Attribute | Axis::Parent => true,
            Axis::FollowingSibling | Axis::PrecedingSibling => place.is_some(),
            other => more_axes.contains(&other),
        };
        if !is_quick || (place.is_some() && (input.is_some() || reverse != step.axis.is_reverse()))
        {
            return None;
        }
        let mut hops = match input {
            Some(input) => self.hops(input, subject)?,
            None => (subject == Subject::Focus).then(Vec::new)?,
        };
        hops.push(Hop { step: step.clone(), cursor, place });
        Some(hops)
    }
}
