//! Reading a document to the end whatever its references are, to report on all of them.

use foldhash::HashMap;
use weaver_diag::{Diagnostic, Fault, Location};

use crate::document::Document;
use crate::expand::{Expander, Supply, policy_that_supplies};
use crate::input::Kind;
use crate::{Options, Policy, Preprocessed, Result};

const MAX_ERRORS_PER_NAME: usize = 20;
const MAX_ERRORS: usize = 2000;

/// Like [`preprocess`](crate::preprocess), but goes on past bad references and counts the uses of
/// each name.
///
/// It fails where the file cannot be decoded, its DTD is malformed or a limit is reached. Then
/// [`Diagnostic::all`] lists the bad references up to there too.
pub fn survey(
    bytes: Vec<u8>,
    name: &str,
    base_uri: Option<&str>,
    options: &Options,
) -> Result<Survey> {
    let (document, mut expander) = Document::open(bytes, name, base_uri, Kind::Document, options)?;
    expander.findings = Some(Findings::default());
    let expanded = document.expand(&mut expander);
    let errors = expander.findings.take().unwrap_or_default().into_errors();
    match expanded {
        Ok(preprocessed) => Ok(Survey { entities: uses(&expander), errors, preprocessed }),
        Err(last) => {
            Err(Diagnostic::join(errors.into_iter().chain([last.clone()])).unwrap_or(last))
        }
    }
}

/// What a [`survey`] found.
#[derive(Clone, Debug)]
pub struct Survey {
    entities: Vec<EntityUse>,
    errors: Vec<Diagnostic>,
    preprocessed: Preprocessed,
}

impl Survey {
    /// Each name that is referred to, in the order of first use.
    pub fn entities(&self) -> &[EntityUse] {
        &self.entities
    }

    /// The bad references in document order: at most 20 for a name and 2,000 in all. A note on the
    /// last says how many were left out.
    pub fn errors(&self) -> &[Diagnostic] {
        &self.errors
    }

    /// The expanded document, with U+FFFD for each bad reference so that a parser can check the rest.
    pub fn preprocessed(&self) -> &Preprocessed {
        &self.preprocessed
    }
}

/// The references to one name.
#[derive(Clone, Debug)]
pub struct EntityUse {
    name: Box<str>,
    count: u64,
    first: Location,
    supplier: Option<Supplier>,
    declaration: Option<Location>,
    supplying_policy: Option<Policy>,
}

impl EntityUse {
    /// The name.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// How often it was met, inside other entities too. An attribute default counts once.
    pub fn count(&self) -> u64 {
        self.count
    }

    /// The first reference.
    pub fn first(&self) -> &Location {
        &self.first
    }

    /// What supplies it under the policy, if anything does.
    pub fn supplier(&self) -> Option<Supplier> {
        self.supplier
    }

    /// Its declaration, whether or not the policy allows it.
    pub fn declaration(&self) -> Option<&Location> {
        self.declaration.as_ref()
    }

    /// If nothing supplies it, a policy under which something would.
    pub fn supplying_policy(&self) -> Option<Policy> {
        self.supplying_policy
    }
}

/// Where the replacement of a name comes from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Supplier {
    /// XML itself.
    Predefined,
    /// A declaration in the document or its DTD.
    Declaration,
    /// The host's map.
    Map,
    /// The host's resolver.
    Resolver,
    /// The HTML named characters.
    Html,
    /// The ISO 8879 and ISO 9573 sets.
    Iso,
}

fn uses(expander: &Expander) -> Vec<EntityUse> {
    let used = expander.names.all.iter().filter_map(|used| {
        let supplier = match used.supply {
            Supply::Predefined => Some(Supplier::Predefined),
            Supply::Declared(_) => Some(Supplier::Declaration),
            Supply::Text(_, supplier) => Some(supplier),
            Supply::Failed(_) | Supply::Nothing => None,
        };
        let is_unknown = matches!(used.supply, Supply::Nothing);
        let declared = expander.declarations.entity(&used.name);
        Some(EntityUse {
            name: used.name.clone(),
            count: used.uses,
            first: used.first.clone()?,
            supplier,
            declaration: declared.map(|entity| entity.declared_at.clone()),
            supplying_policy: is_unknown
                .then(|| policy_that_supplies(expander, &used.name))
                .flatten(),
        })
    });
    used.collect()
}

/// The bad references so far.
#[derive(Default)]
pub(crate) struct Findings {
    errors: Vec<Diagnostic>,
    counts: HashMap<Box<str>, usize>,
    omitted: u64,
}

impl Findings {
    /// Counts a bad reference, and says whether to report it.
    pub(crate) fn has_room_for(&mut self, name: &str) -> bool {
        let count = self.counts.get(name).copied().unwrap_or(0);
        let has_room = count < MAX_ERRORS_PER_NAME && self.errors.len() < MAX_ERRORS;
        if has_room {
            self.counts.insert(name.into(), count + 1);
        } else {
            self.omitted += 1;
        }
        has_room
    }

    pub(crate) fn len(&self) -> usize {
        self.errors.len()
    }

    pub(crate) fn add(&mut self, error: Diagnostic) {
        self.errors.push(error);
    }

    fn into_errors(mut self) -> Vec<Diagnostic> {
        if let Some(last) = self.errors.pop_if(|_| self.omitted > 0) {
            let note = format!("further bad references, not shown: {}", self.omitted);
            let place = last.primary().clone();
            self.errors.push(Fault::from(last).with_note(note).at(place));
        }
        self.errors
    }
}
