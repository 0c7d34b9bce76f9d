//! Sorting sequences and arrays. Each key is computed once, and the sort is stable.

use std::borrow::Cow;
use std::cmp::Ordering;

use weaver_diag::Fault;
use weaver_xdm::{Array, Atomic, Collation, Item, Sequence, equal, order};

use crate::convert::atomize;
use crate::{Cx, Evaluation};

builtins! { |cx|
    "fn:sort"(input: "item()*") -> "item()*" = sort(cx, input, None, None);
    "fn:sort"(input: "item()*", collation: "xs:string?") -> "item()*" = sort(cx, input, collation, None);
    "fn:sort"(input: "item()*", collation: "xs:string?", key: "function(item()) as xs:anyAtomicType*") -> "item()*"
        = sort(cx, input, collation, key);
    "array:sort"(array: "array(*)") -> "array(*)" = sort_array(cx, array, None, None);
    "array:sort"(array: "array(*)", collation: "xs:string?") -> "array(*)"
        = sort_array(cx, array, collation, None);
    "array:sort"(array: "array(*)", collation: "xs:string?", key: "function(item()*) as xs:anyAtomicType*") -> "array(*)"
        = sort_array(cx, array, collation, key);
}

/// An input's index, after a number whose order is that of its key or of a part of its key.
type Ranked = (u64, usize);

fn sort(
    cx: &mut Cx<'_>,
    items: &Sequence,
    collation: Option<&str>,
    key: Option<&Item>,
) -> Result<Sequence, Fault> {
    cx.check_items(items.len())?;
    let order = sorted_order(cx, &mut items.iter().map(Sequence::from), collation, key)?;
    Ok(order
        .into_iter()
        .map(|(_, index)| items.get(index).expect("each index is an item's"))
        .collect())
}

fn sort_array(
    cx: &mut Cx<'_>,
    array: &Array,
    collation: Option<&str>,
    key: Option<&Item>,
) -> Result<Array, Fault> {
    let order = sorted_order(cx, &mut array.iter().cloned(), collation, key)?;
    let members: Vec<_> = array.iter().collect();
    Ok(order.into_iter().map(|(_, index)| members[index].clone()).collect())
}

fn sorted_order(
    cx: &mut Cx<'_>,
    inputs: &mut dyn ExactSizeIterator<Item = Sequence>,
    collation: Option<&str>,
    key: Option<&Item>,
) -> Result<Vec<Ranked>, Fault> {
    let collation = super::equality::collation_at(cx, collation, 1)?;
    let mut keys = Vec::with_capacity(inputs.len());
    for input in inputs {
        cx.tick()?;
        keys.push(match key {
            Some(key) => cx.call(key, [input])?,
            None => atomize(cx, &input).map_err(|fault| fault.in_operand(0))?,
        });
    }
    // Empty keys come first, which leaves single values for the quick ways.
    let indexes = |empty: bool| {
        let keys = keys.iter().enumerate();
        keys.filter(move |(_, key)| key.is_empty() == empty).map(|(index, _)| (0, index))
    };
    let mut order: Vec<Ranked> = Vec::with_capacity(keys.len());
    order.extend(indexes(true));
    let empties = order.len();
    order.extend(indexes(false));
    let mut sorter = Sorter { evaluation: cx.evaluation, keys: &keys, collation: &*collation };
    let blamed = if key.is_some() { 2 } else { 0 };
    sorter.sort(&mut order[empties..]).map_err(|fault| fault.in_operand(blamed))?;
    Ok(order)
}

struct Sorter<'a> {
    evaluation: &'a mut Evaluation,
    keys: &'a [Sequence],
    collation: &'a dyn Collation,
}

