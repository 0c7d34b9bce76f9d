use std::borrow::Cow;
use std::cmp::Ordering;
use std::ops::Range;

use icu_collator::CollatorBorrowed;
use icu_collator::options::{CaseLevel, Strength};
use icu_normalizer::DecomposingNormalizerBorrowed;
use weaver_diag::{Fault, fault};
use weaver_xdm::Collation;

use super::parameters::Parameters;
use super::search::{Anchor, search};

/// A tailoring of the Unicode Collation Algorithm.
pub(super) struct Uca {
    collator: CollatorBorrowed<'static>,
    /// The same at primary strength, which finds the candidates for a substring.
    pub primary: CollatorBorrowed<'static>,
    breaks_ties: bool,
}

impl Uca {
    pub fn new(parameters: &Parameters) -> Result<Self, Fault> {
        let build = |options| {
            CollatorBorrowed::try_new(parameters.preferences, options)
                .map_err(|error| fault!(FOCH0002, "there is no data for this collation: {error}"))
        };
        let mut primary = parameters.options;
        (primary.strength, primary.case_level) = (Some(Strength::Primary), Some(CaseLevel::Off));
        Ok(Self {
            collator: build(parameters.options)?,
            primary: build(primary)?,
            breaks_ties: parameters.breaks_ties,
        })
    }

    fn tie_breaker<'a>(&self, text: &'a str) -> Cow<'a, str> {
        if self.breaks_ties {
            DecomposingNormalizerBorrowed::new_nfd().normalize(text)
        } else {
            "".into()
        }
    }
}

impl Collation for Uca {
    fn compare(&self, left: &str, right: &str) -> Ordering {
        let order = self.collator.compare(left, right);
        order.then_with(|| self.tie_breaker(left).cmp(&self.tie_breaker(right)))
    }

    fn key<'a>(&self, text: &'a str) -> Cow<'a, [u8]> {
        let mut key = Vec::new();
        let Ok(()) = self.collator.write_sort_key_to(text, &mut key);
        if self.breaks_ties {
            // No sort key holds a zero.
            key.push(0);
            key.extend(self.tie_breaker(text).bytes());
        }
        key.into()
    }

    fn find(&self, text: &str, part: &str) -> Result<Option<Range<usize>>, Fault> {
        Ok(search(self, text, part, Anchor::None))
    }

    fn starts_with(&self, text: &str, part: &str) -> Result<bool, Fault> {
        Ok(search(self, text, part, Anchor::Start).is_some())
    }

    fn ends_with(&self, text: &str, part: &str) -> Result<bool, Fault> {
        Ok(search(self, text, part, Anchor::End).is_some())
    }
}
