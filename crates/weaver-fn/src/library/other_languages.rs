//! The functions that run XSLT and XQuery, for which there is no processor.

use weaver_diag::wording::quote;
use weaver_diag::{Fault, fault};
use weaver_xdm::Map;

builtins! { |cx|
    #[impure] "fn:transform"(options: "map(*)") -> "map(*)" = transform(options);
    #[impure] "fn:load-xquery-module"(module_uri: "xs:string") -> "map(*)" = load_xquery_module(module_uri, None);
    #[impure] "fn:load-xquery-module"(module_uri: "xs:string", options: "map(*)") -> "map(*)"
        = load_xquery_module(module_uri, options);
}

fn transform(_options: &Map) -> Result<Map, Fault> {
    Err(fault!(FOXT0001, "`transform` needs an XSLT processor, and Weaver has none"))
}

fn load_xquery_module(uri: &str, _options: Option<&Map>) -> Result<Map, Fault> {
    Err(fault!(FOQM0006, "loading {} needs an XQuery processor, and Weaver has none", quote(uri)))
}
