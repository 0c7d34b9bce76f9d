//! Putting a replacement in place of a reference.

use std::ops::Range;

use weaver_diag::wording::{printable, quote, shorten};
use weaver_diag::{Fault, fault};

use super::output::Frame;
use super::{Pass, Place, Supply, replacement};
use crate::dtd::{Definition, Entity};
use crate::host::Why;
use crate::offset_map::Link;
use crate::session::{LoadError, Session};
use crate::syntax::{self, Flaw, Referent, is_predefined};
use crate::tables::Table;
use crate::{Result, Unavailable};

/// Past this many segments, text maps to the outermost of its internal entities only, so that the
/// map of a document that multiplies its entities stays small.
const MAX_DETAILED_SEGMENTS: usize = 1 << 18;

/// Stands for a bad reference in a survey, so that the markup around it can still be checked.
const STAND_IN: &str = "\u{fffd}";

impl<'p> Pass<'p> {
    /// Handles the `&` at `at`, and gives the end of its reference.
    pub(super) fn reference(
        &mut self,
        frame: &mut Frame<'_>,
        at: usize,
        place: Place,
    ) -> Result<usize> {
        let (name, end) = match syntax::reference(frame.text, at) {
            Ok((Referent::Character(_), end)) => return Ok(end),
            Ok((Referent::Entity(name), end)) => (name, end),
            Err(flaw) => return self.broken_reference(frame, flaw).map(|()| at + 1),
        };
        if is_predefined(name) && self.expander.findings.is_none() {
            return Ok(end);
        }
        let id = match self.expander.names.find(name) {
            Some(id) => id,
            None => {
                let location = self.locate(frame, at..end);
                self.expander.add_name(name, location)
            }
        };
        self.expander.names.all[id].uses += 1;
        if is_predefined(name) {
            return Ok(end);
        }

        if self.open.is_empty() && self.output.text.capacity() < frame.text.len() - frame.written {
            self.output.text.reserve(frame.text.len() - frame.written);
        }
        self.output.copy_to_seam(frame, at);
        frame.written = end;
        let start = self.output.text.len();
        self.replace_reference(frame, name, id, at..end, place)?;
        if place == Place::Content && self.open.is_empty() {
            let blank = is_blank(&self.output.text.as_bytes()[start..]);
            if blank && self.expander.blank_reference.is_none() {
                self.expander.blank_reference = Some((self.document.clone(), at..end));
            }
        }
        Ok(end)
    }

    fn replace_reference(
        &mut self,
        frame: &Frame<'_>,
        name: &str,
        id: usize,
        range: Range<usize>,
        place: Place,
    ) -> Result<()> {
        let origin = frame.origin(range.clone());
        let fault = match &self.expander.names.all[id].supply {
            Supply::Text(text, _) => {
                let budget = &mut self.expander.session.budget;
                if let Err(fault) = budget.spend_on_replacement(text.len(), self.open.len()) {
                    return Err(self.expander.session.blame(
                        fault,
                        name,
                        self.locate(frame, range),
                    ));
                }
                self.output.stand_for(origin, frame.link);
                escape(text, place, &mut self.output.text);
                return Ok(());
            }
            &Supply::Declared(entity) => match self.replacement(entity, place) {
                Ok(text) => return self.include(frame, entity, text, range, place),
                Err(fault) => Some(fault),
            },
            Supply::Failed(fault) => Some(fault.clone()),
            Supply::Nothing | Supply::Predefined => None,
        };
        self.recover(name, |pass| {
            let location = pass.locate(frame, range);
            let editable = frame.anchor.is_none().then_some(&location);
            let fault = fault.unwrap_or_else(|| pass.expander.refusal(name, editable));
            pass.expander.session.blame(fault, name, location)
        })?;
        self.output.stand_for(origin, frame.link);
        self.output.text.push_str(STAND_IN);
        Ok(())
    }

