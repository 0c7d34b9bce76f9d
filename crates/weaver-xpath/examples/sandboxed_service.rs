//! The core of a service that runs other people's queries on other people's XML.

use std::time::Duration;

use weaver_xpath::{Compiler, Context, Diagnostic, Document, Limits, ParseOptions, Sequence};

struct Service {
    loading: ParseOptions,
    compiler: Compiler,
    context: Context,
}

impl Service {
    fn new() -> Self {
        let loading = ParseOptions::new().max_bytes(1 << 20).max_depth(200);
        let limits = Limits::new().items(10_000).string_bytes(1 << 20).call_depth(200);
        // There is no host, so no query can reach a file, the network or the environment.
        let context = Context::new()
            .limits(limits)
            .timeout(Duration::from_secs(2))
            .source_options(loading.clone());
        Self { loading, compiler: Compiler::new().max_nesting(50), context }
    }

    fn answer(&self, query: &str, xml: &str) -> Result<String, Diagnostic> {
        let document = Document::load(xml, "upload", &self.loading)?;
        // The query's value goes through `serialize` inside the sandbox, so its size is capped too.
        let value: Sequence =
            self.compiler.compile(query)?.evaluate_with(&document, &self.context)?;
        let as_json = self.compiler.clone().variable("value");
        let as_json = as_json.compile("serialize(array { $value }, map { 'method': 'json' })")?;
        as_json.evaluate_with((), &self.context.clone().variable("value", value))
    }
}

fn main() {
    let service = Service::new();
    let xml = "<stock><item>tea</item><item>rice</item></stock>";
    let requests = [
        ("//item ! string()", xml, Ok(r#"["tea","rice"]"#)),
        ("unparsed-text('file:///srv/notes.txt')", xml, Err("FOUT1170")),
        ("1 to 2000000000", xml, Err("WEAVER_EVAL_LIMIT")),
        ("let $f := function($f) { 1 + $f($f) } return $f($f)", xml, Err("WEAVER_EVAL_LIMIT")),
        (
            ".",
            "<!DOCTYPE a [<!ENTITY e SYSTEM 'notes.txt'>]><a>&e;</a>",
            Err("WEAVER_XML_ENTITY_DISALLOWED"),
        ),
    ];
    for (query, xml, expected) in requests {
        let answer = service.answer(query, xml);
        println!("{query}\n  {}", answer.clone().unwrap_or_else(|error| error.to_json()));
        assert_eq!(answer.as_deref().map_err(Diagnostic::code), expected);
    }
}
