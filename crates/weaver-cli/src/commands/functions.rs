//! `weaver functions`.

use weaver_xpath::{Compiler, Diagnostic, Fault, Signature, Source};

use crate::console::Console;

pub fn run(name: Option<&str>, console: &Console) -> Result<(), Diagnostic> {
    let mut signatures = Compiler::new().functions();
    if let Some(name) = name {
        let name = name.trim_end_matches("()");
        let is_named = |signature: &Signature| {
            signature.name() == name
                || signature.name().split_once(':').is_some_and(|(_, local)| local == name)
        };
        if signatures.iter().any(is_named) {
            signatures.retain(is_named);
        } else {
            let part = name.to_lowercase();
            signatures.retain(|signature| signature.name().to_lowercase().contains(&part));
        }
        if signatures.is_empty() {
            return Err(unknown(name));
        }
    }
    console.print(&signatures.iter().map(|signature| format!("{signature}\n")).collect::<String>());
    Ok(())
}

/// Takes its hints from what the compiler says of a call by that name.
fn unknown(name: &str) -> Diagnostic {
    let mut fault = Fault::new("XPST0017", format!("no function has `{name}` in its name"));
    match Compiler::new().compile(&format!("{name}(())")) {
        Ok(_) if name.starts_with("xs:") => {
            let signature = format!("{name}($arg as xs:anyAtomicType?)");
            fault = fault.with_hint(format!("it is a type, whose constructor is {signature}"));
        }
        Err(error) if error.code() == "XPST0017" && !error.suggestions().is_empty() => {
            for suggestion in error.for_command().suggestions() {
                fault = fault.with_hint(suggestion.message());
            }
        }
        _ => fault = fault.with_hint("`weaver functions` lists them all"),
    }
    fault.at(Source::new("name", name).locate(0..name.len()))
}
