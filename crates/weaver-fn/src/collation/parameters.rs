//! The query part of a UCA collation's URI.

use icu_collator::CollatorPreferences;
use icu_collator::options::{AlternateHandling, CaseLevel, CollatorOptions, MaxVariable, Strength};
use icu_collator::preferences::{CollationCaseFirst, CollationNumericOrdering};
use icu_locale_core::{Locale, locale};
use weaver_diag::wording::quote;
use weaver_diag::{Fault, fault};

/// Languages that CLDR sorts in the root order. ICU4X has no switch for backward accents, but
/// Canadian French is that order with them.
const ROOT_ORDER: [&str; 11] = ["und", "en", "fr", "de", "it", "nl", "pt", "id", "ms", "ga", "sw"];

pub(super) struct Parameters {
    pub preferences: CollatorPreferences,
    pub options: CollatorOptions,
    /// Whether strings that the collator finds equal are then told apart by their code points.
    pub breaks_ties: bool,
}

impl Parameters {
    pub fn parse(query: &str) -> Result<Self, Fault> {
        let mut query = Query::new(query);
        let may_fall_back = query.take("fallback", yes_or_no).unwrap_or(true);
        let mut locale = query.take("lang", |tag| tag.parse().ok()).unwrap_or(Locale::UNKNOWN);
        let is_root =
            ROOT_ORDER.contains(&locale.id.language.as_str()) && locale.extensions.is_empty();
        match query.take("backwards", |value| yes_or_no(value).filter(|&yes| is_root || !yes)) {
            Some(true) => locale = locale!("fr-CA"),
            Some(false) if is_root => locale = Locale::UNKNOWN,
            _ => {}
        }
        let mut preferences = CollatorPreferences::from(&locale);
        preferences.case_first = query.take("caseFirst", case_first).or(preferences.case_first);
        preferences.numeric_ordering =
            query.take("numeric", numeric).or(preferences.numeric_ordering);

        let mut options = CollatorOptions::default();
        options.strength = query.take("strength", strength);
        options.max_variable = query.take("maxVariable", max_variable);
        options.case_level = query.take("caseLevel", case_level);
        let (alternate, is_blanked) =
            query.take("alternate", alternate).unwrap_or((AlternateHandling::NonIgnorable, false));
        options.alternate_handling = Some(alternate);
        // Blanking is shifting with no fourth level.
        let breaks_ties = is_blanked && options.strength == Some(Strength::Identical);
        if is_blanked {
            options.strength = options.strength.map(|strength| strength.min(Strength::Tertiary));
        }
        // ICU4X always normalizes, which is right under either value.
        query.take("normalization", yes_or_no);

        match query.untaken.first() {
            Some((keyword, value)) if !may_fall_back => {
                let parameter = quote(&format!("{keyword}={value}"));
                Err(fault!(FOCH0002, "the UCA collation parameter {parameter} is not supported")
                    .with_hint("correct it, or leave out `fallback=no` to have it ignored"))
            }
            _ => Ok(Self { preferences, options, breaks_ties }),
        }
    }
}

struct Query<'a> {
    untaken: Vec<(&'a str, &'a str)>,
}

impl<'a> Query<'a> {
    fn new(query: &'a str) -> Self {
        let parameters = query.split(';').filter(|parameter| !parameter.is_empty());
        Self {
            untaken: parameters.map(|text| text.split_once('=').unwrap_or((text, ""))).collect(),
        }
    }

    /// Takes the last value of `keyword`, unless `read` makes nothing of it.
    fn take<T>(&mut self, keyword: &str, read: impl Fn(&str) -> Option<T>) -> Option<T> {
        let &(_, text) = self.untaken.iter().rfind(|(known, _)| *known == keyword)?;
        self.untaken.retain(|(known, value)| *known != keyword || *value == text);
        let value = read(text)?;
        self.untaken.retain(|(known, _)| *known != keyword);
        Some(value)
    }
}

fn yes_or_no(value: &str) -> Option<bool> {
    matches!(value, "yes" | "no").then(|| value == "yes")
}

fn numeric(value: &str) -> Option<CollationNumericOrdering> {
    use CollationNumericOrdering::{False, True};
    yes_or_no(value).map(|yes| if yes { True } else { False })
}

fn case_level(value: &str) -> Option<CaseLevel> {
    yes_or_no(value).map(|yes| if yes { CaseLevel::On } else { CaseLevel::Off })
}

fn case_first(value: &str) -> Option<CollationCaseFirst> {
    match value {
        "upper" => Some(CollationCaseFirst::Upper),
        "lower" => Some(CollationCaseFirst::Lower),
        _ => None,
    }
}

fn strength(value: &str) -> Option<Strength> {
    match value {
        "primary" | "1" => Some(Strength::Primary),
        "secondary" | "2" => Some(Strength::Secondary),
        "tertiary" | "3" => Some(Strength::Tertiary),
        "quaternary" | "4" => Some(Strength::Quaternary),
        "identical" | "5" => Some(Strength::Identical),
        _ => None,
    }
}

fn max_variable(value: &str) -> Option<MaxVariable> {
    match value {
        "space" => Some(MaxVariable::Space),
        "punct" => Some(MaxVariable::Punctuation),
        "symbol" => Some(MaxVariable::Symbol),
        "currency" => Some(MaxVariable::Currency),
        _ => None,
    }
}

/// The handling, and whether it is `blanked`.
fn alternate(value: &str) -> Option<(AlternateHandling, bool)> {
    match value {
        "non-ignorable" => Some((AlternateHandling::NonIgnorable, false)),
        "shifted" | "blanked" => Some((AlternateHandling::Shifted, value == "blanked")),
        _ => None,
    }
}
