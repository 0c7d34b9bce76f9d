//! What the scanner says of faults in content and in the document's outline. In each of these,
//! `self.at` is the start of the construct that was being read.

use std::ops::Range;

use weaver_diag::wording::{count_of, quote, shorten};
use weaver_diag::{Diagnostic, Fault, Location, fault};
use weaver_xdm::TreeBuilder;

use super::lexical::{character_code, name_at, skip_space};
use super::{CDATA_START, Scanner, end_of};
use crate::markup::start_tag;

pub(super) const HTML_HINT: &str =
    "this looks like HTML, which is not XML: convert it first, for example with `tidy -asxml`";

const CUT_OFF_HINT: &str =
    "the file may have been cut off: check that it was written or copied whole";

pub(super) fn malformed(message: impl Into<String>) -> Fault {
    Fault::new("WEAVER_XML_MALFORMED", message)
}

impl Scanner<'_> {
    pub(super) fn locate(&self, range: Range<usize>) -> Location {
        self.source.locate(range)
    }

    /// The start tag at `start`, or only its name where it is too long to be worth showing.
    pub(super) fn locate_start_tag(&self, start: usize) -> Location {
        let tag = start_tag(self.text, start);
        let is_short = tag.len() <= 60 && !self.text[tag.clone()].contains('\n');
        self.locate(if is_short {
            tag
        } else {
            start..start + 1 + name_at(self.text, start + 1).len()
        })
    }

    /// Says what stands at `at`, inside a tag or the like, in place of what is `wanted`.
    #[cold]
    pub(super) fn expected(&self, at: usize, wanted: &str) -> Diagnostic {
        let found = match self.text[at..].chars().next() {
            None => return self.cut_off_in_tag(),
            Some('\n' | '\r') => "the end of the line".to_owned(),
            Some(' ' | '\t') => "a space".to_owned(),
            Some(c) if c.is_ascii_graphic() => format!("`{c}`"),
            Some(c) => format!("{} (U+{:04X})", quote(&c.to_string()), u32::from(c)),
        };
        malformed(format!("expected {wanted}, found {found}")).at(self.locate(at..at + 1))
    }

    #[cold]
    pub(super) fn cut_off_in_tag(&self) -> Diagnostic {
        malformed("the input ends inside a tag")
            .with_label("expected `>`")
            .with_related(self.locate(self.at..self.at + 1), "the tag starts here")
            .with_hint(CUT_OFF_HINT)
            .at(end_of(self.source))
    }

    #[cold]
    pub(super) fn unclosed(&self, what: &str, opener: &str, closer: &str) -> Diagnostic {
        malformed(format!("this {what} is never closed"))
            .with_label(format!("no `{closer}` follows"))
            .with_related(end_of(self.source), "the input ends here")
            .with_hint(format!("end it with `{closer}`, or check that the file was not cut off"))
            .at(self.locate(self.at..self.at + opener.len()))
    }

    #[cold]
    pub(super) fn unclosed_element(&self, end: Location) -> Diagnostic {
        let (start, name) = self.open_names().next().unwrap_or_default();
        let name = shorten(name);
        let mut fault = malformed(format!("the input ends before `<{name}>` is closed"))
            .with_label(format!("expected `</{name}>`"))
            .with_related(self.locate_start_tag(start), "it starts here");
        if self.depth > 1 {
            fault = fault.with_note(format!("{} are still open", count_of(self.depth, "element")));
        }
        self.noting_html(fault.with_hint(CUT_OFF_HINT)).at(end)
    }

    #[cold]
    pub(super) fn no_root(&self, end: Location) -> Diagnostic {
        let what =
            if self.text.trim_ascii().is_empty() { "is empty" } else { "ends with no element" };
        malformed(format!("the input {what}, and a document needs a root element")).at(end)
    }

    #[cold]
    pub(super) fn second_root(&self, root: usize, name: &str) -> Diagnostic {
        malformed(format!(
            "`<{}>` is a second root element, and a document has only one",
            shorten(name)
        ))
        .with_related(self.locate_start_tag(root), "the root element starts here")
        .with_hint("put one element around them all, or give each a file of its own")
        .at(self.locate_start_tag(self.at))
    }

    #[cold]
    pub(super) fn text_outside_root(&self) -> Diagnostic {
        let rest = &self.text[self.at..];
        if rest.starts_with(CDATA_START) {
            return malformed("a CDATA section can stand only inside the root element")
                .at(self.locate(self.at..self.at + CDATA_START.len()));
        }
        let found = rest[..rest.find(['<', '\n', '\r']).unwrap_or(rest.len())].trim_ascii_end();
        let location = self.locate(self.at..self.at + found.len().min(60));
        if let Some(root) = self.root {
            return malformed(format!("found the text {} after the root element", quote(found)))
                .with_related(self.locate_start_tag(root), "the root element starts here")
                .with_note("only comments and processing instructions may follow it")
                .at(location);
        }
        let fault =
            malformed(format!("expected the root element, found the text {}", quote(found)));
        let fault = match rest.as_bytes() {
            [b'{' | b'[', ..] => fault.with_hint_for(
                "this looks like JSON, which `parse-json()` reads",
                "this looks like JSON: read it with `--input json`",
            ),
            _ if rest.starts_with('\u{feff}') => {
                fault.with_fix("remove the second byte-order mark", self.locate(self.at..self.at + 3), "")
            }
            _ if rest.starts_with("&lt;") => fault.with_hint("this looks like XML that was escaped as text: unescape it first"),
            _ => fault.with_hint("XML starts with `<`: check that this is the right file, with nothing before its first tag"),
        };
        fault.at(location)
    }

    #[cold]
    pub(super) fn stray_declaration(&self) -> Diagnostic {
        let (rest, word) = (&self.text[self.at..], name_at(self.text, self.at + 2));
        if CDATA_START.starts_with(rest) || "<!--".starts_with(rest) {
            return self.cut_off_in_tag();
        }
        let place = self.locate(self.at..self.at + 2 + word.len());
        let fault = match word {
            "DOCTYPE" => malformed("a DOCTYPE can stand only once, before the root element"),
            "ENTITY" | "ELEMENT" | "ATTLIST" | "NOTATION" => malformed(format!(
                "`<!{word}` can stand only inside a DTD"
            ))
            .with_hint(
                "move it between the brackets of `<!DOCTYPE name [ ]>`, before the root element",
            ),
            _ if word.eq_ignore_ascii_case("doctype") => {
                let fault =
                    malformed(format!("expected `<!DOCTYPE` in capitals, found `<!{word}`"));
                let name =
                    name_at(self.text, skip_space(self.text.as_bytes(), self.at + 2 + word.len()));
                let fault = fault.with_fix("write it in capitals", place.clone(), "<!DOCTYPE");
                if name.eq_ignore_ascii_case("html") { fault.with_hint(HTML_HINT) } else { fault }
            }
            _ => malformed(
                "expected `<!--` or `<![CDATA[`, found other markup that starts with `<!`",
            )
            .with_hint("a comment is `<!-- text -->`, and a CDATA section is `<![CDATA[text]]>`"),
        };
        fault.at(place)
    }

    #[cold]
    pub(super) fn bad_target(&self, target: &str, end: usize) -> Diagnostic {
        let start = self.at + "<?".len();
        let place = self.locate(start..start + target.len());
        match target {
            "" => self.expected(start, "the target of a processing instruction after `<?`"),
            "xml" => {
                let whole = self.locate(self.at..end);
                let fault =
                    malformed("an XML declaration can stand only at the very start of the input");
                match self.root {
                    Some(_) if self.depth == 0 => fault.with_hint(
                        "a second document seems to start here: give each a file of its own",
                    ),
                    _ => fault.with_fix("remove it", whole.clone(), ""),
                }
                .at(whole)
            }
            _ if target.contains(':') => malformed(format!(
                "the target of a processing instruction cannot hold a colon, found `{}`",
                shorten(target)
            ))
            .at(place),
            _ => malformed(format!("the target `{target}` is reserved"))
                .with_hint(
                    "an XML declaration is written `<?xml`, in lower case, at the very start",
                )
                .at(place),
        }
    }

    #[cold]
    pub(super) fn hyphens_in_comment(&self, at: usize) -> Diagnostic {
        let run = self.text[at..].bytes().take_while(|byte| *byte == b'-').count();
        let is_last = self.byte(at + run) == Some(b'>');
        let spaced = vec!["-"; if is_last { run - 2 } else { run }].join(" ")
            + if is_last { " --" } else { "" };
        malformed("`--` cannot stand inside a comment")
            .with_related(self.locate(self.at..self.at + "<!--".len()), "the comment starts here")
            .with_fix("put a space between the hyphens", self.locate(at..at + run), spaced)
            .at(self.locate(at..at + 2))
    }

    #[cold]
    pub(super) fn stray_cdata_end(&self, at: usize) -> Diagnostic {
        let place = self.locate(at..at + 3);
        malformed("found `]]>` in text, where no CDATA section is open")
            .with_fix("escape it", place.clone(), "]]&gt;")
            .at(place)
    }

    #[cold]
    pub(super) fn bare_less_than(&self, at: usize) -> Diagnostic {
        if at + 1 == self.text.len() {
            return self.cut_off_in_tag();
        }
        if self.is_outside_root() {
            return self.expected(at + 1, "an element's name after `<`");
        }
        let place = self.locate(at..at + 1);
        let mut fault = malformed("this `<` starts no tag")
            .with_label("a name must follow it")
            .with_fix("for the character itself, write `&lt;`", place.clone(), "&lt;");
        if self.byte(at + 1).is_some_and(|byte| byte.is_ascii_digit()) {
            fault = fault.with_note("an element's name cannot start with a digit");
        }
        self.noting_html(fault).at(place)
    }

    #[cold]
    pub(super) fn bad_reference(&self, at: usize) -> Diagnostic {
        let rest = &self.text[at..];
        if let Some((code, length)) = character_code(rest) {
            let note = match code {
                0xd800..=0xdfff => {
                    "write a character past U+FFFF as one reference, not as a surrogate pair"
                }
                ..0x20 => {
                    "of the control characters, XML 1.0 allows only tab, line feed and carriage return"
                }
                _ => {
                    "the characters are U+0020 to U+10FFFF, without the surrogates, U+FFFE and U+FFFF"
                }
            };
            return malformed(format!(
                "`{}` is not a character that XML allows",
                shorten(&rest[..length])
            ))
            .with_note(note)
            .at(self.locate(at..at + length));
        }
        let ampersand = self.locate(at..at + 1);
        let name = name_at(self.text, at + 1);
        let fault = if rest.starts_with("&#") {
            malformed("this character reference is not complete")
                .with_hint("write `&#233;` in decimal or `&#xE9;` in hexadecimal, with the `;`")
        } else if matches!(name, "amp" | "lt" | "gt" | "quot" | "apos") {
            let end = at + 1 + name.len();
            malformed(format!("the reference `&{name}` lacks its `;`")).with_fix(
                "add it",
                self.locate(end..end),
                ";",
            )
        } else {
            malformed("this `&` starts no reference")
        };
        fault
            .with_fix("for the character itself, write `&amp;`", ampersand.clone(), "&amp;")
            .at(ampersand)
    }

    /// Adds a hint where the root element is `html`.
    pub(super) fn noting_html(&self, fault: Fault) -> Fault {
        let is_html = |root: usize| name_at(self.text, root + 1).eq_ignore_ascii_case("html");
        let is_xhtml = |root: usize| self.text[start_tag(self.text, root)].contains("xmlns");
        match self.root {
            Some(root) if is_html(root) && !is_xhtml(root) => fault.with_hint(HTML_HINT),
            _ => fault,
        }
    }

    #[cold]
    pub(super) fn too_deep(&self, name: Range<usize>) -> Diagnostic {
        fault!(WEAVER_XML_LIMIT, "elements are nested more than {} deep", self.max_depth)
            .with_hint("raise `ParseOptions::max_depth` if the input is to be trusted")
            .at(self.locate(name))
    }

    #[cold]
    pub(super) fn too_many_nodes(&self, start: usize) -> Diagnostic {
        fault!(
            WEAVER_XML_LIMIT,
            "the document has more than {}",
            count_of(self.max_len - 1, "node")
        )
        .with_hint("raise `ParseOptions::max_nodes` if the input is to be trusted")
        .at(self.locate(start..self.at))
    }

    #[cold]
    pub(super) fn too_many_names(&self) -> Diagnostic {
        fault!(
            WEAVER_XML_LIMIT,
            "the document has more than {} different names",
            TreeBuilder::MAX_NAMES - 1
        )
        .at(self.locate(self.at..self.at + 1))
    }
}
