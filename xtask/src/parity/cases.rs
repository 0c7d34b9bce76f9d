//! The cases, in a fixed order.

use std::collections::{BTreeSet, HashMap};
use std::path::Path;
use std::time::{Duration, SystemTime};

use weaver_xpath::{Compiler, Context, Document, Item, Limits, ParseOptions, Source, XPath};

use super::{Args, random, sample};
use crate::bench::{Query, read_queries};
use crate::{Result, bench, qt3, workspace};

const RECORDS: &str = "conformance/parity";
const MISTAKES: &str = "crates/weaver-xpath/tests/it/mistakes";

#[derive(Clone, Copy, PartialEq)]
pub enum Purpose {
    Compare,
    /// Its code and outcome are also kept in a file.
    Snapshot,
    /// Its code is damaged on purpose, to show that the harness notices.
    Control,
}

pub struct Case {
    /// Its group, a slash, and its own name.
    pub name: String,
    pub purpose: Purpose,
    pub compiler: Compiler,
    pub xpath: XPath,
    pub context: Context,
    pub item: Option<Item>,
}

/// Both backends must see the same clock.
pub fn with_fixed_clock(context: Context) -> Context {
    context.current_time(SystemTime::UNIX_EPOCH + Duration::from_secs(1_500_000_000))
}

pub fn gather(args: &Args) -> Result<Vec<Case>> {
    let suite = qt3::SUITE.locate(args.suite.as_deref())?;
    let mut cases = if args.bench {
        queries(&["queries.tsv"], |name| load(&bench::document(&suite, name)?))?
    } else {
        let mut cases = own(args.random)?;
        cases.extend(queries(&["queries.tsv", "more-queries.tsv"], |name| match name {
            "kanjidic2" => load(&workspace::root().join(RECORDS).join("kanji.xml")),
            _ => load(&suite.join("app/XMark/XMarkAuction.xml")),
        })?);
        cases.extend(sample::qt3(&suite, args.all)?);
        check_coverage(&cases)?;
        cases
    };
    cases.retain(|case| args.case.as_ref().is_none_or(|text| case.name.contains(text)));
    if cases.is_empty() { Err("no case has that in its name".into()) } else { Ok(cases) }
}

/// The kinds of operation in an expression's plan.
pub fn kinds(xpath: &XPath) -> BTreeSet<&'static str> {
    let plan = xpath.plan().expect("it was compiled for the interpreter");
    plan.ids().map(|id| plan[id].op.kind()).collect()
}

fn check_coverage(cases: &[Case]) -> Result {
    let covered: BTreeSet<&str> = cases.iter().flat_map(|case| kinds(&case.xpath)).collect();
    match weaver_xpath_plan::KINDS.iter().find(|kind| !covered.contains(*kind)) {
        Some(kind) => {
            Err(format!("no case has the operation `{kind}`: add one in {RECORDS}").into())
        }
        None => Ok(()),
    }
}

fn load(file: &Path) -> Result<Document> {
    let name = file.file_name().unwrap_or_default().to_string_lossy();
    Ok(Document::load(workspace::read_bytes(file)?, &name, &ParseOptions::new())?)
}

fn queries(tables: &[&str], document: impl Fn(&str) -> Result<Document>) -> Result<Vec<Case>> {
    let (mut cases, mut documents) = (Vec::new(), HashMap::new());
    for table in tables {
        for Query { id, document: name, expression, .. } in read_queries(table)? {
            if !documents.contains_key(&name) {
                documents.insert(name.clone(), document(&name)?);
            }
            cases.push(Case {
                name: format!("benchmark/{id}"),
                purpose: Purpose::Compare,
                compiler: Compiler::new(),
                xpath: XPath::compile(&expression)?,
                context: Context::new(),
                item: Some(documents[&name].clone().into()),
            });
        }
    }
    Ok(cases)
}

/// The name and expression on each line of a list.
fn list(folder: &str, file: &str) -> Result<Vec<(String, String)>> {
    let text = workspace::read(&workspace::root().join(folder).join(file))?;
    let entry = |line: &str| match line.split_once(' ') {
        Some((name, expression)) => Ok((name.to_owned(), expression.to_owned())),
        None => Err(format!("{file}: expected a name and an expression in `{line}`").into()),
    };
    text.lines().filter(|line| !line.is_empty() && !line.starts_with('#')).map(entry).collect()
}

