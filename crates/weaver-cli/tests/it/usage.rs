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
fn a_habit_from_elsewhere_gets_the_way_to_do_it_here() {
    let scratch =
        Scratch::new().with("notes.xml", "<notes><day><note/><q:x xmlns:q='urn:q'/></day></notes>");
    let scratch = scratch.with("report.docx", "PK\x03\x04");
    let habits: [(&[&str], &str); 16] = [
        (&["--xpath", "//note", "notes.xml"], "needs no option"),
        (&["--pretty", ".", "notes.xml"], "`--indent`"),
        (&["-c", "//note", "notes.xml"], "`count(…)`"),
        (&["-o", "out.xml", ".", "notes.xml"], "`> FILE`"),
        (&["--entity", "&a;=1", ".", "notes.xml"], "without `&`"),
        (&["--let", "a=hello", "$a", "notes.xml"], "`--var a=TEXT`"),
        (&[".", "ntoes.xml"], "did you mean `notes.xml`?"),
        (&[".", "notes"], "did you mean `notes.xml`?"),
        (&[".", "https://example.invalid/notes.xml"], "pipe it in"),
        (&[".", "<notes/>"], "pipe the text in"),
        (&["'//note'", "notes.xml"], "quotes of its own"),
        (&["day/note", "notes.xml"], "`//day`"),
        (&["//q:x", "notes.xml"], "`--ns 'q=urn:q'`"),
        (&["--dtd-dir", "notes.xml", ".", "notes.xml"], "takes a folder"),
        (&["functions", "xs:date"], "it is a type"),
        (&[".", "report.docx"], "`unzip -p FILE PART`"),
    ];
    for (args, advice) in habits {
        let told = scratch.run(args).stderr;
        assert!(told.contains(advice), "{args:?}: {told}");
    }
    let warning = &scratch.run(&["--diagnostics=json", "day/note", "notes.xml"]).diagnostics()[0];
    let start = warning["suggestions"][0]["replacement"].as_str().unwrap();
    assert_eq!(scratch.out(&[&format!("{start}/note"), "notes.xml"]), "<note/>\n");
    for honest in ["notes/day/note[2]", "week", "'a'"] {
        assert_eq!(scratch.run(&[honest, "notes.xml"]).stderr, "");
    }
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
