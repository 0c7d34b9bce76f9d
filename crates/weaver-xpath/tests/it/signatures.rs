use std::collections::BTreeSet;

use weaver_xpath::Compiler;

/// Every signature that XPath and XQuery Functions and Operators 3.1 gives.
const STANDARD: &str = include_str!("signatures.txt");

#[test]
fn the_registry_has_exactly_the_standard_signatures() {
    // `none`, the result of `fn:error`, is not a type that XPath can write.
    let respell =
        |line: &str| line.replace("as none", "as item()*").replace("element(*)", "element()");
    let standard: BTreeSet<String> = STANDARD.lines().map(respell).collect();
    let ours: BTreeSet<String> =
        Compiler::new().functions().iter().map(|f| f.to_string()).collect();
    let missing: Vec<_> = standard.difference(&ours).collect();
    let extra: Vec<_> = ours.difference(&standard).collect();
    assert!(missing.is_empty() && extra.is_empty(), "missing: {missing:#?}\nextra: {extra:#?}");
}

#[test]
fn each_signature_is_the_type_of_its_function_item() {
    for function in Compiler::new().functions() {
        let text = function.to_string().replace(", …", "");
        let mut pieces = text[function.name().len()..].split('$');
        let mut function_type = pieces.next().unwrap().to_owned();
        function_type.extend(pieces.map(|piece| piece.split_once(" as ").unwrap().1));
        let (name, arity) = (function.name(), function.arity());
        let test = format!("{name}#{arity} instance of function{function_type}");
        assert_eq!(crate::on("<a/>", &test), Ok(true), "{test}");
    }
}
