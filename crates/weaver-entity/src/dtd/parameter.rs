//! References to parameter entities, and what becomes of those that cannot be read.

use std::ops::Range;
use std::sync::Arc;

use weaver_diag::wording::{printable, shorten};
use weaver_diag::{Fault, Location, fault};

use super::reader::Input;
use super::{Definition, Entity, Reader, Unread};
use crate::host::Why;
use crate::session::{File, LoadError};
use crate::syntax::malformed;
use crate::tables::Table;
use crate::{ExternalId, Result};

/// A message lists no more than this many unread parts of a DTD.
const MAX_UNREAD: usize = 4;

impl Reader<'_> {
    pub(super) fn parameter_in_declaration(&mut self) -> Result<()> {
        if !self.input.is_external {
            let message =
                "in the internal subset, a parameter entity cannot stand inside a declaration";
            let fault = malformed(message).with_hint("move the declaration to an external DTD");
            return Err(self.blame_next(1, fault));
        }
        self.is_incomplete |= !self.parameter_reference(false)?;
        Ok(())
    }

    /// PEReference ::= '%' Name ';'
    ///
    /// Opens the entity, and says whether its text is known.
    pub(super) fn parameter_reference(&mut self, is_self_contained: bool) -> Result<bool> {
        let start = self.input.at;
        self.input.at += 1;
        let name = self.skip_name("the name of a parameter entity after `%`")?;
        self.expect(";")?;
        let reference = start..self.input.at;
        self.has_outside_markup = true;

        let Some(entity) = self.parameters.get(&self.input.text[name.clone()]).cloned() else {
            return self.undeclared_parameter(name, reference).map(|()| false);
        };
        let blame = |reader: &Self, fault: Fault| {
            reader.session.blame(fault, &entity.name, reader.locate(reference.clone()))
        };
        if self.is_open(&entity) {
            let name = shorten(&entity.name);
            let fault =
                fault!(WEAVER_XML_ENTITY_INVALID_REPLACEMENT, "`%{name};` refers to itself");
            return Err(blame(self, fault));
        }
        let depth = self.inputs().filter(|input| input.entity.is_some()).count();
        let (input, spent) = match &entity.definition {
            Definition::Internal(text) => {
                let input = Input {
                    text: text.clone(),
                    at: 0,
                    file: None,
                    base_uri: self.input.base_uri.clone(),
                    entity: None,
                    open_sections: 0,
                    ..self.input
                };
                (input, self.session.budget.spend_on_replacement(text.len(), depth))
            }
            Definition::External(id, _) if self.stands_for_table(id) => return Ok(true),
            Definition::External(id, file) => {
                let loaded = file.get_or_init(|| self.session.load(id)).clone();
                let what = format!("the parameter entity `%{};`", shorten(&entity.name));
                let location = self.place(reference.clone());
                let Some(file) = self.available(loaded, &what, id, location)? else {
                    return Ok(false);
                };
                let spent = self.session.budget.spend_on_file(file.source.text().len(), depth);
                (Input::of_file(file, true), spent)
            }
            Definition::Unparsed => unreachable!("a parameter entity has no NDATA"),
        };
        spent.map_err(|fault| blame(self, fault))?;
        self.push(Input { entity: Some((entity, reference)), is_self_contained, ..input });
        Ok(true)
    }

    fn is_open(&self, entity: &Arc<Entity>) -> bool {
        let mut open = self.inputs().filter_map(|input| input.entity.as_ref());
        open.any(|(open, _)| Arc::ptr_eq(open, entity))
    }

    fn undeclared_parameter(&mut self, name: Range<usize>, reference: Range<usize>) -> Result<()> {
        let is_fatal = self.declarations.standalone && !self.input.is_external;
        if !is_fatal && !self.declarations.unread.is_empty() {
            // What was not read may well declare it.
            return Ok(());
        }
        let name = &self.input.text[name];
        let explanation = format!("the parameter entity `%{};` is not declared", shorten(name));
        let fault = fault!(WEAVER_XML_ENTITY_UNDEFINED, "{explanation}");
        let location = self.locate(reference);
        if is_fatal {
            return Err(self.session.blame(fault, name, location));
        }
        let fault = fault.warning().with_note("the declarations after it may be skipped");
        self.session.warnings.push(self.session.blame(fault, name, location.clone()));
        self.declarations.unread.push(Unread { explanation, location, is_external: false });
        Ok(())
    }

    /// Under a compat policy, a well-known entity set needs no file.
    pub(super) fn stands_for_table(&mut self, id: &ExternalId) -> bool {
        let table = self.session.options.policy.table().and(id.public_id());
        let table = table.and_then(Table::for_public_id);
        let tables = &mut self.declarations.tables;
        tables.extend(table.filter(|table| !tables.contains(table)));
        table.is_some()
    }

    /// The file, or else a record that it was not read.
    pub(super) fn available(
        &mut self,
        loaded: Result<File, LoadError>,
        what: &str,
        id: &ExternalId,
        location: Location,
    ) -> Result<Option<File>> {
        let why = match loaded {
            Ok(file) => return Ok(Some(file)),
            Err(LoadError::Unavailable(why)) => why,
            Err(LoadError::Broken(error)) => {
                let fault = Fault::from(error).with_related(location.clone(), "read from here");
                return Err(fault.at(location));
            }
        };
        if self.declarations.unread.len() < MAX_UNREAD {
            let explanation =
                format!("{what} at \"{}\" was not read: {why}", printable(&id.system_id));
            if let Why::Failed(_) = why.0 {
                let fault = fault!(WEAVER_XML_ENTITY_RESOLVER_FAILED, "{explanation}").warning();
                self.session.warnings.push(fault.at(location.clone()));
            }
            self.declarations.unread.push(Unread { explanation, location, is_external: true });
        }
        Ok(None)
    }

    /// Whether the entity or attribute-list declaration being read counts (XML 1.0, section 5.1).
    pub(super) fn is_processing(&self) -> bool {
        !self.is_incomplete && (self.declarations.standalone || self.declarations.unread.is_empty())
    }
}
