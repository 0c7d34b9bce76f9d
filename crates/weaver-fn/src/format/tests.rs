use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};
use weaver_xdm::{Atomic, AtomicType, DecimalFormat, Integer};

use super::*;

fn integer(value: &str, picture: &str) -> Result<String, Fault> {
    Ok(IntegerPicture::parse(picture)?.format(&Integer::parse(value).unwrap()))
}

fn number(value: &str, picture: &str) -> Result<String, Fault> {
    let kind = if value.contains(['e', 'N']) { AtomicType::Double } else { AtomicType::Decimal };
    let value = Atomic::from(value).cast(kind).unwrap();
    Ok(NumberPicture::parse(picture, DecimalFormat::default())?.format(Some(&value)))
}

fn date_in(value: &str, picture: &str, locale: &Locale<'_>) -> Result<String, Fault> {
    let kinds = [AtomicType::DateTime, AtomicType::Date, AtomicType::Time];
    let parsed = kinds.into_iter().find_map(|kind| Atomic::from(value).cast(kind).ok());
    let Some(Atomic::DateTime(value, kind)) = parsed else { panic!("{value} is no date") };
    DatePicture::parse(picture)?.format(value, kind, locale, |_| Ok(()))
}

fn date(value: &str, picture: &str) -> Result<String, Fault> {
    date_in(value, picture, &Locale::default())
}

#[test]
fn integers() {
    for (value, picture, expected) in [
        ("-42", "0000", "-0042"),
        ("1000000", "0'000", "1'000'000"),
        ("987654321", "#,##,##0", "9876,54,321"),
        ("987654321", "####,##0", "987654,321"),
        ("4321", "#;##0;", "4;321"),
        ("112", "1;o", "112th"),
        ("1203", "١;o", "١٢٠٣rd"),
        ("702", "a", "zz"),
        ("703", "A", "AAA"),
        ("0", "a", "0"),
        ("1994", "I", "MCMXCIV"),
        ("2000021", "w", "two million and twenty-one"),
        ("340", "Ww;o", "Three Hundred and Fortieth"),
        ("100000000000000000000", "w", "100000000000000000000"),
        ("1310", "一", "千三百十"),
        ("21", "①", "21"),
    ] {
        assert_eq!(integer(value, picture).unwrap(), expected, "{value} by {picture}");
    }
}

#[test]
fn numbers() {
    for (value, picture, expected) in [
        ("1234567.891", "#,##0.00", "1,234,567.89"),
        ("0.125", "0.00", "0.12"),
        ("0.135", "0.00", "0.14"),
        ("1.1e0", "0.00000000000000000000", "1.10000000000000000000"),
        ("-0e0", "0", "-0"),
        ("-5", "0;(0)", "(5)"),
        ("0.4", "#", "0"),
        ("0", "#.#", ".0"),
        ("0.0123", "0.0‰", "12.3‰"),
        ("1e308", "0%", "Infinity%"),
        ("NaN", "$0", "NaN"),
        ("0.00123", "00.0e00", "12.3e-04"),
        ("0.123456", "0.00,00,00", "0.12,34,56"),
        ("7", "0 eggs", "7 eggs"),
    ] {
        assert_eq!(number(value, picture).unwrap(), expected, "{value} by {picture}");
    }
}

#[test]
fn dates() {
    for (picture, expected) in [
        ("[FNn], [D1o] [MNn] [Y]", "Sunday, 3rd January 2021"),
        ("[[[Y01]-[M01]]] [ d 001 ]", "[21-01] 003"),
        ("[W] [w] [F1]", "53 5 7"),
        ("[MN,*-4] [FNn,2-2] [Mn,9]|", "JAN Su january  |"),
        ("[Y0001,2-2] [YI] [Dwo]", "21 MMXXI third"),
        ("[h]:[m] [PN]", "12:05 AM"),
        ("[s].[f] [f01] [f0001] [f0'0#]", "09.078 07 0780 0'78"),
        ("[Z] [z0] [Z0000] [ZZ]", "-03:30 GMT-3:30 -0330 -03:30"),
    ] {
        assert_eq!(date("2021-01-03T00:05:09.078-03:30", picture).unwrap(), expected);
    }
    assert_eq!(date("10:00:00", "[Z,6][ZZ]").unwrap(), "J");
    assert_eq!(date("10:00:00Z", "[Z0t] [ZN]").unwrap(), "Z GMT");
}

