//! What each mistake is told, and that each replacement mends it.

use weaver_diag::Diagnostic;

use crate::try_load;

/// Each has one mistake, so any replacement must make it load.
const TAGS: &[&str] = &[
    "<order>\n  <item>tea</itme>\n</order>",
    "<order><Item>tea</item></order>",
    "<order>\n  <item>tea\n</order>",
    "<a><b><c></a>",
    "<a><b></zebra></b></a>",
    "<a/></a>",
    "<a></ a>",
    "<a></a b>",
    "<a <b/></a>",
    "<a / >",
    "<a:b:c/>",
    "<a, b/>",
    "<a\u{a0}b='1'/>",
];

const ATTRIBUTES: &[&str] = &[
    "<a id='1'\n   id='2'/>",
    "<a xmlns:p='u' xmlns:q='u' p:id='1' q:id='2'/>",
    "<a x='1'y='2'/>",
    "<a size=10/>",
    "<a name=“Ann”/>",
    "<a x=/>",
    "<a checked/>",
    "<a x'1'/>",
    "<a test='1 < 2'/>",
    "<a x='1>\n<b/></a>",
    "<a title='it's'/>",
    "<a href='?x=1&y=2'/>",
];

const NAMESPACES: &[&str] = &[
    "<svg:rect/>",
    "<a xsi:nil='true'/>",
    "<a xmlns:atom='u'><atmo:link/></a>",
    "<a xmlns:p=''/>",
    "<a xmlns:xml='u'/>",
    "<a xmlns:xmlns='u'/>",
    "<a xmlns='http://www.w3.org/XML/1998/namespace'/>",
    "<a xmlns:p='http://www.w3.org/2000/xmlns/'/>",
    "<a xmlns:p='u' xmlns:p='v'/>",
    "<xmlns:a/>",
];

const CONTENT: &[&str] = &[
    "<a>salt & pepper</a>",
    "<a>salt &amp pepper</a>",
    "<a>1 < 2</a>",
    "<a>I <3 XML</a>",
    "<a>x[y[0]]>1</a>",
    "<a>&#xE9</a>",
    "<a>&#27;</a>",
    "<a>&#xD83D;</a>",
    "<a>&#99999999999;</a>",
    "<a><!-- a -- b --></a>",
    "<a><!-- a ---></a>",
    "<a><![cdata[x]]></a>",
    "<a><!ENTITY e 'x'></a>",
    "<a><!DOCTYPE a></a>",
    "<a><?xml version='1.0'?></a>",
    "<a><?XML x?></a>",
    "<a><? x?></a>",
    "<a><?p:q?></a>",
];

const OUTLINE: &[&str] = &[
    "",
    "<?xml version='1.0'?>\n<!-- nothing -->\n",
    "<log>\n  <entry>one</entry>\n  <entry>tw\n",
    "<log>\n  <entry id",
    "<log><entry id='1",
    "<a><!-- note </a>",
    "<a><![CDATA[x</a>",
    "<a/>\n<b/>",
    "<a/>\n<?xml version='1.0'?>\n<a/>",
    "<a/>\ndone",
    "<a/><![CDATA[x]]>",
    "{\"name\": \"Ann\"}",
    "HTTP/1.1 200 OK\r\n\r\n<a/>",
    "&lt;a/&gt;",
    "<!doctype html><html/>",
    "<html>\n<p>one<br>two</p>\n</html>",
    "<html><p align=center/></html>",
];

/// The text after each replacement that the diagnostic offers.
pub fn mended(text: &str, diagnostic: &Diagnostic) -> Vec<String> {
    let edits = diagnostic.suggestions().iter().filter_map(|fix| fix.span().zip(fix.replacement()));
    edits
        .map(|(span, new)| {
            [&text[..span.start() as usize], new, &text[span.end() as usize..]].concat()
        })
        .collect()
}

fn report(mistakes: &[&str]) -> String {
    let rendered = mistakes.iter().map(|xml| {
        let error = try_load(xml).expect_err(xml);
        for text in mended(xml, &error) {
            assert!(try_load(&text).is_ok(), "{text}");
        }
        error.render()
    });
    rendered.collect::<Vec<_>>().join("\n")
}

#[test]
fn tags() {
    insta::assert_snapshot!(report(TAGS));
}

#[test]
fn attributes() {
    insta::assert_snapshot!(report(ATTRIBUTES));
}

#[test]
fn namespaces() {
    insta::assert_snapshot!(report(NAMESPACES));
}

#[test]
fn content() {
    insta::assert_snapshot!(report(CONTENT));
}

#[test]
fn outline() {
    insta::assert_snapshot!(report(OUTLINE));
}

#[test]
fn a_long_line_shows_only_a_window_and_no_raw_control() {
    let filler = "<b>text</b>".repeat(20_000);
    let error = try_load(&format!("<a>{filler}\u{9b}\u{202e}<c></d>{filler}</a>")).unwrap_err();
    let rendered = error.render();
    assert_eq!(error.primary().column(), filler.len() as u64 + 9);
    assert!(rendered.len() < 1500 && !rendered.contains(['\u{9b}', '\u{202e}']), "{rendered}");
}
