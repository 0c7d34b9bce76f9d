//! Several files, and folders.

use crate::support::Scratch;

fn folder() -> Scratch {
    Scratch::new()
        .with("d/b.xml", "<b/>")
        .with("d/a c.xml", "<a/>")
        .with("d/sub/c.xml", "<c/>")
        .with("d/.hidden/h.xml", "<h/>")
        .with("d/e.svg", "<e/>")
}

#[test]
fn a_folder_gives_its_xml_files_by_name() {
    let scratch = folder();
    let printed = scratch.out(&["name(*)", "shop.xml", "d"]).replace('\\', "/");
    assert_eq!(printed, "shop.xml:shop\nd/a c.xml:a\nd/b.xml:b\nd/sub/c.xml:c\n");
}

#[test]
fn globs_pick_and_exclude() {
    let scratch = folder();
    let names = |globs: &[&str]| scratch.out(&[globs, &["-I", "name(*)", "d"]].concat());
    assert_eq!(names(&["-g", "*.svg", "--glob", "b.*"]), "b\ne\n");
    assert_eq!(names(&["-g", "!sub"]), "a\nb\n");
    assert_eq!(scratch.error(&["-g", "{", ".", "d"])["phase"], "usage");
    let none = scratch.run(&["--diagnostics=json", "-g", "*.none", ".", "d"]);
    assert_eq!((none.status, &none.diagnostics()[0]["severity"]), (1, &"warning".into()));
}

#[test]
fn file_names_can_be_turned_on_and_off() {
    let scratch = folder();
    assert_eq!(scratch.out(&["-H", "1", "shop.xml"]), "shop.xml:1\n");
    assert_eq!(scratch.out(&["-H", "-I", "1", "shop.xml", "shop.xml"]), "1\n1\n");
    assert_eq!(scratch.out(&["-I", "-H", "1", "shop.xml"]), "shop.xml:1\n");
    assert_eq!(scratch.out(&["-o", "json", "1", "shop.xml", "shop.xml"]), "1\n1\n");
    assert_eq!(scratch.out(&["-Ho", "csv", "map { 'n': 1 }", "shop.xml"]), "file,n\nshop.xml,1\n");
}

#[test]
fn output_keeps_the_order_of_the_files_on_any_number_of_threads() {
    let scratch = Scratch::new();
    let mut expected = String::new();
    for index in 0..1500 {
        // Some results are long enough to make their thread wait for its turn.
        let count = if index % 500 == 1 { 5_000 } else { index % 3 };
        scratch
            .write(format!("d/{index:04}.xml"), format!("<a n='{count}' text='{index:01000}'/>"));
        expected += &format!("{index:01000}\n").repeat(count);
    }
    for jobs in ["1", "2", "7"] {
        let printed =
            scratch.out(&["-I", "--jobs", jobs, "for $n in 1 to a/@n return a/@text", "d"]);
        assert!(printed == expected, "the output differs on {jobs} threads");
    }
}

#[test]
fn a_bad_file_does_not_stop_the_others() {
    let scratch = Scratch::new().with("bad.xml", "<a>").with("odd.xml", "<a><item price='x'/></a>");
    let files = ["shop.xml", "bad.xml", "missing.xml", "odd.xml", "shop.xml"];
    let run = scratch.run(&[&["--diagnostics=json", "sum(//@price)"], &files[..]].concat());
    assert_eq!((run.status, &*run.stdout), (2, "shop.xml:6.5\nshop.xml:6.5\n"));
    let [bad, missing, odd] = &run.diagnostics()[..] else { panic!("{run:?}") };
    assert_eq!(bad["primary"]["source"], "bad.xml");
    assert_eq!(missing["primary"]["source"], "missing.xml");
    assert_eq!(odd["details"]["input"], "odd.xml");
}

#[test]
fn one_result_among_empty_ones_is_a_success() {
    let scratch = folder();
    assert_eq!(scratch.out(&["-I", "*[name() = 'b']", "d"]), "<b/>\n");
    assert_eq!(scratch.run(&["*[name() = 'z']", "d"]).status, 1);
}

#[test]
fn each_file_brings_its_own_namespaces() {
    let scratch = Scratch::new()
        .with("d/1.xml", "<a xmlns='urn:1' xmlns:p='urn:p'><p:b>1</p:b></a>")
        .with("d/2.xml", "<a xmlns='urn:2' xmlns:p='urn:q'><p:b>2</p:b></a>");
    assert_eq!(scratch.out(&["-I", "string(/a/p:b)", "d"]), "1\n2\n");
}

#[test]
fn a_warning_about_the_expression_is_given_once() {
    let run = folder().run(&["--diagnostics=json", "*[0]", "d"]);
    assert_eq!((run.status, run.diagnostics().len()), (1, 1), "{run:?}");
}

#[test]
fn a_collection_spans_files() {
    let scratch = folder();
    assert_eq!(scratch.out(&["-n", "string-join(collection('d')/*/name())"]), "abc\n");
    assert_eq!(
        scratch.out(&["-n", "-g", "*.svg", "collection()/*/name()", "d", "shop.xml"]),
        "e\nshop\n"
    );
}

#[test]
fn an_input_is_the_same_node_through_doc_and_collection() {
    let scratch = folder();
    let query = "doc(document-uri()) is . and count(collection() | .) = 2";
    assert_eq!(scratch.out(&["-I", query, "d/b.xml", "./d/a c.xml"]), "true\ntrue\n");
    assert_eq!(scratch.error(&["--no-files", "doc('d/b.xml')", "d/b.xml"])["code"], "FODC0002");
}
