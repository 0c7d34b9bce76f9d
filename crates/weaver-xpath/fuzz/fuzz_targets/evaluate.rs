//! Any expression. The passes change no value and add no error.

#![no_main]

use std::sync::LazyLock;

use weaver_fuzz::{check, checked, is_limit, sandbox};
use weaver_xpath::serialize::{Method, Parameters};
use weaver_xpath::{Compiler, Diagnostic, Document, Item, Sequence, XPath};

const PART: &str = "<a id='1' n='2.5'>x<b n='1'>1</b><!--c--><b n='x' xml:lang='en'>2<a><b/>y</a></b>\
    <?t d?><p:c p:n='3' xml:id='k'> é </p:c></a><b id='2'>-0</b><c xmlns='urn:d'><a>NaN</a></c>";

/// The second has enough nodes to be indexed.
static DOCUMENTS: LazyLock<[Document; 2]> = LazyLock::new(|| {
    let document = |parts: usize| format!("<r xmlns:p='urn:p'>{}</r>", PART.repeat(parts));
    [1, 24].map(|parts| Document::parse(document(parts)).expect("it is well-formed"))
});

/// What can be told of each of the first items. A function item shows only its name and arity.
fn run(xpath: &XPath, document: &Document) -> Result<(usize, Vec<String>), Diagnostic> {
    let context = sandbox().variable("v", Item::untyped("2"));
    let value: Sequence = checked(xpath.evaluate_with(document, &context))?;
    let describe = |item: Item| match item.as_node() {
        Some(node) => format!("{} {} {}", node.kind(), node.name(), node.location().start()),
        None => {
            let adaptive = Parameters::new().method(Method::Adaptive);
            let text = Sequence::from(item.clone()).serialize(&adaptive);
            format!("{} {:?}", item.type_name(), text.ok())
        }
    };
    Ok((value.len(), value.iter().take(200).map(describe).collect()))
}

libfuzzer_sys::fuzz_target!(|text: &str| {
    let compiler = Compiler::new().namespace("p", "urn:p").variable("v");
    let compiler = compiler.xpath_1_0_compatibility(text.starts_with('\t'));
    let Ok(plain) = compiler.clone().optimize(false).compile(text) else { return };
    let optimized = compiler.compile(text).expect("the passes add no error");
    // The ids of two trees differ, even if they were parsed from one text.
    let is_repeatable = !text.contains("generate-id");
    for document in &*DOCUMENTS {
        match (run(&plain, document), run(&optimized, document)) {
            (Ok(expected), Ok(found)) if is_repeatable => assert_eq!(expected, found),
            (Ok(_), Err(error)) if !is_limit(&error) => panic!("the passes add {error}"),
            _ => return,
        }
    }
    optimized.empty_result_warnings(&DOCUMENTS[0]).iter().for_each(check);
});
