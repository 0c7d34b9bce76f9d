//! `explain`, `codegen`, `functions` and `completions`.

use crate::support::Scratch;

#[test]
fn explain_shows_three_stages_and_the_plan_by_default() {
    let scratch = Scratch::new().with("q.xpath", "count(//item[1 + 1])");
    let explain =
        |options: &[&str]| scratch.out(&[&["explain", "-f", "q.xpath"], options].concat());
    let [ast, prepared, plan] =
        ["ast", "prepared", "plan"].map(|stage| explain(&["--stage", stage]));
    assert!(ast != prepared && prepared != plan && ast.contains("item"));
    assert_eq!(explain(&[]), plan);
    assert_ne!(explain(&["--no-optimize"]), plan);
    assert!(
        scratch
            .out(&["explain", "--stage=prepared", "-N", "p=urn:p", "--var", "v=1", "p:a[$v]"])
            .contains("urn:p")
    );
    assert_eq!(scratch.error(&["explain", "1 +"])["code"], "XPST0003");
}

#[test]
fn codegen_prints_the_same_source_in_any_folder() {
    let arguments = ["codegen", "--name=find", "-N", "p=urn:p", "--var", "id=", "//p:a[@id = $id]"];
    let scratch = Scratch::new();
    let rust = scratch.out(&arguments);
    assert!(rust.contains("pub fn find() -> ::weaver_xpath::XPath {") && rust.contains("urn:p"));
    assert_eq!(Scratch::new().out(&arguments), rust);
    assert!(scratch.out(&["codegen", "--base-uri=urn:base", "1"]).contains("urn:base"));
    assert_eq!(scratch.error(&["codegen", "$id"])["code"], "XPST0008");
    assert_eq!(scratch.error(&["codegen", "--name=fn", "1"])["phase"], "usage");
}

#[test]
fn functions_are_found_by_name_or_part() {
    let scratch = Scratch::new();
    let names = |args: &[&str]| -> Vec<String> {
        scratch.out(args).lines().map(|line| line.split('(').next().unwrap().to_owned()).collect()
    };
    assert_eq!(names(&["functions", "substring"]), ["fn:substring", "fn:substring"]);
    assert_eq!(names(&["functions", "size"]), ["array:size", "map:size"]);
    assert_eq!(names(&["functions", "er-case"]), ["fn:lower-case", "fn:upper-case"]);
    assert!(names(&["functions"]).len() > 250);
    let error = scratch.error(&["functions", "tokenise"]);
    assert!(error["suggestions"].to_string().contains("tokenize"));
}

#[test]
fn completions_know_the_options() {
    let scratch = Scratch::new();
    for shell in ["bash", "elvish", "fish", "powershell", "zsh"] {
        assert!(scratch.out(&["completions", shell]).contains("raw-cells"));
    }
    assert_eq!(scratch.error(&["completions", "teletype"])["phase"], "usage");
}
