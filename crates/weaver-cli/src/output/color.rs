//! Terminal colours, and the colouring of XML that Weaver itself has written.

pub const FILE: &str = "\x1b[35m";
pub const PLACE: &str = "\x1b[32m";
pub const NAME: &str = "\x1b[34m";
pub const STRING: &str = "\x1b[32m";
pub const FAINT: &str = "\x1b[2m";
pub const RESET: &str = "\x1b[0m";

/// Relies on the serializer's habits: `<`, `>` and `"` are escaped wherever they are not markup.
pub fn xml(mut text: &str) -> String {
    let mut out = String::with_capacity(text.len() * 2);
    while let Some(start) = text.find('<') {
        out.push_str(&text[..start]);
        text = &text[start..];
        let (opener, closer) = [("<!--", "-->"), ("<?", "?>")]
            .into_iter()
            .find(|(opener, _)| text.starts_with(opener))
            .unwrap_or(("<", ">"));
        let inside = text[opener.len()..].find(closer);
        let markup;
        (markup, text) =
            text.split_at(inside.map_or(text.len(), |n| opener.len() + n + closer.len()));
        if opener == "<" {
            for (index, part) in markup.split('"').enumerate() {
                let (color, quote) = if index % 2 == 0 { (NAME, "") } else { (STRING, "\"") };
                out.extend([color, quote, part, quote]);
            }
        } else {
            out.extend([FAINT, markup]);
        }
        out.push_str(RESET);
    }
    out + text
}
