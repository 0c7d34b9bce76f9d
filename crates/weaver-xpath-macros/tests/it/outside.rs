//! A project of its own, whose only dependency is the facade.

use std::fs;
use std::path::Path;
use std::process::Command;

const BUILD_SCRIPT: &str = r#"
use weaver_xpath::{Compiler, Diagnostic, XPath};

fn main() -> Result<(), Diagnostic> {
    let total = XPath::compile("sum(//@price)")?.to_rust("total")?;
    let compiler = Compiler::new().function("tax", |net: f64| net);
    let gross = compiler.compile("tax(sum(//@price))")?.to_rust("gross")?;
    let folder = std::env::var("OUT_DIR").unwrap();
    std::fs::write(format!("{folder}/queries.rs"), total + &gross).unwrap();
    Ok(())
}
"#;

const MAIN: &str = r#"
#![deny(warnings)]

use weaver_xpath::{Compiler, Diagnostic, Document, xpath};

include!(concat!(env!("OUT_DIR"), "/queries.rs"));

fn main() -> Result<(), Diagnostic> {
    let order = Document::parse("<order><line price='2.5'/><line price='4'/></order>")?;
    println!("{}", xpath!("count(//line)").evaluate::<i64>(&order)?);
    println!("{}", total().evaluate::<f64>(&order)?);
    let compiler = Compiler::new().function("tax", |net: f64| net * 2.0);
    println!("{}", gross(&compiler)?.evaluate::<f64>(&order)?);
    for unfit in [Compiler::new(), Compiler::new().function("tax", |net: i64| net)] {
        println!("{}", gross(&unfit).unwrap_err().message());
    }
    Ok(())
}
"#;

const EXPECTED: &str = "2\n6.5\n13
this code was generated with `tax#1`, which the compiler lacks
this code was generated for `tax` as a function(xs:double) as xs:double, \
but it is a function(xs:integer) as xs:integer\n";

#[test]
fn uses_the_macro_and_a_build_script() {
    let crates = Path::new(env!("CARGO_MANIFEST_DIR")).parent().unwrap();
    let project = Path::new(env!("CARGO_TARGET_TMPDIR")).join("outside");
    // With the same features and no debug information, Cargo builds each crate only once.
    let facade = format!(
        "weaver-xpath = {{ path = {:?}, default-features = false, features = ['codegen', 'macros'] }}",
        crates.join("weaver-xpath")
    );
    let manifest = format!(
        "[package]\nname = 'outside'\nedition = '2024'\n[workspace]\n[profile.dev]\ndebug = false\n\
         [dependencies]\n{facade}\n[build-dependencies]\n{facade}\n"
    );
    fs::create_dir_all(project.join("src")).unwrap();
    for (file, text) in
        [("Cargo.toml", &*manifest), ("build.rs", BUILD_SCRIPT), ("src/main.rs", MAIN)]
    {
        fs::write(project.join(file), text).unwrap();
    }
    fs::copy(crates.join("../Cargo.lock"), project.join("Cargo.lock")).unwrap();

    let mut cargo = Command::new(env!("CARGO"));
    cargo.args(["run", "--quiet", "--offline", "--target-dir=target"]).current_dir(project);
    let output = cargo.output().unwrap();
    assert_eq!(String::from_utf8_lossy(&output.stderr), "");
    assert_eq!(String::from_utf8_lossy(&output.stdout), EXPECTED);
}
