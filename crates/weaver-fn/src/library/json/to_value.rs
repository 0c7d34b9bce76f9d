//! From JSON events to maps and arrays.

use std::borrow::Cow;
use std::ops::Range;

use weaver_xdm::{Array, Map, Sequence, Str};

use super::reader::{Event, Failure, Reader};
use super::{Duplicates, Shared};

/// An array or object that has not ended, by where its parts start on the shared stacks. With
/// those, each is allocated once, at its final size.
struct Open {
    first_value: usize,
    first_key: Option<usize>,
}

/// `text` is what the reader reads: strings without escapes share its buffer.
pub(super) fn build(
    mut reader: Reader<'_>,
    evaluation: &Shared<'_>,
    text: &Str,
    duplicates: Duplicates,
) -> Result<Sequence, Failure> {
    let shared = |part: Cow<'_, str>| match part {
        Cow::Borrowed(part) => text.slice_of(part),
        Cow::Owned(part) => part.into(),
    };
    let mut open: Vec<Open> = Vec::new();
    let mut values: Vec<Sequence> = Vec::new();
    let mut keys: Vec<(Str, Range<usize>)> = Vec::new();
    while let Some(event) = reader.next()? {
        evaluation.borrow_mut().tick()?;
        let first_value = values.len();
        match event {
            Event::StartArray => open.push(Open { first_value, first_key: None }),
            Event::StartObject => open.push(Open { first_value, first_key: Some(keys.len()) }),
            Event::Key(key) => keys.push((shared(key), reader.last_string())),
            Event::String(string) => values.push(shared(string).into()),
            Event::Number(digits) => values.push(weaver_xdm::parse_double(digits).into()),
            Event::Boolean(value) => values.push(value.into()),
            Event::Null => values.push(Sequence::empty()),
            Event::End => {
                let ended = open.pop().expect("the reader pairs the brackets");
                let members = values.drain(ended.first_value..);
                evaluation.borrow().check_items(members.len())?;
                let value = match ended.first_key {
                    Some(first) => object(keys.drain(first..).zip(members), duplicates)?.into(),
                    None => Array::from_iter(members).into(),
                };
                values.push(value);
            }
        }
    }
    Ok(values.pop().unwrap_or_default())
}

fn object(
    entries: impl ExactSizeIterator<Item = ((Str, Range<usize>), Sequence)>,
    duplicates: Duplicates,
) -> Result<Map, Failure> {
    let mut map = Map::with_capacity(entries.len());
    for ((key, place), value) in entries {
        match (map.try_insert(key.into(), value), duplicates) {
            (Some((earlier, _, later)), Duplicates::UseLast) => *earlier = later,
            (Some((_, key, _)), Duplicates::Reject) => {
                return Err(Failure::duplicate(&key.to_str(), place));
            }
            _ => {}
        }
    }
    Ok(map)
}
