//! Where an expression stands: its place in the focus, and its base URI.

use weaver_xdm::Atomic;

builtins! { |cx|
    #[position] "fn:position"() -> "xs:integer" = cx.focus()?.position as i64;
    #[size] "fn:last"() -> "xs:integer" = cx.focus()?.size as i64;
    "fn:static-base-uri"() -> "xs:anyURI?" = cx.statics.base_uri.clone().map(Atomic::AnyUri);
}
