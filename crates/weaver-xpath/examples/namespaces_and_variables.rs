//! One compiled expression, with a prefix and a variable, evaluated for several values.

use weaver_xpath::{Compiler, Context, Diagnostic, Document};

const FEED: &str = r#"<feed xmlns="http://www.w3.org/2005/Atom">
  <entry><title>Release notes</title><category term="news"/></entry>
  <entry><title>Path tricks</title><category term="guides"/></entry>
</feed>"#;

fn main() -> Result<(), Diagnostic> {
    let feed = Document::parse(FEED)?;
    let xpath = Compiler::new()
        .namespace("atom", "http://www.w3.org/2005/Atom")
        .variable("term")
        .compile("//atom:entry[atom:category/@term = $term]/atom:title")?;

    // A variable's value is never parsed as XPath, so the last term finds nothing.
    for (term, expected) in [("guides", Some("Path tricks")), ("' or '1' = '1", None)] {
        let context = Context::new().variable("term", term);
        let title: Option<String> = xpath.evaluate_with(&feed, &context)?;
        println!("{term}: {title:?}");
        assert_eq!(title.as_deref(), expected);
    }
    Ok(())
}
