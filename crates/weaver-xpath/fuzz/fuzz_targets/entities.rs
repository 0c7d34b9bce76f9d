//! A document with a DTD. After it, each NUL starts an external file, named `1`, `2` and so on.

#![no_main]

use std::sync::Arc;

use weaver_fuzz::{check, check_against_roxmltree, check_location, check_streaming, checked};
use weaver_xpath::entity::{self, ExternalId, Limits, Options, Policy, Resource, Unavailable};
use weaver_xpath::{Document, ParseOptions};

fn options(policy: Policy, files: Vec<Vec<u8>>) -> Options {
    let load = move |id: &ExternalId| {
        let name = id.system_id();
        let file = name.parse::<usize>().ok().and_then(|number| files.get(number.checked_sub(1)?));
        let file = file.ok_or_else(|| Unavailable::refused("there is no such file"))?;
        Ok(Resource::new(name, file.clone()).with_uri(name))
    };
    // Limits that grow with the input would be reached at another point in a stream.
    let limits = Limits::new().expansions(500, 0).expanded_bytes(20_000, 0);
    Options::new()
        .policy(policy)
        .limits(limits)
        .entity("host", "<]]>&'\"\r\t")
        .external(Arc::new(load))
}

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    const POLICIES: [Policy; 3] = [Policy::DeclaredOnly, Policy::HtmlCompat, Policy::Iso8879Compat];
    let mut parts = input.split(|byte| *byte == 0);
    let bytes = parts.next().unwrap_or_default();
    let entities = options(POLICIES[input.len() % POLICIES.len()], parts.map(Vec::from).collect());
    let options = ParseOptions::new().entities(entities.clone());

    let whole = checked(Document::load(bytes, "fuzz.xml", &options));
    check_streaming(bytes, &options, &whole);
    let survey = checked(entity::survey(bytes.into(), "fuzz.xml", None, &entities));
    survey.iter().flat_map(|survey| survey.errors()).for_each(check);
    if let Ok(document) = whole {
        document.warnings().iter().for_each(check);
        let survey = survey.expect("it loaded");
        assert_eq!(survey.errors(), []);
        check_against_roxmltree(&document, survey.preprocessed().xml());
        for attribute in
            document.root().descendants().flat_map(|node| node.attributes().collect::<Vec<_>>())
        {
            let value = attribute.value_source();
            assert_eq!(value.text(), attribute.text());
            check_location(&value.locate(0..value.text().len()));
        }
    }
});
