//! A Rust closure as an XPath function, with its errors at their place in the expression.

use std::net::Ipv4Addr;

use weaver_xpath::{Compiler, Diagnostic, Document};

fn main() -> Result<(), Diagnostic> {
    let compiler = Compiler::new()
        .namespace("net", "urn:example:net")
        .function("net:is-private", |address: String| {
            address.parse().map(|a: Ipv4Addr| a.is_private())
        });

    let xpath = compiler.compile("//host[net:is-private(@ip)]/@name")?;
    let hosts = "<hosts><host name='db' ip='10.0.0.7'/><host name='www' ip='192.0.2.1'/></hosts>";
    let private: Vec<String> = xpath.evaluate(&Document::parse(hosts)?)?;
    println!("private: {private:?}");
    assert_eq!(private, ["db"]);

    let at_compile_time = compiler.compile("net:is-private(10, 7)").unwrap_err();
    let at_run_time =
        xpath.evaluate::<Vec<String>>(&Document::parse("<host ip='10.7'/>")?).unwrap_err();
    println!("{}\n{}", at_compile_time.render(), at_run_time.render());
    Ok(())
}
