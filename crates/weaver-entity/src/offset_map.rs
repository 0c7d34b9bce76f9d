//! The way back from expanded text to what the author wrote.

use std::ops::Range;
use std::sync::Arc;

use weaver_diag::wording::shorten;
use weaver_diag::{Label, Location, Origin, Source};

use crate::dtd::Declarations;

/// The link of text that is in no entity.
pub(crate) const IN_DOCUMENT: u32 = u32::MAX;

/// The length of a segment's origin where it was copied byte for byte.
pub(crate) const COPIED: u32 = u32::MAX;

/// A run of the expanded text, which lasts until the next one starts.
pub(crate) struct Segment {
    pub(crate) start: usize,
    /// Its offset in the innermost file of its chain.
    pub(crate) origin: usize,
    /// How many bytes of that file it stands for, or [`COPIED`].
    pub(crate) origin_length: u32,
    pub(crate) link: u32,
}

/// An entity in a chain of entities that include one another.
#[derive(Clone)]
pub(crate) struct Link {
    pub(crate) outer: u32,
    pub(crate) entity: usize,
    /// The reference that led here, in the innermost file around it. Links of internal entities
    /// are shared between references, so it holds only for external ones.
    pub(crate) reference: Range<usize>,
}

pub(crate) struct OffsetMap {
    pub(crate) document: Source,
    pub(crate) declarations: Arc<Declarations>,
    pub(crate) segments: Vec<Segment>,
    pub(crate) links: Vec<Link>,
    pub(crate) length: usize,
}

impl OffsetMap {
    /// The links from `link` outward, with their indexes.
    fn chain(&self, link: u32) -> impl Iterator<Item = (u32, &Link)> {
        let get = |index: u32| Some((index, self.links.get(index as usize)?));
        std::iter::successors(get(link), move |(_, link)| get(link.outer))
    }

    /// Identifies one inclusion of one file.
    fn inclusion(&self, segment: &Segment) -> Option<u32> {
        let is_file = |link: &Link| self.declarations.entities[link.entity].file().is_some();
        self.chain(segment.link).find(|(_, link)| is_file(link)).map(|(index, _)| index)
    }

    fn segment_at(&self, offset: usize) -> usize {
        self.segments.partition_point(|segment| segment.start <= offset).saturating_sub(1)
    }
}

impl Origin for OffsetMap {
    fn locate(&self, range: Range<usize>) -> Location {
        let index = self.segment_at(range.start);
        let first = &self.segments[index];
        let mut last = &self.segments[self.segment_at(range.end.saturating_sub(1)).max(index)];
        let mut end = range.end;
        if self.inclusion(first) != self.inclusion(last) {
            // A location lies in one file.
            (last, end) = (first, self.segments.get(index + 1).map_or(self.length, |s| s.start));
        }
        let start = match first.origin_length {
            COPIED => first.origin + (range.start - first.start),
            _ => first.origin,
        };
        let end = match last.origin_length {
            COPIED => last.origin + (end - last.start),
            length => last.origin + length as usize,
        };
        let chain: Vec<_> = self.chain(first.link).map(|(_, link)| link).collect();
        locate_in_chain(&self.declarations, &self.document, &chain, start..end)
    }
}

/// Locates bytes of the innermost file of a chain, which is given from the inside out.
pub(crate) fn locate_in_chain(
    declarations: &Declarations,
    document: &Source,
    chain: &[&Link],
    range: Range<usize>,
) -> Location {
    let entity_of = |link: &Link| &declarations.entities[link.entity];
    let file_of = |chain: &[&Link]| {
        chain.iter().find_map(|link| entity_of(link).file()).map_or(document, |file| &file.source)
    };
    let mut location = file_of(chain).locate(range);
    for (depth, link) in chain.iter().enumerate().rev() {
        let entity = entity_of(link);
        let (place, verb) = match entity.file() {
            Some(_) => (file_of(&chain[depth + 1..]).locate(link.reference.clone()), "included"),
            None => (entity.declared_at.clone(), "declared"),
        };
        let message = format!("`{}` is {verb} here", shorten(&entity.name));
        location = location.through(Label::new(place, message));
    }
    location
}
