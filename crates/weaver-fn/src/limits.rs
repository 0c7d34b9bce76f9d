use weaver_diag::{Fault, fault};

/// Caps on what one evaluation may build. Passing one is an error, never an abort.
///
/// ```
/// let limits = weaver_fn::Limits::new().items(100_000).string_bytes(1 << 20);
/// assert_ne!(limits, weaver_fn::Limits::new());
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Limits {
    pub(crate) call_depth: usize,
    pub(crate) items: usize,
    pub(crate) string_bytes: usize,
    pub(crate) number_digits: u64,
    pub(crate) json_depth: usize,
    pub(crate) regex_depth: usize,
}

impl Default for Limits {
    fn default() -> Self {
        Self {
            call_depth: 50_000,
            items: 100_000_000,
            string_bytes: 1 << 30,
            number_digits: 100_000,
            json_depth: 1_000,
            regex_depth: 1_000,
        }
    }
}

impl Limits {
    /// The defaults.
    pub fn new() -> Self {
        Self::default()
    }

    /// How many function calls may be under way at once. The default is 50,000.
    pub fn call_depth(self, calls: usize) -> Self {
        Self { call_depth: calls, ..self }
    }

    /// How many items, members or entries one sequence, array or map may hold. A range takes no
    /// room, and counts only once it is copied. The default is 100,000,000.
    pub fn items(self, items: usize) -> Self {
        Self { items, ..self }
    }

    /// How many bytes of UTF-8 a string that the expression builds may have. The default is 1 GiB.
    pub fn string_bytes(self, bytes: usize) -> Self {
        Self { string_bytes: bytes, ..self }
    }

    /// About how many digits a computed integer or decimal may have. The default is 100,000.
    pub fn number_digits(self, digits: u64) -> Self {
        Self { number_digits: digits, ..self }
    }

    /// How deep the arrays and objects of a JSON text may be nested. The default is 1,000.
    pub fn json_depth(self, depth: usize) -> Self {
        Self { json_depth: depth, ..self }
    }

    /// How deep the groups and class subtractions of a regex may be nested. The default is 1,000,
    /// and more counts as 1,000.
    pub fn regex_depth(self, depth: usize) -> Self {
        Self { regex_depth: depth, ..self }
    }

    /// Fails where a sequence, array or map may not grow to this length. Unstable.
    #[doc(hidden)]
    #[inline]
    pub fn check_items(&self, count: usize) -> Result<(), Fault> {
        if count <= self.items {
            return Ok(());
        }
        Err(exceeded("this value", "items", self.items as u64, "items"))
    }
}

#[cold]
pub(crate) fn exceeded(what: &str, unit: &str, limit: u64, setter: &str) -> Fault {
    fault!(WEAVER_EVAL_LIMIT, "{what} would pass the limit of {limit} {unit}")
        .with_detail("limit", setter)
        .with_hint_for(
            format!("build less at a time, or raise `Limits::{setter}`"),
            "build less at a time",
        )
}
