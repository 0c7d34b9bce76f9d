//! What a newcomer's mistakes look like. `cargo insta test --review` shows what changed.

use std::ops::Range;

use weaver_xpath::{
    Compiler, Diagnostic, Document, Location, ParseOptions, Sequence, Severity, Source,
};

/// The name and text on each line of a list.
fn entries(list: &str) -> impl Iterator<Item = (&str, &str)> {
    let lines = list.lines().filter(|line| !line.is_empty() && !line.starts_with('#'));
    lines.map(|line| line.split_once(' ').unwrap())
}

fn load(text: &str, name: &str) -> Result<Document, Diagnostic> {
    Document::load(text, name, &ParseOptions::default())
}

fn errors(error: Diagnostic) -> Vec<Diagnostic> {
    error.all().cloned().collect()
}

fn try_document(text: &str) -> Vec<Diagnostic> {
    load(text, "input").err().map(errors).unwrap_or_default()
}

/// All that a user is told about an expression.
fn try_expression(text: &str) -> Vec<Diagnostic> {
    let shop = load(include_str!("mistakes/shop.xml"), "shop.xml").unwrap();
    let compiler = Compiler::new().namespace("img", "urn:example:images");
    let xpath = match compiler.compile_source(&Source::new("input", text)) {
        Ok(xpath) => xpath,
        Err(error) => return errors(error),
    };
    let mut told = xpath.warnings().to_vec();
    match xpath.evaluate::<Sequence>(&shop) {
        Ok(result) if result.is_empty() => told.extend(xpath.empty_result_warnings(&shop)),
        Ok(_) => {}
        Err(error) => told.extend(errors(error)),
    }
    told
}

type Attempt = fn(&str) -> Vec<Diagnostic>;

fn check(group: &str, list: &str, attempt: Attempt, phase_is_right: fn(&Diagnostic) -> bool) {
    let mut settings = insta::Settings::clone_current();
    settings.set_snapshot_path(format!("mistakes/{group}"));
    settings.set_prepend_module_to_snapshot(false);
    let _guard = settings.bind_to_scope();
    let mut faults = Vec::new();
    for (name, text) in entries(list) {
        let told = attempt(text);
        let rendered: Vec<_> = told.iter().map(Diagnostic::render).collect();
        insta::assert_snapshot!(name, rendered.join("\n"), text);
        if told.is_empty() || !told.iter().all(phase_is_right) {
            faults.push(format!("{name} does not belong in this list"));
        }
        // With no other mistake in sight, a fix must leave nothing wrong in its own phase.
        if let [only] = &told[..] {
            for (mended, _) in mend(text, only) {
                let is_alike = |after: &Diagnostic| {
                    (after.phase(), after.severity()) == (only.phase(), only.severity())
                };
                if attempt(&mended).iter().any(is_alike) {
                    faults.push(format!("`{mended}` is no better than `{text}`"));
                }
            }
        }
        faults.extend(told.iter().flat_map(|diagnostic| failed_fixes(text, diagnostic, attempt)));
    }
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}

/// The text after each replacement, with the offsets where the diagnostic could then start.
fn mend(text: &str, diagnostic: &Diagnostic) -> Vec<(String, Range<u64>)> {
    let edits = diagnostic.suggestions().iter().filter_map(|fix| fix.span().zip(fix.replacement()));
    let apply = |(span, replacement): (&Location, &str)| {
        // The source is the input, or a string inside it that a function parsed.
        let (old, place) = (span.source().text(), diagnostic.primary().start());
        let new =
            [&old[..span.start() as usize], replacement, &old[span.end() as usize..]].concat();
        let touched_end =
            span.start() + replacement.len() as u64 + place.saturating_sub(span.end());
        (text.replacen(old, &new, 1), place.min(span.start())..touched_end.max(place) + 1)
    };
    edits.map(apply).collect()
}

/// Each replacement must change the text, and take the diagnostic from its place.
fn failed_fixes(text: &str, diagnostic: &Diagnostic, attempt: Attempt) -> Vec<String> {
    let failed = mend(text, diagnostic).into_iter().filter(|(mended, touched)| {
        let remains = |after: &Diagnostic| {
            after.message() == diagnostic.message() && touched.contains(&after.primary().start())
        };
        mended == text || attempt(mended).iter().any(remains)
    });
    failed.map(|(mended, _)| format!("`{mended}` does not mend `{text}`")).collect()
}

fn fails_in(diagnostic: &Diagnostic, phase: &str) -> bool {
    diagnostic.severity() == Severity::Error && diagnostic.phase().as_str() == phase
}

#[test]
fn syntax() {
    check("syntax", include_str!("mistakes/syntax.txt"), try_expression, |d| fails_in(d, "parse"));
}

#[test]
fn names() {
    check("names", include_str!("mistakes/names.txt"), try_expression, |d| fails_in(d, "prepare"));
}

#[test]
fn runtime() {
    check("runtime", include_str!("mistakes/runtime.txt"), try_expression, |d| {
        fails_in(d, "evaluate")
    });
}

#[test]
fn warnings() {
    let is_warning = |d: &Diagnostic| d.severity() == Severity::Warning;
    check("warnings", include_str!("mistakes/warnings.txt"), try_expression, is_warning);
}

#[test]
fn documents() {
    check("documents", include_str!("mistakes/documents.txt"), try_document, |d| {
        fails_in(d, "load")
    });
}

#[test]
fn fixes_hold_with_any_one_symbol_left_out() {
    let compile: Attempt = |text| match Compiler::new().optimize(false).compile(text) {
        Ok(xpath) => xpath.warnings().to_vec(),
        Err(error) => errors(error),
    };
    let lists = [
        include_str!("mistakes/syntax.txt"),
        include_str!("mistakes/names.txt"),
        include_str!("mistakes/warnings.txt"),
    ];
    let mut faults = Vec::new();
    for (_, whole) in lists.into_iter().flat_map(entries) {
        for (offset, left_out) in whole.char_indices().filter(|(_, c)| !c.is_alphabetic()) {
            let text = [&whole[..offset], &whole[offset + left_out.len_utf8()..]].concat();
            faults
                .extend(compile(&text).iter().flat_map(|told| failed_fixes(&text, told, compile)));
        }
    }
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}