    /// The text of a declared entity and where it starts, if it may stand in this place.
    fn replacement(&mut self, id: usize, place: Place) -> Result<(&'p str, usize), Fault> {
        let entity = &self.declarations.entities[id];
        if self.open.iter().any(|link| link.entity == id) {
            let name = shorten(&entity.name);
            return Err(fault!(
                WEAVER_XML_ENTITY_INVALID_REPLACEMENT,
                "entity `{name}` refers to itself"
            ));
        }
        if self.is_standalone && entity.is_declared_outside {
            return Err(outside_standalone(entity));
        }
        match (&entity.definition, place) {
            (Definition::Internal(text), Place::Content) => {
                let checked = entity.as_content.get_or_init(|| replacement::prepare_internal(text));
                let protected = checked.as_ref().map_err(|flaw| ill_formed(entity, flaw))?;
                Ok((protected.as_deref().unwrap_or(text), 0))
            }
            (Definition::Internal(text), Place::Attribute) if text.contains('<') => {
                Err(misplaced(entity, "holds `<`, which cannot stand in an attribute value"))
            }
            (Definition::Internal(text), Place::Attribute) => Ok((text, 0)),
            (Definition::External(id, file), Place::Content) => {
                let file = match file.get_or_init(|| self.expander.session.load(id)) {
                    Ok(file) => file,
                    Err(LoadError::Broken(error)) => return Err(error.clone().into()),
                    Err(LoadError::Unavailable(why)) => {
                        return Err(unavailable(entity, id.system_id(), why));
                    }
                };
                let (text, start) = (file.source.text(), file.start);
                let check = || replacement::check(text, start).map(|()| None);
                entity.as_content.get_or_init(check).as_ref().map_err(|f| ill_formed(entity, f))?;
                Ok((text, start))
            }
            (Definition::External(..), Place::Attribute) => {
                Err(misplaced(entity, "is external, so it cannot stand in an attribute value"))
            }
            (Definition::Unparsed, _) => Err(misplaced(entity, "is unparsed, so it has no text")
                .with_hint("give its name, without `&` and `;`, as the value of an attribute")),
        }
    }

    fn include(
        &mut self,
        outer: &Frame<'_>,
        id: usize,
        (text, start): (&str, usize),
        range: Range<usize>,
        place: Place,
    ) -> Result<()> {
        let entity = &self.declarations.entities[id];
        let is_file = entity.file().is_some();
        let Session { budget, .. } = &mut self.expander.session;
        let spent = match is_file {
            true => budget.spend_on_file(text.len(), self.open.len()),
            false => budget.spend_on_replacement(text.len(), self.open.len()),
        };
        if let Err(fault) = spent {
            let outermost = self.open.first().map_or(id, |link| link.entity);
            let name = &self.declarations.entities[outermost].name;
            return Err(self.expander.session.blame(fault, name, self.locate(outer, range)));
        }

        let link = Link { outer: outer.link, entity: id, reference: outer.origin(range) };
        let anchor = (!is_file).then(|| link.reference.clone());
        let is_detailed =
            outer.anchor.is_none() || self.output.segments.len() < MAX_DETAILED_SEGMENTS;
        let index = if is_file || is_detailed { self.intern(&link, is_file) } else { outer.link };
        let mut frame = Frame { text, written: start, link: index, anchor };
        self.open.push(link);
        match place {
            Place::Content => self.content(&mut frame, start)?,
            Place::Attribute => self.included_in_attribute(&mut frame, start)?,
        }
        self.open.pop();
        self.output.copy_to_seam(&mut frame, text.len());
        Ok(())
    }

    fn intern(&mut self, link: &Link, is_file: bool) -> u32 {
        let links = &mut self.output.links;
        let last = &mut self.expander.last_links[link.entity];
        let is_same = |known: &Link| (known.outer, known.entity) == (link.outer, link.entity);
        if is_file || !links.get(*last as usize).is_some_and(is_same) {
            *last = links.len() as u32;
            links.push(link.clone());
        }
        *last
    }

