//! Streaming with `--each`.

use crate::support::{Scratch, gzip, place};

/// A document of several reads' length, with a record on each line from the third.
fn log(records: usize) -> String {
    let lines = (0..records).map(|n| format!("<entry n='{n}'>caf&e; <at>{}</at></entry>\n", n * 7));
    format!("<!DOCTYPE log [<!ENTITY e 'é'>]>\n<log host='h'>\n{}</log>", lines.collect::<String>())
}

#[test]
fn streaming_gives_what_loading_whole_does() {
    let xml = log(8000);
    let scratch = Scratch::new().with("log.xml", &xml);
    let options = ["--entities=declared-only", "-o", "csv"];
    let row = "map { 'host': ../@host, 'n': @n, 'text': . }";
    let whole = scratch.out(&[&options[..], &[&format!("/log/entry ! {row}"), "log.xml"]].concat());
    assert_eq!(whole.lines().nth(8000), Some("h,7999,café 55993"));
    for jobs in ["1", "4"] {
        let each = [&options[..], &["-j", jobs, "--each", "//entry", row]].concat();
        assert!(scratch.out(&[&each[..], &["log.xml"]].concat()) == whole);
        assert!(scratch.pipe(gzip(&xml), &each).success() == whole);
    }
}

#[test]
fn only_outermost_matches_are_records_and_each_is_the_whole_focus() {
    let run = Scratch::new()
        .pipe("<a><b><b/></b><c><b/></c></a>", &["--each", "//b", "count(b), position(), last()"]);
    assert_eq!(run.success(), "1\n1\n1\n0\n1\n1\n");
}

#[test]
fn all_records_see_the_same_time() {
    let times = Scratch::new().out(&["--each", "//item", "current-dateTime()", "shop.xml"]);
    let (first, second) = times.trim_end().split_once('\n').unwrap();
    assert_eq!(first, second);
}

#[test]
fn the_path_follows_the_namespace_options() {
    let scratch =
        Scratch::new().with("a.xml", "<a xmlns='urn:a' xmlns:p='urn:p'><b><p:c>1</p:c></b></a>");
    assert_eq!(scratch.out(&["--each", "/a/b", "string(p:c)", "a.xml"]), "1\n");
    assert_eq!(scratch.out(&["-N", "x=urn:p", "--each", "//x:c", "string()", "a.xml"]), "1\n");
    assert_eq!(scratch.run(&["--default-ns=none", "--each", "/a/b", ".", "a.xml"]).status, 1);
}

#[test]
fn what_needs_more_than_a_record_is_refused() {
    let scratch = Scratch::new().with("p.xml", "<a xmlns:p='u'><item/></a>");
    for expression in ["string(..)", "following-sibling::*", "path()", "count(//item)", ".."] {
        assert_eq!(
            scratch.error(&["--each", "//item", expression, "shop.xml"])["severity"],
            "error"
        );
    }
    assert_eq!(scratch.error(&["--each", "//item", "../p:b", "p.xml"])["severity"], "error");
    assert_eq!(scratch.error(&["--each", "//item[1]", ".", "shop.xml"])["code"], "XPST0003");
    assert_eq!(
        scratch.error(&["--each", "//item", "--input=json", ".", "shop.xml"])["phase"],
        "usage"
    );
}

#[test]
fn results_before_a_fault_stay_printed() {
    let scratch = Scratch::new()
        .with("broken.xml", log(8000).replace("<entry n='5000'>", "<entry n='5000' n=''>"))
        .with("odd.xml", log(8000).replace("n='5000'", "n='x'"));
    let before: String = (0..5000).map(|n| format!("{n}\n")).collect();
    let run = |file| {
        let options = ["--diagnostics=json", "--entities=declared-only", "-j4", "--each=//entry"];
        let run = scratch.run(&[&options[..], &["xs:integer(@n)", file]].concat());
        assert!(run.status == 2 && run.stdout == before, "{}", run.stderr);
        assert_eq!(run.diagnostics().len(), 1);
        run.diagnostics().remove(0)
    };
    assert_eq!(place(&run("broken.xml")).0, 5003);
    let error = run("odd.xml");
    assert_eq!(error["related"].as_array().unwrap().last().unwrap()["span"]["line"], 5003);
}

#[test]
fn several_files_stream_in_order() {
    let scratch = Scratch::new().with("cut.xml", "<shop><item id='c'/><item");
    let run = scratch.run(&["--location", "--each", "/shop/item", "@id", "cut.xml", "shop.xml"]);
    assert_eq!((run.status, &*run.stdout), (2, "cut.xml:1:13:c\nshop.xml:2:9:a\nshop.xml:3:9:b\n"));
}

#[test]
fn a_result_is_printed_while_the_pipe_is_still_open() {
    let scratch = Scratch::new();
    let mut live = scratch.start(&["--each", "/log/entry", "string()"]);
    live.send("<log><entry>one</entry>");
    live.expect("one");
    live.send("<entry>two</entry>");
    live.expect("two");
}

#[test]
fn a_cut_gzip_stream_keeps_its_results_and_fails() {
    let packed = gzip(log(8000));
    let scratch = Scratch::new().with("cut.gz", &packed[..packed.len() / 2]);
    for jobs in ["-j1", "-j2"] {
        let run =
            scratch.run(&["--entities=declared-only", jobs, "--each=//entry", "@n", "cut.gz"]);
        assert!(run.status == 2 && run.stdout.starts_with("0\n1\n"), "{run:?}");
        assert!(run.stderr.contains("WEAVER_INPUT_UNREADABLE"), "{}", run.stderr);
    }
}
