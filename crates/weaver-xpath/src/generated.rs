//! All that generated code names. Unstable.

use std::sync::OnceLock;

use weaver_xdm::StaticContext;
pub use weaver_xpath_eval::generated::*;
#[cfg(feature = "macros")]
pub use weaver_xpath_macros::expand;

use crate::{Compiler, Diagnostic, XPath};

pub type Loaded = Result<XPath, Diagnostic>;

/// A generated program.
pub struct Code {
    blueprint: Blueprint,
    loaded: OnceLock<XPath>,
}

impl Code {
    /// It makes a static, so code from another version of Weaver does not compile.
    pub const fn new(version: &str, blueprint: Blueprint) -> Self {
        assert!(
            version.eq_ignore_ascii_case(env!("CARGO_PKG_VERSION")),
            "another version of Weaver generated this code: generate it again"
        );
        Self { blueprint, loaded: OnceLock::new() }
    }

    /// For a program that needs no function or collation of the host's.
    pub fn load(&'static self) -> XPath {
        let load = || self.bind(&StaticContext::default()).expect("it needs nothing from the host");
        self.loaded.get_or_init(load).clone()
    }

    pub fn load_with(&'static self, compiler: &Compiler) -> Loaded {
        compiler.check_settings(&crate::Source::new(self.blueprint.name, self.blueprint.text))?;
        self.bind(&compiler.context)
    }

    fn bind(&'static self, added: &StaticContext) -> Loaded {
        Tables::new(&self.blueprint, added).map(XPath::from_tables)
    }
}
