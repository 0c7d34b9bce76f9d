//! `--watch`.

use crate::support::Scratch;

#[test]
fn it_survives_a_rename_a_broken_file_and_a_missing_one() {
    let scratch = Scratch::new().with("a.xml", "<a>1</a>").with("q.xpath", "string(a)");
    let live = scratch.start(&["--watch", "-f", "q.xpath", "a.xml"]);
    live.expect("1");
    for number in ["2", "3"] {
        scratch.write("a.tmp", format!("<a>{number}</a>"));
        std::fs::rename(scratch.path("a.tmp"), scratch.path("a.xml")).unwrap();
        live.expect(number);
    }
    scratch.write("a.xml", "<a>4</b>");
    live.expect_message("a.xml:1:");
    std::fs::remove_file(scratch.path("a.xml")).unwrap();
    live.expect_message("WEAVER_INPUT_UNREADABLE");
    scratch.write("a.xml", "<a>5</a>");
    live.expect("5");
    scratch.write("q.xpath", "a *");
    live.expect_message("XPST0003");
    scratch.write("q.xpath", "a * 2");
    live.expect("10");
}

#[test]
fn it_sees_new_files_in_a_folder() {
    let scratch = Scratch::new().with("d/a.xml", "<a/>");
    let live = scratch.start(&["--watch", "-I", "name(*)", "d"]);
    live.expect("a");
    scratch.write("d/sub/b.xml", "<b/>");
    live.expect("b");
}
