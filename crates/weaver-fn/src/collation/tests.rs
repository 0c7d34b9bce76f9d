use super::*;

#[test]
fn only_standard_uris_are_known() {
    assert!(standard(CODEPOINT_URI).unwrap().unwrap().is_codepoint());
    assert!(standard(&format!("{CODEPOINT_URI}?")).unwrap().is_none());
    assert!(standard(&format!("{UCA_URI}X")).unwrap().is_none());
}

#[test]
fn html_collation_folds_ascii_alone() {
    let html = standard(HTML_ASCII_URI).unwrap().unwrap();
    assert!(html.compare("Über", "ÜBER").is_eq());
    assert!(html.compare("über", "Über").is_ne());
    assert_eq!(html.find("é-Class", "cLA").unwrap(), Some(3..6));
    assert!(html.ends_with("éA", "a").unwrap());
    assert!(!html.starts_with("é", "e").unwrap());
}

#[cfg(not(feature = "icu"))]
#[test]
fn uca_needs_its_feature() {
    assert_eq!(standard(UCA_URI).err().unwrap().code(), "FOCH0002");
}

#[cfg(feature = "icu")]
mod with_icu {
    use std::cmp::Ordering::{Equal, Greater, Less};

    use super::*;

    #[test]
    fn parameters_set_the_order_and_keys_agree() {
        for (query, left, right, expected) in [
            ("", "a", "B", Less),
            ("lang=de", "ä", "z", Less),
            ("lang=sv", "ä", "z", Greater),
            ("lang=de-u-co-phonebk;strength=1", "ä", "ae", Equal),
            ("strength=3;strength=secondary", "a", "A", Equal),
            ("strength=primary;caseLevel=yes", "á", "A", Less),
            ("caseFirst=upper", "a", "A", Greater),
            ("numeric=yes", "a10", "a9", Greater),
            ("backwards=no;lang=fr-CA", "côte", "coté", Greater),
            ("backwards=yes;lang=en;fallback=no", "côte", "coté", Less),
            ("alternate=shifted;strength=4", "a-b", "ab", Less),
            ("alternate=blanked;strength=4", "a-b", "ab", Equal),
            ("alternate=blanked;strength=5", "a‐b", "ab", Greater),
            ("alternate=shifted;maxVariable=symbol", "a+b", "ab", Equal),
            ("colour=blue;strength=loud", "a", "A", Less),
        ] {
            let collation = uca(query).unwrap();
            assert_eq!(collation.compare(left, right), expected, "{query}");
            assert_eq!(collation.key(left).cmp(&collation.key(right)), expected, "{query}");
        }
    }

    #[test]
    fn what_is_unsupported_is_refused_without_fallback() {
        for parameter in ["colour=blue", "strength=6", "reorder=Grek", "lang=sv;backwards=yes"] {
            let fault = uca(&format!("{parameter};fallback=no")).err().unwrap();
            assert_eq!(fault.code(), "FOCH0002");
        }
    }

    #[test]
    fn substrings_are_whole_units() {
        for (query, text, part, expected) in [
            ("strength=1", "die Straße hier", "STRASSE", Some("Straße")),
            ("strength=1", "Масса", "АСС", Some("асс")),
            ("strength=1", "re\u{301}sume\u{301}s", "sumé", Some("sume\u{301}")),
            ("", "re\u{301}", "re", None),
            ("", "Aa aA aa", "aa", Some("aa")),
            ("", "\u{1112}\u{1161}\u{11ab}글", "한", Some("\u{1112}\u{1161}\u{11ab}")),
            ("lang=cs", "chata", "hata", None),
            ("lang=en", "chata", "hata", Some("hata")),
            ("numeric=yes", "no. 1000", "100", None),
            ("numeric=yes", "no. 007b", "7", Some("007")),
            ("alternate=blanked", "a-*b*-c", "-b-", Some("b")),
            ("alternate=blanked", "abc", "--", Some("")),
            ("alternate=shifted;strength=4", "ab a-b", "-b", Some("-b")),
        ] {
            let found = uca(query).unwrap().find(text, part).unwrap();
            assert_eq!(found.map(|range| &text[range]), expected, "{part} in {text}");
        }
        let blanked = uca("alternate=blanked;strength=1").unwrap();
        assert!(blanked.starts_with("--Abc", "ab").unwrap());
        assert!(blanked.ends_with("abC--", "bc").unwrap());
        assert!(!blanked.ends_with("abc", "ab").unwrap());
    }
}
