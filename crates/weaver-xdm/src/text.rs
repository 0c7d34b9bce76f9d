use std::borrow::{Borrow, Cow};
use std::cmp::Ordering;
use std::fmt;
use std::hash::{Hash, Hasher};
use std::ops::{Deref, Range};
use std::sync::Arc;

use arrayvec::ArrayString;

const INLINE_BYTES: usize = 16;

/// An immutable string that is cheap to clone and to slice. A short one lies inline, and a longer
/// one shares a buffer, often that of its document.
#[derive(Clone)]
pub struct Str(Repr);

#[derive(Clone)]
enum Repr {
    Inline(ArrayString<INLINE_BYTES>),
    Part { buffer: Arc<String>, start: u32, end: u32 },
    Whole(Arc<String>),
}

impl Str {
    /// The empty string.
    pub const fn new() -> Self {
        Self(Repr::Inline(ArrayString::new_const()))
    }

    /// These bytes of `buffer`, which must lie on character boundaries.
    #[doc(hidden)]
    #[inline]
    pub fn shared(buffer: &Arc<String>, range: Range<usize>) -> Self {
        match (u32::try_from(range.start), u32::try_from(range.end)) {
            (Ok(start), Ok(end)) if range.len() > INLINE_BYTES => {
                Self(Repr::Part { buffer: Arc::clone(buffer), start, end })
            }
            _ => Self::from(&buffer[range]),
        }
    }

    /// The text.
    #[inline]
    pub fn as_str(&self) -> &str {
        match &self.0 {
            Repr::Inline(text) => text,
            Repr::Part { buffer, start, end } => &buffer[*start as usize..*end as usize],
            Repr::Whole(buffer) => buffer,
        }
    }

    /// These bytes of the string, which must lie on character boundaries.
    #[doc(hidden)]
    #[inline]
    pub fn slice(&self, range: Range<usize>) -> Self {
        match &self.0 {
            Repr::Inline(text) => Self::from(&text[range]),
            Repr::Part { buffer, start, .. } => {
                Self::shared(buffer, *start as usize + range.start..*start as usize + range.end)
            }
            Repr::Whole(buffer) => Self::shared(buffer, range),
        }
    }

    /// `part` as a `Str`, without a copy where it was borrowed from this string.
    #[doc(hidden)]
    #[inline]
    pub fn slice_of(&self, part: &str) -> Self {
        let start = part.as_ptr().addr().wrapping_sub(self.as_ptr().addr());
        if start <= self.len() && part.len() <= self.len() - start {
            self.slice(start..start + part.len())
        } else {
            Self::from(part)
        }
    }

    /// Appends `text`, in place where nothing else shares the buffer.
    #[doc(hidden)]
    pub fn push_str(&mut self, text: &str) {
        match &mut self.0 {
            Repr::Inline(own) if text.len() <= own.remaining_capacity() => {
                return own.push_str(text);
            }
            Repr::Whole(buffer) => {
                if let Some(own) = Arc::get_mut(buffer) {
                    return own.push_str(text);
                }
            }
            _ => {}
        }
        let mut joined = String::with_capacity((self.len() + text.len()).max(4 * INLINE_BYTES));
        joined.push_str(self);
        joined.push_str(text);
        *self = Self::from(joined);
    }
}

impl Default for Str {
    fn default() -> Self {
        Self::new()
    }
}

impl Deref for Str {
    type Target = str;

    #[inline]
    fn deref(&self) -> &str {
        self.as_str()
    }
}

impl AsRef<str> for Str {
    #[inline]
    fn as_ref(&self) -> &str {
        self
    }
}

impl Borrow<str> for Str {
    #[inline]
    fn borrow(&self) -> &str {
        self
    }
}

impl From<&str> for Str {
    #[inline]
    fn from(text: &str) -> Self {
        match ArrayString::from(text) {
            Ok(inline) => Self(Repr::Inline(inline)),
            Err(_) => Self(Repr::Whole(Arc::new(text.to_owned()))),
        }
    }
}

impl From<String> for Str {
    #[inline]
    fn from(text: String) -> Self {
        match ArrayString::from(&text) {
            Ok(inline) => Self(Repr::Inline(inline)),
            Err(_) => Self(Repr::Whole(Arc::new(text))),
        }
    }
}

impl From<Cow<'_, str>> for Str {
    #[inline]
    fn from(text: Cow<'_, str>) -> Self {
        match text {
            Cow::Borrowed(text) => text.into(),
            Cow::Owned(text) => text.into(),
        }
    }
}

impl From<Str> for String {
    fn from(text: Str) -> Self {
        match text.0 {
            Repr::Whole(buffer) => Arc::unwrap_or_clone(buffer),
            _ => text.as_str().to_owned(),
        }
    }
}

impl PartialEq for Str {
    #[inline]
    fn eq(&self, other: &Self) -> bool {
        self.as_str() == other.as_str()
    }
}

impl PartialEq<str> for Str {
    #[inline]
    fn eq(&self, other: &str) -> bool {
        self.as_str() == other
    }
}

impl PartialEq<&str> for Str {
    #[inline]
    fn eq(&self, other: &&str) -> bool {
        self.as_str() == *other
    }
}

impl Eq for Str {}

impl PartialOrd for Str {
    #[inline]
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl Ord for Str {
    #[inline]
    fn cmp(&self, other: &Self) -> Ordering {
        self.as_str().cmp(other)
    }
}

impl Hash for Str {
    #[inline]
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.as_str().hash(state);
    }
}

impl fmt::Display for Str {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.as_str().fmt(f)
    }
}

impl fmt::Debug for Str {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.as_str().fmt(f)
    }
}

const _: () = assert!(size_of::<Option<Str>>() == 24);
