//! Evaluation alone, against the fastest peer on each query.

use std::collections::BTreeSet;
use std::process::Command;

use super::peers::{Peer, table_from};
use super::{Bench, asset};
use crate::{Result, workspace};

/// Below this many milliseconds, timers differ more than engines.
pub const FLOOR: f64 = 0.02;
/// The most that one lopsided query counts for in the mean.
const CAP: f64 = 10.0;

pub struct Query {
    pub id: String,
    pub document: String,
    needs_xpath_31: bool,
    answer: String,
    pub expression: String,
}

/// Weaver's times in milliseconds. The first evaluation pays for the indexes.
pub struct Evaluations {
    pub first: f64,
    pub best: f64,
    answer: String,
}

pub struct Outcome {
    pub id: String,
    pub weaver: Evaluations,
    /// Each peer that gave the right answer, with its milliseconds, the fastest first.
    pub peers: Vec<(String, f64)>,
}

impl Outcome {
    pub fn ratio(&self) -> f64 {
        self.peers[0].1.max(FLOOR) / self.weaver.best.max(FLOOR)
    }
}

pub fn read_queries(table: &str) -> Result<Vec<Query>> {
    let query = |line: &str| match line.split('\t').collect::<Vec<_>>()[..] {
        [id, document, level, answer, expression] => Ok(Query {
            id: id.into(),
            document: document.into(),
            needs_xpath_31: level != "1.0",
            answer: answer.into(),
            expression: expression.into(),
        }),
        _ => Err(format!("{table}: expected five fields in `{line}`").into()),
    };
    workspace::read(&asset(table))?.lines().skip(1).map(query).collect()
}

impl Bench {
    pub(super) fn compare_queries(&self, table: &str) -> Result<Vec<Outcome>> {
        let queries = read_queries(table)?;
        let peer_rows = self.time_peers(&queries)?;
        println!("| query | Weaver | first | ratio | peers |\n| --- | ---: | ---: | ---: | --- |");
        let mut outcomes = Vec::new();
        for Query { id, document, answer, expression, .. } in &queries {
            let weaver = self.evaluate(expression, document)?;
            let mut peers = Vec::new();
            for row in &peer_rows {
                if let [engine, own_id, milliseconds, own_answer] = &row[..]
                    && (own_id, own_answer) == (id, answer)
                {
                    peers.push((engine.clone(), milliseconds.parse::<f64>()?));
                }
            }
            if weaver.answer != *answer || peers.is_empty() {
                let (ours, agreeing) = (weaver.answer, peers.len());
                return Err(
                    format!("{id}: {agreeing} peers give {answer}, and Weaver {ours}").into()
                );
            }
            peers.sort_by(|a, b| a.1.total_cmp(&b.1));
            let listed: Vec<_> =
                peers.iter().map(|(name, time)| format!("{name} {time:.2}")).collect();
            let outcome = Outcome { id: id.clone(), weaver, peers };
            let (Evaluations { best, first, .. }, ratio) = (&outcome.weaver, outcome.ratio());
            println!("| {id} | {best:.2} | {first:.2} | {ratio:.1} | {} |", listed.join(", "));
            outcomes.push(outcome);
        }
        let logarithms: f64 = outcomes.iter().map(|outcome| outcome.ratio().min(CAP).ln()).sum();
        let mean = (logarithms / outcomes.len() as f64).exp();
        if let Some(worst) = outcomes.iter().min_by(|a, b| a.ratio().total_cmp(&b.ratio())) {
            println!("\nmean {mean:.2}, worst {:.2} ({})", worst.ratio(), worst.id);
        }
        Ok(outcomes)
    }

    fn time_peers(&self, queries: &[Query]) -> Result<Vec<Vec<String>>> {
        let mut rows = Vec::new();
        for document in queries.iter().map(|query| &query.document).collect::<BTreeSet<_>>() {
            for Peer { mut command, knows_xpath_31 } in self.peers()? {
                let work: String = queries
                    .iter()
                    .filter(|query| query.document == *document)
                    .filter(|query| knows_xpath_31 || !query.needs_xpath_31)
                    .map(|query| format!("{}\t{}\n", query.id, query.expression))
                    .collect();
                rows.extend(table_from(command.arg(self.document(document)?), &work)?);
            }
        }
        Ok(rows)
    }

    pub(super) fn evaluate(&self, expression: &str, document: &str) -> Result<Evaluations> {
        let mut weaver = Command::new(&self.weaver);
        weaver.args(["query", "--stats", "--repeat", "9", expression]);
        let output = weaver.arg(self.document(document)?).output()?;
        let errors = String::from_utf8(output.stderr)?;
        let stats: serde_json::Value =
            serde_json::from_str(errors.lines().last().unwrap_or_default()).unwrap_or_default();
        let time =
            |key: &str| stats[key].as_f64().ok_or_else(|| format!("weaver failed: {errors}"));
        let answer = String::from_utf8(output.stdout)?.trim().to_owned();
        Ok(Evaluations { first: time("first_eval_ms")?, best: time("best_eval_ms")?, answer })
    }
}
