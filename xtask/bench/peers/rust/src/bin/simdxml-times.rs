//! Times simdxml with its indexes built. Input and output are as in native.cpp.

use std::error::Error;
use std::time::{Duration, Instant};

fn main() -> Result<(), Box<dyn Error>> {
    let xml = std::fs::read(std::env::args_os().nth(1).ok_or("name a document")?)?;
    let mut index = simdxml::parse(&xml)?;
    index.ensure_indices();
    index.build_name_index();
    for line in std::io::stdin().lines() {
        let line = line?;
        let (id, expression) = line.split_once('\t').ok_or("a line needs a tab")?;
        let (started, mut best, mut answer) = (Instant::now(), Duration::MAX, String::new());
        for _ in (0..15).take_while(|_| started.elapsed() < Duration::from_millis(500)) {
            let start = Instant::now();
            let result = index.eval(expression);
            best = best.min(start.elapsed());
            answer = result.map(|result| result.to_display_string(&index)).unwrap_or_default();
        }
        println!("simdxml\t{id}\t{}\t{}", best.as_secs_f64() * 1e3, answer.replace('\n', " "));
    }
    Ok(())
}
