//! Any bytes, as a document under the default options.

#![no_main]

use weaver_fuzz::{check_against_roxmltree, check_round_trip, check_streaming, checked};
use weaver_xpath::{Document, ParseOptions, entity};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let options = ParseOptions::new();
    let whole = checked(Document::load(bytes, "fuzz.xml", &options));
    check_streaming(bytes, &options, &whole);
    if let Ok(document) = whole {
        let plain = entity::preprocess(bytes.into(), "fuzz.xml", None, options.entity_options());
        check_against_roxmltree(&document, plain.expect("it loaded").xml());
        check_round_trip(&document);
    }
});
