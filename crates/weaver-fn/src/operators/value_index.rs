//! A hash index over atomic values, for joins and for comparisons with long sequences.
//!
//! It only narrows the search: the comparison itself still decides. Wherever a comparison could
//! fail, as between a number and a word, the index has no answer, and the plain search reports it.

use std::borrow::Cow;
use std::cmp::Ordering;
use std::hash::{BuildHasher, Hasher};

use foldhash::HashMap;
use weaver_xdm::{
    Atomic, AtomicType, Collation, Item, Sequence, equal, hash_eq, hash_eq_without_floats, order,
};

use super::general_comparison::{Shortlist, untyped_target};
use crate::{CollationHandle, Evaluation};

const END: usize = usize::MAX;

pub struct ValueIndex {
    values: Vec<Atomic>,
    /// The type that all the values are compared as, if there is one.
    domain: Option<AtomicType>,
    /// Whether an untyped value is cast to suit the other, as in a general comparison.
    casts_untyped: bool,
    collation: CollationHandle,
    /// A table for each type that the values have been compared as. `None` where a cast fails.
    tables: Vec<(AtomicType, Option<Table>)>,
}

struct Table {
    /// The values after casting, where that changed them.
    cast: Option<Vec<Atomic>>,
    /// From a hash to its first value, and from each value to the next of the same hash.
    first: HashMap<u64, usize>,
    next: Vec<usize>,
    timezone: i16,
    /// The least, the greatest and a NaN. The inner `None` says that the type has no order.
    extremes: Option<Option<Shortlist>>,
}

impl ValueIndex {
    /// `values` must be atomic.
    pub fn new(values: Sequence, casts_untyped: bool, collation: CollationHandle) -> Self {
        let atomic = |item| if let Item::Atomic(value) = item { Some(value) } else { None };
        let values: Vec<Atomic> = values.into_iter().filter_map(atomic).collect();
        let mut domains = values.iter().map(domain_of);
        let domain = domains.next().and_then(|first| domains.try_fold(first, shared_domain));
        Self { values, domain, casts_untyped, collation, tables: Vec::new() }
    }

    /// Calls `found` with the index of each value that equals `probe`, in order, until it gives
    /// `false`. `None` says that the index cannot tell.
    pub fn each_equal(
        &mut self,
        evaluation: &mut Evaluation,
        probe: &Atomic,
        mut found: impl FnMut(usize) -> bool,
    ) -> Option<()> {
        let (slot, probe) = self.prepare(evaluation, probe)?;
        let (domain, table) = &self.tables[slot];
        let table = table.as_ref()?;
        let values = table.cast.as_ref().unwrap_or(&self.values);
        let hash = table.hash(&probe, *domain, &*self.collation);
        let mut index = table.first.get(&hash).copied().filter(|_| !probe.is_nan()).unwrap_or(END);
        while index != END {
            if equal(&probe, &values[index], &*self.collation, table.timezone)? && !found(index) {
                break;
            }
            index = table.next[index];
        }
        Some(())
    }

    pub(super) fn first_equal(
        &mut self,
        evaluation: &mut Evaluation,
        probe: &Atomic,
    ) -> Option<Option<usize>> {
        let mut first = None;
        self.each_equal(evaluation, probe, |index| first.replace(index).is_some())?;
        Some(first)
    }

    /// The values that decide whether any is less than, greater than or unequal to `probe`.
    pub(super) fn extremes(
        &mut self,
        evaluation: &mut Evaluation,
        probe: &Atomic,
    ) -> Option<Shortlist> {
        let (slot, _) = self.prepare(evaluation, probe)?;
        let Table { cast, extremes, timezone, .. } = self.tables[slot].1.as_mut()?;
        let values = cast.as_ref().unwrap_or(&self.values);
        extremes.get_or_insert_with(|| find_extremes(values, &*self.collation, *timezone)).clone()
    }

