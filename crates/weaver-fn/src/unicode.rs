//! Unicode's general categories and blocks, for regexes and pictures.

use std::sync::LazyLock;

use regex_syntax::hir::{Class, ClassUnicode, ClassUnicodeRange, HirKind};
use unicode_blocks::UnicodeBlock;

/// The general categories that a regex may name.
pub(crate) const CATEGORIES: [&str; 36] = [
    "L", "Lu", "Ll", "Lt", "Lm", "Lo", "M", "Mn", "Mc", "Me", "N", "Nd", "Nl", "No", "P", "Pc",
    "Pd", "Ps", "Pe", "Pi", "Pf", "Po", "Z", "Zs", "Zl", "Zp", "S", "Sm", "Sc", "Sk", "So", "C",
    "Cc", "Cf", "Co", "Cn",
];

/// The category `Nd`.
pub(crate) static DIGITS: LazyLock<ClassUnicode> = LazyLock::new(|| union_of(&["Nd"]));

/// The characters in these ranges.
pub(crate) fn class_of(ranges: &[(char, char)]) -> ClassUnicode {
    ClassUnicode::new(ranges.iter().map(|&(start, end)| ClassUnicodeRange::new(start, end)))
}

/// The characters of a general category.
pub(crate) fn category(name: &str) -> Option<ClassUnicode> {
    if !CATEGORIES.contains(&name) {
        return None;
    }
    match regex_syntax::parse(&format!(r"\p{{gc={name}}}")).ok()?.into_kind() {
        HirKind::Class(Class::Unicode(class)) => Some(class),
        HirKind::Literal(literal) => {
            let only = str::from_utf8(&literal.0).ok()?.chars().next()?;
            Some(class_of(&[(only, only)]))
        }
        _ => None,
    }
}

/// The characters of any of these general categories.
pub(crate) fn union_of(categories: &[&str]) -> ClassUnicode {
    let mut union = ClassUnicode::empty();
    categories.iter().filter_map(|name| category(name)).for_each(|class| union.union(&class));
    union
}

/// The range of `class` that holds `c`.
pub(crate) fn range_holding(class: &ClassUnicode, c: char) -> Option<&ClassUnicodeRange> {
    let ranges = class.ranges();
    ranges.get(ranges.partition_point(|range| range.end() < c)).filter(|range| range.start() <= c)
}

/// The zero of the family that `digit` belongs to, if it is a decimal digit.
pub fn zero_of(digit: char) -> Option<char> {
    if digit.is_ascii() {
        return digit.is_ascii_digit().then_some('0');
    }
    // Families may lie side by side, each of ten code points from zero up.
    let value = (u32::from(digit) - u32::from(range_holding(&DIGITS, digit)?.start())) % 10;
    char::from_u32(u32::from(digit) - value)
}

/// Whether `c` is in one of the categories `L` and `N`.
pub(crate) fn is_letter_or_number(c: char) -> bool {
    static CLASS: LazyLock<ClassUnicode> = LazyLock::new(|| union_of(&["L", "N"]));
    if c.is_ascii() { c.is_ascii_alphanumeric() } else { range_holding(&CLASS, c).is_some() }
}

/// The characters of the block whose name, without its blanks, is `name`.
pub(crate) fn block(name: &str) -> Option<ClassUnicode> {
    // XSD encourages the names of Unicode 3.1 that have since changed.
    let name = match name {
        "Greek" => "GreekandCoptic",
        "CombiningMarksforSymbols" => "CombiningDiacriticalMarksforSymbols",
        "PrivateUse" => {
            return Some(class_of(&[
                ('\u{e000}', '\u{f8ff}'),
                ('\u{f0000}', '\u{ffffd}'),
                ('\u{100000}', '\u{10fffd}'),
            ]));
        }
        name => name,
    };
    let block =
        blocks().find(|block| block.name().chars().filter(|&c| c != ' ').eq(name.chars()))?;
    Some(match (char::from_u32(block.start()), char::from_u32(block.end())) {
        (Some(start), Some(end)) => class_of(&[(start, end)]),
        _ => ClassUnicode::empty(),
    })
}

/// The name of each block, without its blanks.
pub(crate) fn block_names() -> impl Iterator<Item = String> {
    blocks().map(|block| block.name().replace(' ', ""))
}

fn blocks() -> impl Iterator<Item = UnicodeBlock> {
    use unicode_blocks::{HIGH_PRIVATE_USE_SURROGATES, HIGH_SURROGATES, LOW_SURROGATES};
    static BLOCKS: LazyLock<Vec<UnicodeBlock>> = LazyLock::new(|| {
        // The crate looks blocks up by character only. Each starts at a multiple of 16.
        let starts = (0..=u32::from(char::MAX)).step_by(16).filter_map(char::from_u32);
        let mut blocks = vec![HIGH_SURROGATES, HIGH_PRIVATE_USE_SURROGATES, LOW_SURROGATES];
        for start in starts {
            if blocks.last().is_none_or(|last| !last.contains(start)) {
                blocks.extend(unicode_blocks::find_unicode_block(start));
            }
        }
        blocks
    });
    BLOCKS.iter().copied()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_category_has_characters() {
        for name in CATEGORIES {
            assert!(!category(name).unwrap().ranges().is_empty(), "{name}");
        }
    }

    #[test]
    fn digits_come_in_whole_families() {
        assert!(DIGITS.ranges().iter().all(|range| range.len() % 10 == 0));
        assert_eq!(zero_of('٩'), Some('٠'));
        assert_eq!(zero_of('\u{1d7d9}'), Some('\u{1d7d8}'));
        assert_eq!(zero_of('²'), None);
    }
}
