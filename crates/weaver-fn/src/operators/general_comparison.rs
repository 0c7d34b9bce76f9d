//! `=`, `!=`, `<`, `<=`, `>` and `>=`.

use std::borrow::Cow;

use weaver_diag::Fault;
use weaver_xdm::{
    Atomic, AtomicType, Comparison, Item, ItemRef, Sequence, StaticContext, Str, parse_double,
    typed_value, value_compare,
};

use super::operand::{from_operands, untyped_text};
use super::value_comparison::compare_alike;
use super::value_index::ValueIndex;
use crate::convert::{atomize, from_item};
use crate::{CollationHandle, Evaluation};

/// A right operand is indexed once it has this many values and has been searched this often.
const INDEX_THRESHOLD: usize = 8;

/// How the general comparison is written.
pub fn general_operator(relation: Comparison) -> &'static str {
    match relation {
        Comparison::Eq => "=",
        Comparison::Ne => "!=",
        Comparison::Lt => "<",
        Comparison::Le => "<=",
        Comparison::Gt => ">",
        Comparison::Ge => ">=",
    }
}

/// A relation and its right operand, ready to be tried on each item of the left one.
pub struct Comparand {
    relation: Comparison,
    right: Sequence,
    /// The right operand atomized, once that has been needed.
    values: Option<Sequence>,
    searches: usize,
    index: Option<Box<ValueIndex>>,
}

/// `left` against a single value, without atomizing, where that is simple. `None` leaves the case
/// to a [`Comparand`], which also reports the errors.
#[inline(always)]
pub fn compare_simply(
    statics: &StaticContext,
    relation: Comparison,
    left: ItemRef<'_>,
    right: &Atomic,
) -> Option<bool> {
    match (left, right) {
        (ItemRef::Node(node), Atomic::String(text, _) | Atomic::Untyped(text))
            if statics.default_collation.is_none() =>
        {
            Some(match relation {
                Comparison::Eq => node.has_string_value(text.as_bytes()),
                _ => relation.holds(Some((*node.string_bytes()).cmp(text.as_bytes()))),
            })
        }
        (ItemRef::Node(node), _) => {
            let number = right.to_f64()?;
            Some(relation.holds(parse_double(&untyped_text(node)?)?.partial_cmp(&number)))
        }
        (ItemRef::Other(Item::Atomic(Atomic::Double(left))), Atomic::Untyped(right)) => {
            Some(relation.holds(left.partial_cmp(&parse_double(right)?)))
        }
        (ItemRef::Other(Item::Atomic(left)), _) => compare_alike(statics, relation, left, right),
        _ => None,
    }
}

impl Comparand {
    #[inline]
    pub fn new(relation: Comparison, right: Sequence) -> Self {
        Self { relation, right, values: None, searches: 0, index: None }
    }

    pub fn right(&self) -> &Sequence {
        &self.right
    }

