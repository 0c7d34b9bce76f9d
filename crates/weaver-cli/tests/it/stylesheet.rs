//! `weaver check --stylesheet`.

use crate::support::Scratch;

/// The code of each problem in a stylesheet with these declarations, and the text it points at.
fn problems(declarations: &str) -> Vec<String> {
    problems_in(&format!(
        "<!DOCTYPE xsl:stylesheet [<!ENTITY good 'p:a'><!ENTITY bad 'q:a'>]>
        <xsl:stylesheet version='3.0' xmlns:xsl='http://www.w3.org/1999/XSL/Transform'
            xmlns:p='urn:p' xmlns:x='urn:x' extension-element-prefixes='x'>{declarations}</xsl:stylesheet>"
    ))
}

fn problems_in(text: &str) -> Vec<String> {
    let run = Scratch::new().with("s.xsl", text).run(&[
        "check",
        "--stylesheet",
        "--stylesheet-entities=declared-only",
        "--diagnostics=json",
        "s.xsl",
    ]);
    let describe = |problem: &serde_json::Value| {
        let offset = |end: &str| problem["primary"][end].as_u64().unwrap() as usize;
        format!("{} {}", problem["code"].as_str().unwrap(), &text[offset("start")..offset("end")])
    };
    let found: Vec<String> = run.diagnostics().iter().map(describe).collect();
    assert_eq!(run.status, if found.is_empty() { 0 } else { 2 });
    found
}

#[test]
fn what_only_an_xslt_processor_knows_passes() {
    let sound = "<p:data note='{ never run'><xsl:if test='('/></p:data>
        <xsl:template match='&good;[@n &lt; 2] | /' name='{'>
          <a href='{{{key(\"k\", $v)/@id}}}' xsl:use-attribute-sets='{'>{ text</a>
          <xsl:value-of select='p:f(current()) cast as p:type'/>
          <x:tool select='{'/>
        </xsl:template>";
    assert_eq!(problems(sound), [""; 0]);
}

#[test]
fn every_kind_of_place_is_checked_in_document_order() {
    let faulty = "<xsl:template match='a:m' use-when='b:u'>
          <xsl:if test='1 &lt; c:t and &bad;'/>
          <xsl:element name='{d:n}'/>
          <xsl:copy-of _select='{e:s}'/>
          <out id='x{f:i}' xsl:use-when='g:w' xsl:expand-text='yes'>
            {h:t}<in xsl:expand-text='no'>{none:t}</in>
          </out>
          <x:tool><xsl:sort select='xs:integer(.)'/></x:tool>
          <out xmlns:i='urn:i' id='{i:fine}'/><out id='{i:gone}'/>
        </xsl:template>";
    let prefixes = ["a", "b", "c", "&bad;", "d", "e", "f", "g", "h", "xs", "i"];
    assert_eq!(problems(faulty), prefixes.map(|prefix| format!("XPST0081 {prefix}")));
}

#[test]
fn syntax_errors_are_found_in_expressions_and_templates() {
    let faulty = "<xsl:template match='a'><xsl:if test='&good; == 1'/><a b='}'/></xsl:template>";
    assert_eq!(problems(faulty), ["XPST0003 ==", "XTSE0370 }"]);
}

#[test]
fn a_simplified_stylesheet_is_one_and_other_xml_is_not() {
    let simplified =
        "<a xsl:version='1.0' xmlns:xsl='http://www.w3.org/1999/XSL/Transform' b='{q:c}'/>";
    assert_eq!(problems_in(simplified), ["XPST0081 q"]);
    assert!(problems_in("<stylesheet/>")[0].starts_with("XTSE0150"));
}
