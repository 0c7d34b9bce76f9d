use std::fmt;

use weaver_xdm as xdm;

use crate::{Item, Sequence};

/// An XPath map, in the order in which its keys were added. Clones share the entries.
///
/// ```
/// use weaver_xpath::Map;
///
/// let prices = Map::from_iter([("tea", 3), ("coffee", 4)]);
/// assert_eq!(prices.get("tea").unwrap().convert::<i64>()?, 3);
/// # Ok::<(), weaver_xpath::Fault>(())
/// ```
#[derive(Clone, Default)]
pub struct Map(pub(crate) xdm::Map);

impl Map {
    /// The number of entries.
    pub fn len(&self) -> usize {
        self.0.len()
    }

    /// Whether there are no entries.
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// The value under `key`. Only an atomic value can be a key.
    pub fn get(&self, key: impl Into<Item>) -> Option<Sequence> {
        self.0.get(key.into().0.as_atomic()?).cloned().map(Sequence)
    }

    /// Each key with its value.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = (Item, Sequence)> {
        self.0.iter().map(|(key, value)| (Item(key.clone().into()), Sequence(value.clone())))
    }
}

/// A map with strings for keys. Of two entries with one key, the later stays.
impl<K: Into<String>, V: Into<Sequence>> FromIterator<(K, V)> for Map {
    fn from_iter<I: IntoIterator<Item = (K, V)>>(entries: I) -> Self {
        let mut map = xdm::Map::new();
        for (key, value) in entries {
            map.insert(key.into().into(), value.into().0);
        }
        Self(map)
    }
}

impl fmt::Debug for Map {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}
