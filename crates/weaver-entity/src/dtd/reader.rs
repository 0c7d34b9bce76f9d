//! The DTD reader's cursor: a stack of texts, one for each parameter entity that is open.

use std::ops::Range;
use std::sync::Arc;

use foldhash::{HashMap, HashSet};
use weaver_diag::wording::shorten;
use weaver_diag::{Diagnostic, Fault, Label, Location, Source};

use super::{Declarations, Dtd, Entity};
use crate::Result;
use crate::session::{File, Session};
use crate::syntax::{self, Flaw, malformed, name_end, space_end};

pub(crate) struct Reader<'s> {
    pub(super) session: &'s mut Session,
    pub(super) input: Input,
    /// The inputs that wait for `input` to end, outermost first.
    pub(super) outer: Vec<Input>,
    pub(super) declarations: Declarations,
    pub(super) facts: Dtd,
    pub(super) parameters: HashMap<Box<str>, Arc<Entity>>,
    pub(super) notation_names: HashSet<Box<str>>,
    /// Whether anything but the internal subset's own text could declare an entity.
    pub(super) has_outside_markup: bool,
    /// Whether the declaration being read lacks the text of an unread parameter entity.
    pub(super) is_incomplete: bool,
    /// References in attribute defaults to entities that were not declared by then.
    pub(super) early_references: Vec<(String, Location)>,
}

pub(super) struct Input {
    pub(super) text: Arc<String>,
    pub(super) at: usize,
    /// The file whose text this is. An internal entity has none.
    pub(super) file: Option<Source>,
    pub(super) base_uri: Option<Arc<str>>,
    /// The entity, and its reference in the input before.
    pub(super) entity: Option<(Arc<Entity>, Range<usize>)>,
    /// Within an external entity, where references may stand inside declarations.
    pub(super) is_external: bool,
    /// Whether it must hold whole declarations, since it was not opened inside one.
    pub(super) is_self_contained: bool,
    pub(super) open_sections: usize,
}

impl Input {
    pub(super) fn of_file(file: File, is_external: bool) -> Self {
        Self {
            text: file.source.shared_text().clone(),
            at: file.start,
            file: Some(file.source),
            base_uri: file.uri,
            entity: None,
            is_external,
            is_self_contained: true,
            open_sections: 0,
        }
    }
}

impl<'s> Reader<'s> {
    pub(crate) fn new(session: &'s mut Session, document: &Source, standalone: bool) -> Self {
        let file = File { source: document.clone(), start: 0, uri: session.base_uri.clone() };
        Self {
            session,
            input: Input::of_file(file, false),
            outer: Vec::new(),
            declarations: Declarations { standalone, ..Declarations::default() },
            facts: Dtd::default(),
            parameters: HashMap::default(),
            notation_names: HashSet::default(),
            has_outside_markup: false,
            is_incomplete: false,
            early_references: Vec::new(),
        }
    }

    pub(super) fn push(&mut self, input: Input) {
        self.outer.push(std::mem::replace(&mut self.input, input));
    }

    pub(super) fn pop(&mut self) {
        if let Some(input) = self.outer.pop() {
            self.input = input;
        }
    }

    /// Every open input, innermost first.
    pub(super) fn inputs(&self) -> impl Iterator<Item = &Input> {
        std::iter::once(&self.input).chain(self.outer.iter().rev())
    }

    /// The place of these bytes of the input: in an internal entity, that of its reference.
    pub(super) fn place(&self, mut range: Range<usize>) -> Location {
        for input in self.inputs() {
            match (&input.file, &input.entity) {
                (Some(file), _) => return file.locate(range),
                (None, Some((_, reference))) => range = reference.clone(),
                (None, None) => {}
            }
        }
        unreachable!("the outermost input is the document")
    }

    /// The place, with the chain of internal entities that leads from there to these bytes.
    #[cold]
    pub(super) fn locate(&self, range: Range<usize>) -> Location {
        let internal = self.inputs().take_while(|input| input.file.is_none());
        let entities: Vec<_> = internal.filter_map(|input| input.entity.as_ref()).collect();
        entities.into_iter().rev().fold(self.place(range), |location, (entity, _)| {
            let message = format!("`%{};` is declared here", shorten(&entity.name));
            location.through(Label::new(entity.declared_at.clone(), message))
        })
    }