    /// An `&` that starts no proper reference.
    #[cold]
    fn broken_reference(&mut self, frame: &mut Frame<'_>, (fault, range): Flaw) -> Result<()> {
        let (ampersand, end) = (range.start..range.start + 1, range.end);
        let is_numeric = frame.text[ampersand.end..].starts_with('#');
        self.recover("&", |pass| {
            let location = pass.locate(frame, range);
            let innermost = pass.open.last().map(|link| &pass.declarations.entities[link.entity]);
            match innermost.filter(|_| frame.anchor.is_some()) {
                Some(entity) => {
                    let fault = not_well_formed(entity, &fault)
                        .with_hint("for an ampersand in an entity's value, write `&amp;`");
                    pass.expander.session.blame(fault, &entity.name, location)
                }
                None if is_numeric => fault.at(location),
                None => {
                    let span = pass.locate(frame, ampersand.clone());
                    let name = &frame.text[ampersand.end..end];
                    // In a URL, `&copy=1` is a parameter.
                    let is_entity = !frame.text[end..].starts_with('=')
                        && (matches!(name, "lt" | "gt")
                            || name.len() > 2 && name != "amp" && Table::Html.get(name).is_some());
                    let hint =
                        is_entity.then(|| format!("for the entity, end it with `;`: `&{name};`"));
                    let fault = hint.into_iter().fold(fault, Fault::with_hint);
                    fault.with_fix("for an ampersand, write `&amp;`", span, "&amp;").at(location)
                }
            }
        })?;
        self.output.replace(frame, ampersand, "&amp;");
        Ok(())
    }
}

/// Whether a parser might take this expansion for what may follow the root element.
fn is_blank(expansion: &[u8]) -> bool {
    matches!(expansion.trim_ascii_start(), [] | [b'<', b'!' | b'?', ..])
}

/// Writes character data so that a parser reads it back unchanged in this place.
fn escape(text: &str, place: Place, out: &mut String) {
    for c in text.chars() {
        match (c, place) {
            ('&', _) => out.push_str("&amp;"),
            ('<', _) => out.push_str("&lt;"),
            ('\r', _) => out.push_str("&#13;"),
            ('>', Place::Content) => out.push_str("&gt;"),
            (']', Place::Content) => out.push_str("&#93;"),
            ('"', Place::Attribute) => out.push_str("&quot;"),
            ('\'', Place::Attribute) => out.push_str("&apos;"),
            ('\t', Place::Attribute) => out.push_str("&#9;"),
            ('\n', Place::Attribute) => out.push_str("&#10;"),
            _ => out.push(c),
        }
    }
}

#[cold]
fn misplaced(entity: &Entity, why: &str) -> Fault {
    fault!(WEAVER_XML_ENTITY_INVALID_REPLACEMENT, "entity `{}` {why}", shorten(&entity.name))
        .with_related(entity.declared_at.clone(), "it is declared here")
}

#[cold]
fn not_well_formed(entity: &Entity, why: &Fault) -> Fault {
    let (name, why) = (shorten(&entity.name), why.message());
    fault!(
        WEAVER_XML_ENTITY_INVALID_REPLACEMENT,
        "the text of `&{name};` is not well-formed: {why}"
    )
}

#[cold]
fn ill_formed(entity: &Entity, (why, range): &Flaw) -> Fault {
    let fault = not_well_formed(entity, why);
    match (&entity.definition, entity.file()) {
        (Definition::Internal(text), _) => fault.with_related(
            entity.declared_at.clone(),
            format!("it is declared here, and stands for {}", quote(text)),
        ),
        (_, Some(file)) => fault.with_related(file.source.locate(range.clone()), why.message()),
        (_, None) => fault,
    }
}

#[cold]
fn outside_standalone(entity: &Entity) -> Fault {
    let name = shorten(&entity.name);
    fault!(WEAVER_XML_ENTITY_DISALLOWED, "a standalone document cannot use entity `{name}`")
        .with_related(entity.declared_at.clone(), "it is declared outside the internal subset")
        .with_hint("remove `standalone=\"yes\"`, or declare the entity in the document")
}

#[cold]
fn unavailable(entity: &Entity, system_id: &str, why: &Unavailable) -> Fault {
    let what = format!("entity `{}` at \"{}\"", shorten(&entity.name), printable(system_id));
    let fault = match why.0 {
        Why::Refused(_) => fault!(WEAVER_XML_ENTITY_DISALLOWED, "{what} may not be read: {why}")
            .with_hint_for(
                "supply it through `Options::external`",
                "grant its folder with `--dtd-dir DIR`, or map it with `--catalog FILE`",
            ),
        Why::Failed(_) => fault!(WEAVER_XML_ENTITY_RESOLVER_FAILED, "{what} could not be read")
            .with_cause(why.clone()),
    };
    fault.with_related(entity.declared_at.clone(), "it is declared here")
}
