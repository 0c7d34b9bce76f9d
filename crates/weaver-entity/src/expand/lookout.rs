//! Skipping the markup that cannot change.

use crate::dtd::Declarations;
use crate::search;
use crate::syntax::needs_no_expansion;

/// Tells by the two bytes after a `<` that the expander has nothing to do there.
pub(super) struct Lookout {
    /// By first byte: a bit for each second byte, modulo 32, that may matter.
    openings: [u32; 256],
}

impl Lookout {
    pub(super) fn new(declarations: &Declarations) -> Self {
        let mut openings = [0; 256];
        // Comments, CDATA sections and instructions may hide what looks like a reference.
        openings[usize::from(b'!')] = u32::MAX;
        openings[usize::from(b'?')] = u32::MAX;
        for name in declarations.attribute_lists.keys().map(|name| name.as_bytes()) {
            openings[usize::from(name[0])] |= name.get(1).map_or(u32::MAX, |&second| bit(second));
        }
        Self { openings }
    }

    /// The next markup that may matter, or the next reference or the tag that may hold it.
    pub(super) fn next(&self, bytes: &[u8], counts_predefined: bool) -> Option<usize> {
        let mut last_tag = None;
        let found = search::find(
            bytes,
            *b"<&",
            #[inline(always)]
            |at| match bytes[at..] {
                [b'<', first, second, ..] => {
                    last_tag = Some(at);
                    self.openings[usize::from(first)] & bit(second) != 0
                }
                [b'&', ..] => counts_predefined || !needs_no_expansion(&bytes[at + 1..]),
                _ => false,
            },
        )?;
        Some(last_tag.unwrap_or(found))
    }
}

fn bit(byte: u8) -> u32 {
    1 << (byte % 32)
}
