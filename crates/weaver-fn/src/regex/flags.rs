use weaver_diag::wording::quote;
use weaver_diag::{Fault, fault};

/// The options that the `$flags` argument sets.
#[derive(Clone, Copy, Default)]
pub(crate) struct Flags {
    pub(super) dot_all: bool,
    pub(super) multi_line: bool,
    pub(super) ignore_case: bool,
    pub(super) ignore_space: bool,
    pub(super) literal: bool,
}

impl Flags {
    pub(crate) fn parse(letters: &str) -> Result<Self, Fault> {
        let mut flags = Self::default();
        for (at, letter) in letters.char_indices() {
            match letter {
                's' => flags.dot_all = true,
                'm' => flags.multi_line = true,
                'i' => flags.ignore_case = true,
                'x' => flags.ignore_space = true,
                'q' => flags.literal = true,
                _ => return Err(unknown(letter).within(at..at + letter.len_utf8())),
            }
        }
        Ok(flags)
    }
}

fn unknown(letter: char) -> Fault {
    let hint = match letter {
        'g' => "leave it out: `replace` and `tokenize` always take every match",
        'u' => "leave it out: a regex always works on Unicode characters",
        _ => {
            "the flags are `s` (dot matches all), `m` (multi-line), `i` (ignore case), \
             `x` (ignore blanks) and `q` (no metacharacters)"
        }
    };
    fault!(FORX0001, "{} is not a regex flag", quote(&letter.to_string())).with_hint(hint)
}
