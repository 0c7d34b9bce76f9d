//! `weaver repl`, fed through a pipe.

use crate::support::Scratch;

#[test]
fn variables_last_and_mistakes_do_not_end_the_session() {
    let lines = "let $items := //item\n1 +\n$n := count($items)\n$n * 10\n$_ + 1\nlet $n := 5 return $n\n$n\n:vars\n:quit\n0\n";
    let run = Scratch::new().pipe(lines, &["repl", "shop.xml"]);
    assert_eq!((run.status, &*run.stdout), (0, "20\n21\n5\n2\n$items\n$n\n"));
    assert!(run.stderr.contains("XPST0003"));
}

#[test]
fn another_document_can_be_loaded() {
    let scratch = Scratch::new().with("a.xml", "<a xmlns='urn:a'>&copy;</a>");
    let lines = ":load a.xml\nstring(/a)\n:load missing.xml\n:ns p=urn:a\nname(/p:a)\n";
    assert_eq!(scratch.pipe(lines, &["repl", "--entities", "html-compat"]).stdout, "©\na\n");
}

#[test]
fn long_results_are_cut_short_until_asked_for() {
    let scratch = Scratch::new();
    let run = scratch.pipe("1 to 1000000000000\nstring-join((1 to 9000) ! 'é')\n", &["repl"]);
    let numbers: String = (1..=40).map(|n| format!("{n}\n")).collect();
    assert_eq!(run.stdout, format!("{numbers}…\n{}…\n", "é".repeat(2000)));
    assert!(run.stderr.contains("1000000000000 items"));
    assert!(scratch.pipe("1 to 50\n:all\n", &["repl"]).stdout.ends_with("\n49\n50\n"));
}

#[cfg(unix)]
#[test]
fn ctrl_c_cancels_the_query_and_keeps_the_document() {
    let scratch = Scratch::new();
    let mut live = scratch.start(&["repl", "shop.xml"]);
    live.send("some $n in trace(1, 'started') to 1000000000000 satisfies string($n) = name(*)\n");
    live.expect_message("started");
    let interrupt = format!("kill -INT {}", live.child.id());
    assert!(scratch.program("sh").args(["-c", &interrupt]).status().unwrap().success());
    live.expect_message("WEAVER_EVAL_CANCELLED");
    live.send("name(*)\n");
    live.expect("shop");
}
