//! Entity and notation declarations.

use std::sync::{Arc, OnceLock};

use super::{Definition, Entity, Notation, Reader, UnparsedEntity};
use crate::syntax::{self, Referent, malformed, name_end};
use crate::{ExternalId, Result};

impl Reader<'_> {
    /// GEDecl ::= '<!ENTITY' S Name S (EntityValue | ExternalID NDataDecl?) S? '>'
    /// PEDecl ::= '<!ENTITY' S '%' S Name S (EntityValue | ExternalID) S? '>'
    pub(super) fn entity_declaration(&mut self) -> Result<()> {
        let base_uri = self.input.base_uri.clone();
        let is_declared_outside = !self.outer.is_empty();
        self.required_space()?;
        let is_parameter = self.eat("%");
        if is_parameter {
            self.required_space()?;
        }
        let name = self.colonless_name("the name of an entity")?;
        let declared_at = self.place(self.input.at - name.len()..self.input.at);
        self.required_space()?;

        let mut unparsed = None;
        let definition = if self.is_at_quote() {
            Definition::Internal(Arc::new(self.entity_value()?))
        } else {
            let id = self.external_id("a quoted value, `SYSTEM` or `PUBLIC`")?;
            let is_in_file = self.input.is_external && self.input.file.is_some();
            let is_module = is_parameter && is_in_file && id.base_uri == base_uri;
            let id = ExternalId { base_uri, is_module, ..id };
            if self.space()? && !is_parameter && self.eat_word("NDATA") {
                self.required_space()?;
                let notation = self.name("the name of a notation")?.into();
                unparsed = Some(UnparsedEntity { name: name.to_string(), id, notation });
                Definition::Unparsed
            } else {
                Definition::External(id, OnceLock::new())
            }
        };
        self.close_declaration()?;

        let as_content = OnceLock::new();
        let entity = Entity { name, definition, declared_at, is_declared_outside, as_content };
        if !self.is_processing() {
            if !is_parameter {
                self.declarations.skipped.entry(entity.name).or_insert(entity.declared_at);
            }
        } else if is_parameter {
            self.parameters.entry(entity.name.clone()).or_insert_with(|| Arc::new(entity));
        } else if self.declarations.entity(&entity.name).is_none() {
            let declarations = &mut self.declarations;
            declarations.entity_ids.insert(entity.name.clone(), declarations.entities.len());
            declarations.entities.push(entity);
            self.facts.unparsed_entities.extend(unparsed);
        }
        Ok(())
    }

    /// EntityValue ::= '"' ([^%&"] | PEReference | Reference)* '"', or the same in apostrophes
    ///
    /// Gives the replacement text, in which only general references are left as written.
    fn entity_value(&mut self) -> Result<String> {
        let (depth, opening) = (self.outer.len(), self.input.at);
        let mark = char::from(self.input.text.as_bytes()[opening]);
        self.input.at += 1;
        let mut value = String::new();
        loop {
            let is_outermost = self.outer.len() == depth;
            let (rest, is_file) = (self.rest(), self.input.file.is_some());
            let is_special =
                |c| c == '%' || c == '&' || (c == '\r' && is_file) || (c == mark && is_outermost);
            let length = rest.find(is_special).unwrap_or(rest.len());
            value.push_str(&rest[..length]);
            self.input.at += length;
            match self.rest().chars().next() {
                Some('%') if name_end(self.rest(), 1) == 1 => {
                    let fault = malformed("in an entity's value, `%` starts a reference");
                    return Err(self.blame_next(1, fault.with_hint("write `&#37;` for the sign")));
                }
                Some('%') => self.parameter_in_declaration()?,
                Some('&') => {
                    let (text, at) = (&self.input.text, self.input.at);
                    let (referent, end) =
                        syntax::reference(text, at).map_err(|(fault, range)| {
                            self.blame((fault.with_hint("for an ampersand, write `&amp;`"), range))
                        })?;
                    match referent {
                        Referent::Character(c) => value.push(c),
                        Referent::Entity(_) => value.push_str(&text[at..end]),
                    }
                    self.input.at = end;
                }
                Some('\r') => {
                    self.input.at += 1;
                    self.eat("\n");
                    value.push('\n');
                }
                Some(_) => {
                    self.input.at += 1;
                    return Ok(value);
                }
                None if is_outermost => {
                    let fault = malformed("this quote is never closed");
                    return Err(self.blame((fault, opening..opening + 1)));
                }
                None => self.pop(),
            }
        }
    }

    /// ExternalID ::= 'SYSTEM' S SystemLiteral | 'PUBLIC' S PubidLiteral S SystemLiteral
    pub(super) fn external_id(&mut self, expected: &str) -> Result<ExternalId> {
        let public_id = self.public_id(expected)?;
        if !self.space()? {
            return Err(self.expected("white space and a quoted system identifier"));
        }
        let system_id = self.system_literal()?;
        Ok(ExternalId {
            public_id,
            system_id,
            base_uri: self.input.base_uri.clone(),
            is_module: false,
        })
    }

    fn system_literal(&mut self) -> Result<String> {
        let range = self.literal("a quoted system identifier")?;
        Ok(self.input.text[range].to_owned())
    }

    /// 'SYSTEM' | 'PUBLIC' S PubidLiteral
    fn public_id(&mut self, expected: &str) -> Result<Option<String>> {
        if self.eat_word("SYSTEM") {
            return Ok(None);
        }
        if !self.eat_word("PUBLIC") {
            return Err(self.expected(expected));
        }
        self.required_space()?;
        let range = self.literal("a quoted public identifier")?;
        let id = &self.input.text[range.clone()];
        let is_allowed =
            |c: char| c.is_ascii_alphanumeric() || " \r\n-'()+,./:=?;!*#@$_%".contains(c);
        if let Some((at, c)) = id.char_indices().find(|&(_, c)| !is_allowed(c)) {
            let fault = malformed(format!("a public identifier cannot hold `{c}`"));
            return Err(self.blame((fault, range.start + at..range.start + at + 1)));
        }
        Ok(Some(id.split_ascii_whitespace().collect::<Vec<_>>().join(" ")))
    }

    /// NotationDecl ::= '<!NOTATION' S Name S (ExternalID | 'PUBLIC' S PubidLiteral) S? '>'
    pub(super) fn notation_declaration(&mut self) -> Result<()> {
        self.required_space()?;
        let name = self.colonless_name("the name of a notation")?;
        self.required_space()?;
        let public_id = self.public_id("`SYSTEM` or `PUBLIC`")?;
        let system_id = if public_id.is_none() {
            self.required_space()?;
            Some(self.system_literal()?)
        } else if self.space()? && self.is_at_quote() {
            Some(self.system_literal()?)
        } else {
            None
        };
        self.close_declaration()?;
        if !self.is_incomplete && self.notation_names.insert(name.clone()) {
            self.facts.notations.push(Notation { name: name.into(), public_id, system_id });
        }
        Ok(())
    }
}
