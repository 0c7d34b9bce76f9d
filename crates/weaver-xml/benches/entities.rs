//! What the entity stage costs beside a whole load: `cargo bench -p weaver-xml --bench entities`.

use std::hint::black_box;
use std::process::Command;

use criterion::{BatchSize, Criterion, Throughput, criterion_group, criterion_main};
use weaver_entity::{Options, Policy, preprocess};
use weaver_xml::{ParseOptions, parse};

const RECORDS: usize = 50_000;

/// Records of 200 bytes, each of which holds `word` twice. A word is six bytes long.
fn document(subset: &str, word: &str) -> Vec<u8> {
    let record = |n: usize| {
        format!(
            "<part id='p{n:06}' kind='bolt'>\n  <name>Anchor {word} bolt, zinc</name>\n  \
             <note>Tighten to 35 {word} and then check the seal once more.</note>\n  \
             <stock at='north'>{n:06}</stock><price>12.50</price>\n</part>\n"
        )
    };
    let records: String = (0..RECORDS).map(record).collect();
    format!("<!DOCTYPE parts [{subset}]>\n<parts>\n{records}</parts>\n").into_bytes()
}

fn compare(criterion: &mut Criterion, name: &str, bytes: &[u8]) {
    let options = Options::new().policy(Policy::DeclaredOnly);
    let parse_options = ParseOptions::new().entities(options.clone());
    let mut group = criterion.benchmark_group(name);
    group.throughput(Throughput::Bytes(bytes.len() as u64)).sample_size(20);
    group.bench_function("entity stage", |bencher| {
        let stage = |bytes| preprocess(bytes, name, None, &options).unwrap();
        bencher.iter_batched(|| bytes.to_vec(), stage, BatchSize::PerIteration);
    });
    group.bench_function("whole load", |bencher| {
        let load = |bytes| parse(bytes, name, &parse_options).unwrap();
        bencher.iter_batched(|| bytes.to_vec(), load, BatchSize::PerIteration);
    });

    let file = std::path::Path::new(env!("CARGO_TARGET_TMPDIR")).join("entities.xml");
    std::fs::write(&file, bytes).unwrap();
    let xmllint = || Command::new("xmllint").args(["--noent", "--noout"]).arg(&file).status();
    if name == "references" && xmllint().is_ok() {
        group.bench_function("xmllint --noent", |bencher| {
            bencher.iter(|| assert!(black_box(xmllint().unwrap()).success()));
        });
    }
}

fn entities(criterion: &mut Criterion) {
    let untyped = "<!ATTLIST part id CDATA #REQUIRED kind CDATA #IMPLIED>";
    compare(criterion, "ascii", &document(untyped, "newton"));
    compare(criterion, "not ascii", &document(untyped, "牛頓"));
    compare(criterion, "predefined", &document(untyped, "&quot;"));
    compare(criterion, "typed attributes", &document("<!ATTLIST part id ID #REQUIRED>", "newton"));
    compare(criterion, "references", &document("<!ENTITY unit 'N&#183;m'>", "&unit;"));
}

criterion_group!(benches, entities);
criterion_main!(benches);
