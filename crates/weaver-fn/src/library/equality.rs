//! Finding equal values in a sequence.

use std::hash::{BuildHasher, Hasher};

use foldhash::fast::RandomState;
use hashbrown::HashTable;
use hashbrown::hash_table::Entry;
use weaver_diag::Fault;
use weaver_xdm::{
    Atomic, Collation, Item, ItemRef, Sequence, equal, hash_eq, hash_eq_without_floats, hash_key,
};

use crate::{CollationHandle, Cx};

builtins! { |cx|
    "fn:distinct-values"(arg: "xs:anyAtomicType*") -> "xs:anyAtomicType*" = distinct_values(cx, arg, None);
    "fn:distinct-values"(arg: "xs:anyAtomicType*", collation: "xs:string") -> "xs:anyAtomicType*"
        = distinct_values(cx, arg, collation);
    "fn:index-of"(seq: "xs:anyAtomicType*", search: "xs:anyAtomicType") -> "xs:integer*"
        = index_of(cx, seq, search, None);
    "fn:index-of"(seq: "xs:anyAtomicType*", search: "xs:anyAtomicType", collation: "xs:string") -> "xs:integer*"
        = index_of(cx, seq, search, collation);
}

/// The collation that the argument at `index` names, or else the default one.
pub(super) fn collation_at(
    cx: &Cx<'_>,
    uri: Option<&str>,
    index: usize,
) -> Result<CollationHandle, Fault> {
    match uri {
        Some(uri) => cx.collation(uri).map_err(|fault| fault.in_operand(index)),
        None => cx.default_collation(),
    }
}

/// `eq`, except that NaN equals itself and that values which do not compare are unequal.
#[inline]
pub(super) fn is_deep_equal(
    a: &Atomic,
    b: &Atomic,
    collation: &dyn Collation,
    timezone: i16,
) -> bool {
    equal(a, b, collation, timezone) == Some(true) || (a.is_nan() && b.is_nan())
}

/// The type that an integer or decimal may be rounded to when it meets another of the values.
/// Its hash can be no finer than that.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Rounding {
    None,
    Double,
    Float,
}

impl Rounding {
    fn among(values: &Sequence) -> Self {
        let (mut rounding, mut has_exact) = (Self::None, false);
        for index in 0..values.len() {
            if let ItemRef::Other(Item::Atomic(value)) = values.lend(index, &mut None) {
                match value {
                    Atomic::Integer(..) | Atomic::Decimal(_) => has_exact = true,
                    Atomic::Double(_) => rounding = rounding.max(Self::Double),
                    Atomic::Float(_) => rounding = Self::Float,
                    _ => {}
                }
            }
        }
        if has_exact { rounding } else { Self::None }
    }
}

/// Keeps the first of each set of equal values, in the order of the input.
fn distinct_values(
    cx: &mut Cx<'_>,
    values: Sequence,
    collation: Option<&str>,
) -> Result<Sequence, Fault> {
    let collation = &*collation_at(cx, collation, 1)?;
    if values.len() < 2 || values.is_range() {
        return Ok(values);
    }
    let (seed, by_codepoint) = (RandomState::default(), collation.is_codepoint());
    let rounding = Rounding::among(&values);
    let mut kept: Vec<Atomic> = Vec::new();
    // The hash of each value that is kept, and its index.
    let mut seen: HashTable<(u64, usize)> = HashTable::new();
    for item in values {
        let Item::Atomic(value) = item else { continue };
        let timezone = cx.timezone_for(&value);
        let text = value.as_str().filter(|_| by_codepoint).map(|text| text.as_str());
        let mut hasher = seed.build_hasher();
        match (text, rounding) {
            (Some(text), _) => hasher.write(text.as_bytes()),
            (None, Rounding::None) if value.is_numeric() => hash_key(&value, &mut hasher),
            (None, Rounding::Float) => hash_eq(&value, collation, timezone, &mut hasher),
            (None, _) => hash_eq_without_floats(&value, collation, timezone, &mut hasher),
        }
        let hash = hasher.finish();
        let mut work = 1;
        let is_it = |&(own_hash, index): &(u64, usize)| {
            work += 1;
            own_hash == hash
                && match text {
                    Some(text) => kept[index].as_str().is_some_and(|own| own == text),
                    None => is_deep_equal(&kept[index], &value, collation, timezone),
                }
        };
        if let Entry::Vacant(vacant) = seen.entry(hash, is_it, |(hash, _)| *hash) {
            vacant.insert((hash, kept.len()));
            kept.push(value);
        }
        cx.spend(work)?;
    }
    Ok(kept.into())
}

fn index_of(
    cx: &mut Cx<'_>,
    values: &Sequence,
    search: &Atomic,
    collation: Option<&str>,
) -> Result<Sequence, Fault> {
    let collation = &*collation_at(cx, collation, 2)?;
    if let (Some((first, last)), Atomic::Integer(wanted, _)) = (values.as_range(), search) {
        let found = wanted.as_i64().filter(|wanted| (first..=last).contains(wanted));
        return Ok(found.and_then(|found| found.checked_sub(first)?.checked_add(1)).into());
    }
    let timezone = cx.timezone_for(search);
    let mut positions = Sequence::empty();
    for index in 0..values.len() {
        cx.tick()?;
        if let ItemRef::Other(Item::Atomic(value)) = values.lend(index, &mut None)
            && equal(value, search, collation, timezone) == Some(true)
        {
            positions.push((index as i64 + 1).into());
        }
    }
    Ok(positions)
}
