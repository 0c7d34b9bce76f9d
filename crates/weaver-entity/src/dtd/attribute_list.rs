//! Attribute-list declarations.

use std::ops::Range;
use std::sync::Arc;

use weaver_diag::{Location, Origin, Source};

use super::{Attribute, DefaultValue, Reader};
use crate::Result;
use crate::syntax::{self, Referent, is_predefined, malformed, token_end};

#[derive(Clone, Copy, PartialEq, Eq)]
enum Type {
    Text,
    Id,
    IdRef,
    OtherTokens,
}

/// The origin of text that stands for one place as a whole.
struct Whole(Location);

impl Origin for Whole {
    fn locate(&self, _: Range<usize>) -> Location {
        self.0.clone()
    }
}

impl Reader<'_> {
    /// AttlistDecl ::= '<!ATTLIST' S Name (S Name S AttType S DefaultDecl)* S? '>'
    pub(super) fn attribute_list_declaration(&mut self) -> Result<()> {
        self.required_space()?;
        let element = self.name("the name of an element")?;
        loop {
            let is_spaced = self.space()?;
            if self.eat(">") {
                return Ok(());
            }
            if !is_spaced {
                return Err(self.expected("white space or `>`"));
            }
            let name = self.name("the name of an attribute, or `>`")?;
            self.required_space()?;
            let kind = self.attribute_type()?;
            self.required_space()?;
            let default = self.default_declaration()?;
            if self.is_processing() {
                self.declare_attribute(&element, name, kind, default);
            }
        }
    }

    fn declare_attribute(
        &mut self,
        element: &str,
        name: Box<str>,
        kind: Type,
        default: Option<(Source, Range<usize>)>,
    ) {
        let list = self.declarations.attribute_lists.entry(element.into()).or_default();
        if list.by_name.contains_key(&name) {
            return;
        }
        let id = self.declarations.attribute_count;
        self.declarations.attribute_count += 1;
        let attribute = Attribute { id, is_tokenized: kind != Type::Text };
        match kind {
            Type::Id => self.facts.ids.push((element.to_owned(), name.to_string())),
            Type::IdRef => self.facts.idrefs.push((element.to_owned(), name.to_string())),
            Type::Text | Type::OtherTokens => {}
        }
        if let Some((source, range)) = default {
            let (name, is_declared_outside) = (name.clone(), !self.outer.is_empty());
            list.defaults.push(DefaultValue {
                name,
                attribute,
                source,
                range,
                is_declared_outside,
            });
        }
        list.by_name.insert(name, attribute);
    }

    /// AttType ::= StringType | TokenizedType | EnumeratedType
    fn attribute_type(&mut self) -> Result<Type> {
        let named = [
            ("CDATA", Type::Text),
            ("ID", Type::Id),
            ("IDREF", Type::IdRef),
            ("IDREFS", Type::IdRef),
            ("ENTITY", Type::OtherTokens),
            ("ENTITIES", Type::OtherTokens),
            ("NMTOKEN", Type::OtherTokens),
            ("NMTOKENS", Type::OtherTokens),
        ];
        if let Some((_, kind)) = named.into_iter().find(|(word, _)| self.eat_word(word)) {
            return Ok(kind);
        }
        let is_notation = self.eat_word("NOTATION");
        if is_notation {
            self.required_space()?;
            self.expect("(")?;
        } else if !self.eat("(") {
            return Err(self.expected("an attribute type such as `CDATA`, `ID` or `(a|b)`"));
        }
        loop {
            self.space()?;
            if is_notation {
                self.skip_name("the name of a notation")?;
            } else {
                match token_end(self.rest(), 0) {
                    0 => return Err(self.expected("a name token")),
                    length => self.input.at += length,
                }
            }
            self.space()?;
            if self.eat(")") {
                return Ok(Type::OtherTokens);
            }
            if !self.eat("|") {
                return Err(self.expected("`|` or `)`"));
            }
        }
    }

    /// DefaultDecl ::= '#REQUIRED' | '#IMPLIED' | (('#FIXED' S)? AttValue)
    fn default_declaration(&mut self) -> Result<Option<(Source, Range<usize>)>> {
        if self.eat("#REQUIRED") || self.eat("#IMPLIED") {
            return Ok(None);
        }
        let range = if self.eat("#FIXED") {
            self.required_space()?;
            self.literal("a quoted value")?
        } else {
            self.literal("`#REQUIRED`, `#IMPLIED`, `#FIXED` or a quoted value")?
        };
        self.check_default(range.clone())?;
        if let Some(file) = &self.input.file {
            return Ok(Some((file.clone(), range)));
        }
        // A CR in an internal entity came from a character reference, and is no part of a line end.
        let text = Arc::new(self.input.text[range.clone()].replace('\r', " "));
        let place = self.place(range.clone());
        let name = place.source().name().to_owned();
        Ok(Some((Source::derived(name, text, Arc::new(Whole(place))), 0..range.len())))
    }

    /// AttValue ::= '"' ([^<&"] | Reference)* '"', or the same in apostrophes
    fn check_default(&mut self, range: Range<usize>) -> Result<()> {
        let text = &self.input.text[..range.end];
        for found in memchr::memchr2_iter(b'<', b'&', &text.as_bytes()[range.start..]) {
            let at = range.start + found;
            if text.as_bytes()[at] == b'<' {
                let fault =
                    malformed("an attribute value cannot hold `<`").with_hint("write `&lt;`");
                return Err(self.blame((fault, at..at + 1)));
            }
            let (referent, end) = syntax::reference(text, at).map_err(|flaw| self.blame(flaw))?;
            if let Referent::Entity(name) = referent
                && self.outer.is_empty()
                && !is_predefined(name)
                && self.declarations.entity(name).is_none()
            {
                self.early_references.push((name.to_owned(), self.locate(at..end)));
            }
        }
        Ok(())
    }
}