/// The project's own expressions, over one small document.
fn own(random_count: u64) -> Result<Vec<Case>> {
    let shop = load(&workspace::root().join(MISTAKES).join("shop.xml"))?;
    let case = |group: &str, purpose, optimize, (name, text): &(String, String)| {
        own_case(&format!("{group}/{name}"), text, purpose, optimize, &shop)
            .map_err(|error| format!("{group}/{name}: {error}"))
    };
    let control = ("sum".to_owned(), "count(//book) + 1".to_owned());
    let mut cases = vec![case("control", Purpose::Control, true, &control)?];
    let snapshots = list(RECORDS, "snapshots.txt")?;
    for entry in &snapshots {
        cases.push(case("snapshot", Purpose::Snapshot, true, entry)?);
    }
    let corners = [list(RECORDS, "corners.txt")?, large_shapes()].concat();
    let mistakes = list(MISTAKES, "runtime.txt")?;
    let mut random = random::expressions(random_count);
    random.retain(|entry| case("", Purpose::Compare, true, entry).is_ok());
    for (group, optimize, entries) in [
        ("corner", true, &corners),
        ("mistake", true, &mistakes),
        ("random", true, &random),
        ("snapshot-without-passes", false, &snapshots),
        ("corner-without-passes", false, &corners),
        ("mistake-without-passes", false, &mistakes),
    ] {
        for entry in entries {
            cases.push(case(group, Purpose::Compare, optimize, entry)?);
        }
    }
    Ok(cases)
}

/// The lists in [`RECORDS`] say what a name and a text select.
fn own_case(
    name: &str,
    text: &str,
    purpose: Purpose,
    optimize: bool,
    shop: &Document,
) -> Result<Case> {
    let is = |prefix: &str| name.contains(&format!("/{prefix}-"));
    let mut compiler = Compiler::new().optimize(optimize).xpath_1_0_compatibility(is("legacy"));
    if text.contains("img:") {
        compiler = compiler.namespace("img", "urn:example:images");
    }
    for variable in ["given", "missing"].iter().filter(|name| text.contains(&format!("${name}"))) {
        compiler = compiler.variable(variable);
    }
    if text.contains("repeat") {
        compiler = compiler.function("repeat", |text: String, times: usize| text.repeat(times));
    }
    let source = Source::new("expression", text);
    let xpath = if is("template") {
        compiler.compile_template(&source)
    } else {
        compiler.compile_source(&source)
    }?;
    let mut context = with_fixed_clock(Context::new().variable("given", 10).implicit_timezone(0));
    if is("limit") {
        context = context
            .limits(Limits::default().items(5).string_bytes(8).number_digits(6).call_depth(3));
    }
    let item = (!is("unfocused")).then(|| shop.clone().into());
    Ok(Case { name: name.to_owned(), purpose, compiler, xpath, context, item })
}

/// Expressions that the generator must cut into parts.
fn large_shapes() -> Vec<(String, String)> {
    let times = |count: usize, separator: &str, part: &dyn Fn(usize) -> String| {
        (1..=count).map(part).collect::<Vec<_>>().join(separator)
    };
    let bindings = times(100, ", ", &|n| format!("$v{n} := ($v{}, $given + {n})", n - 1));
    let join = "count(//*[name() = name($a)][count(*) = count(for $a in //book return ";
    let shapes = [
        ("long-sum", times(300, " + ", &|n| format!("$given * {n}"))),
        ("long-or", times(60, " or ", &|n| format!("//@year = '{}'", 1950 + n))),
        ("long-union", format!("//book[{}]", times(100, " | ", &|n| format!("*[{n}]")))),
        ("long-path", format!("//title{}/string()", "/../title".repeat(100))),
        ("long-let", format!("let $v0 := (), {bindings} return ($v100, $v50)")),
        ("long-list", times(300, ", ", &|n| format!("$given + {n}"))),
        (
            "long-array",
            format!("let $a := //title return [{}]", times(200, ", ", &|_| "$a".into())),
        ),
        ("long-map", format!("map {{ {} }}", times(200, ", ", &|n| format!("{n} mod 199: .")))),
        ("long-call", format!("concat({})", times(200, ", ", &|n| format!("$given - {n}")))),
        (
            "deep-if",
            times(80, " else ", &|n| format!("if ($given = {n} - 60) then {n}")) + " else 0",
        ),
        ("deep-closure", format!("{}$given{}", "function() { ".repeat(100), " }()".repeat(100))),
        ("deep-predicate", format!("//book{}{}", "[(* | @*)".repeat(12), "]".repeat(12))),
        ("deep-join", format!("for $a in //book return {}1{}", join.repeat(2), ")])".repeat(2))),
    ];
    shapes.into_iter().map(|(name, text)| (name.to_owned(), text)).collect()
}
