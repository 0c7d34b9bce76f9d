//! Random well-formed documents. Few names recur often, so that the fast loop takes its share.

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::{select, subsequence};
use proptest::test_runner::{Config, RngSeed};

pub fn seeded(cases: u32) -> Config {
    Config { cases, rng_seed: RngSeed::Fixed(1999), failure_persistence: None, ..Config::default() }
}

/// Of each length at which the scanner changes its way, and alike in their first 16 bytes.
const ELEMENTS: &[&str] = &[
    "a",
    "b",
    "b",
    "ab",
    "p:b",
    "q:b",
    "名前",
    "fifteen-letters",
    "sixteen-letters.",
    "sixteen-letters.1",
    "sixteen-letters.2",
    "p:thirty-one-letters-in-a-name.",
    "a-name-of-more-than-thirty-two-letters",
];

const ATTRIBUTES: &[&str] =
    &["a", "id", "p:a", "q:c", "xml:lang", "é", "sixteen-letters.1", "sixteen-letters.2"];

const DECLARATIONS: &[&str] = &[
    " xmlns='urn:1'",
    " xmlns=''",
    " xmlns:p='urn:1'",
    " xmlns:p='urn:2'",
    " xmlns:q='urn:1'",
    " xmlns:r='urn:&amp;'",
];

const CHARACTERS: &[&str] = &[
    "x",
    "plain words that fill more than a vector",
    " ",
    "\n",
    "\t",
    "\r\n",
    "y\rz",
    "é",
    "𝄞",
    "] ",
    "]]x",
    " >",
    "&amp;",
    "&lt;",
    "&#233;",
    "&#x1D11E;",
    "&#10;",
    "&quot;",
    "=",
    "/",
];

const LEAVES: &[&str] = &[
    "<!--note-->",
    "<!-- <b> & \r\n -->",
    "<?target?>",
    "<?target  some <data>?>",
    "<![CDATA[<b>&amp;]]]>",
    "<![CDATA[1\r\n2]]>",
];

fn characters() -> impl Strategy<Value = String> {
    vec(select(CHARACTERS), 0..3).prop_map(|parts| parts.concat())
}

fn attributes() -> impl Strategy<Value = String> {
    let spellings =
        select(&[(" ", "=", "'"), (" ", "=", "\""), ("\r\n  ", "=", "\""), ("\t", " = ", "'")][..]);
    let declaration = prop_oneof![5 => Just(""), 1 => select(DECLARATIONS)];
    (subsequence(ATTRIBUTES, 0..3), vec((spellings, characters()), 2), declaration).prop_map(
        |(names, values, declaration)| {
            let written =
                names.iter().zip(values).map(|(name, ((space, equals, quote), value))| {
                    format!("{space}{name}{equals}{quote}{value}{quote}")
                });
            written.collect::<String>() + declaration
        },
    )
}

fn element(content: impl Strategy<Value = String>) -> impl Strategy<Value = String> {
    let space = prop_oneof![6 => Just(""), 1 => Just(" ")];
    (select(ELEMENTS), attributes(), space, vec(content, 0..5)).prop_map(
        |(name, attributes, space, content)| match content.len() {
            0 => format!("<{name}{attributes}{space}/>"),
            _ => format!("<{name}{attributes}{space}>{}</{name}{space}>", content.concat()),
        },
    )
}

pub fn document() -> impl Strategy<Value = String> {
    let leaf = prop_oneof![4 => characters(), 1 => select(LEAVES).prop_map(String::from)];
    let content = leaf.prop_recursive(4, 40, 4, element);
    let prolog = select(
        &["", "<?xml version='1.0'?>\r\n", "<!--a--> <!DOCTYPE r [<!ELEMENT r ANY>]><?b?>\n"][..],
    );
    (prolog, vec(element(content), 1..6), select(&["", "\n<!--end-->\n"][..])).prop_map(
        |(prolog, content, epilog)| {
            // The second time round, every name is known.
            let content = content.concat().repeat(2);
            format!("{prolog}<r xmlns:p='urn:p' xmlns:q='urn:q' n='&lt;1'>{content}</r>{epilog}")
        },
    )
}
