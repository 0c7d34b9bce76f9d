use std::fs;
use std::path::PathBuf;
use std::sync::Arc;

use tempfile::TempDir;
use weaver_xpath::entity::{Options, Policy};
use weaver_xpath::file_host::{FileHost, file_uri};
use weaver_xpath::{Compiler, Context, Diagnostic, Document, ParseOptions};

const DISALLOWED: &str = "WEAVER_XML_ENTITY_DISALLOWED";
const FAILED: &str = "WEAVER_XML_ENTITY_RESOLVER_FAILED";

struct Folder(TempDir);

impl Folder {
    fn with(files: &[(&str, &str)]) -> Self {
        let folder = Self(tempfile::tempdir().unwrap());
        for (name, text) in files {
            fs::create_dir_all(folder.path(name).parent().unwrap()).unwrap();
            fs::write(folder.path(name), text).unwrap();
        }
        folder
    }

    fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    fn granting(&self, name: &str) -> Arc<FileHost> {
        Arc::new(FileHost::new().grant(self.path(name)).unwrap())
    }

    /// The text of a document in the folder `in`.
    fn load(&self, xml: &str, host: &Arc<FileHost>) -> Result<String, Diagnostic> {
        let entities = Options::new().policy(Policy::DeclaredOnly).external(host.clone());
        let uri = file_uri(self.path("in/doc.xml"));
        let options = ParseOptions::new().entities(entities).document_uri(uri);
        Ok(Document::load(xml, "doc.xml", &options)?.root().text().into_owned())
    }

    /// The text of the entity with this external identifier, or the code of the error.
    fn entity(&self, id: &str, host: &Arc<FileHost>) -> String {
        let xml = format!("<!DOCTYPE a [<!ENTITY e {id}>]><a>&e;</a>");
        self.load(&xml, host).unwrap_or_else(|error| error.code().to_owned())
    }

    fn evaluate(&self, expression: &str, host: FileHost) -> Result<Vec<String>, Diagnostic> {
        let compiler = Compiler::new().base_uri(&file_uri(self.path("query.xpath")));
        compiler.compile(expression)?.evaluate_with((), &Context::new().host(Arc::new(host)))
    }
}

fn catalog(entries: &str) -> String {
    format!("<catalog xmlns='urn:oasis:names:tc:entity:xmlns:xml:catalog'>{entries}</catalog>")
}

#[test]
fn files_below_a_granted_folder_are_read_however_they_are_named() {
    let folder = Folder::with(&[("in/sub/é 100%.txt", "inside")]);
    let file = folder.path("in/sub/é 100%.txt");
    let names = ["sub/é 100%.txt", "sub/%C3%A9%20100%25.txt", "../in/./sub/é 100%.txt"];
    for name in names.into_iter().chain([&*file_uri(&file), file.to_str().unwrap()]) {
        assert_eq!(folder.entity(&format!("SYSTEM '{name}'"), &folder.granting("in")), "inside");
    }
    assert_eq!(folder.entity("SYSTEM 'missing.txt'", &folder.granting("in")), FAILED);
    assert_eq!(folder.entity("SYSTEM 'sub'", &folder.granting("in")), FAILED);
    assert!(FileHost::new().grant(folder.path("missing")).is_err());
    assert!(FileHost::new().grant(file).is_err());
}

#[test]
fn a_path_that_leaves_the_folder_is_refused_whether_or_not_it_exists() {
    let folder = Folder::with(&[("in/a", ""), ("out.txt", "outside"), ("inn/b", "outside")]);
    let outside = folder.path("out.txt");
    let mut names = vec!["../out.txt", "../missing", "../inn/b", "%2e%2e/out.txt", "..%2fout.txt"];
    let uri = file_uri(&outside);
    names.extend([&*uri, outside.to_str().unwrap(), "urn:example:part"]);
    #[cfg(unix)]
    for (link, target) in [("link", "../out.txt"), ("up", ".."), ("broken", "../missing")] {
        std::os::unix::fs::symlink(target, folder.path("in").join(link)).unwrap();
        names.push(link);
    }
    if cfg!(unix) {
        names.extend(["up/out.txt", "up/missing"]);
    }
    for name in names {
        assert_eq!(
            folder.entity(&format!("SYSTEM '{name}'"), &folder.granting("in")),
            DISALLOWED,
            "{name}"
        );
    }
    let for_expressions = Arc::new(FileHost::new().documents(true));
    assert_eq!(folder.entity("SYSTEM 'a'", &for_expressions), DISALLOWED);
}

