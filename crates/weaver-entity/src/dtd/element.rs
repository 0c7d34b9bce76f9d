//! Element declarations. They are checked and then forgotten, since nothing is validated.

use super::Reader;
use crate::Result;

impl Reader<'_> {
    /// elementdecl ::= '<!ELEMENT' S Name S ('EMPTY' | 'ANY' | Mixed | children) S? '>'
    pub(super) fn element_declaration(&mut self) -> Result<()> {
        self.required_space()?;
        self.skip_name("the name of an element")?;
        self.required_space()?;
        if self.eat("(") {
            self.space()?;
            if self.eat("#PCDATA") { self.mixed_content()? } else { self.children()? }
        } else if !self.eat_word("EMPTY") && !self.eat_word("ANY") {
            return Err(self.expected("`EMPTY`, `ANY` or `(`"));
        }
        self.close_declaration()
    }

    /// Mixed ::= '(' S? '#PCDATA' (S? '|' S? Name)* S? ')*' | '(' S? '#PCDATA' S? ')'
    fn mixed_content(&mut self) -> Result<()> {
        self.space()?;
        if self.eat(")") {
            self.eat("*");
            return Ok(());
        }
        while self.eat("|") {
            self.space()?;
            self.skip_name("the name of an element")?;
            self.space()?;
        }
        if self.eat(")*") { Ok(()) } else { Err(self.expected("`|` or `)*`")) }
    }

    /// children ::= (choice | seq) ('?' | '*' | '+')?
    /// cp       ::= (Name | choice | seq) ('?' | '*' | '+')?
    fn children(&mut self) -> Result<()> {
        // The separator of each open group, once it has shown one.
        let mut groups: Vec<Option<&str>> = vec![None];
        loop {
            while self.eat("(") {
                groups.push(None);
                self.space()?;
            }
            self.skip_name("the name of an element, or `(`")?;
            loop {
                let _ = self.eat("?") || self.eat("*") || self.eat("+");
                let Some(separator) = groups.last_mut() else { return Ok(()) };
                self.space()?;
                if !self.eat(")") {
                    *separator = Some(self.separator(*separator)?);
                    break;
                }
                groups.pop();
            }
            self.space()?;
        }
    }

    fn separator(&mut self, earlier: Option<&str>) -> Result<&'static str> {
        let mut allowed = ["|", ","].into_iter().filter(|&mark| earlier.is_none_or(|e| e == mark));
        allowed.find(|mark| self.eat(mark)).ok_or_else(|| match earlier {
            Some(mark) => self.expected(&format!("`{mark}` or `)`")),
            None => self.expected("`|`, `,` or `)`"),
        })
    }
}
