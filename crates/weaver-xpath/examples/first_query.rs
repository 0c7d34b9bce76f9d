//! From a string of XML to typed results.

use weaver_xpath::{Diagnostic, Document, Node, XPath};

const LIBRARY: &str = r#"<library>
  <book year="1965"><title>Dune</title><price>9.50</price></book>
  <book year="1815"><title>Emma</title><price>4.25</price></book>
</library>"#;

fn main() -> Result<(), Diagnostic> {
    let document = Document::parse(LIBRARY)?;

    let titles: Vec<String> = XPath::compile("//book[price < 5]/title")?.evaluate(&document)?;
    let total: f64 = XPath::compile("sum(//price)")?.evaluate(&document)?;
    println!("cheap: {titles:?}; all together: {total}");
    assert_eq!((titles, total), (vec!["Emma".to_owned()], 13.75));

    // A node can be the context of another query.
    let year = XPath::compile("@year")?;
    for book in XPath::compile("//book")?.evaluate::<Vec<Node>>(&document)? {
        println!("{} is from {}", book.location(), year.evaluate::<i64>(&book)?);
    }
    Ok(())
}
