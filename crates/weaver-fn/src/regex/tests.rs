use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

use super::*;

fn compile(pattern: &str, flags: &str) -> Result<Regex, Fault> {
    Regex::new(pattern, Flags::parse(flags)?)
}

fn is_match(text: &str, pattern: &str, flags: &str) -> bool {
    compile(pattern, flags).unwrap().is_match(text).unwrap()
}

fn refusal(pattern: &str) -> Fault {
    compile(pattern, "").err().unwrap_or_else(|| panic!("{pattern} was accepted"))
}

#[test]
fn classes_follow_xsd() {
    for (pattern, member, other) in [
        ("[a-z-[aeiou]]", "b", "e"),
        ("[^a-z-[0-9]]", "-", "5"),
        ("[a-z-[b-y-[m]]]", "m", "n"),
        ("[a-k-z]", "-", "m"),
        ("[a--[a]]", "-", "a"),
        (r"[\d-x]", "-", "a"),
        (r"\w", "+", "_"),
        (r"\w", "é", "\u{a0}"),
        (r"\s", "\r", "\u{a0}"),
        (r"\d", "٣", "²"),
        (r"\i", ":", "-"),
        (r"\c", "·", "×"),
        (r"\p{Zl}", "\u{2028}", "\u{2029}"),
        (r"\p{IsGreek}", "λ", "l"),
        (r"\P{IsLatin-1Supplement}", "e", "é"),
        (".", "\u{10000}", "\r"),
    ] {
        assert!(is_match(member, pattern, ""), "{pattern} on {member}");
        assert!(!is_match(other, pattern, ""), "{pattern} on {other}");
    }
}

#[test]
fn name_classes_agree_with_the_xml_productions() {
    use weaver_xdm::chars::{is_name, is_nmtoken};
    let (start, rest) = (compile(r"\i", "").unwrap(), compile(r"\c", "").unwrap());
    for c in ('\0'..'\u{3100}').chain('\u{d7f0}'..'\u{10010}').chain('\u{efff0}'..'\u{f0010}') {
        let text = c.to_string();
        assert_eq!(start.is_match(&text).unwrap(), is_name(&text), "{c:?}");
        assert_eq!(rest.is_match(&text).unwrap(), is_nmtoken(&text), "{c:?}");
    }
}

#[test]
fn flags_apply() {
    assert!(is_match("\u{212a}", "[A-Z]", "i"));
    assert!(is_match("ı", "i", "i"));
    assert!(!is_match("o", "[A-Z-[IO]]", "i"));
    assert!(!is_match("q", "[^Q]", "i"));
    assert!(!is_match("m", r"[\p{Lu}]", "i"));
    assert!(is_match("Mum", r"([md])[aeiou]\1", "i"));
    assert!(is_match("a b", r"a\ sb", "x"));
    assert!(is_match("a b", "a [ ] b", "x"));
    assert!(is_match("A (B", "a (b", "qix"));
    assert!(is_match("a\nb", "a.b", "s"));
}

#[test]
fn no_line_starts_or_ends_after_a_final_newline() {
    assert!(!is_match("a\n", "^$", "m"));
    assert!(!is_match("a\n", r"\n^", "m"));
    assert!(!is_match("a\n", r"\n$", "m"));
    assert!(is_match("a\n\n", "^$", "m"));
    let regex = compile(r"^(a\s*)$", "m").unwrap();
    let mut groups = [None];
    assert_eq!(regex.matcher("b\na \n").unwrap().next(&mut groups).unwrap(), Some(2..4));
    assert_eq!(groups, [Some(2..4)]);
}

