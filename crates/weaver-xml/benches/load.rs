//! Loading and streaming, on generated documents of the shapes that stress different paths.

use std::hint::black_box;

use criterion::{BatchSize, Criterion, Throughput};
use weaver_xml::stream::{RecordPath, Records};
use weaver_xml::{ParseOptions, parse};

/// A name and a record, in which `%` stands for a number.
const SHAPES: [(&str, &str); 5] = [
    (
        "data",
        "<b id=\"%\">\n  <name>Item %</name>\n  <price unit=\"EUR\">%.50</price>\n  <stock/>\n</b>\n",
    ),
    (
        "prose",
        "<b>The river bends at mile %, where <i>the old mill</i> still stands above the weir and the road turns north.</b>\n",
    ),
    (
        "namespaces",
        "<b xmlns:cbc=\"urn:basic\"><cbc:DocumentCurrencyCode cbc:list=\"%\">EUR</cbc:DocumentCurrencyCode></b>\n",
    ),
    ("references", "<b href=\"?a=%&amp;b=2\">Fish &amp; chips &#8211; &lt;%&gt;</b>\n"),
    ("crlf", "<b>\r\n  <name>Item %</name>\r\n  <note>one line\r\nand another</note>\r\n</b>\r\n"),
];

fn document(record: &str, bytes: usize) -> Vec<u8> {
    let records = (0..bytes / record.len()).map(|n| record.replace('%', &n.to_string()));
    format!("<r>{}</r>", records.collect::<String>()).into_bytes()
}

fn main() {
    let mut criterion = Criterion::default().configure_from_args();
    let (options, path) =
        (ParseOptions::new(), RecordPath::new("/r/b").expect("the path is sound"));
    for (name, record) in SHAPES {
        let mut group = criterion.benchmark_group(name);
        for (size, bytes) in [("1 KB", 1000), ("4 MB", 4_000_000)] {
            let xml = document(record, bytes);
            group.throughput(Throughput::Bytes(xml.len() as u64));
            group.bench_function(format!("load {size}"), |bencher| {
                let load = |xml| parse(xml, name, &options).expect("the document is sound");
                bencher.iter_batched(|| xml.clone(), load, BatchSize::PerIteration);
            });
            group.bench_function(format!("stream {size}"), |bencher| {
                bencher.iter(|| {
                    for record in Records::new(&xml[..], name, &path, &options) {
                        black_box(record.expect("the document is sound").into_node());
                    }
                });
            });
        }
    }
    criterion.final_summary();
}