#[test]
fn a_module_is_found_from_its_dtd_and_each_file_is_read_once() {
    let dtd = "<!ENTITY % m SYSTEM 'mod/m.ent'> %m;";
    let folder = Folder::with(&[("dtd/a.dtd", dtd), ("dtd/mod/m.ent", "<!ENTITY v 'first'>")]);
    let (xml, host) = ("<!DOCTYPE a SYSTEM '../dtd/a.dtd'><a>&v;</a>", folder.granting("dtd"));
    assert_eq!(folder.load(xml, &host).unwrap(), "first");
    fs::write(folder.path("dtd/mod/m.ent"), "<!ENTITY v 'second'>").unwrap();
    assert_eq!(folder.load(xml, &host).unwrap(), "first");
    assert_eq!(folder.load(xml, &folder.granting("dtd")).unwrap(), "second");
}

#[test]
fn catalogs_map_by_every_kind_of_entry() {
    let top = catalog(
        "<public publicId=' -//A//  One//EN' uri='1'/><system systemId='urn:x:two' uri='2'/>\
         <group xml:base='set/' prefer='system'><public publicId='shy' uri='3'/>\
           <systemSuffix systemIdSuffix='/three' uri='3'/></group>\
         <rewriteSystem systemIdStartString='app://r/' rewritePrefix='./'/>\
         <rewriteSystem systemIdStartString='app://r/set/' rewritePrefix='set/'/>\
         <delegatePublic publicIdStartString='-//D' catalog='missing.xml'/>\
         <delegatePublic publicIdStartString='-/' catalog='delegate.xml'/>\
         <delegateSystem systemIdStartString='app://d/' catalog='delegate.xml'/>\
         <nextCatalog catalog='top.xml'/><nextCatalog catalog='next.xml'/>",
    );
    let delegate =
        catalog("<public publicId='-//D//4' uri='1'/><system systemId='app://d/5' uri='2'/>");
    let next = catalog("<public publicId='next' uri='2'/><public publicId='-//D//6' uri='2'/>");
    let folder = Folder::with(&[
        ("c/top.xml", &top),
        ("c/delegate.xml", &delegate),
        ("c/next.xml", &next),
        ("c/1", "one"),
        ("c/2", "two"),
        ("c/set/3", "three"),
    ]);
    let host = Arc::new(FileHost::new().catalog(folder.path("c/top.xml")).unwrap());
    let cases = [
        ("PUBLIC '-//A// One//EN' 'none'", "one"),
        ("SYSTEM 'urn:publicid:-:A:+One:EN'", "one"),
        ("PUBLIC '-//A// One//EN' 'urn:x:two'", "two"),
        ("PUBLIC 'shy' 'none'", DISALLOWED),
        ("SYSTEM 'app://any/three'", "three"),
        ("SYSTEM 'app://r/set/3'", "three"),
        ("SYSTEM 'app://r/set/../1'", DISALLOWED),
        ("SYSTEM 'app://r/set/%2e%2e/1'", DISALLOWED),
        ("PUBLIC '-//D//4' 'none'", "one"),
        ("SYSTEM 'app://d/5'", "two"),
        ("PUBLIC '-//D//6' 'none'", DISALLOWED),
        ("PUBLIC 'next' 'none'", "two"),
        ("SYSTEM '../c/1'", DISALLOWED),
    ];
    for (id, expected) in cases {
        assert_eq!(folder.entity(id, &host), expected, "{id}");
    }
}