    #[cold]
    pub(super) fn blame(&self, (fault, range): Flaw) -> Diagnostic {
        fault.at(self.locate(range))
    }

    #[cold]
    pub(super) fn blame_next(&self, length: usize, fault: Fault) -> Diagnostic {
        self.blame((fault, self.input.at..self.input.at + length))
    }

    #[cold]
    pub(super) fn expected(&self, what: &str) -> Diagnostic {
        let whole = if self.input.entity.is_some() { "the parameter entity" } else { "the file" };
        let (fault, range) = syntax::expected(what, &self.input.text, self.input.at, whole);
        let hint = super::sgml::hint(what, self.rest());
        self.blame((hint.into_iter().fold(fault, Fault::with_hint), range))
    }

    pub(super) fn rest(&self) -> &str {
        &self.input.text[self.input.at..]
    }

    pub(super) fn is_at_quote(&self) -> bool {
        self.rest().starts_with(['"', '\''])
    }

    pub(super) fn eat(&mut self, text: &str) -> bool {
        let found = self.rest().starts_with(text);
        self.input.at += if found { text.len() } else { 0 };
        found
    }

    /// Takes a keyword only if it is the whole of the next name.
    pub(super) fn eat_word(&mut self, word: &str) -> bool {
        name_end(self.rest(), 0) == word.len() && self.eat(word)
    }

    pub(super) fn expect(&mut self, text: &str) -> Result<()> {
        if self.eat(text) { Ok(()) } else { Err(self.expected(&format!("`{text}`"))) }
    }

    /// Skips white space in this input alone.
    pub(super) fn plain_space(&mut self) -> bool {
        let start = self.input.at;
        self.input.at = space_end(self.input.text.as_bytes(), start);
        self.input.at > start
    }

    /// Skips white space inside a declaration, where each end of a parameter entity counts as some.
    pub(super) fn space(&mut self) -> Result<bool> {
        let mut found = false;
        loop {
            found |= self.plain_space();
            let rest = self.rest();
            if rest.is_empty() && !self.input.is_self_contained {
                self.pop();
            } else if rest.starts_with('%') && name_end(rest, 1) > 1 {
                self.parameter_in_declaration()?;
            } else {
                return Ok(found);
            }
            found = true;
        }
    }

    pub(super) fn required_space(&mut self) -> Result<()> {
        if self.space()? { Ok(()) } else { Err(self.expected("white space")) }
    }

    pub(super) fn close_declaration(&mut self) -> Result<()> {
        self.space()?;
        self.expect(">")
    }

    /// Passes over a name, and gives its range.
    pub(super) fn skip_name(&mut self, what: &str) -> Result<Range<usize>> {
        let range = self.input.at..name_end(&self.input.text, self.input.at);
        if range.is_empty() {
            return Err(self.expected(what));
        }
        self.input.at = range.end;
        Ok(range)
    }

    pub(super) fn name(&mut self, what: &str) -> Result<Box<str>> {
        let range = self.skip_name(what)?;
        Ok(self.input.text[range].into())
    }

    /// A name of the kinds in which Namespaces in XML allows no colon.
    pub(super) fn colonless_name(&mut self, what: &str) -> Result<Box<str>> {
        let start = self.input.at;
        let name = self.name(what)?;
        if name.contains(':') {
            let fault =
                malformed(format!("{what} cannot hold a colon, as `{}` does", shorten(&name)));
            return Err(self.blame((fault, start..self.input.at)));
        }
        Ok(name)
    }

    /// Passes over a quoted literal, and gives the range between its quotes.
    pub(super) fn literal(&mut self, what: &str) -> Result<Range<usize>> {
        let [mark @ (b'"' | b'\''), rest @ ..] = self.rest().as_bytes() else {
            return Err(self.expected(what));
        };
        let Some(length) = memchr::memchr(*mark, rest) else {
            return Err(self.blame_next(1, malformed("this quote is never closed")));
        };
        let start = self.input.at + 1;
        self.input.at = start + length + 1;
        Ok(start..start + length)
    }
}
