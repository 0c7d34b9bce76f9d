//! String values, for loops over many nodes. Unstable.

use std::hint::black_box;

use super::columns::REWRITTEN;
use super::kind::has_children;
use super::{Document, NodeKind, NodeRef};

#[doc(hidden)]
impl Document {
    /// How many nodes [`read_ahead`](Self::read_ahead) should be given at a time.
    pub const READ_AHEAD: usize = 32;

    /// Brings these nodes' rows and the start of their text into the cache. Nodes of one name lie
    /// far apart, and in a loop with no branch the waits for memory overlap.
    #[inline]
    pub fn read_ahead(&self, ids: &[u32]) {
        let (columns, text) = (&self.0.columns, self.0.text.as_bytes());
        let touch = |id: &u32| {
            let row = *id as usize;
            let byte = text.get(columns.starts()[row] as usize).copied().unwrap_or(0);
            columns.tags()[row] ^ columns.extras()[row] ^ u32::from(byte)
        };
        black_box(ids.iter().map(touch).fold(0, |all, each| all ^ each));
    }

    /// Whether the string value could be this many bytes long. It reads no text, and takes no
    /// branch that the answer decides.
    #[inline]
    pub fn may_have_length(&self, id: u32, length: usize) -> bool {
        let (tags, extras) = (self.tags(), self.0.columns.extras());
        let fits = |extra: u32| (extra as usize == length) | (extra & REWRITTEN != 0);
        if !has_children(tags[id as usize]) {
            return fits(extras[id as usize]);
        }
        // A last text node that is too long settles it, and so does one that stands alone.
        let last = extras[id as usize] as usize - 1;
        let (extra, is_alone) = (extras[last], last == id as usize + 1);
        (tags[last] != NodeKind::Text.tag())
            | fits(extra)
            | (!is_alone & ((extra as usize) < length))
    }

    /// The text nodes below a document or an element, or any other node itself.
    #[inline]
    fn pieces(&self, id: u32) -> impl Iterator<Item = &[u8]> {
        let is_leaf = !has_children(self.tags()[id as usize]);
        let rows = (id..).zip(&self.tags()[id as usize..self.end(id) as usize]);
        rows.filter(move |(_, tag)| is_leaf || **tag == NodeKind::Text.tag())
            .map(|(piece, _)| self.leaf_bytes(piece))
    }

    /// The string value, which is joined in `buffer` where it has several pieces.
    #[inline]
    pub fn string_bytes_in<'a>(&'a self, id: u32, buffer: &'a mut Vec<u8>) -> &'a [u8] {
        let mut pieces = self.pieces(id);
        let first = pieces.next().unwrap_or_default();
        let Some(second) = pieces.next() else { return first };
        buffer.clear();
        [first, second].into_iter().chain(pieces).for_each(|piece| buffer.extend_from_slice(piece));
        buffer
    }
}

#[doc(hidden)]
impl NodeRef<'_> {
    /// The number of characters in its string value.
    pub fn string_length(self) -> usize {
        let length = |piece: &[u8]| piece.iter().filter(|byte| (**byte as i8) >= -0x40).count();
        match self.slot {
            0 => self.document.pieces(self.id).map(length).sum(),
            _ => length(&self.string_bytes()),
        }
    }

    /// Its kind and name as one number, unless its prefix is not the usual one for that name.
    #[inline]
    pub fn name_key(self) -> Option<u32> {
        let others = &self.tree().sparse.other_prefixes;
        let is_usual =
            self.slot == 0 && others.binary_search_by_key(&self.id, |(id, _)| *id).is_err();
        is_usual.then(|| self.document.tags()[self.id as usize])
    }

    /// Whether its string value is `text`. It stops at the first piece that differs.
    #[inline]
    pub fn has_string_value(self, text: &[u8]) -> bool {
        if self.slot != 0 {
            return *self.string_bytes() == *text;
        }
        if !has_children(self.document.tags()[self.id as usize]) {
            return are_equal(self.document.leaf_bytes(self.id), text);
        }
        let rest =
            self.document.pieces(self.id).try_fold(text, |rest, piece| rest.strip_prefix(piece));
        rest.is_some_and(<[u8]>::is_empty)
    }
}

/// Most values are short, and to compare them in place is quicker than a call.
#[inline]
fn are_equal(a: &[u8], b: &[u8]) -> bool {
    fn ends<const N: usize>(bytes: &[u8]) -> (Option<&[u8; N]>, Option<&[u8; N]>) {
        (bytes.first_chunk(), bytes.last_chunk())
    }
    a.len() == b.len()
        && match a.len() {
            2..4 => ends::<2>(a) == ends::<2>(b),
            4..8 => ends::<4>(a) == ends::<4>(b),
            8..=16 => ends::<8>(a) == ends::<8>(b),
            _ => a == b,
        }
}
