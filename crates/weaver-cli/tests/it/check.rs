//! `weaver check` and `weaver entities`.

use crate::support::{Run, Scratch, gzip, place};

const MENU: &str =
    "<!DOCTYPE a [<!ENTITY own 'x'>]>\n<a t='&nbsp;'>&own;&amp;\n&nbsp;&agr;&what;</a>";

/// The code, without its common start, and the place of each diagnostic of a run that must fail.
fn problems(scratch: &Scratch, args: &[&str]) -> Vec<String> {
    let run = scratch.run(&[args, &["--diagnostics", "json"]].concat());
    assert_eq!((run.status, &*run.stdout), (2, ""), "{run:?}");
    let describe = |problem: &serde_json::Value| {
        let code = problem["code"].as_str().unwrap().rsplit('_').next().unwrap();
        let (line, column) = place(problem);
        format!("{code} {}:{line}:{column}", problem["primary"]["source"].as_str().unwrap())
    };
    run.diagnostics().iter().map(describe).collect()
}

#[test]
fn check_is_silent_where_all_load() {
    let scratch = Scratch::new().with("a.xml.gz", gzip("<a>&deg;</a>")).with("b.json", "[1]");
    assert_eq!(scratch.out(&["check", "--entities", "html-compat", ".", "a.xml.gz", "b.json"]), "");
    assert_eq!(scratch.pipe("<a/>", &["check"]).success(), "");
}

#[test]
fn check_reports_every_bad_entity_and_the_markup_of_each_file_in_order() {
    let scratch = Scratch::new().with("a.xml", MENU).with("z.xml", "<a>&x;</b>");
    let expected = [
        "UNDEFINED a.xml:2:7",
        "DISALLOWED a.xml:2:15",
        "UNDEFINED a.xml:3:1",
        "UNDEFINED a.xml:3:7",
        "UNDEFINED a.xml:3:12",
        "UNREADABLE missing.xml:1:1",
        "UNDEFINED z.xml:1:4",
        "MALFORMED z.xml:1:7",
    ];
    assert_eq!(
        problems(&scratch, &["check", "a.xml", "shop.xml", "missing.xml", "z.xml"]),
        expected
    );
}

#[test]
fn check_refuses_the_slips_that_query_reads_through() {
    for xml in [" <?xml version='1.0'?><a/>", "<?xml version='1.0' encoding='UTF-16'?><a/>"] {
        let scratch = Scratch::new().with("a.xml", xml);
        assert_eq!(problems(&scratch, &["check", "a.xml"]).len(), 1);
        assert_eq!(scratch.run(&["/a", "a.xml"]).stdout, "<a/>\n");
    }
}

#[test]
fn a_stylesheet_has_its_own_policy_but_shares_the_grants() {
    let stylesheet = "<!DOCTYPE s SYSTEM 's.dtd'>\n<s xsl:version='1.0' \
                      xmlns:xsl='http://www.w3.org/1999/XSL/Transform'>\n&v;</s>";
    let scratch = Scratch::new().with("s.xsl", stylesheet).with("s.dtd", "<!ENTITY v '1'>");
    let check = ["check", "--stylesheet", "--dtd-dir", ".", "s.xsl"];
    let for_sources = [&check[..], &["--entities", "declared-only"]].concat();
    assert_eq!(problems(&scratch, &for_sources), ["DISALLOWED s.xsl:3:1"]);
    assert!(scratch.run(&check).stderr.contains("--stylesheet-entities declared-only"));
    assert_eq!(
        scratch.out(&[&check[..], &["--stylesheet-entities", "declared-only"]].concat()),
        ""
    );
}

#[test]
fn entities_lists_each_name() {
    let scratch = Scratch::new().with("a.xml", MENU);
    let strict = "\
nbsp  2  a.xml:2:7   nothing; needs --entities html-compat
own   1  a.xml:2:15  declared at a.xml:1:23, but needs --entities declared-only
amp   1  a.xml:2:20  predefined
agr   1  a.xml:3:7   nothing; needs --entities iso8879-compat
what  1  a.xml:3:12  nothing; undefined
";
    assert_eq!(scratch.out(&["entities", "a.xml"]), strict);
    let listed =
        scratch.out(&["entities", "a.xml", "--entities", "html-compat", "--entity", "what=1"]);
    let suppliers: Vec<_> = listed.lines().map(|line| &line[21..]).collect();
    assert_eq!(suppliers[..2], ["the HTML named characters", "declared at a.xml:1:23"]);
    assert_eq!(suppliers[4], "the entity map");

    let outcome = |run: Run| (run.status, run.stdout.lines().count());
    assert_eq!(outcome(scratch.pipe("<a/>", &["entities", "-"])), (1, 0));
    assert_eq!(outcome(scratch.pipe("<a>&x; & </a>", &["entities", "-"])), (2, 1));
}

#[test]
fn expand_prints_xml_that_needs_no_dtd_or_nothing() {
    let xml = b"<?xml version='1.0' encoding='latin1'?>\n\
                <!DOCTYPE a [<!ENTITY e '<b>\xe9</b>'><!ATTLIST b t CDATA '1'>]>\n<a>&e;&lt;</a>";
    let scratch = Scratch::new().with("a.xml", xml).with("open.xml", "<a>");
    let expanded = scratch.out(&["entities", "--expand", "--entities", "declared-only", "a.xml"]);
    assert_eq!(expanded, "<a><b t=\"1\">é</b>&lt;</a>\n");
    assert_eq!(problems(&scratch, &["entities", "--expand", "a.xml"]), ["DISALLOWED a.xml:3:4"]);
    assert_eq!(problems(&scratch, &["entities", "--expand", "open.xml"]).len(), 1);
}
