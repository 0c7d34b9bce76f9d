//! Substrings under the UCA, which ICU4X does not offer.
//!
//! A text is cut into units that collate independently of their neighbours. Their primary weights,
//! end to end, are searched as bytes, and each hit on unit boundaries is checked at full strength.

use std::ops::Range;

use icu_normalizer::properties::CanonicalCombiningClassMapBorrowed;
use memchr::memmem::Finder;
use weaver_xdm::Collation;

use super::uca::Uca;

/// Has no weight, and keeps its neighbours from joining in a contraction or a number.
const GRAPHEME_JOINER: char = '\u{34f}';
/// How many characters on each side of a boundary may take part in a contraction across it.
const CONTEXT: usize = 2;
/// Stands for a unit that counts at a later level only. No primary weight holds this byte.
const NO_PRIMARY_WEIGHT: u8 = 1;

pub(super) enum Anchor {
    None,
    Start,
    End,
}

/// The first and shortest match of `part`.
pub(super) fn search(uca: &Uca, text: &str, part: &str, anchor: Anchor) -> Option<Range<usize>> {
    let wanted = Units::of(uca, part).weights;
    if wanted.is_empty() {
        return Some(0..0);
    }
    let units = Units::of(uca, text);
    let match_at = |start: usize| {
        let found = units.text_range(start..start + wanted.len())?;
        uca.compare(&text[found.clone()], part).is_eq().then_some(found)
    };
    match anchor {
        Anchor::Start => match_at(0),
        Anchor::End => match_at(units.weights.len().checked_sub(wanted.len())?),
        Anchor::None => {
            let finder = Finder::new(&wanted);
            let next = |from: usize| Some(from + finder.find(&units.weights[from..])?);
            std::iter::successors(next(0), |start| next(start + 1)).find_map(match_at)
        }
    }
}

/// The units of a text, less those that the collation ignores.
struct Units {
    weights: Vec<u8>,
    units: Vec<Unit>,
}

struct Unit {
    text: Range<usize>,
    weights: Range<usize>,
}

impl Units {
    fn of(uca: &Uca, text: &str) -> Self {
        let (mut weights, mut units) = (Vec::new(), Vec::new());
        let (mut start, mut scratch) = (0, String::new());
        for end in text.char_indices().map(|(at, c)| at + c.len_utf8()) {
            if !is_boundary(uca, &text[start..end], &text[end..], &mut scratch) {
                continue;
            }
            let (unit, first_weight) = (&text[start..end], weights.len());
            let Ok(()) = uca.primary.write_sort_key_to(unit, &mut weights);
            if weights.len() == first_weight && uca.compare(unit, "").is_ne() {
                weights.push(NO_PRIMARY_WEIGHT);
            }
            if weights.len() > first_weight {
                units.push(Unit { text: start..end, weights: first_weight..weights.len() });
            }
            start = end;
        }
        Self { weights, units }
    }

    /// The text that has exactly these weights, if they start and end with a unit.
    fn text_range(&self, weights: Range<usize>) -> Option<Range<usize>> {
        let first = self.units.binary_search_by_key(&weights.start, |unit| unit.weights.start);
        let last = self.units.binary_search_by_key(&weights.end, |unit| unit.weights.end);
        Some(self.units[first.ok()?].text.start..self.units[last.ok()?].text.end)
    }
}

/// Whether the unit that has begun with `unit` ends before `rest`.
fn is_boundary(uca: &Uca, unit: &str, rest: &str, scratch: &mut String) -> bool {
    let Some(next) = rest.chars().next() else { return true };
    let ends_hangul_syllable = ('\u{1160}'..='\u{11ff}').contains(&next);
    if ends_hangul_syllable || CanonicalCombiningClassMapBorrowed::new().get_u8(next) != 0 {
        return false;
    }
    let before = unit.char_indices().nth_back(CONTEXT - 1).map_or(unit, |(at, _)| &unit[at..]);
    let after = rest.char_indices().nth(CONTEXT).map_or(rest, |(at, _)| &rest[..at]);
    scratch.clear();
    scratch.extend([before, after, before]);
    scratch.push(GRAPHEME_JOINER);
    scratch.push_str(after);
    let (together, apart) = scratch.split_at(before.len() + after.len());
    uca.primary.compare(together, apart).is_eq()
}
