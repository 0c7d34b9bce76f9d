//! Lines of Rust, and their layout.

use std::fmt;

const WIDTH: usize = 100;
const INDENT: usize = 4;
/// What a line may take however deep it lies.
const MIN_ROOM: usize = 60;
/// Brackets with less than this inside, such as an index, are never broken.
const MIN_BROKEN: usize = 16;

#[derive(Default)]
pub(crate) struct Code(Vec<Line>);

struct Line {
    depth: usize,
    text: String,
    is_comment: bool,
}

impl Code {
    pub(crate) fn of(line: impl Into<String>) -> Self {
        let mut code = Self::default();
        code.line(line);
        code
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub(crate) fn line(&mut self, text: impl Into<String>) {
        self.0.push(Line { depth: 0, text: text.into(), is_comment: false });
    }

    /// `text` must be one printable line. It is left out where it repeats the block's last comment.
    pub(crate) fn comment(&mut self, text: String) {
        let last = self.0.iter().rfind(|line| line.is_comment || line.depth > 0);
        if last.is_none_or(|line| line.depth > 0 || line.text != text) {
            self.0.push(Line { depth: 0, text, is_comment: true });
        }
    }

    pub(crate) fn append(&mut self, more: Code) {
        self.0.extend(more.0);
    }

    /// Ends a block with its value. Where the last statement only names that, it takes its place.
    pub(crate) fn end_with(&mut self, value: String) {
        let value = self.take_definition(&value).unwrap_or(value);
        self.line(value);
    }

    /// As [`end_with`](Self::end_with), for a block that gives a `Result`.
    pub(crate) fn end_with_ok(&mut self, value: String) {
        let value = self.take_definition(&value).unwrap_or(value);
        self.line(value.strip_suffix('?').map_or_else(|| format!("Ok({value})"), str::to_owned));
    }

    fn take_definition(&mut self, name: &str) -> Option<String> {
        let last = self.0.last().filter(|line| !line.is_comment)?;
        let value =
            last.text.strip_prefix(&format!("let {name} = "))?.strip_suffix(';')?.to_owned();
        self.0.pop();
        Some(value)
    }

    /// `head`, then `body` one level deeper.
    pub(crate) fn open(&mut self, head: impl Into<String>, body: Code) {
        self.line(head);
        self.0.extend(body.0.into_iter().map(|line| Line { depth: line.depth + 1, ..line }));
    }

    pub(crate) fn nest(&mut self, head: impl Into<String>, body: Code, tail: &str) {
        self.open(head, body);
        self.line(tail);
    }

    /// Whether `name` occurs as a whole word. Statements hold no string literals, so it is a use.
    pub(crate) fn mentions(&self, name: &str) -> bool {
        let is_in_word = |c: char| c.is_ascii_alphanumeric() || c == '_';
        self.0.iter().filter(|line| !line.is_comment).any(|Line { text, .. }| {
            text.match_indices(name).any(|(start, _)| {
                !text[..start].ends_with(is_in_word)
                    && !text[start + name.len()..].starts_with(is_in_word)
            })
        })
    }

    /// Whether it takes the value out of this variable.
    pub(crate) fn moves(&self, variable: &str) -> bool {
        self.mentions(&format!("{variable}.take"))
    }

    /// The pattern that binds `name` for this code with no warning.
    pub(crate) fn pattern(&self, name: &str) -> String {
        match (self.moves(name), self.mentions(name)) {
            (true, _) => format!("mut {name}"),
            (false, true) => name.to_owned(),
            (false, false) => "_".to_owned(),
        }
    }
}

impl fmt::Display for Code {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        // The depth of each call that was broken before the closure that it ends in.
        let mut broken: Vec<usize> = Vec::new();
        for Line { depth: own, text, is_comment } in &self.0 {
            let depth = own + broken.len();
            if *is_comment {
                writeln!(f, "{:1$}// {text}", "", depth * INDENT)?;
            } else if text.is_empty() {
                writeln!(f)?;
            } else if broken.pop_if(|call| call == own).is_some() {
                write_wrapped(f, "},", depth)?;
                write_wrapped(f, text.trim_start_matches('}'), depth - 1)?;
            } else if let Some((call, closure)) =
                call_with_closure(text).filter(|_| !fits(text, depth))
            {
                write_elements(
                    f,
                    &format!("{call})"),
                    &lists(&format!("{call})")).concat(),
                    depth,
                )?;
                write_wrapped(f, closure, depth + 1)?;
                broken.push(*own);
            } else {
                write_wrapped(f, text, depth)?;
            }
        }
        Ok(())
    }
}

