//! What to say about constructs from other regex dialects.

/// For the text after `(?`: how many characters of it to blame, the problem, and the way out.
pub(super) fn group(rest: &str) -> (usize, &'static str, &'static str) {
    match rest.as_bytes() {
        [b'=' | b'!', ..] => (
            1,
            "XPath regexes have no look-ahead",
            "capture what follows in a group and put it back with `$1`, or test it with a second \
             `matches`",
        ),
        [b'<', b'=' | b'!', ..] => (
            2,
            "XPath regexes have no look-behind",
            "capture what precedes in a group and put it back with `$1`, or test it with a second \
             `matches`",
        ),
        [b'<' | b'\'' | b'P', ..] => (
            1,
            "XPath regexes have no named groups",
            "write a plain group, `(…)`, and refer to it by number: `\\1` in the regex, `$1` in a \
             replacement",
        ),
        [b'>', ..] => (1, "XPath regexes have no atomic groups", "write `(?:…)`"),
        [b'#', ..] => (
            1,
            "XPath regexes have no comments",
            "build the regex from parts with `||`, and put `(: comments :)` between them",
        ),
        [b'i' | b'm' | b's' | b'x' | b'u' | b'-', ..] => (
            1,
            "XPath regexes have no inline flags",
            "pass flags as the last argument, as in `matches($text, 'abc', 'i')`",
        ),
        _ => (0, "expected `:` after `(?`", "to match a parenthesis, write `\\(`"),
    }
}

/// For the character after a backslash: what is wrong with the escape, and the way out.
pub(super) fn escape(letter: char) -> (String, &'static str) {
    let lacks = |construct: &str| format!("is {construct}, which XPath regexes do not have");
    match letter {
        'b' | 'B' | '<' | '>' => (
            lacks("a word boundary"),
            "write `(^|\\W)` before a word and `(\\W|$)` after it, or use `contains-token`",
        ),
        'A' => (lacks("an anchor"), "write `^`, without the flag `m`"),
        'Z' | 'z' => (lacks("an anchor"), "write `$`, without the flag `m`"),
        'x' | 'u' | 'U' | '0' | 'a' | 'e' | 'f' | 'v' => (
            lacks("a character code"),
            "write the character itself, or join it in: `'a' || codepoints-to-string(160)`",
        ),
        'Q' | 'E' => (lacks("a quotation mark"), "pass the flag `q` to match a text literally"),
        'h' => (lacks("a class of blanks"), "write `[\\t\\p{Zs}]`"),
        'R' => (lacks("a line break"), "write `(?:\\r\\n?|\\n)`"),
        'k' | 'g' => (lacks("a named reference"), "refer to the group by number, as in `\\1`"),
        '1'..='9' => {
            ("cannot stand in a class".to_owned(), "put a back-reference outside the brackets")
        }
        _ if letter.is_alphanumeric() => {
            ("is not an escape".to_owned(), "to match a backslash, write `\\\\`")
        }
        _ => (
            "is not an escape".to_owned(),
            "leave out the backslash: only `\\ | . ? * + ( ) { } $ - [ ] ^` take one",
        ),
    }
}

/// For the text after a `[` in a class, where it reads like `:alpha:]`: its length, and the way out.
pub(super) fn posix_class(rest: &str) -> Option<(usize, String)> {
    let (name, _) = rest.strip_prefix(':')?.split_once(":]")?;
    let equivalent = match name {
        "alpha" => r"\p{L}",
        "digit" => "0-9",
        "alnum" => r"\p{L}\p{Nd}",
        "upper" => r"\p{Lu}",
        "lower" => r"\p{Ll}",
        "space" => r"\s",
        "blank" => r" \t",
        "punct" => r"\p{P}",
        "cntrl" => r"\p{Cc}",
        "xdigit" => "0-9A-Fa-f",
        _ => return None,
    };
    Some((name.len() + 3, format!("write `{equivalent}` in place of `[:{name}:]`")))
}