#[test]
fn back_references() {
    assert!(is_match("b", r"^(a)?\1b$", ""));
    assert!(is_match("aa1", r"^(a)\11$", ""));
    assert!(is_match("abcdefghijj", r"(a)(b)(c)(d)(e)(f)(g)(h)(i)(j)\10", ""));
    assert!(!is_match("'a\"", r#"('|").*\1"#, ""));
}

#[test]
fn large_counts_work() {
    assert!(!is_match("aaa", "a{2147483647}", ""));
    assert!(is_match("aaa", "^a{2,99999999999999999999}$", ""));
    assert!(is_match(&"é".repeat(900), r"^\w{1,5000}$", ""));
    assert!(!is_match(&"é".repeat(900), r"^\w{901,5000}$", ""));
    let idle = compile(r"(((a?)\3){99999}){99999}", "").unwrap();
    assert_eq!(idle.is_match("b").unwrap_err().code(), "XPDY0130");
}

#[test]
fn a_short_pattern_cannot_ask_for_endless_memory() {
    assert_eq!(refusal(&r"\d".repeat(100_000)).code(), "XPDY0130");
}

#[test]
fn endless_backtracking_ends_in_an_error() {
    let regex = compile(r"^(a|aa)+\1b", "").unwrap();
    let backtracker = Backtracker::new(&regex.pattern, regex.flags, 10_000).unwrap();
    assert_eq!(backtracker.find(&"a".repeat(80), 0, &mut []).unwrap_err().code(), "XPDY0130");
}

#[test]
fn errors_point_at_the_construct_and_name_it() {
    for (pattern, blamed, words) in [
        ("é(?=b)", "(?=", "look-ahead"),
        ("(?<!a)b", "(?<!", "look-behind"),
        ("(?i)a", "(?i", "inline flags"),
        (r"\bword", r"\b", "word boundary"),
        ("a*+", "*+", "possessive"),
        ("[[:alpha:]]", "[:alpha:]", "POSIX"),
        ("a(b(c)", "(", "no `)`"),
        ("[z-a]", "z-a", "backwards"),
        ("[--z]", "--z", "unescaped"),
        ("a{3,2}", "{3,2}", "minimum"),
        ("a{", "{", "count"),
        (r"(a\1)", r"\1", "inside the group"),
        (r"(a)\2", r"\2", "1 capturing group"),
        (r"\p{IsKlingon}", r"\p{IsKlingon}", "block"),
        ("[^]", "[^]", "empty"),
    ] {
        let fault = refusal(pattern);
        assert_eq!(fault.code(), "FORX0002");
        assert_eq!(&pattern[fault.blamed_range().unwrap()], blamed);
        assert!(fault.message().contains(words), "{fault}");
    }
}

#[test]
fn nesting_is_bounded_and_fits_a_small_stack() {
    let nested = |depth| format!("{}c{}", "(a|b".repeat(depth), ")+".repeat(depth));
    let check = move || {
        assert!(is_match("bba", &nested(1000), ""));
        assert_eq!(refusal(&nested(1001)).code(), "XPDY0130");
        assert_eq!(refusal(&"[a-".repeat(100_000)).code(), "XPDY0130");
    };
    std::thread::Builder::new().stack_size(1 << 20).spawn(check).unwrap().join().unwrap();
}

/// Patterns in which no repeated part can be empty, where engines may differ.
fn patterns() -> impl Strategy<Value = String> {
    let atom = prop::sample::select(vec!["a", "é", r"\n", r"\s", r"\w", ".", "[^a]", "[ab]"]);
    let quantifier = prop::sample::select(vec!["", "", "?", "*", "+", "*?", "{1,5}"]);
    let piece = prop_oneof![
        3 => (atom, quantifier).prop_map(|(atom, quantifier)| format!("{atom}{quantifier}")),
        1 => prop::sample::select(vec!["^", "$", "^?"]).prop_map(String::from),
    ];
    piece.prop_recursive(3, 8, 3, |inner| {
        prop_oneof![
            prop::collection::vec(inner.clone(), 2..4).prop_map(|pieces| pieces.concat()),
            (inner.clone(), inner).prop_map(|(left, right)| format!("({left}|{right})")),
        ]
    })
}

proptest! {
    #![proptest_config(Config {
        cases: 300,
        rng_seed: RngSeed::Fixed(7),
        failure_persistence: None,
        ..Config::default()
    })]

    #[test]
    fn every_engine_finds_the_same(
        pattern in patterns(),
        flags in "m?s?",
        texts in prop::collection::vec("[ab \n]{0,5}é?\n?", 8),
    ) {
        let regex = compile(&pattern, &flags).unwrap();
        prop_assert_eq!(regex.matches_empty(), regex.is_match("").unwrap());
        for text in &texts {
            let (mut groups, mut expected) = (vec![None; regex.group_count()], vec![None; regex.group_count()]);
            let found = regex.backtracker().unwrap().find(text, 0, &mut expected).unwrap();
            prop_assert_eq!(regex.is_match(text).unwrap(), found.is_some());
            prop_assert_eq!(&regex.matcher(text).unwrap().next(&mut groups).unwrap(), &found);
            prop_assert!(found.is_none() || groups == expected, "{text:?}: {groups:?}, {expected:?}");
        }
    }

    #[test]
    fn any_text_is_a_regex_or_a_located_error(pattern in r"[]\[(){}|?*+^$\\pé1,:a -]{0,10}", flags in "x?i?") {
        match compile(&pattern, &flags) {
            Ok(regex) => {
                let expected = regex.backtracker().unwrap().find("a1 é", 0, &mut []).unwrap();
                prop_assert_eq!(regex.is_match("a1 é").unwrap(), expected.is_some());
            }
            Err(fault) => prop_assert!(pattern.get(fault.blamed_range().unwrap()).is_some()),
        }
    }
}
