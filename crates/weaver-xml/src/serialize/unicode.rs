//! Unicode normalization of the output. Without the `icu` feature there is no form to choose.

#[cfg(feature = "icu")]
pub(super) use with_icu::Form;
#[cfg(not(feature = "icu"))]
pub(super) use without_icu::Form;

#[cfg(feature = "icu")]
mod with_icu {
    use std::borrow::Cow;

    use icu_normalizer::properties::CanonicalCombiningClassMapBorrowed as CombiningClasses;
    use icu_normalizer::{ComposingNormalizerBorrowed, DecomposingNormalizerBorrowed};

    #[derive(Clone, Copy, PartialEq)]
    pub(crate) enum Form {
        Nfc,
        Nfd,
        Nfkc,
        Nfkd,
        Full,
    }

    impl Form {
        pub(crate) const HINT: &str =
            "use `NFC`, `NFD`, `NFKC`, `NFKD`, `fully-normalized` or `none`";

        pub(crate) fn named(name: &str) -> Option<Form> {
            Some(match name {
                "NFC" => Form::Nfc,
                "NFD" => Form::Nfd,
                "NFKC" => Form::Nfkc,
                "NFKD" => Form::Nfkd,
                "fully-normalized" => Form::Full,
                _ => return None,
            })
        }

        pub(crate) fn apply(self, text: &str) -> Cow<'_, str> {
            match self {
                Form::Nfc | Form::Full => ComposingNormalizerBorrowed::new_nfc().normalize(text),
                Form::Nfkc => ComposingNormalizerBorrowed::new_nfkc().normalize(text),
                Form::Nfd => DecomposingNormalizerBorrowed::new_nfd().normalize(text),
                Form::Nfkd => DecomposingNormalizerBorrowed::new_nfkd().normalize(text),
            }
        }

        /// Whether no construct may start with `c`, which would join the markup before it.
        pub(crate) fn refuses_first(self, c: char) -> bool {
            // These have the combining class 0, yet compose with what they follow.
            const COMPOSING_STARTERS: &str = "\u{9be}\u{9d7}\u{b3e}\u{b56}\u{b57}\u{bbe}\u{bd7}\
                \u{cc2}\u{cd5}\u{cd6}\u{d3e}\u{d57}\u{dcf}\u{ddf}\u{fb5}\u{fb7}\u{102e}\u{1b35}";
            self == Form::Full
                && (CombiningClasses::new().get_u8(c) != 0
                    || COMPOSING_STARTERS.contains(c)
                    || matches!(c, '\u{1161}'..='\u{1175}' | '\u{11a8}'..='\u{11c2}'))
        }
    }
}

#[cfg(not(feature = "icu"))]
mod without_icu {
    use std::borrow::Cow;

    #[derive(Clone, Copy)]
    pub(crate) enum Form {}

    impl Form {
        pub(crate) const HINT: &str = "Unicode normalization needs the Cargo feature `icu`";

        pub(crate) fn named(_: &str) -> Option<Form> {
            None
        }

        pub(crate) fn apply(self, _: &str) -> Cow<'_, str> {
            match self {}
        }

        pub(crate) fn refuses_first(self, _: char) -> bool {
            match self {}
        }
    }
}
