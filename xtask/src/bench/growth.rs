//! What ten times the document costs.

use super::Bench;
use super::process::{COMMANDS, ROUNDS, quickest_runs};
use super::queries::{FLOOR, read_queries};
use crate::Result;

impl Bench {
    pub(super) fn measure_growth(&self) -> Result {
        let (name, expression) = COMMANDS[0];
        let paths = [self.document(name)?, self.document(&format!("{name}0"))?];
        let [small, large] = paths
            .each_ref()
            .map(|path| [self.weaver.as_os_str(), expression.as_ref(), path.as_ref()]);
        let [small, large] = quickest_runs(ROUNDS, [&small, &large])?;
        println!(
            "a whole run on ten times {name}: {:.1} times the time, {:.1} times the memory\n",
            large.milliseconds / small.milliseconds,
            large.mebibytes / small.mebibytes,
        );

        println!("| query | ms | ms on ten times | growth |\n| --- | ---: | ---: | ---: |");
        let queries =
            read_queries("queries.tsv")?.into_iter().chain(read_queries("more-queries.tsv")?);
        for query in queries.filter(|query| query.document.starts_with("auction-")) {
            let small = self.evaluate(&query.expression, &query.document)?.best;
            let large = self.evaluate(&query.expression, &format!("{}0", query.document))?.best;
            let growth = large.max(FLOOR) / small.max(FLOOR);
            println!("| {} | {small:.2} | {large:.2} | {growth:.1} |", query.id);
        }
        Ok(())
    }
}