#[test]
fn a_mapped_dtd_brings_its_own_modules_and_no_other_file() {
    let folder = Folder::with(&[
        ("c/catalog.xml", &catalog("<system systemId='urn:x:a' uri='a.dtd'/>")),
        ("c/a.dtd", "<!ENTITY % hook ''> %hook; <!ENTITY % m SYSTEM 'mod/m.ent'> %m;"),
        ("c/mod/m.ent", "<!ENTITY % n SYSTEM 'n.ent'> %n; <!ENTITY % up SYSTEM '../o.ent'> %up;"),
        ("c/mod/n.ent", "<!ENTITY v 'module'>"),
        ("c/o.ent", "<!ENTITY w 'other'>"),
    ]);
    let host = Arc::new(FileHost::new().catalog(folder.path("c/catalog.xml")).unwrap());
    let load = |subset: &str, body: &str| {
        folder.load(&format!("<!DOCTYPE a SYSTEM 'urn:x:a' [{subset}]>{body}"), &host)
    };
    assert_eq!(load("", "<a>&v;</a>").unwrap(), "module");
    let through_hook = "<!ENTITY % hook '<!ENTITY &#37; o SYSTEM \"o.ent\"> &#37;o;'>";
    for subset in ["", through_hook] {
        assert!(
            load(subset, "<a>&w;</a>").unwrap_err().message().contains("not in a granted folder")
        );
    }
}

#[test]
fn a_catalog_that_was_named_must_be_one() {
    let folder = Folder::with(&[("other.xml", "\n<catalog/>"), ("broken.xml", "<catalog")]);
    let code = |name| FileHost::new().catalog(folder.path(name)).unwrap_err().code().to_owned();
    let expected = ["WEAVER_INPUT_CATALOG", "WEAVER_XML_MALFORMED", "WEAVER_INPUT_UNREADABLE"];
    assert_eq!(["other.xml", "broken.xml", "missing.xml"].map(code), expected);
}

#[test]
fn expressions_read_only_what_is_granted_to_them() {
    let folder =
        Folder::with(&[("in/a.xml", "<a>1</a>"), ("in/t.txt", "2"), ("out.xml", "<a>3</a>")]);
    let granted = || FileHost::new().grant_documents(folder.path("in")).unwrap();
    assert_eq!(
        folder.evaluate("doc('in/a.xml'), unparsed-text('in/t.txt')", granted()).unwrap(),
        ["1", "2"]
    );
    assert_eq!(folder.evaluate("doc('out.xml')", FileHost::new().documents(true)).unwrap(), ["3"]);
    for expression in
        ["doc('out.xml')", "doc('in/../out.xml')", "uri-collection('.')", "collection()"]
    {
        assert_eq!(folder.evaluate(expression, granted()).unwrap_err().code(), "FODC0002");
    }
    let for_dtds = FileHost::new().grant(folder.path("in")).unwrap();
    assert_eq!(folder.evaluate("doc('in/a.xml')", for_dtds).unwrap_err().code(), "FODC0002");
}

#[test]
fn a_folder_is_a_collection() {
    let files =
        [("b.xml", "<a>b</a>"), ("a/c.xml", "<a>c</a>"), (".d.xml", ""), ("e.svg", "<a>e</a>")];
    let folder = Folder::with(&files);
    let run = |expression| folder.evaluate(expression, FileHost::new().documents(true));
    assert_eq!(run("collection('.')").unwrap(), ["c", "b"]);
    assert_eq!(run("collection('.?recurse=no;select=*.*')").unwrap(), ["b", "e"]);
    assert_eq!(run("uri-collection('a')").unwrap(), [file_uri(folder.path("a/c.xml"))]);
    assert!(run("collection('.?deep=yes')").unwrap_err().message().contains("deep=yes"));
}

#[test]
fn the_environment_is_hidden_unless_granted() {
    let (folder, query) = (Folder::with(&[]), "environment-variable('CARGO_PKG_NAME')");
    assert!(folder.evaluate(query, FileHost::new()).unwrap().is_empty());
    assert_eq!(
        folder.evaluate(query, FileHost::new().environment(true)).unwrap(),
        ["weaver-xpath"]
    );
}

#[cfg(unix)]
#[test]
fn a_file_uri_escapes_what_a_path_may_hold() {
    assert_eq!(file_uri("/a b/é#?%.xml"), "file:///a%20b/%C3%A9%23%3F%25.xml");
}
