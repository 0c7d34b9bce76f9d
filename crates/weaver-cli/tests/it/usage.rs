//! Mistakes on the command line, and help.

use crate::support::Scratch;

#[test]
fn a_mistake_is_a_diagnostic_that_points_at_its_argument() {
    let scratch = Scratch::new();
    let mistakes: [(&[&str], &str); 8] = [
        (&["--indnet", "."], "--indnet"),
        (&["-o", "yaml", "."], "yaml"),
        (&["--var", "novalue", "."], "novalue"),
        (&["-N", "1a=urn:a", "-n", "1"], "1a=urn:a"),
        (&["--jobs", "0", "."], "0"),
        (&["--timeout", "soon", "."], "soon"),
        (&["--entities", "html", "."], "html"),
        (&["--watch", "."], "--watch"),
    ];
    for (args, culprit) in mistakes {
        let error = scratch.error(args);
        assert_eq!(error["code"], "WEAVER_USAGE_INVALID");
        let line = format!("weaver --diagnostics json {}", args.join(" "));
        let offset = |end: &str| error["primary"][end].as_u64().unwrap() as usize;
        assert_eq!(&line[offset("start")..offset("end")], culprit);
    }
    assert_eq!(scratch.error(&[])["code"], "WEAVER_USAGE_INVALID");
    assert!(scratch.run(&["--indnet", "."]).stderr.contains("--indent"));
}

#[test]
fn a_word_in_the_wrong_place_gets_a_warning() {
    let scratch = Scratch::new().with("a.xml", "<explains/>");
    assert!(scratch.run(&["shop.xml", "//item"]).stderr.contains("write the expression first"));
    assert!(scratch.run(&["explian", "shop.xml"]).stderr.contains("`weaver explain`"));
    assert_eq!(scratch.out(&["explains", "a.xml"]), "<explains/>\n");
}

#[test]
fn a_subcommand_may_follow_options() {
    let scratch = Scratch::new().with("a.xml", "<functions/>");
    assert!(scratch.out(&["--color", "never", "functions", "abs"]).starts_with("fn:abs("));
    assert_eq!(scratch.out(&["query", "functions", "a.xml"]), "<functions/>\n");
    assert_eq!(scratch.out(&["--default-ns", "explain", "-n", "1"]), "1\n");
}

#[test]
fn help_has_examples() {
    let scratch = Scratch::new();
    assert!(scratch.out(&["--help"]).contains("Examples:"));
    for command in ["query", "explain", "repl", "functions", "completions"] {
        assert!(scratch.out(&[command, "-h"]).contains("Examples:"));
    }
    assert_eq!(scratch.out(&["--version"]), format!("weaver {}\n", env!("CARGO_PKG_VERSION")));
}
