use proptest::prelude::*;
use weaver_xdm::{Atomic, AtomicType, DateTime, Duration, parse_double, same_key};

use super::{outcome, seeded, type_named, value};

#[test]
fn text_takes_its_canonical_form_or_is_refused() {
    for (name, text, expected) in [
        ("decimal", " +001.2300\n", "1.23"),
        ("decimal", "-.0", "0"),
        ("decimal", "5.", "5"),
        ("decimal", ".", "FORG0001"),
        ("decimal", "1e3", "FORG0001"),
        ("decimal", "1_000000000000000000000000000000000000000000", "FORG0001"),
        ("integer", "-0", "0"),
        ("integer", "+-1", "FORG0001"),
        ("integer", "\u{a0}1", "FORG0001"),
        ("byte", "-128", "-128"),
        ("byte", "128", "FORG0001"),
        ("unsignedLong", "18446744073709551615", "18446744073709551615"),
        ("unsignedLong", "18446744073709551616", "FORG0001"),
        ("negativeInteger", "-0", "FORG0001"),
        ("double", "+INF", "INF"),
        ("double", "inf", "FORG0001"),
        ("double", "-NaN", "FORG0001"),
        ("double", "1e", "FORG0001"),
        ("double", "", "FORG0001"),
        ("double", "-0.0", "-0"),
        ("double", "999999.5", "999999.5"),
        ("double", "1000000", "1.0E6"),
        ("double", "-1200", "-1200"),
        ("double", ".000001", "0.000001"),
        ("double", ".00000012", "1.2E-7"),
        ("double", "1e99999999999999999999", "INF"),
        ("float", "0.1", "0.1"),
        ("float", "16777217", "1.6777216E7"),
        ("boolean", " 1 ", "true"),
        ("boolean", "True", "FORG0001"),
        ("date", "0000-02-29", "0000-02-29"),
        ("date", "1900-02-29", "FORG0001"),
        ("date", "-0044-03-15-00:00", "-0044-03-15Z"),
        ("date", "02024-01-01", "FORG0001"),
        ("date", "2024-01-01+14:01", "FORG0001"),
        ("date", "99999999999999999999-01-01", "FODT0001"),
        ("dateTime", "1999-12-31T24:00:00", "2000-01-01T00:00:00"),
        ("dateTime", "999999999-12-31T24:00:00", "FODT0001"),
        ("dateTimeStamp", "2024-01-01T00:00:00", "FORG0001"),
        ("time", "24:00:00.0000000001", "FORG0001"),
        ("time", "01:02:03.04000000099", "01:02:03.04"),
        ("gMonthDay", "--02-29", "--02-29"),
        ("gMonth", "--12-05:00", "--12-05:00"),
        ("gDay", "---31", "---31"),
        ("gYear", "2024-05:00", "2024-05:00"),
        ("duration", "-P13MT36H0.50S", "-P1Y1M1DT12H0.5S"),
        ("duration", "P", "FORG0001"),
        ("duration", "P1DT", "FORG0001"),
        ("duration", "P1M1Y", "FORG0001"),
        ("duration", "PT1.5M", "FORG0001"),
        ("duration", "P99999999999999999999Y", "FODT0002"),
        ("yearMonthDuration", "-P0Y", "P0M"),
        ("yearMonthDuration", "P1D", "FORG0001"),
        ("dayTimeDuration", "P1M", "FORG0001"),
        ("hexBinary", "0fb7", "0FB7"),
        ("hexBinary", "0fb", "FORG0001"),
        ("base64Binary", "D7 c =", "D7c="),
        ("base64Binary", "D7c", "FORG0001"),
        ("base64Binary", "D7d=", "FORG0001"),
        ("token", " a \t b ", "a b"),
        ("normalizedString", "a\tb ", "a b "),
        ("language", "de-1996", "de-1996"),
        ("language", "1996", "FORG0001"),
        ("NCName", "a:b", "FORG0001"),
        ("QName", "a:b", "FONS0004"),
        ("error", "a", "FORG0001"),
    ] {
        assert_eq!(outcome(Atomic::from(text).cast(type_named(name))), expected, "{name} {text}");
    }
}

