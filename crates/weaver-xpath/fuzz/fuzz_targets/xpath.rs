//! Any text, as an expression and as an attribute value template.

#![no_main]

use weaver_fuzz::{check, checked};
use weaver_xpath::{Compiler, Severity, Source, Stage};

libfuzzer_sys::fuzz_target!(|text: &str| {
    let compiler = Compiler::new().namespace("p", "urn:p").variable("v");
    let source = Source::new("fuzz", text);
    let complaints = compiler.check_syntax(&source);
    complaints.iter().for_each(check);
    if let Ok(xpath) = checked(compiler.compile_source(&source)) {
        xpath.warnings().iter().for_each(check);
        assert!(complaints.iter().all(|complaint| complaint.severity() != Severity::Error));
        for stage in [Stage::Ast, Stage::Prepared, Stage::Plan] {
            compiler.explain(&source, stage).expect("it compiled");
        }
        let template = Source::new("fuzz", format!("{{{{{{ {text} }}}}}}"));
        compiler.compile_template(&template).expect("an expression can stand in a template");
        let _ = checked(compiler.compile_for_records(&source));
    } else if text.contains(['{', '}']) {
        let _ = checked(compiler.compile_template(&source));
    }
});