/// The call up to its last argument, and the opening of the closure which that is.
fn call_with_closure(text: &str) -> Option<(&str, &str)> {
    let comma = text.rfind(", &mut |").filter(|_| text.ends_with("| {"))?;
    Some((&text[..comma], &text[comma + ", ".len()..]))
}

fn fits(text: &str, depth: usize) -> bool {
    text.chars().count() <= WIDTH.saturating_sub(depth * INDENT).max(MIN_ROOM)
}

/// A line that is too long has its longest list broken, with one element to a line.
fn write_wrapped(f: &mut fmt::Formatter<'_>, text: &str, depth: usize) -> fmt::Result {
    let width = |marks: &Vec<usize>| marks[marks.len() - 1] - marks[0];
    let longest = (!fits(text, depth)).then(|| lists(text).into_iter().max_by_key(width));
    let Some(marks) = longest.flatten().filter(|marks| width(marks) > MIN_BROKEN) else {
        return writeln!(f, "{:1$}{text}", "", depth * INDENT);
    };
    write_elements(f, text, &marks, depth)?;
    write_wrapped(f, &text[marks[marks.len() - 1]..], depth)
}

/// All of `text` that comes before the closing bracket of a list.
fn write_elements(
    f: &mut fmt::Formatter<'_>,
    text: &str,
    marks: &[usize],
    depth: usize,
) -> fmt::Result {
    writeln!(f, "{:2$}{}", "", &text[..=marks[0]], depth * INDENT)?;
    marks.windows(2).try_for_each(|pair| {
        let element = text[pair[0] + 1..pair[1]].trim();
        let comma = if element.starts_with("..") { "" } else { "," };
        write_wrapped(f, &format!("{element}{comma}"), depth + 1)
    })
}

/// For each outermost list, the offsets of its brackets and of the commas between them.
fn lists(text: &str) -> Vec<Vec<usize>> {
    let (mut lists, mut marks) = (Vec::new(), Vec::new());
    let (mut depth, mut is_in_string) = (0, false);
    let mut bytes = text.bytes().enumerate();
    while let Some((offset, byte)) = bytes.next() {
        match byte {
            b'"' => is_in_string = !is_in_string,
            b'\\' => _ = bytes.next(),
            _ if is_in_string => {}
            b'(' | b'[' | b'{' => {
                depth += 1;
                marks.extend((depth == 1).then_some(offset));
            }
            b',' if depth == 1 => marks.push(offset),
            b')' | b']' | b'}' if depth > 0 => {
                depth -= 1;
                if depth == 0 {
                    marks.push(offset);
                    lists.push(std::mem::take(&mut marks));
                }
            }
            _ => {}
        }
    }
    lists
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn breaks_a_long_list_but_not_its_strings() {
        let text = format!("\"{}\"", "a, (\\\"".repeat(15));
        let code = Code::of(format!("let x = Thing {{ text: {text}, at: f(1, 2), ..BASE }};"));
        let expected =
            format!("let x = Thing {{\n    text: {text},\n    at: f(1, 2),\n    ..BASE\n}};\n");
        assert_eq!(code.to_string(), expected);
    }

    #[test]
    fn breaks_a_long_call_before_its_closure() {
        let (mut code, long) = (Code::default(), "x".repeat(90));
        code.nest(
            format!("run.select({long}, At(1), &mut |run, _| {{"),
            Code::of("Ok(true)"),
            "})?;",
        );
        let closure = "&mut |run, _| {\n        Ok(true)\n    }";
        assert_eq!(
            code.to_string(),
            format!("run.select(\n    {long},\n    At(1),\n    {closure},\n)?;\n")
        );
    }

    #[test]
    fn a_name_is_used_only_as_a_whole_word_of_a_statement() {
        let mut code = Code::of("f(n_10.take(), min_1, m_2);");
        code.comment("n_1".to_owned());
        assert_eq!(["n_1", "n_10", "m_2"].map(|name| code.pattern(name)), ["_", "mut n_10", "m_2"]);
    }
}
