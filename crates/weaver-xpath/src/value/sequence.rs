use std::fmt;

use weaver_xdm as xdm;

use crate::serialize::Parameters;
use crate::{Diagnostic, Fault, FromSequence, Item, Source};

/// The value of an expression: any number of items, in order. Clones share the items.
///
/// ```
/// use weaver_xpath::{Sequence, XPath};
///
/// let value: Sequence = XPath::compile("1, 'two', 3.5")?.evaluate(())?;
/// let types: Vec<String> = value.iter().map(|item| item.type_name()).collect();
/// assert_eq!(types, ["xs:integer", "xs:string", "xs:decimal"]);
/// # Ok::<(), weaver_xpath::Diagnostic>(())
/// ```
#[derive(Clone, Default)]
pub struct Sequence(pub(crate) xdm::Sequence);

impl Sequence {
    /// The sequence without items.
    pub fn empty() -> Self {
        Self::default()
    }

    /// Reads JSON as `fn:parse-json` does, with an error at its place in `json`.
    pub fn parse_json(json: &Source) -> Result<Self, Diagnostic> {
        weaver_fn::parse_json(json).map(Self)
    }

    /// The number of items.
    pub fn len(&self) -> usize {
        self.0.len()
    }

    /// Whether there are no items.
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// The item at `index`, counted from 0.
    pub fn get(&self, index: usize) -> Option<Item> {
        self.0.get(index).map(Item)
    }

    /// The items, in order.
    pub fn iter(&self) -> Items {
        Items(self.0.iter())
    }

    /// Converts it to a Rust value, by the rules of [`FromSequence`].
    pub fn convert<T: FromSequence>(self) -> Result<T, Fault> {
        T::from_sequence(self)
    }

    /// What `fn:boolean` gives, and so how the value counts in a condition.
    pub fn effective_boolean(&self) -> Result<bool, Fault> {
        self.0.effective_boolean()
    }

    /// Writes it by one of the W3C's serialization methods.
    ///
    /// No limit applies. For the value of somebody else's expression, call `fn:serialize` in an
    /// evaluation that has limits.
    pub fn serialize(&self, parameters: &Parameters) -> Result<String, Fault> {
        weaver_xml::serialize::serialize(&self.0, parameters)
    }

    /// Like [`serialize`](Self::serialize), in the encoding that `parameters` names.
    pub fn serialize_to_bytes(&self, parameters: &Parameters) -> Result<Vec<u8>, Fault> {
        weaver_xml::serialize::serialize_to_bytes(&self.0, parameters)
    }
}

impl fmt::Debug for Sequence {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

impl<T: Into<Item>> From<T> for Sequence {
    fn from(item: T) -> Self {
        Self(item.into().0.into())
    }
}

impl<T: Into<Item>> From<Option<T>> for Sequence {
    fn from(item: Option<T>) -> Self {
        item.into_iter().collect()
    }
}

impl<T: Into<Item>> From<Vec<T>> for Sequence {
    fn from(items: Vec<T>) -> Self {
        items.into_iter().collect()
    }
}

impl<T: Into<Item>, const N: usize> From<[T; N]> for Sequence {
    fn from(items: [T; N]) -> Self {
        items.into_iter().collect()
    }
}

impl<T: Into<Item>> FromIterator<T> for Sequence {
    fn from_iter<I: IntoIterator<Item = T>>(items: I) -> Self {
        Self(items.into_iter().map(|item| item.into().0).collect())
    }
}

impl IntoIterator for Sequence {
    type Item = Item;
    type IntoIter = Items;

    fn into_iter(self) -> Items {
        Items(self.0.into_iter())
    }
}

impl IntoIterator for &Sequence {
    type Item = Item;
    type IntoIter = Items;

    fn into_iter(self) -> Items {
        self.iter()
    }
}

/// The items of a [`Sequence`].
pub struct Items(xdm::Items);

impl Iterator for Items {
    type Item = Item;

    #[inline]
    fn next(&mut self) -> Option<Item> {
        self.0.next().map(Item)
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        self.0.size_hint()
    }
}

impl DoubleEndedIterator for Items {
    fn next_back(&mut self) -> Option<Item> {
        self.0.next_back().map(Item)
    }
}

impl ExactSizeIterator for Items {}

impl fmt::Debug for Items {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Items").field("len", &self.len()).finish()
    }
}
