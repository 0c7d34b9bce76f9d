//! A persistent B-tree of values by position. Versions share every node that they have in common,
//! and a node that nothing else shares is changed in place.

use std::cmp::Ordering;
use std::ops::Range;
use std::sync::Arc;

/// The most values in a leaf, and children in a branch.
const MAX_WIDTH: usize = 32;
/// The fewest, in any node but the root.
const MIN_WIDTH: usize = MAX_WIDTH / 2;

/// All leaves lie at the same depth.
#[derive(Clone)]
pub(super) enum Rope<T> {
    Leaf(Vec<T>),
    /// At least two children.
    Branch(Vec<Child<T>>),
}

#[derive(Clone)]
pub(super) struct Child<T> {
    /// How many values this child and those before it hold.
    end: usize,
    rope: Arc<Rope<T>>,
}

impl<T> Default for Rope<T> {
    fn default() -> Self {
        Self::Leaf(Vec::new())
    }
}

impl<T: Clone> Rope<T> {
    pub(super) fn new(values: Vec<T>) -> Self {
        if values.len() <= MAX_WIDTH {
            return Self::Leaf(values);
        }
        Self::over(even_groups(values).map(|values| Arc::new(Self::Leaf(values))).collect())
    }

    /// The rope over any number of nodes of one height, each at least half full.
    fn over(mut nodes: Vec<Arc<Self>>) -> Self {
        while nodes.len() > MAX_WIDTH {
            nodes = even_groups(nodes).map(|group| Arc::new(Self::over(group))).collect();
        }
        if nodes.len() < 2 {
            return nodes.pop().map(Arc::unwrap_or_clone).unwrap_or_default();
        }
        let mut end = 0;
        let child = |rope: Arc<Self>| {
            end += rope.len();
            Child { end, rope }
        };
        Self::Branch(nodes.into_iter().map(child).collect())
    }

    #[inline]
    pub(super) fn len(&self) -> usize {
        match self {
            Self::Leaf(values) => values.len(),
            Self::Branch(children) => children.last().map_or(0, |last| last.end),
        }
    }

    fn width(&self) -> usize {
        match self {
            Self::Leaf(values) => values.len(),
            Self::Branch(children) => children.len(),
        }
    }

    fn height(&self) -> usize {
        match self {
            Self::Leaf(_) => 0,
            Self::Branch(children) => 1 + children[0].rope.height(),
        }
    }

    /// The values from `index` to the end of its leaf: none where it is out of range.
    #[inline]
    pub(super) fn run_at(&self, mut index: usize) -> &[T] {
        let mut rope = self;
        loop {
            match rope {
                Self::Leaf(values) => return values.get(index..).unwrap_or_default(),
                Self::Branch(children) => {
                    let (slot, start) = locate(children, index);
                    rope = &children[slot].rope;
                    index -= start;
                }
            }
        }
    }

    /// `index` must be in range.
    pub(super) fn get_mut(&mut self, index: usize) -> &mut T {
        match self {
            Self::Leaf(values) => &mut values[index],
            Self::Branch(children) => {
                let (slot, start) = locate(children, index);
                Arc::make_mut(&mut children[slot].rope).get_mut(index - start)
            }
        }
    }

    /// `index` must be at most the length.
    pub(super) fn insert(&mut self, index: usize, value: T) {
        if let Some(second_half) = self.insert_below(index, value) {
            *self = Self::over(vec![Arc::new(std::mem::take(self)), Arc::new(second_half)]);
        }
    }

    /// Gives back the second half of this node where it has grown too wide.
    fn insert_below(&mut self, index: usize, value: T) -> Option<Self> {
        match self {
            Self::Leaf(values) if values.len() < MAX_WIDTH => {
                values.insert(index, value);
                None
            }
            Self::Leaf(values) => {
                let mut second_half = values.split_off(MIN_WIDTH);
                match index.checked_sub(MIN_WIDTH) {
                    Some(index) => second_half.insert(index, value),
                    None => values.insert(index, value),
                }
                Some(Self::Leaf(second_half))
            }
            Self::Branch(children) => {
                let (slot, start) = locate(children, index);
                children[slot..].iter_mut().for_each(|child| child.end += 1);
                let child = &mut children[slot];
                let split = Arc::make_mut(&mut child.rope).insert_below(index - start, value)?;
                let end = child.end;
                child.end -= split.len();
                children.insert(slot + 1, Child { end, rope: Arc::new(split) });
                (children.len() > MAX_WIDTH)
                    .then(|| Self::over(ropes(children.split_off(MIN_WIDTH)).collect()))
            }
        }
    }

    /// `index` must be in range.
    pub(super) fn remove(&mut self, index: usize) {
        match self {
            Self::Leaf(values) => drop(values.remove(index)),
            Self::Branch(children) => {
                let (slot, start) = locate(children, index);
                children[slot..].iter_mut().for_each(|child| child.end -= 1);
                let child = Arc::make_mut(&mut children[slot].rope);
                let height = child.height();
                child.remove(index - start);
                if child.width() < MIN_WIDTH {
                    let mut nodes: Vec<_> = ropes(std::mem::take(children)).collect();
                    let first = slot.saturating_sub(1);
                    let pair = nodes.drain(first..first + 2).map(Arc::unwrap_or_clone);
                    let merged = pair.fold(Self::default(), Self::join);
                    nodes.splice(first..first, merged.into_level(height));
                    *self = Self::over(nodes);
                }
            }
        }
    }

