//! Numbers and dates in English words.

#[rustfmt::skip]
pub(super) const MONTHS: [&str; 12] = [
    "January", "February", "March", "April", "May", "June", "July", "August", "September",
    "October", "November", "December",
];

pub(super) const DAYS: [&str; 7] =
    ["Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday", "Sunday"];

#[rustfmt::skip]
const UNITS: [&str; 20] = [
    "Zero", "One", "Two", "Three", "Four", "Five", "Six", "Seven", "Eight", "Nine", "Ten", "Eleven",
    "Twelve", "Thirteen", "Fourteen", "Fifteen", "Sixteen", "Seventeen", "Eighteen", "Nineteen",
];

const TENS: [&str; 8] =
    ["Twenty", "Thirty", "Forty", "Fifty", "Sixty", "Seventy", "Eighty", "Ninety"];

const SCALES: [(u64, &str); 7] = [
    (10u64.pow(18), "Quintillion"),
    (10u64.pow(15), "Quadrillion"),
    (10u64.pow(12), "Trillion"),
    (10u64.pow(9), "Billion"),
    (10u64.pow(6), "Million"),
    (1000, "Thousand"),
    (100, "Hundred"),
];

/// The endings that do not just gain `th` in an ordinal.
const ORDINAL_ENDINGS: [(&str, &str); 8] = [
    ("One", "First"),
    ("Two", "Second"),
    ("Three", "Third"),
    ("Five", "Fifth"),
    ("Eight", "Eighth"),
    ("Nine", "Ninth"),
    ("Twelve", "Twelfth"),
    ("y", "ieth"),
];

#[derive(Clone, Copy)]
pub(super) enum Case {
    Lower,
    Upper,
    Title,
}

impl Case {
    /// Writes ASCII words that are given in title case.
    pub fn write(self, out: &mut String, words: &str) {
        let start = out.len();
        out.push_str(words);
        match self {
            Self::Lower => out[start..].make_ascii_lowercase(),
            Self::Upper => out[start..].make_ascii_uppercase(),
            Self::Title => {}
        }
    }
}

/// `One Hundred and Twenty-Three`.
pub(super) fn cardinal(number: u64) -> String {
    if let Some(&(scale, name)) = SCALES.iter().find(|&&(scale, _)| number >= scale) {
        let count = cardinal(number / scale);
        return match number % scale {
            0 => format!("{count} {name}"),
            rest @ ..100 => format!("{count} {name} and {}", cardinal(rest)),
            rest => format!("{count} {name} {}", cardinal(rest)),
        };
    }
    match (number as usize / 10, number as usize % 10) {
        (0 | 1, _) => UNITS[number as usize].to_owned(),
        (tens, 0) => TENS[tens - 2].to_owned(),
        (tens, units) => format!("{}-{}", TENS[tens - 2], UNITS[units]),
    }
}

/// `One Hundred and Twenty-Third`.
pub(super) fn ordinal(number: u64) -> String {
    let words = cardinal(number);
    let irregular = |(old, new): &(&str, &str)| Some(format!("{}{new}", words.strip_suffix(old)?));
    ORDINAL_ENDINGS.iter().find_map(irregular).unwrap_or_else(|| format!("{words}th"))
}

/// What follows these digits in an ordinal.
pub(super) fn ordinal_suffix(digits: &str) -> &'static str {
    match digits.as_bytes() {
        [.., b'1', _] => "th",
        [.., b'1'] => "st",
        [.., b'2'] => "nd",
        [.., b'3'] => "rd",
        _ => "th",
    }
}
