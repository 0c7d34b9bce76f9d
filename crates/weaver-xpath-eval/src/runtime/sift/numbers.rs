//! Numbers that are computed from each node of a set, a column at a time.

use weaver_fn::Evaluation;
use weaver_fn::operators::{Number, compare_numbers, number_arithmetic};
use weaver_xdm::{AtomicType, Comparison, NodeRef, parse_double};
use weaver_xpath_plan::{Formula, Measure};

use super::{Machine, ROWS, Sifter, read_ahead};

/// `None` stands for the empty sequence.
type Column = Vec<Option<Number>>;

impl<'a, M: Machine<'a>> Sifter<'_, '_, M> {
    /// `ids` must not be empty.
    pub(super) fn keep_by_numbers(
        &mut self,
        ids: &[u32],
        relation: Comparison,
        is_general: bool,
        [left, right]: &[Formula; 2],
    ) -> Option<Vec<u32>> {
        let mut kept = Vec::new();
        for ids in ids.chunks(ROWS) {
            let (left, right) = (self.column(ids, left)?, self.column(ids, right)?);
            for (id, pair) in ids.iter().zip(left.into_iter().zip(right)) {
                if let (Some(left), Some(right)) = pair
                    && compare_numbers(relation, is_general, left, right)?
                {
                    kept.push(*id);
                }
            }
        }
        Some(kept)
    }

    fn column(&mut self, ids: &[u32], formula: &Formula) -> Option<Column> {
        self.machine.runtime().evaluation.spend(ids.len()).ok()?;
        match formula {
            Formula::Fixed(index) => {
                let value = self.operand(*index, ids[0])?;
                let number = if value.is_empty() { None } else { Some(Number::of(&value)?) };
                Some(vec![number; ids.len()])
            }
            Formula::Arithmetic(operator, operands) => {
                let mut column = self.column(ids, &operands[0])?;
                for (left, right) in column.iter_mut().zip(self.column(ids, &operands[1])?) {
                    *left = match left.zip(right) {
                        Some((left, right)) => Some(number_arithmetic(*operator, left, right)?),
                        None => None,
                    };
                }
                Some(column)
            }
            Formula::OfEdited(measure, edited) => {
                let mut column = Vec::with_capacity(ids.len());
                self.each_edited(ids, edited, |evaluation, _, text| {
                    column.push(Some(measure_text(evaluation, measure, text)?));
                    Some(())
                })?;
                Some(column)
            }
            Formula::Of(measure, hops) => {
                let reached = self.follow(ids, hops)?;
                self.measure(&reached, measure)
            }
        }
    }

    fn measure(&mut self, reached: &[Option<u32>], measure: &Measure) -> Option<Column> {
        let document = self.document;
        let whole = |count: usize| Some(Number::Integer(count as i64));
        let nodes = reached.iter().map(|id| id.map(|id| document.node(id)));
        if let Measure::Count(hop) = measure {
            let cursor = self.machine.runtime().cursor(hop.cursor);
            let mut count = |node| hop.step.nodes(node, cursor).count();
            return Some(nodes.map(|node| whole(node.map_or(0, &mut count))).collect());
        }
        let evaluation = &*self.machine.runtime().evaluation;
        read_ahead(document, reached);
        let each_present = |number: &dyn Fn(NodeRef<'_>) -> Option<Number>| {
            nodes
                .clone()
                .map(|node| node.map_or(Some(None), |node| number(node).map(Some)))
                .collect()
        };
        let cast = |target| each_present(&|node| Number::cast_of(evaluation, node, target));
        match measure {
            Measure::Value => each_present(&Number::of_node),
            Measure::AsInteger => cast(AtomicType::Integer),
            Measure::AsDecimal => cast(AtomicType::Decimal),
            Measure::AsDouble => cast(AtomicType::Double),
            Measure::Number => {
                let number = |node: NodeRef<'_>| parse_double(&node.string_value());
                let or_nan = |number: Option<f64>| Some(Number::Double(number.unwrap_or(f64::NAN)));
                Some(nodes.map(|node| or_nan(node.and_then(number))).collect())
            }
            _ => Some(nodes.map(|node| whole(node.map_or(0, NodeRef::string_length))).collect()),
        }
    }
}

fn measure_text(evaluation: &Evaluation, measure: &Measure, text: &str) -> Option<Number> {
    match measure {
        Measure::AsInteger => Number::cast_of_text(evaluation, text, AtomicType::Integer),
        Measure::AsDecimal => Number::cast_of_text(evaluation, text, AtomicType::Decimal),
        Measure::AsDouble => Number::cast_of_text(evaluation, text, AtomicType::Double),
        Measure::Number => Some(Number::Double(parse_double(text).unwrap_or(f64::NAN))),
        Measure::Length => Some(Number::Integer(text.chars().count() as i64)),
        Measure::Value | Measure::Count(_) => None,
    }
}
