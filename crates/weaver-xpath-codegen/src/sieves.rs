//! The pattern of a sieve as an expression. Like a step, it tells the runtime what nodes to find.

use weaver_xpath_plan::{Edited, Formula, Hop, Measure, Pattern, Reach, ValueTest};

use crate::blueprint::Blueprint;
use crate::text::{join, option};

impl Blueprint<'_> {
    pub(crate) fn pattern(&mut self, pattern: &Pattern) -> String {
        let variant = match pattern {
            Pattern::Anything | Pattern::NeedsText(_) | Pattern::Named(_) => format!("{pattern:?}"),
            Pattern::Both(both) => format!("Both({})", self.boxed(both, Self::pattern)),
            Pattern::Either(either) => format!("Either({})", self.boxed(either, Self::pattern)),
            Pattern::Not(inner) => format!("Not(Box::new({}))", self.pattern(inner)),
            Pattern::Reaches(reach) => {
                let Reach { hop, is_single, then } = &**reach;
                let (hop, then) = (self.hop(hop), self.pattern(then));
                format!(
                    "Reaches(Box::new(Reach {{ hop: {hop}, is_single: {is_single}, then: {then} }}))"
                )
            }
            Pattern::Value(test, index) => {
                format!("Value(ValueTest::{}, {index})", value_test(*test))
            }
            Pattern::Edited(edited, test) => {
                let test =
                    test.map(|(test, at)| format!("(ValueTest::{}, {at})", value_test(test)));
                format!("Edited({}, {})", self.edited(edited), option(test))
            }
            Pattern::Numbers { relation, is_general, sides } => format!(
                "Numbers {{ relation: Comparison::{relation:?}, is_general: {is_general}, sides: {} }}",
                self.boxed(sides, Self::formula)
            ),
        };
        format!("Pattern::{variant}")
    }

    fn formula(&mut self, formula: &Formula) -> String {
        match formula {
            Formula::Fixed(index) => format!("Formula::Fixed({index})"),
            Formula::Of(measure, hops) => {
                let measure = match measure {
                    Measure::Count(hop) => format!("Count({})", self.hop(hop)),
                    _ => format!("{measure:?}"),
                };
                format!("Formula::Of(Measure::{measure}, {})", self.hops(hops))
            }
            Formula::OfEdited(measure, edited) => {
                format!("Formula::OfEdited(Measure::{measure:?}, {})", self.edited(edited))
            }
            Formula::Arithmetic(operator, operands) => {
                let operands = self.boxed(operands, Self::formula);
                format!("Formula::Arithmetic(ArithmeticOp::{operator:?}, {operands})")
            }
        }
    }

    fn edited(&mut self, Edited { hops, edits }: &Edited) -> String {
        let hops = self.hops(hops);
        format!("Box::new(Edited {{ hops: {hops}, edits: Vec::from({edits:?}) }})")
    }

    fn hops(&mut self, hops: &[Hop]) -> String {
        format!("Vec::from([{}])", join(hops.iter().map(|hop| self.hop(hop))))
    }

    fn hop(&mut self, Hop { step, cursor, place }: &Hop) -> String {
        let place = option(place.map(|place| format!("Place::{place:?}")));
        format!("steps.hop({}, {place})", self.step(step, *cursor))
    }

    fn boxed<T>(&mut self, pair: &[T; 2], write: fn(&mut Self, &T) -> String) -> String {
        format!("Box::new([{}, {}])", write(self, &pair[0]), write(self, &pair[1]))
    }
}

fn value_test(test: ValueTest) -> String {
    match test {
        ValueTest::GeneralComparison(how) => format!("GeneralComparison(Comparison::{how:?})"),
        ValueTest::ValueComparison(how) => format!("ValueComparison(Comparison::{how:?})"),
        ValueTest::Contains | ValueTest::StartsWith | ValueTest::EndsWith => format!("{test:?}"),
    }
}