#[test]
fn calendars_and_languages() {
    let in_calendar = |calendar| {
        date_in("-0043-03-13", "[Y] [EN]", &Locale { calendar, ..Locale::default() }).unwrap()
    };
    assert_eq!(in_calendar(Calendar::CommonEra), "44 BCE");
    assert_eq!(in_calendar(Calendar::Iso), "43 -");
    assert_eq!(in_calendar(Calendar::Unsupported), "[Calendar: AD]44 BC");
    let in_language = |language| {
        let locale = Locale { language: Some(language), ..Locale::default() };
        date_in("2020-05-01", "[MNn]", &locale).unwrap()
    };
    assert_eq!(in_language("EN-gb"), "May");
    assert_eq!(in_language("?"), "May");
    assert_eq!(in_language("fi"), "[Language: en]May");
}

#[cfg(feature = "time-zones")]
#[test]
fn places() {
    for (value, place, expected) in [
        ("2020-07-01T12:00:00Z", "Europe/London", "13:00 BST"),
        ("2020-01-01T12:00:00Z", "Australia/Sydney", "23:00 AEDT"),
        ("12:00:00Z", "Australia/Sydney", "22:00 AEST"),
        ("2020-01-01T12:00:00Z", "America/Bogota", "07:00 -05:00"),
        ("2020-01-01T12:00:00Z", "nz", "12:00 GMT"),
        ("2020-01-01T12:00:00", "Asia/Tokyo", "12:00 "),
    ] {
        let locale = Locale { place: Some(place), ..Locale::default() };
        assert_eq!(date_in(value, "[H01]:[m] [ZN]", &locale).unwrap(), expected);
    }
}

#[test]
fn errors_point_into_the_picture() {
    type Format = fn(&str) -> Result<String, Fault>;
    let by_integer: Format = |picture| integer("1", picture);
    let by_number: Format = |picture| number("1", picture);
    let by_date: Format = |picture| date("2020-01-01", picture);
    for (format, picture, code, blamed) in [
        (by_integer, "1st", "FODF1310", 2..3),
        (by_integer, "0,,0", "FODF1310", 1..2),
        (by_integer, "1;x", "FODF1310", 2..3),
        (by_number, "€0.0.0", "FODF1310", 6..7),
        (by_number, "0.#0", "FODF1310", 3..4),
        (by_number, "# ##0", "FODF1310", 1..2),
        (by_number, "0;0;0", "FODF1310", 3..4),
        (by_date, "[Y]-[ q]", "FOFD1340", 6..7),
        (by_date, "[Y", "FOFD1340", 0..1),
        (by_date, "[Y,3-2]", "FOFD1340", 2..6),
        (by_date, "[Y]-[m01]", "FOFD1350", 4..9),
    ] {
        let fault = format(picture).unwrap_err();
        assert_eq!((fault.code(), fault.blamed_range()), (code, Some(blamed)), "{picture}");
    }
}

proptest! {
    #![proptest_config(Config {
        cases: 2000,
        rng_seed: RngSeed::Fixed(7),
        failure_persistence: None,
        ..Config::default()
    })]

    #[test]
    fn any_text_is_a_picture_or_a_located_error(
        picture in "[019٣#,.;e%*oNnwi-]{0,7}",
        component in "[YMDFEHPfZzC]",
    ) {
        let marker = format!("[{component}{picture}]");
        for (picture, result) in [
            (&picture, integer("-1234", &picture)),
            (&picture, number("-12.5e-3", &picture)),
            (&marker, date("0000-02-29T23:59:59.5+14:00", &marker)),
        ] {
            match result {
                Ok(text) => prop_assert!(!text.is_empty()),
                Err(fault) => prop_assert!(picture.get(fault.blamed_range().unwrap_or(0..0)).is_some()),
            }
        }
    }

    #[test]
    fn grouped_numbers_read_back(value: i64) {
        let text = number(&value.to_string(), "#,##0").unwrap();
        prop_assert_eq!(&text, &integer(&value.to_string(), "#,##0").unwrap());
        prop_assert!(text.split(',').skip(1).all(|group| group.len() == 3));
        prop_assert_eq!(text.replace(',', "").parse(), Ok(value));
    }
}