    /// The slot of the table that suits `probe`, and `probe` as it is compared.
    fn prepare<'a>(
        &mut self,
        evaluation: &mut Evaluation,
        probe: &'a Atomic,
    ) -> Option<(usize, Cow<'a, Atomic>)> {
        let domain = match (self.domain?, domain_of(probe)) {
            (AtomicType::UntypedAtomic, AtomicType::UntypedAtomic) => AtomicType::String,
            (AtomicType::UntypedAtomic, other) | (other, AtomicType::UntypedAtomic)
                if self.casts_untyped =>
            {
                // Beside an untyped value, which is read as a double, a float is promoted.
                Some(other).filter(|other| *other != AtomicType::Float)?
            }
            (own, other) => shared_domain(own, other)?,
        };
        let slot =
            self.tables.iter().position(|(known, _)| *known == domain).unwrap_or_else(|| {
                let timezone =
                    if domain.is_date_or_time() { evaluation.implicit_timezone() } else { 0 };
                self.tables
                    .push((domain, Table::new(&self.values, domain, &*self.collation, timezone)));
                self.tables.len() - 1
            });
        Some((slot, cast_untyped(probe, domain)?))
    }
}

impl Table {
    fn new(
        values: &[Atomic],
        domain: AtomicType,
        collation: &dyn Collation,
        timezone: i16,
    ) -> Option<Self> {
        let needs_cast = domain != AtomicType::String && matches!(values[0], Atomic::Untyped(_));
        let cast_all = || -> Option<Vec<Atomic>> {
            values.iter().map(|value| cast_untyped(value, domain).map(Cow::into_owned)).collect()
        };
        let cast: Option<Vec<Atomic>> = if needs_cast { Some(cast_all()?) } else { None };
        let mut table = Self {
            cast: None,
            first: HashMap::default(),
            next: vec![END; values.len()],
            timezone,
            extremes: None,
        };
        table.first.reserve(values.len());
        for (index, value) in cast.as_deref().unwrap_or(values).iter().enumerate().rev() {
            let hash = table.hash(value, domain, collation);
            table.next[index] = table.first.insert(hash, index).unwrap_or(END);
        }
        Some(Self { cast, ..table })
    }

    fn hash(&self, value: &Atomic, domain: AtomicType, collation: &dyn Collation) -> u64 {
        let mut hasher = self.first.hasher().build_hasher();
        match domain {
            AtomicType::Float => hash_eq(value, collation, self.timezone, &mut hasher),
            _ => hash_eq_without_floats(value, collation, self.timezone, &mut hasher),
        }
        hasher.finish()
    }
}

fn domain_of(value: &Atomic) -> AtomicType {
    match value {
        Atomic::Float(_) => AtomicType::Float,
        _ => untyped_target(value.atomic_type()),
    }
}

fn shared_domain(a: AtomicType, b: AtomicType) -> Option<AtomicType> {
    use AtomicType::{Double, Float, String, UntypedAtomic};
    match (a, b) {
        _ if a == b => Some(a),
        (String, UntypedAtomic) | (UntypedAtomic, String) => Some(String),
        (Double, Float) | (Float, Double) => Some(Float),
        _ => None,
    }
}

fn cast_untyped(value: &Atomic, domain: AtomicType) -> Option<Cow<'_, Atomic>> {
    match value {
        Atomic::Untyped(_) if domain != AtomicType::String => {
            value.cast(domain).ok().map(Cow::Owned)
        }
        _ => Some(Cow::Borrowed(value)),
    }
}

fn find_extremes(values: &[Atomic], collation: &dyn Collation, timezone: i16) -> Option<Shortlist> {
    let mut ordinary = (0..values.len()).filter(|index| !values[*index].is_nan());
    let first = ordinary.next().unwrap_or(0);
    let (mut least, mut greatest) = (first, first);
    for index in ordinary {
        let against =
            |other: usize| order(&values[index], &values[other], collation, timezone).ok();
        if against(least)? == Some(Ordering::Less) {
            least = index;
        } else if against(greatest)? == Some(Ordering::Greater) {
            greatest = index;
        }
    }
    Some([least, greatest].into_iter().chain(values.iter().position(Atomic::is_nan)).collect())
}
