//! Maps and arrays: against plain vectors, and for what their versions share.

use std::collections::HashSet;

use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};
use weaver_xdm::{Array, Atomic, AtomicType, Item, Map, Sequence};

fn number(value: &Sequence) -> i64 {
    value.as_atomic().and_then(Atomic::as_i64).unwrap()
}

/// One of several spellings of the key that the model knows as `id`.
fn key(id: i64, spelling: usize) -> Atomic {
    use AtomicType::{AnyUri, Decimal, Double, Float, Integer, String, UntypedAtomic};
    let (text, types): (_, &[_]) = match id % 3 {
        0 => (id.to_string(), &[Integer, Decimal, Double, Float]),
        1 => (format!("{id}.25"), &[Decimal, Double, Float]),
        _ => ((id - 2).to_string(), &[String, UntypedAtomic, AnyUri]),
    };
    Atomic::from(text).cast(types[spelling % types.len()]).unwrap()
}

proptest! {
    #![proptest_config(Config {
        cases: 48,
        rng_seed: RngSeed::Fixed(7),
        failure_persistence: None,
        ..Config::default()
    })]

    #[test]
    fn every_version_of_a_map_equals_its_list_of_entries(
        ids in prop_oneof![1..24_i64, 24..900_i64],
        steps in prop::collection::vec((0..4, any::<[u16; 3]>()), 1..16),
    ) {
        // The model holds each key's id and spelling, and the value.
        let mut versions = vec![(Map::new(), Vec::<(i64, usize, i64)>::new())];
        for (operation, [version, start, count]) in steps {
            let (mut map, mut model) = versions[usize::from(version) % versions.len()].clone();
            for turn in 0..i64::from(count) % (2 * ids) {
                let id = (i64::from(start) + 7 * turn) % ids;
                let spelling = usize::from(start) + turn as usize;
                let (entry, place) = ((id, spelling, turn), model.iter().position(|own| own.0 == id));
                let before = place.map(|place| model[place].2);
                prop_assert_eq!(map.get(&key(id, spelling + 1)).map(number), before);
                match (operation, place) {
                    (0, _) => {
                        let removed = map.remove(&key(id, spelling));
                        prop_assert_eq!(removed.map(|(_, value)| number(&value)), before);
                        model.retain(|own| own.0 != id);
                    }
                    (1, None) => {
                        map.insert_first(key(id, spelling), turn.into());
                        model.insert(0, entry);
                    }
                    _ => {
                        let replaced = map.insert(key(id, spelling), turn.into());
                        prop_assert_eq!(replaced.as_ref().map(number), before);
                        match place {
                            Some(place) => model[place] = entry,
                            None => model.push(entry),
                        }
                    }
                }
            }
            versions.push((map, model));
        }
        for (map, model) in versions {
            let found: Vec<_> = map.iter().map(|(key, value)| (key.describe(), number(value))).collect();
            let entries = model.iter().map(|&(id, spelling, value)| (key(id, spelling).describe(), value));
            prop_assert_eq!(found, entries.collect::<Vec<_>>());
            prop_assert_eq!(map.len(), model.len());
        }
    }

    #[test]
    fn every_version_of_an_array_equals_its_vector(
        size in prop_oneof![0..8_i64, 0..1500_i64],
        steps in prop::collection::vec((0..7, any::<[u16; 3]>()), 1..32),
    ) {
        let mut versions = vec![(Array::from_iter((0..size).map(Sequence::from)), Vec::from_iter(0..size))];
        for (operation, picks) in steps {
            let [a, b, c] = picks.map(usize::from);
            let (mut array, mut model) = versions[a % versions.len()].clone();
            let (at, value) = (b % (model.len() + 1), c as i64);
            match operation {
                0 => {
                    array.insert(at, value.into());
                    model.insert(at, value);
                }
                1 if at < model.len() => {
                    array.set(at, value.into());
                    model[at] = value;
                }
                2 => for _ in 0..c % (model.len() - at + 1) {
                    array.remove(at);
                    model.remove(at);
                },
                3 | 4 => {
                    let end = if operation == 3 { model.len() } else { at + c % (model.len() - at + 1) };
                    (array, model) = (array.slice(at..end), model[at..end].to_vec());
                }
                5 => {
                    let (other, other_model) = versions[c % versions.len()].clone();
                    array.append(other);
                    model.extend(other_model);
                }
                _ => {
                    array.push(value.into());
                    model.push(value);
                }
            }
            prop_assert_eq!(array.get(at).map(number), model.get(at).copied());
            versions.push((array, model));
        }
        for (array, model) in versions {
            prop_assert_eq!(array.len(), model.len());
            prop_assert!(array.get(model.len()).is_none() && array.get(usize::MAX).is_none());
            prop_assert!(array.iter().rev().map(number).eq(model.iter().rev().copied()));
            prop_assert_eq!(array.iter().map(number).collect::<Vec<_>>(), model);
        }
    }
}

fn addresses<'a>(values: impl Iterator<Item = &'a Sequence>) -> HashSet<*const Sequence> {
    values.map(std::ptr::from_ref).collect()
}

const LARGE: i64 = 5_000;

#[test]
fn a_change_to_a_map_copies_a_little_where_it_is_shared_and_nothing_where_it_is_not() {
    let mut map: Map = (0..LARGE).map(|n| (n.into(), n.into())).collect();
    map.insert(7.into(), true.into());
    let original = addresses(map.values());
    let mut changed = map.clone();
    changed.insert(7.into(), false.into());
    changed.insert(LARGE.into(), false.into());
    changed.remove(&9.into());
    assert!((1..100).contains(&addresses(changed.values()).difference(&original).count()));

    drop(changed);
    map.insert(7.into(), false.into());
    assert_eq!(addresses(map.values()), original);
}

#[test]
fn a_change_to_an_array_copies_a_little_where_it_is_shared_and_nothing_where_it_is_not() {
    let mut array: Array = (0..LARGE).map(Sequence::from).collect();
    let original = addresses(array.iter());
    let mut changed = array.slice(1..array.len()).slice(100..4_000);
    changed.append(array.clone());
    changed.set(1_000, true.into());
    changed.insert(2_000, true.into());
    changed.remove(3_000);
    changed.push(true.into());
    assert!((1..400).contains(&addresses(changed.iter()).difference(&original).count()));

    drop(changed);
    array.set(1_000, true.into());
    assert_eq!(addresses(array.iter()), original);
}

#[test]
fn values_nested_very_deep_are_dropped_on_a_small_stack() {
    let nest = || {
        let mut value = Sequence::empty();
        for depth in 0..200_000_i64 {
            let item: Item = match depth % 3 {
                0 => Map::entry(depth.into(), value).into(),
                _ => Array::from(vec![value]).into(),
            };
            value = if depth % 2 == 0 { item.into() } else { vec![depth.into(), item].into() };
        }
        drop(value);
    };
    std::thread::Builder::new().stack_size(256 << 10).spawn(nest).unwrap().join().unwrap();
}
