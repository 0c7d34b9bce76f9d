use weaver_xpath::entity::{self, Policy};
use weaver_xpath::{Compiler, Diagnostic, Document, Node, ParseOptions, XPath};

const RULES: &str = r#"<!DOCTYPE rules [
<!ENTITY wrong "q:price">
<!ENTITY price "p:price">
]>
<rules xmlns="urn:rules" xmlns:p="urn:p">
  <rule fine="//&price; &lt; 5 and exists(item)" template="{{{//&price;}}} {1 to 2}{'}'}"
        late="'&#233;' &lt; 'z' or
              1 idiv //&price;[. = 0]"
        unbound="1 + &wrong;"
        typo="&price; = = 1"
        foreign="xs:integer($v) + f(1)"
        open="a {1 + 1"/>
</rules>"#;

fn attribute(name: &str) -> Node {
    let options = ParseOptions::new().entities(entity::Options::new().policy(Policy::DeclaredOnly));
    let rules = Document::load(RULES, "rules.xml", &options).unwrap();
    XPath::compile(&format!("//@{name}")).unwrap().evaluate(&rules).unwrap()
}

fn compile(name: &str) -> Result<XPath, Diagnostic> {
    let attribute = attribute(name);
    Compiler::new().namespaces_of(&attribute).compile_source(&attribute.value_source())
}

fn item() -> Document {
    Document::parse("<item><price xmlns='urn:p'>0</price></item>").unwrap()
}

#[test]
fn an_expression_takes_the_prefixes_of_its_place_but_not_the_default_namespace() {
    assert_eq!(compile("fine").unwrap().evaluate(&item()), Ok(true));
}

#[test]
fn a_template_joins_text_and_values() {
    let compile = |name| {
        let attribute = attribute(name);
        Compiler::new().namespaces_of(&attribute).compile_template(&attribute.value_source())
    };
    assert_eq!(compile("template").unwrap().evaluate(&item()), Ok("{0} 1 2}".to_owned()));
    assert_eq!(compile("open").unwrap_err().primary().line(), 12);
}

#[test]
fn errors_lie_in_the_file_past_references_and_line_ends() {
    let typo = compile("typo").unwrap_err();
    assert_eq!((typo.primary().source().name(), typo.primary().line()), ("rules.xml", 10));
    assert!(typo.primary().text().starts_with('=') && typo.primary().column() > 22);

    let late = compile("late").unwrap().evaluate::<bool>(&item()).unwrap_err();
    assert_eq!((late.code(), late.primary().line()), ("FOAR0001", 8));
    assert_eq!(late.primary().text(), "//&price;[. = 0]");
}

#[test]
fn an_error_inside_an_entity_shows_the_reference_and_the_declaration() {
    let error = compile("unbound").unwrap_err();
    assert_eq!((error.code(), error.primary().text()), ("XPST0081", "&wrong;"));
    assert_eq!(error.related()[0].location().line(), 2);
}

#[test]
fn a_syntax_check_minds_prefixes_but_not_other_names() {
    let attribute = attribute("foreign");
    let compiler = Compiler::new().namespaces_of(&attribute);
    assert_eq!(compiler.check_syntax(&attribute.value_source()), []);
    let problems = compiler.without_standard_prefixes().check_syntax(&attribute.value_source());
    assert_eq!(problems.iter().map(|problem| problem.primary().text()).collect::<Vec<_>>(), ["xs"]);
}