impl Sorter<'_> {
    fn sort(&mut self, order: &mut [Ranked]) -> Result<(), Fault> {
        let keys = self.keys;
        let all = |test: fn(&Atomic) -> bool| {
            keys.iter().all(|key| key.is_empty() || key.as_atomic().is_some_and(test))
        };
        if all(|key| key.as_str().is_some()) {
            self.sort_strings(order)
        } else if all(|key| matches!(key, Atomic::Double(_) | Atomic::Float(_))) {
            self.sort_as_doubles(order)
        } else if all(|key| key.is_numeric() && !matches!(key, Atomic::Float(_))) {
            // Exact numbers that round to one double may still differ.
            self.sort_as_doubles(order)?;
            order.chunk_by_mut(|a, b| a.0 == b.0).try_for_each(|tie| self.merge_sort(tie))
        } else {
            self.merge_sort(order)
        }
    }

    /// Sorts by seven bytes at a time, so that comparisons follow no pointer and a long common
    /// prefix is read once.
    fn sort_strings(&mut self, order: &mut [Ranked]) -> Result<(), Fault> {
        const STRIDE: usize = 7;
        let mut texts: Vec<Cow<'_, [u8]>> = Vec::with_capacity(self.keys.len());
        for key in self.keys {
            self.evaluation.tick()?;
            let text = key.as_atomic().and_then(Atomic::as_str);
            texts.push(text.map(|text| self.collation.key(text)).unwrap_or_default());
        }
        let mut ties = vec![(order, 0)];
        while let Some((tie, depth)) = ties.pop() {
            self.evaluation.spend(tie.len())?;
            for (rank, index) in &mut *tie {
                let rest = &texts[*index][depth..];
                let mut bytes = rest.first_chunk().copied().unwrap_or_else(|| {
                    std::array::from_fn(|at| rest.get(at).copied().unwrap_or(0))
                });
                // The last byte puts a text before the longer ones that start with it.
                bytes[STRIDE] = rest.len().min(STRIDE + 1) as u8;
                *rank = u64::from_be_bytes(bytes);
            }
            tie.sort_unstable();
            let goes_on =
                |run: &&mut [Ranked]| run.len() > 1 && usize::from(run[0].0 as u8) > STRIDE;
            let runs = tie.chunk_by_mut(|a, b| a.0 == b.0).filter(goes_on);
            ties.extend(runs.map(|run| (run, depth + STRIDE)));
        }
        Ok(())
    }

    fn sort_as_doubles(&mut self, order: &mut [Ranked]) -> Result<(), Fault> {
        const SIGN: u64 = 1 << 63;
        for (rank, index) in &mut *order {
            let number = self.keys[*index].as_atomic().and_then(Atomic::to_f64);
            // Adding zero makes a negative zero positive. NaN comes before all else.
            *rank = match number.filter(|number| !number.is_nan()).map(|n| (n + 0.0).to_bits()) {
                None => 0,
                Some(bits) if bits & SIGN == 0 => bits | SIGN,
                Some(bits) => !bits,
            };
        }
        order.sort_unstable();
        self.evaluation.spend(order.len())
    }

    /// Our own, since a comparison may fail, and since `lt` is not transitive over numbers of
    /// mixed types, at which the standard library's sorts may panic.
    fn merge_sort(&mut self, order: &mut [Ranked]) -> Result<(), Fault> {
        let mut left = Vec::new();
        let mut width = 1;
        while width < order.len() {
            for run in order.chunks_mut(2 * width).filter(|run| run.len() > width) {
                if self.compare(run[width - 1], run[width])?.is_le() {
                    continue;
                }
                left.clear();
                left.extend_from_slice(&run[..width]);
                let (mut out, mut right) = (0, width);
                for &next in &left {
                    while right < run.len() && self.compare(next, run[right])?.is_gt() {
                        run[out] = run[right];
                        (out, right) = (out + 1, right + 1);
                    }
                    run[out] = next;
                    out += 1;
                }
            }
            width *= 2;
        }
        Ok(())
    }

    fn compare(&mut self, (_, left): Ranked, (_, right): Ranked) -> Result<Ordering, Fault> {
        let (left, right) = (&self.keys[left], &self.keys[right]);
        if let (Some(left), Some(right)) = (left.as_atomic(), right.as_atomic()) {
            return self.compare_values(left, right);
        }
        for pair in left.iter().zip(right) {
            if let (Item::Atomic(left), Item::Atomic(right)) = &pair {
                let ordering = self.compare_values(left, right)?;
                if ordering.is_ne() {
                    return Ok(ordering);
                }
            }
        }
        Ok(left.len().cmp(&right.len()))
    }

    fn compare_values(&mut self, left: &Atomic, right: &Atomic) -> Result<Ordering, Fault> {
        self.evaluation.tick()?;
        let timezone = self.evaluation.timezone_for(left);
        match order(left, right, self.collation, timezone) {
            Ok(Some(ordering)) => Ok(ordering),
            Ok(None) => Ok(right.is_nan().cmp(&left.is_nan())),
            Err(_) if equal(left, right, self.collation, timezone) == Some(true) => {
                Ok(Ordering::Equal)
            }
            Err(fault) => Err(fault.with_label("the sort keys must all have one order")),
        }
    }
}