#[test]
fn values_convert_between_types() {
    for (source, target, expected) in [
        ("double -2.9", "integer", "-2"),
        ("double 1e22", "integer", "10000000000000000000000"),
        ("double 9223372036854775808", "integer", "9223372036854775808"),
        ("float 0.1", "decimal", "0.100000001490116119384765625"),
        ("double NaN", "decimal", "FOCA0002"),
        ("double INF", "byte", "FOCA0002"),
        ("double NaN", "boolean", "false"),
        ("boolean true", "negativeInteger", "FORG0001"),
        ("integer 1", "date", "XPTY0004"),
        ("anyURI 1", "integer", "XPTY0004"),
        ("integer 1", "NCName", "FORG0001"),
        ("dateTime 2024-03-31T18:30:00Z", "gMonthDay", "--03-31Z"),
        ("date 2024-03-31", "time", "XPTY0004"),
        ("date 2024-03-31", "dateTimeStamp", "FORG0001"),
        ("gYear 2024", "date", "XPTY0004"),
        ("duration P1Y2D", "dayTimeDuration", "P2D"),
        ("hexBinary 0FB7", "base64Binary", "D7c="),
    ] {
        assert_eq!(
            outcome(value(source).cast(type_named(target))),
            expected,
            "{source} to {target}"
        );
    }
}

fn any_value() -> impl Strategy<Value = Atomic> {
    let instants =
        (-30_000_000_000_000_000_i64..30_000_000_000_000_000, 0..50_u32, 0..1_000_000_000_u32);
    let kinds: Vec<_> =
        AtomicType::ALL.iter().copied().filter(|kind| kind.is_date_or_time()).collect();
    let dates = (instants, -840..=840_i16, any::<bool>(), proptest::sample::select(kinds))
        .prop_map(|((seconds, shift, nanosecond), timezone, zoned, kind)| {
            let zoned = zoned || kind == AtomicType::DateTimeStamp;
            let instant = DateTime::from_unix(seconds >> shift, nanosecond, timezone).unwrap();
            let instant = instant.with_timezone(zoned.then_some(timezone)).unwrap();
            Atomic::DateTime(instant, AtomicType::DateTime).cast(kind).unwrap()
        });
    let durations = (0..i64::MAX, 0..1_i128 << 92, 0..64_u32, any::<bool>()).prop_map(
        |(months, nanoseconds, shift, negative)| {
            let length = Duration::new(months >> shift, nanoseconds >> shift).unwrap();
            Atomic::Duration(if negative { -length } else { length }, AtomicType::Duration)
        },
    );
    let binary = |kind| any::<Vec<u8>>().prop_map(move |bytes| Atomic::Binary(bytes.into(), kind));
    prop_oneof![
        any::<u64>().prop_map(|bits| Atomic::Double(f64::from_bits(bits))),
        (-2e6..2e6).prop_map(Atomic::Double),
        any::<u32>().prop_map(|bits| Atomic::Float(f32::from_bits(bits))),
        "-?[0-9]{1,45}".prop_map(|text| value(&format!("integer {text}"))),
        r"-?[0-9]{0,25}\.[0-9]{1,45}".prop_map(|text| value(&format!("decimal {text}"))),
        dates,
        durations,
        binary(AtomicType::HexBinary),
        binary(AtomicType::Base64Binary),
    ]
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn a_value_survives_a_cast_to_string_and_back(original in any_value()) {
        let text = original.cast(AtomicType::String).unwrap();
        let back = text.cast(original.atomic_type()).unwrap();
        prop_assert!(same_key(&original, &back), "{text} came back as {back}");
        prop_assert_eq!(back.to_str(), text.to_str());
    }

    #[test]
    fn damaged_text_is_refused_or_has_a_stable_form(
        original in any_value(),
        place in any::<proptest::sample::Index>(),
        patch in "[-+0-9.:eETZPMS= é]{0,3}",
    ) {
        let mut text = original.to_string();
        let start = place.index(text.len() + 1);
        text.replace_range(start..text.len().min(start + 1), &patch);
        for &kind in AtomicType::ALL {
            let as_string = Atomic::from(text.as_str());
            prop_assert_eq!(as_string.is_castable(kind, &|_| None), as_string.cast(kind).is_ok());
            if let Ok(read) = Atomic::parse(&text, kind) {
                prop_assert_eq!(outcome(Atomic::parse(&read.to_str(), kind)), read.to_string());
            }
        }
    }

    #[test]
    fn the_quick_reading_of_a_double_is_exact(text in r"-?[0-9]{0,10}\.?[0-9]{0,10}") {
        let expected = text.parse::<f64>().ok();
        prop_assert_eq!(parse_double(&text).map(f64::to_bits), expected.map(f64::to_bits));
    }
}
