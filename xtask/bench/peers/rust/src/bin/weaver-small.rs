//! Times the library as small.cpp times libxml2, built as a user's release profile would build it.

use std::error::Error;
use std::hint::black_box;
use std::time::Instant;

use weaver_xpath::{Compiler, Document, Sequence};

const BATCHES: usize = 50;
const RUNS: u32 = 200;

fn best_microseconds<T>(run: impl Fn() -> T) -> f64 {
    let batch = |_| {
        let start = Instant::now();
        (0..RUNS).for_each(|_| drop(black_box(run())));
        start.elapsed().as_secs_f64() * 1e6 / f64::from(RUNS)
    };
    (0..BATCHES).map(batch).fold(f64::MAX, f64::min)
}

fn main() -> Result<(), Box<dyn Error>> {
    let xml = std::fs::read_to_string(std::env::args_os().nth(1).ok_or("name a document")?)?;
    let (document, compiler) = (Document::parse(&xml)?, Compiler::new());
    for line in std::io::stdin().lines() {
        let path = line?;
        let xpath = compiler.compile(&path)?;
        let found = xpath.evaluate::<Sequence>(&document)?.len();
        let compile = best_microseconds(|| compiler.compile(&path));
        let evaluate = best_microseconds(|| xpath.evaluate::<Sequence>(&document));
        println!("{found}\t{compile}\t{evaluate}");
    }
    Ok(())
}
