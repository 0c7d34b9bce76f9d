//! The cases that come from the QT3 suite.

use std::collections::HashMap;
use std::path::Path;
use std::sync::Arc;

use rayon::prelude::*;
use weaver_xpath::Source;

use super::cases::{Case, Purpose, kinds, with_fixed_clock};
use crate::Result;
use crate::qt3::catalog::{self, Slice};
use crate::qt3::environment::Setup;
use crate::qt3::host::Files;

/// The sample has one case in so many, and the first few with each kind of operation.
const STRIDE: usize = 10;
const PER_KIND: usize = 10;
/// One case in so many also runs with the passes off.
const STRIDE_WITHOUT_PASSES: usize = 50;

pub fn qt3(suite: &Path, all: bool) -> Result<Vec<Case>> {
    let (listed, files) = (catalog::load(suite, &Slice::default())?, Arc::new(Files::new(suite)?));
    let compiled = |group: &str, stride: usize, optimize: bool| -> Vec<Case> {
        let cases = listed.par_iter().step_by(stride);
        cases.filter_map(|case| compile(group, case, &files, optimize)).collect()
    };
    let mut seen: HashMap<&str, usize> = HashMap::new();
    let mut cases = Vec::new();
    for (index, case) in compiled("qt3", 1, true).into_iter().enumerate() {
        let counts = kinds(&case.xpath).into_iter();
        let counts =
            counts.map(|kind| *seen.entry(kind).and_modify(|count| *count += 1).or_insert(1));
        let is_rare = counts.min().is_some_and(|count| count <= PER_KIND);
        if all || is_rare || index.is_multiple_of(STRIDE) {
            cases.push(case);
        }
    }
    cases.extend(compiled("qt3-without-passes", STRIDE_WITHOUT_PASSES, false));
    Ok(cases)
}

/// `None` for a case with a static error, or with an environment that Weaver refuses.
fn compile(group: &str, case: &catalog::Case, files: &Arc<Files>, optimize: bool) -> Option<Case> {
    let Setup { compiler, context, item, .. } = Setup::new(case, files).ok()?;
    let compiler = compiler.optimize(optimize);
    let xpath = compiler.compile_source(&Source::new(&*case.name, &case.expression)).ok()?;
    let (name, context) = (format!("{group}/{}", case.name), with_fixed_clock(context));
    Some(Case { name, purpose: Purpose::Compare, compiler, xpath, context, item })
}
