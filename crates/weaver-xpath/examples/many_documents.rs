//! One compiled expression over many documents, on every core.

use rayon::prelude::*;
use weaver_xpath::{Diagnostic, Document, XPath};

fn main() -> Result<(), Diagnostic> {
    let order = |n| {
        format!("<order><line quantity='{n}' price='2'/><line quantity='1' price='5'/></order>")
    };
    let orders: Vec<String> = (1..=1000).map(order).collect();

    let value = XPath::compile("sum(/order/line/(@quantity * @price))")?;
    let total: i64 = orders
        .into_par_iter()
        .map(|xml| value.evaluate::<i64>(&Document::parse(xml)?))
        .sum::<Result<_, _>>()?;

    println!("total: {total}");
    assert_eq!(total, 1_006_000);
    Ok(())
}
