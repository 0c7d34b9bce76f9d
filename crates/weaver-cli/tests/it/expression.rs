//! The options that shape the expression and its context.

use crate::support::{Scratch, gzip, place};

const SPACED: &str =
    "<a xmlns='urn:a' xmlns:p='urn:p' xmlns:map='urn:m'><b p:n='1'/><b xmlns=''/></a>";

#[test]
fn the_exit_status_tells_result_from_none_from_error() {
    let scratch = Scratch::new();
    assert_eq!(scratch.out(&["query", "count(//item) = 0", "shop.xml"]), "false\n");
    let empty = scratch.run(&["//item[@id = 'z']", "shop.xml"]);
    assert_eq!((empty.status, &*empty.stdout, &*empty.stderr), (1, "", ""));
    assert_eq!(scratch.error(&["//item[", "shop.xml"])["code"], "XPST0003");
    assert_eq!(scratch.error(&["count(//item) idiv 0", "shop.xml"])["code"], "FOAR0001");
}

#[test]
fn a_bad_expression_is_reported_before_any_input_is_read() {
    let run = Scratch::new().run(&["--diagnostics=json", "1 +", "missing.xml", "absent.xml"]);
    assert_eq!(run.diagnostics().len(), 1);
    assert_eq!(run.diagnostics()[0]["code"], "XPST0003");
}

#[test]
fn the_expression_may_start_with_a_minus() {
    let scratch = Scratch::new();
    assert_eq!(scratch.out(&["-n", "-1 + 3"]), "2\n");
    assert_eq!(scratch.out(&["-(//@price)[1]", "shop.xml", "-0"]), "-2.5\0");
    assert_eq!(scratch.out(&["-n", "--", "-abs(1)"]), "-1\n");
}

#[test]
fn a_file_gives_the_expression_and_its_base_uri() {
    let scratch = Scratch::new()
        .with("q/total.xpath", "\u{feff}sum(//@price)\r\n  * doc('rate.xml')/rate\r\n")
        .with("q/rate.xml", "<rate>2</rate>")
        .with("q/bad.xpath", "1 +\n  $nope");
    assert_eq!(scratch.out(&["-f", "q/total.xpath", "shop.xml"]), "13\n");
    let error = scratch.error(&["--from-file", "q/bad.xpath", "shop.xml"]);
    assert_eq!((&error["primary"]["source"], place(&error)), (&"q/bad.xpath".into(), (2, 3)));
}

#[test]
fn no_input_means_no_context_item() {
    assert_eq!(Scratch::new().error(&["--no-input", "."])["code"], "XPDY0002");
}

#[test]
fn the_root_element_binds_what_the_user_has_not() {
    let scratch = Scratch::new().with("a.xml", SPACED);
    assert_eq!(scratch.out(&["count(/a/b), //@p:n, map:size(map {})", "a.xml"]), "1\n1\n0\n");
    assert_eq!(scratch.out(&["-N", "p=urn:a", "count(/p:a)", "a.xml"]), "1\n");
    assert_eq!(scratch.out(&["--default-ns", "none", "/*/b/count(@*)", "a.xml"]), "0\n");
    assert_eq!(scratch.out(&["--default-ns", "urn:a", "/*/b/count(@*)", "a.xml"]), "1\n");
    assert_eq!(scratch.error(&["//q:b", "a.xml"])["code"], "XPST0081");
}

#[test]
fn a_name_in_another_namespace_gets_a_warning() {
    let scratch = Scratch::new().with("a.xml", SPACED);
    for (expression, status) in [("/a", 1), ("count(/a)", 0), ("count(/a), 1", 0)] {
        let run = scratch.run(&["--diagnostics=json", "--default-ns=none", expression, "a.xml"]);
        assert_eq!((run.status, &run.diagnostics()[0]["severity"]), (status, &"warning".into()));
        assert!(run.stderr.contains("urn:a"), "{run:?}");
    }
}

#[test]
fn variables_are_text_or_typed() {
    let scratch = Scratch::new();
    let text = ["-n", "--var", "v=1 + x='", "$v, $v instance of xs:untypedAtomic"];
    assert_eq!(scratch.out(&text), "1 + x='\ntrue\n");
    assert_eq!(scratch.out(&["-n", "--var", "a=2", "--let", "b=1 to $a", "sum($b)"]), "3\n");
    assert_eq!(scratch.error(&["-n", "--let", "b=1 +", "$b"])["primary"]["source"], "--let b");
    assert_eq!(scratch.error(&["-n", "--var", "a b=1", "1"])["phase"], "usage");
}

#[test]
fn functions_read_local_files_unless_forbidden() {
    let scratch = Scratch::new().with("n.json", "[7]").with("z.xml.gz", gzip("<z>9</z>"));
    let reads = [
        ("count(doc('shop.xml')//item)", "2\n"),
        ("string(doc('z.xml.gz'))", "9\n"),
        ("count(collection('.'))", "1\n"),
        ("unparsed-text('n.json')", "[7]\n"),
        ("json-doc('n.json')?1", "7\n"),
    ];
    for (expression, expected) in reads {
        assert_eq!(scratch.out(&["-n", expression]), expected);
        assert_eq!(scratch.error(&["-n", "--no-files", expression])["severity"], "error");
    }
}

#[test]
fn passes_can_be_turned_off() {
    let scratch = Scratch::new();
    let query = ["//item[@price > 1 + 2]/@id", "shop.xml"];
    assert_eq!(scratch.out(&[&["--no-optimize"], &query[..]].concat()), "b\n");
    for (pass, _) in weaver_xpath::Compiler::passes() {
        assert_eq!(scratch.out(&[&["--disable-pass", pass], &query[..]].concat()), "b\n");
    }
    assert_eq!(scratch.error(&["--disable-pass", "no-such", "-n", "1"])["phase"], "usage");
}

#[test]
fn a_timeout_ends_the_whole_run() {
    let endless = "some $n in 1 to 1000000000000 satisfies string($n) = name(*)";
    let args = ["--diagnostics=json", "--timeout=0.2", endless, "shop.xml", "shop.xml", "shop.xml"];
    let run = Scratch::new().run(&args);
    assert_eq!((run.status, run.diagnostics().len()), (2, 1), "{run:?}");
    assert_eq!(run.diagnostics()[0]["code"], "WEAVER_EVAL_TIMEOUT");
}

#[test]
fn a_timeout_ends_a_wait_for_input() {
    let mut live = Scratch::new().start(&["--timeout=0.1", "."]);
    live.expect_message("WEAVER_EVAL_TIMEOUT");
    assert_eq!(live.child.wait().unwrap().code(), Some(2));
}

#[test]
fn trace_goes_to_standard_error() {
    let run = Scratch::new().run(&["-n", "sum(trace((1, 2), 'terms'))"]);
    assert_eq!((&*run.stdout, &*run.stderr), ("3\n", "terms: (1, 2)\n"));
}
