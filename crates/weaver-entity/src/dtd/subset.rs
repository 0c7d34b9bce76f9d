//! The document type declaration and its two subsets.

use std::sync::Arc;

use weaver_diag::wording::shorten;
use weaver_diag::{Location, fault};

use super::reader::Input;
use super::{Declarations, Reader};
use crate::syntax::{MALFORMED_CODE, after, malformed};
use crate::{ExternalId, Policy, Result};

impl Reader<'_> {
    /// doctypedecl ::= '<!DOCTYPE' S Name (S ExternalID)? S? ('[' intSubset ']' S?)? '>'
    ///
    /// Reads the one at `start` with its external subset, and gives its end.
    pub(crate) fn doctype(&mut self, start: usize) -> Result<usize> {
        self.input.at = start + "<!DOCTYPE".len();
        self.required_space()?;
        self.skip_name("the name of the root element")?;
        let mut external = None;
        if self.plain_space() && !self.rest().starts_with(['[', '>']) {
            let id_start = self.input.at;
            let id = self.external_id("`SYSTEM`, `PUBLIC`, `[` or `>`")?;
            external = Some((id, self.locate(id_start..self.input.at)));
            self.plain_space();
        }
        if self.eat("[") {
            self.subset()?;
            self.expect("]")?;
            self.plain_space();
        }
        self.expect(">")?;
        self.external_subset(external)?;
        Ok(self.input.at)
    }

    /// Reads the host's DTD, or else the one that the document names.
    pub(crate) fn external_subset(&mut self, named: Option<(ExternalId, Location)>) -> Result<()> {
        let file = match (self.session.options.dtd.clone(), named) {
            (Some(resource), _) => {
                // The host means these declarations to apply, whatever the document claims.
                self.declarations.standalone = false;
                Some(self.session.decode(&resource)?)
            }
            (None, Some((id, _))) if self.stands_for_table(&id) => None,
            (None, Some((id, location))) => {
                let loaded = self.session.load(&id);
                self.available(loaded, "the DTD", &id, location)?
            }
            (None, None) => return Ok(()),
        };
        self.has_outside_markup = true;
        if let Some(file) = file {
            self.push(Input::of_file(file, true));
            self.subset()?;
            self.pop();
        }
        Ok(())
    }

    pub(crate) fn finish(mut self) -> Result<Declarations> {
        if self.declarations.standalone || !self.has_outside_markup {
            self.check_early_references()?;
        }
        self.declarations.attribute_lists.retain(|_, list| {
            !list.defaults.is_empty() || list.by_name.values().any(|known| known.is_tokenized)
        });
        self.declarations.facts = Arc::new(self.facts);
        Ok(self.declarations)
    }

    /// An entity must be declared before a default that refers to it. A name that is never declared
    /// is left to the policy, unless declarations are all that the policy has.
    fn check_early_references(&self) -> Result<()> {
        for (name, location) in &self.early_references {
            let declared = self.declarations.entity(name);
            if declared.is_some() || self.session.options.policy == Policy::DeclaredOnly {
                let mut fault = fault!(
                    WEAVER_XML_ENTITY_UNDEFINED,
                    "entity `{}` is not declared before this attribute default",
                    shorten(name)
                );
                if let Some(entity) = declared {
                    fault = fault.with_related(entity.declared_at.clone(), "it is declared here");
                }
                let fault = fault.with_hint("declare the entity before the attribute list");
                return Err(self.session.blame(fault, name, location.clone()));
            }
        }
        Ok(())
    }

    /// intSubset     ::= (markupdecl | DeclSep)*
    /// extSubsetDecl ::= (markupdecl | conditionalSect | DeclSep)*
    fn subset(&mut self) -> Result<()> {
        let depth = self.outer.len();
        loop {
            self.plain_space();
            let rest = self.rest();
            if rest.is_empty() {
                if self.input.open_sections > 0 {
                    return Err(self.expected("`]]>` to close a conditional section"));
                }
                if self.outer.len() == depth {
                    return Ok(());
                }
                self.pop();
            } else if rest.starts_with(']') && self.outer.is_empty() {
                return Ok(());
            } else if rest.starts_with('%') {
                self.parameter_reference(true)?;
            } else if rest.starts_with("]]>") && *self.open_sections() > 0 {
                *self.open_sections() -= 1;
                self.input.at += "]]>".len();
            } else {
                self.markup()?;
            }
        }
    }

    /// A section must close within the entity that has to hold whole declarations.
    fn open_sections(&mut self) -> &mut usize {
        let mut inputs = std::iter::once(&mut self.input).chain(self.outer.iter_mut().rev());
        let holder = inputs.find(|input| input.is_self_contained);
        &mut holder.expect("the document is self-contained").open_sections
    }

    fn markup(&mut self) -> Result<()> {
        self.is_incomplete = false;
        let read = if self.rest().starts_with("<!--") {
            self.comment()
        } else if self.rest().starts_with("<?") {
            self.processing_instruction()
        } else if self.rest().starts_with("<![") {
            return self.conditional_section();
        } else if !self.eat("<!") {
            let or_end = if self.outer.is_empty() { " or `]`" } else { "" };
            Err(self.expected(&format!("a declaration{or_end}")))
        } else if self.eat_word("ELEMENT") {
            self.element_declaration()
        } else if self.eat_word("ATTLIST") {
            self.attribute_list_declaration()
        } else if self.eat_word("ENTITY") {
            self.entity_declaration()
        } else if self.eat_word("NOTATION") {
            self.notation_declaration()
        } else {
            Err(self.expected("`ELEMENT`, `ATTLIST`, `ENTITY` or `NOTATION`"))
        };
        match read {
            // Nothing can be said of a declaration with a piece missing.
            Err(error) if self.is_incomplete && error.code() == MALFORMED_CODE => {
                self.skip_declaration()
            }
            read => read,
        }
    }

    fn skip_declaration(&mut self) -> Result<()> {
        loop {
            self.input.at += self.rest().find(['>', '"', '\'']).unwrap_or(self.rest().len());
            if self.is_at_quote() {
                self.literal("a literal")?;
            } else if self.rest().is_empty() && !self.input.is_self_contained {
                self.pop();
            } else {
                return self.expect(">");
            }
        }
    }

    /// Comment ::= '<!--' ((Char - '-') | ('-' (Char - '-')))* '-->'
    fn comment(&mut self) -> Result<()> {
        let Some(end) = after(b"--", self.input.text.as_bytes(), self.input.at + 4) else {
            return Err(self.blame_next(4, malformed("this comment is never closed")));
        };
        self.input.at = end;
        if !self.eat(">") {
            return Err(self.blame((malformed("a comment cannot hold `--`"), end - 2..end)));
        }
        Ok(())
    }

    /// PI ::= '<?' PITarget (S (Char* - (Char* '?>' Char*)))? '?>'
    fn processing_instruction(&mut self) -> Result<()> {
        let start = self.input.at;
        self.input.at += 2;
        let target = self.colonless_name("the target of a processing instruction")?;
        let opening = start..self.input.at;
        if target.eq_ignore_ascii_case("xml") {
            let fault =
                malformed(format!("`<?{target}` can only stand at the very start of a file"));
            return Err(self.blame((fault, opening)));
        }
        if !self.plain_space() {
            return self.expect("?>");
        }
        let end = after(b"?>", self.input.text.as_bytes(), self.input.at);
        let unclosed = || malformed("this processing instruction is never closed");
        self.input.at = end.ok_or_else(|| self.blame((unclosed(), opening)))?;
        Ok(())
    }

    /// conditionalSect ::= '<![' S? ('INCLUDE' | 'IGNORE') S? '[' … ']]>'
    fn conditional_section(&mut self) -> Result<()> {
        if self.outer.is_empty() {
            let fault = malformed("a conditional section cannot stand in the internal subset");
            return Err(self.blame_next(3, fault.with_hint("move it to an external DTD")));
        }
        self.input.at += 3;
        self.space()?;
        let is_included = self.eat_word("INCLUDE");
        if !is_included && !self.eat_word("IGNORE") && !self.is_incomplete {
            return Err(self.expected("`INCLUDE` or `IGNORE`"));
        }
        self.space()?;
        self.expect("[")?;
        if is_included {
            *self.open_sections() += 1;
            return Ok(());
        }
        self.ignored_section()
    }

    /// ignoreSectContents ::= Ignore ('<![' ignoreSectContents ']]>' Ignore)*
    fn ignored_section(&mut self) -> Result<()> {
        let mut depth = 1_usize;
        while depth > 0 {
            let next = memchr::memchr2(b'<', b']', self.rest().as_bytes());
            self.input.at += next.unwrap_or(self.rest().len());
            if self.eat("<![") {
                depth += 1;
            } else if self.eat("]]>") {
                depth -= 1;
            } else if next.is_some() {
                self.input.at += 1;
            } else if self.input.is_self_contained {
                return Err(self.expected("`]]>` to close a conditional section"));
            } else {
                self.pop();
            }
        }
        Ok(())
    }
}
