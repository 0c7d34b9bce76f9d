//! Each stage that an expression goes through, timed apart.

use std::hint::black_box;
use std::sync::Arc;

use criterion::Criterion;
use weaver_diag::{Diagnostic, Source};
use weaver_fn::Library;
use weaver_xdm::{Document, ItemRef};
use weaver_xpath_eval::evaluate;
use weaver_xpath_plan::{Passes, compile};
use weaver_xpath_sema::prepare;
use weaver_xpath_syntax::parse;

const EXPRESSIONS: [(&str, &str); 4] = [
    ("path", "/shop/item/name"),
    ("predicate", "//item[@id = '7' or price > 100]/name"),
    ("join", "sum(for $a in //item return count(//item[@id = $a/@next]))"),
    ("functions", "string-join(sort(//name ! upper-case(substring(., 2))), ', ')"),
];

fn shop(items: usize) -> Result<Document, Diagnostic> {
    let item = |id: usize| {
        let next = id * 7 % items;
        format!(
            "<item id='{id}' next='{next}'><name>Item {id}</name><price>{next}.50</price></item>"
        )
    };
    let xml = format!("<shop>{}</shop>", (0..items).map(item).collect::<String>());
    weaver_xml::parse(xml.into(), "shop.xml", &Default::default())
}

fn main() -> Result<(), Diagnostic> {
    let mut criterion = Criterion::default().configure_from_args();
    let documents = [("evaluate on 1 KB", shop(14)?), ("evaluate on 1 MB", shop(14_000)?)];
    let context = Arc::default();
    for (name, text) in EXPRESSIONS {
        let source = Source::new(name, text);
        let ast = parse(&source)?;
        let prepared = prepare(&ast, &context, &Library)?;
        let mut group = criterion.benchmark_group(name);
        group.bench_function("parse", |b| b.iter(|| parse(black_box(&source))));
        group.bench_function("prepare", |b| b.iter(|| prepare(&ast, &context, &Library)));
        for (stage, passes) in [("lower", Passes::none()), ("lower and passes", Passes::all())] {
            group.bench_function(stage, |b| b.iter(|| compile(&ast, &prepared, &context, &passes)));
        }
        let plan = Arc::new(compile(&ast, &prepared, &context, &Passes::all()));
        for (stage, document) in &documents {
            let root = Some(ItemRef::Node(document.root()));
            evaluate(&plan, None, root)?;
            group.bench_function(*stage, |b| b.iter(|| evaluate(&plan, None, root)));
        }
        group.finish();
    }
    criterion.final_summary();
    Ok(())
}
