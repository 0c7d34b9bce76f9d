//! The option parameter conventions (Functions and Operators 3.1, section 1.5).

use weaver_diag::wording::{closest, quote};
use weaver_diag::{Fault, fault};
use weaver_xdm::{Atomic, AtomicType, Map, Occurrence, Sequence, SequenceType};

use crate::Evaluation;
use crate::convert::{Role, convert};

/// The map of options, where there is one. It is always a function's second argument.
#[derive(Clone, Copy)]
pub(super) struct Options<'a>(pub(super) Option<&'a Map>);

impl Options<'_> {
    pub(super) const OPERAND: usize = 1;

    /// The option's value, converted as an argument would be.
    pub(super) fn get(
        self,
        evaluation: &mut Evaluation,
        name: &str,
        needed: &SequenceType,
    ) -> Result<Option<Sequence>, Fault> {
        let Some(mut value) = self.0.and_then(|map| map.get(&name.into())).cloned() else {
            return Ok(None);
        };
        convert(evaluation, &mut value, needed, Role::Other(&format!("the option `{name}`")))
            .map_err(|fault| fault.in_operand(Self::OPERAND))?;
        Ok(Some(value))
    }

    /// A boolean option that is off by default.
    pub(super) fn flag(self, evaluation: &mut Evaluation, name: &str) -> Result<bool, Fault> {
        const BOOLEAN: SequenceType = SequenceType::atomic(AtomicType::Boolean, Occurrence::One);
        self.get(evaluation, name, &BOOLEAN)?.map_or(Ok(false), |value| value.effective_boolean())
    }

    /// An option that is one of a few words, the first by default.
    pub(super) fn choice<T: Copy>(
        self,
        evaluation: &mut Evaluation,
        name: &str,
        choices: &[(&str, T)],
    ) -> Result<T, Fault> {
        const STRING: SequenceType = SequenceType::atomic(AtomicType::String, Occurrence::One);
        let value = self.get(evaluation, name, &STRING)?.unwrap_or_default();
        let Some(given) = value.as_atomic().and_then(Atomic::as_str) else {
            return Ok(choices[0].1);
        };
        let chosen = choices.iter().find(|(word, _)| given == word);
        chosen.map(|(_, meaning)| *meaning).ok_or_else(|| {
            unknown_choice(name, given, &choices.iter().map(|(word, _)| *word).collect::<Vec<_>>())
        })
    }
}

#[cold]
fn unknown_choice(name: &str, given: &str, words: &[&str]) -> Fault {
    let (known, found) = (words.join("`, `"), quote(given));
    let fault = fault!(FOJS0005, "the option `{name}` must be one of `{known}`, found {found}")
        .in_operand(Options::OPERAND);
    match closest(given, words) {
        Some(word) => fault.with_hint(format!("did you mean `{word}`?")),
        None => fault,
    }
}