    /// `range` must lie within the rope.
    pub(super) fn slice(&self, range: Range<usize>) -> Self {
        let children = match self {
            _ if range.is_empty() => return Self::default(),
            Self::Leaf(values) => return Self::Leaf(values[range].to_vec()),
            Self::Branch(_) if range.len() == self.len() => return self.clone(),
            Self::Branch(children) => children,
        };
        let (first, first_start) = locate(children, range.start);
        let (last, last_start) = locate(children, range.end - 1);
        let front_end = range.end.min(children[first].end);
        let front = children[first].rope.slice(range.start - first_start..front_end - first_start);
        if first == last {
            return front;
        }
        let middle = children[first + 1..last].iter().map(|child| Arc::clone(&child.rope));
        let back = children[last].rope.slice(0..range.end - last_start);
        front.join(Self::over(middle.collect())).join(back)
    }

    pub(super) fn join(self, right: Self) -> Self {
        let (left_height, right_height) = (self.height(), right.height());
        match (self, right, left_height.cmp(&right_height)) {
            (only, other, _) | (other, only, _) if other.width() == 0 => only,
            (left, right, Ordering::Equal) if left.width().min(right.width()) >= MIN_WIDTH => {
                Self::over(vec![Arc::new(left), Arc::new(right)])
            }
            (Self::Leaf(mut left), Self::Leaf(right), _) => {
                left.extend(right);
                Self::new(left)
            }
            (left, right, Ordering::Equal) => {
                let mut nodes = left.into_level(left_height - 1);
                nodes.extend(right.into_level(left_height - 1));
                Self::over(nodes)
            }
            (left, right, Ordering::Greater) => {
                let mut nodes = left.into_level(left_height - 1);
                let seam = nodes.pop().map(Arc::unwrap_or_clone).unwrap_or_default();
                nodes.extend(seam.join(right).into_level(left_height - 1));
                Self::over(nodes)
            }
            (left, right, Ordering::Less) => {
                let mut nodes = right.into_level(right_height - 1);
                let seam = Arc::unwrap_or_clone(nodes.remove(0));
                nodes.splice(0..0, left.join(seam).into_level(right_height - 1));
                Self::over(nodes)
            }
        }
    }

    /// The nodes of this height: the rope itself, or its children where it is one level taller.
    fn into_level(self, height: usize) -> Vec<Arc<Self>> {
        let is_taller = self.height() > height;
        match self {
            Self::Branch(children) if is_taller => ropes(children).collect(),
            rope => vec![Arc::new(rope)],
        }
    }
}

fn ropes<T>(children: Vec<Child<T>>) -> impl Iterator<Item = Arc<Rope<T>>> {
    children.into_iter().map(|child| child.rope)
}

/// The child that holds `index`, or the last where none does, and the index of its first value.
#[inline]
fn locate<T>(children: &[Child<T>], index: usize) -> (usize, usize) {
    let slot = children[..children.len() - 1].partition_point(|child| child.end <= index);
    (slot, slot.checked_sub(1).map_or(0, |before| children[before].end))
}

/// As few groups as can hold `items`, of nearly one size, so that each is at least half full.
fn even_groups<T>(items: Vec<T>) -> impl Iterator<Item = Vec<T>> {
    let groups = items.len().div_ceil(MAX_WIDTH);
    let mut items = items.into_iter();
    (1..=groups).rev().map(move |groups_left| {
        let size = items.len() / groups_left;
        items.by_ref().take(size).collect()
    })
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use proptest::test_runner::{Config, RngSeed};

    use super::*;

    /// Checks the shape that keeps every operation logarithmic, and lists the values.
    fn audit(rope: &Rope<usize>, is_root: bool, values: &mut Vec<usize>) {
        assert!(rope.width() <= MAX_WIDTH && (is_root || rope.width() >= MIN_WIDTH));
        match rope {
            Rope::Leaf(own) => values.extend(own),
            Rope::Branch(children) => {
                assert!(children.len() >= 2);
                let start = values.len();
                for child in children {
                    assert_eq!(child.rope.height() + 1, rope.height());
                    audit(&child.rope, false, values);
                    assert_eq!(child.end, values.len() - start);
                }
            }
        }
    }

    proptest! {
        #![proptest_config(Config {
            cases: 64,
            rng_seed: RngSeed::Fixed(1),
            failure_persistence: None,
            ..Config::default()
        })]

        #[test]
        fn every_version_stays_balanced_and_equal_to_a_vector(
            size in prop_oneof![0..70_usize, 0..3000_usize],
            steps in prop::collection::vec((0..5, any::<[u16; 3]>()), 1..24),
        ) {
            let model: Vec<usize> = (0..size).collect();
            let mut versions = vec![(Rope::new(model.clone()), model)];
            for (operation, picks) in steps {
                let [a, b, c] = picks.map(usize::from);
                let (mut rope, mut model) = versions[a % versions.len()].clone();
                let at = b % (model.len() + 1);
                match operation {
                    0 => for value in 0..c % 700 {
                        rope.insert(at, value);
                        model.insert(at, value);
                    },
                    1 => for _ in 0..(c % 700).min(model.len() - at) {
                        rope.remove(at);
                        model.remove(at);
                    },
                    2 => {
                        let range = at..at + c % (model.len() - at + 1);
                        (rope, model) = (rope.slice(range.clone()), model[range].to_vec());
                    }
                    3 if at < model.len() => (*rope.get_mut(at), model[at]) = (c, c),
                    _ => {
                        let (other, other_model) = versions[c % versions.len()].clone();
                        rope = rope.join(other);
                        model.extend(other_model);
                    }
                }
                prop_assert_eq!(rope.run_at(c).first(), model.get(c));
                prop_assert_eq!(rope.run_at(at).first(), model.get(at));
                versions.push((rope, model));
            }
            for (rope, model) in versions {
                let mut values = Vec::new();
                audit(&rope, true, &mut values);
                prop_assert_eq!(values, model);
            }
        }
    }
}
