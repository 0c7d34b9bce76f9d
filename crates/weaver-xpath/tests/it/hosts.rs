use std::sync::{Arc, Mutex};

use weaver_xpath::entity::{self, Policy};
use weaver_xpath::{
    Compiler, Context, Document, Fault, Host, Node, ParseOptions, Resource, Sequence,
};

use crate::value;

struct Memory {
    loaded: Document,
    log: Mutex<Vec<String>>,
}

impl Host for Memory {
    fn read(&self, uri: &str) -> Result<Resource, Fault> {
        self.log.lock().unwrap().push(uri.to_owned());
        Ok(Resource::new("<a>&name;</a>"))
    }

    fn document(&self, uri: &str) -> Result<Option<Document>, Fault> {
        Ok(uri.ends_with("loaded").then(|| self.loaded.clone()))
    }

    fn uri_collection(&self, _: Option<&str>) -> Result<Vec<String>, Fault> {
        Ok(vec!["app:/data/a".into(), "app:/data/loaded".into()])
    }

    fn environment_variables(&self) -> Vec<(String, String)> {
        vec![("STAGE".into(), "test".into())]
    }

    fn trace(&self, label: &str, value: &Sequence) {
        self.log.lock().unwrap().push(format!("{label} {}", value.len()));
    }
}

#[test]
fn everything_outside_is_denied_by_default() {
    let own_file = format!("'file://{}/Cargo.toml'", env!("CARGO_MANIFEST_DIR"));
    for (function, code) in
        [("doc", "FODC0002"), ("collection", "FODC0002"), ("unparsed-text", "FOUT1170")]
    {
        let error = value::<Sequence>(&format!("{function}({own_file})")).unwrap_err();
        assert_eq!(error.code(), code);
    }
    assert_eq!(
        value("environment-variable('PATH'), available-environment-variables()"),
        Ok(None::<String>)
    );
}

#[test]
fn a_host_supplies_each_resource_once_under_the_source_options() {
    let host = Arc::new(Memory {
        loaded: Document::parse("<b>ready</b>").unwrap(),
        log: Mutex::default(),
    });
    let entities = entity::Options::new().policy(Policy::CustomMap).entity("name", "mapped");
    let context =
        Context::new().host(host.clone()).source_options(ParseOptions::new().entities(entities));
    let compile = |expression| Compiler::new().base_uri("app:/data/").compile(expression).unwrap();

    let all = "doc('a') is doc('./a'), trace(collection(), 'found'), environment-variable('STAGE')";
    let found: Vec<String> = compile(all).evaluate_with((), &context).unwrap();
    assert_eq!(found, ["true", "mapped", "ready", "test"]);
    assert_eq!(*host.log.lock().unwrap(), ["app:/data/a", "found 2"]);
    assert_eq!(
        compile("doc('loaded')").evaluate_with::<Node>((), &context),
        Ok(host.loaded.root())
    );
}