    /// Whether any item of `left` stands in the relation to any of the right operand.
    pub fn matches_any(
        &mut self,
        evaluation: &mut Evaluation,
        statics: &StaticContext,
        left: &Sequence,
    ) -> Result<bool, Fault> {
        if left.as_range().is_some() && self.right.len() < left.len() {
            // A range need not be walked when it is on the right.
            let mut mirrored = Self::new(self.relation.swapped(), left.clone());
            let result = mirrored.matches_any(evaluation, statics, &self.right);
            return result.map_err(Fault::without_blame);
        }
        for index in 0..left.len() {
            if self.matches(evaluation, statics, left.lend(index, &mut None))? {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// As [`matches_any`](Self::matches_any), for one item.
    #[inline]
    pub fn matches(
        &mut self,
        evaluation: &mut Evaluation,
        statics: &StaticContext,
        left: ItemRef<'_>,
    ) -> Result<bool, Fault> {
        if self.values.is_none()
            && let Some(Item::Node(node)) = self.right.as_single()
        {
            self.values = Some(typed_value(node.as_ref()).into());
        }
        evaluation.tick()?;
        let single = self.values.as_ref().unwrap_or(&self.right).as_atomic();
        match single.and_then(|right| compare_simply(statics, self.relation, left, right)) {
            Some(holds) => Ok(holds),
            None => self.search(evaluation, statics, left),
        }
    }

    fn search(
        &mut self,
        evaluation: &mut Evaluation,
        statics: &StaticContext,
        left: ItemRef<'_>,
    ) -> Result<bool, Fault> {
        match left {
            ItemRef::Other(Item::Atomic(value)) => self.search_value(evaluation, statics, value),
            ItemRef::Node(node) => {
                self.search_value(evaluation, statics, &typed_value(node)).map_err(|fault| {
                    if fault.operand() == Some(1) {
                        fault
                    } else {
                        from_item(fault, &node.into(), 0)
                    }
                })
            }
            ItemRef::Other(other) => {
                let members = atomize(evaluation, &other.clone().into())
                    .map_err(|fault| fault.in_operand(0))?;
                self.matches_any(evaluation, statics, &members)
            }
        }
    }

    fn search_value(
        &mut self,
        evaluation: &mut Evaluation,
        statics: &StaticContext,
        left: &Atomic,
    ) -> Result<bool, Fault> {
        if self.values.is_none() {
            self.values =
                Some(atomize(evaluation, &self.right).map_err(|fault| fault.in_operand(1))?);
        }
        let collation = CollationHandle::default_of(statics)?;
        let shortlist = self.shortlist(evaluation, &collation, left);
        let values = self.values.as_ref().unwrap_or(&self.right);
        let count = shortlist.as_ref().map_or(values.len(), |indexes| indexes.len());
        for turn in 0..count {
            let index = shortlist.as_ref().map_or(turn, |indexes| indexes[turn]);
            let mut integer = None;
            let ItemRef::Other(Item::Atomic(right)) = values.lend(index, &mut integer) else {
                continue;
            };
            let holds = compare_pair(evaluation, statics, &collation, self.relation, left, right)
                .map_err(|fault| {
                let origin = self.right.slice(if values.len() == self.right.len() {
                    index..index + 1
                } else {
                    0..0
                });
                from_operands(fault, &[&Sequence::empty(), &origin])
            })?;
            if holds {
                return Ok(true);
            }
            evaluation.tick()?;
        }
        Ok(false)
    }

    /// The indexes of a few values, one of which compares true if any does. `None` stands for all.
    fn shortlist(
        &mut self,
        evaluation: &mut Evaluation,
        collation: &CollationHandle,
        left: &Atomic,
    ) -> Option<Shortlist> {
        let values = self.values.as_ref().filter(|values| values.len() >= INDEX_THRESHOLD)?;
        if let Some((first, last)) = values.as_range() {
            let near = match left {
                Atomic::Untyped(text) => parse_double(text).map(|number| number as i64),
                _ => left.as_i64().or(left.to_f64().map(|number| number as i64)),
            };
            let nearest = near.unwrap_or(first).clamp(first, last).abs_diff(first) as usize;
            return Some([nearest, 0, values.len() - 1].into_iter().collect());
        }
        self.searches += 1;
        if self.searches < INDEX_THRESHOLD {
            return None;
        }
        let index = self.index.get_or_insert_with(|| {
            Box::new(ValueIndex::new(values.clone(), true, collation.clone()))
        });
        match self.relation {
            // Many values may be equal, and the first of them settles it.
            Comparison::Eq => {
                index.first_equal(evaluation, left).map(|found| found.into_iter().collect())
            }
            _ => index.extremes(evaluation, left),
        }
    }
}

pub(super) type Shortlist = smallvec::SmallVec<[usize; 4]>;

/// One pair, with an untyped value cast to suit the other (XPath 3.1, section 3.7.2).
pub(super) fn compare_pair(
    evaluation: &mut Evaluation,
    statics: &StaticContext,
    collation: &CollationHandle,
    relation: Comparison,
    left: &Atomic,
    right: &Atomic,
) -> Result<bool, Fault> {
    let left_cast = cast_to_suit(statics, left, right).map_err(|fault| fault.in_operand(0))?;
    let right_cast = cast_to_suit(statics, right, left).map_err(|fault| fault.in_operand(1))?;
    value_compare(
        relation,
        &left_cast,
        &right_cast,
        &**collation,
        evaluation.timezone_for(&left_cast),
    )
}

fn cast_to_suit<'a>(
    statics: &StaticContext,
    value: &'a Atomic,
    other: &Atomic,
) -> Result<Cow<'a, Atomic>, Fault> {
    let target = untyped_target(other.atomic_type());
    if !matches!(value, Atomic::Untyped(_))
        || matches!(target, AtomicType::String | AtomicType::UntypedAtomic)
    {
        return Ok(Cow::Borrowed(value));
    }
    let namespace = |prefix: &str| match prefix {
        "" => Some(statics.default_element_namespace.clone()),
        _ => statics.namespace(prefix).map(Str::from),
    };
    value.cast_with(target, &namespace).map(Cow::Owned).map_err(|fault| {
        let fault = fault.with_label(format!("compared with {}", other.describe()));
        if !other.is_numeric() {
            return fault;
        }
        fault.with_hint("`number(…)` gives NaN for such text, which compares false")
    })
}

/// What an untyped value is cast to when it is compared with a value of type `other`.
pub(super) fn untyped_target(other: AtomicType) -> AtomicType {
    match other {
        _ if other.is_numeric() => AtomicType::Double,
        AtomicType::DayTimeDuration | AtomicType::YearMonthDuration => other,
        _ => other.primitive(),
    }
}
