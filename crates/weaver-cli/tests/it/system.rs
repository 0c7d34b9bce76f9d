//! What the system can do to a run: closed pipes, full disks, odd files.

use std::fs::{File, Permissions};
use std::io::Read;
use std::os::unix::fs::{PermissionsExt, symlink};

use crate::support::{Run, Scratch};

#[test]
fn a_closed_pipe_ends_the_run_quietly() {
    let scratch = Scratch::new();
    let endless = "1 to 1000000000000";
    let runs: [&[&str]; 3] = [
        &["-n", endless],
        &[endless, "shop.xml", "shop.xml"],
        &["--each", "//item", endless, "shop.xml"],
    ];
    for args in runs {
        let mut child = scratch.command(args).spawn().unwrap();
        child.stdout.take().unwrap().read_exact(&mut [0; 10]).unwrap();
        assert_eq!(Run::from(child.wait_with_output().unwrap()).success(), "");
    }
}

#[cfg(target_os = "linux")]
#[test]
fn a_full_disk_is_an_error() {
    let scratch = Scratch::new();
    let full = || File::options().write(true).open("/dev/full").unwrap();
    let runs: [&[&str]; 4] =
        [&["-n", "1"], &["-n", "1 to 100000"], &["completions", "bash"], &["--help"]];
    for args in runs {
        let run = Run::from(scratch.command(args).stdout(full()).output().unwrap());
        assert_eq!(run.status, 2);
        assert!(run.stderr.contains("WEAVER_OUTPUT_FAILED") && run.stderr.contains("no space"));
    }
    let unheard = scratch.command(&["-n", "1 +"]).stderr(full()).output().unwrap();
    assert_eq!(unheard.status.code(), Some(2));
}

#[test]
fn unreadable_files_are_reported_among_good_ones() {
    let scratch =
        Scratch::new().with("d/a.xml", "<a/>").with("d/c.xml", "<c/>").with("d/e.xml", "<e/>");
    symlink("gone.xml", scratch.path("d/b.xml")).unwrap();
    symlink(".", scratch.path("d/loop")).unwrap();
    std::fs::set_permissions(scratch.path("d/c.xml"), Permissions::from_mode(0o000)).unwrap();
    let is_superuser = File::open(scratch.path("d/c.xml")).is_ok();
    let run = scratch.run(&["--diagnostics=json", "-I", "name(*)", "d"]);
    let failed: Vec<_> =
        run.diagnostics().iter().map(|error| error["primary"]["source"].clone()).collect();
    assert_eq!((run.status, &*run.stdout), (2, if is_superuser { "a\nc\ne\n" } else { "a\ne\n" }));
    assert_eq!(failed, ["d/b.xml", "d/c.xml"][..if is_superuser { 1 } else { 2 }]);
}

#[cfg(target_os = "linux")]
#[test]
fn file_names_keep_their_bytes() {
    use std::ffi::OsStr;
    use std::os::unix::ffi::OsStrExt;

    let name = OsStr::from_bytes(b"d/caf\xe9 #1%20.xml");
    let scratch = Scratch::new().with(name, "<a/>");
    let printed = |args: &[&OsStr]| scratch.command(args).output().unwrap().stdout;
    let word = OsStr::new;
    assert_eq!(printed(&[word("*"), word("d")]), [name.as_bytes(), b":<a/>\n"].concat());
    assert_eq!(
        printed(&[word("--location"), word("*"), name]),
        [name.as_bytes(), b":1:1:<a/>\n"].concat()
    );
    assert_eq!(printed(&[word("doc(document-uri(/))"), name]), b"<a/>\n");
    let as_expression = Run::from(scratch.command(&[name]).output().unwrap());
    assert!(as_expression.status == 2 && as_expression.stderr.contains("not UTF-8"));
}
