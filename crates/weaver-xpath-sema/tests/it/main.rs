//! Tests of preparation, against a catalog of a few signatures.

mod errors;
mod overlay;

use std::sync::Arc;

use weaver_diag::{Diagnostic, Source};
use weaver_xdm::{
    AtomicType, Extension, FocusUse, FunctionCatalog, FunctionType, Occurrence, QName, Sequence,
    SequenceType, Signature, StaticContext, Variable, ns,
};
use weaver_xpath_sema::Prepared;
use weaver_xpath_syntax::Ast;

fn signature(
    name: QName,
    parameters: Vec<SequenceType>,
    focus: FocusUse,
    pure: bool,
) -> Arc<Signature> {
    let parameter_names = parameters.iter().map(|_| "arg".into()).collect();
    let function_type = Arc::new(FunctionType { parameters, result: SequenceType::ANY });
    Arc::new(Signature { name, parameter_names, function_type, variadic: false, focus, pure })
}

struct Catalog;

impl FunctionCatalog for Catalog {
    fn find(&self, namespace: &str, local: &str, arity: usize) -> Option<Arc<Signature>> {
        let name = QName::new(namespace, "", local);
        self.all().into_iter().find(|known| known.name == name && known.accepts(arity))
    }

    fn all(&self) -> Vec<Arc<Signature>> {
        let name = |local: &str| QName::new(ns::FN, "fn", local);
        vec![
            signature(name("count"), vec![SequenceType::ANY], FocusUse::NONE, true),
            signature(name("trace"), vec![SequenceType::ANY], FocusUse::NONE, false),
            signature(
                name("position"),
                vec![],
                FocusUse { position: true, ..FocusUse::NONE },
                true,
            ),
        ]
    }
}

fn context() -> StaticContext {
    let parameter = SequenceType::atomic(AtomicType::Double, Occurrence::One);
    let signature =
        signature(QName::new("urn:p", "p", "half"), vec![parameter], FocusUse::NONE, true);
    StaticContext {
        namespaces: vec![("p".into(), "urn:p".into())],
        default_element_namespace: "urn:default".into(),
        variables: vec![Variable {
            name: QName::new("", "", "outer"),
            declared_type: SequenceType::ANY,
        }],
        functions: vec![Extension { signature, body: Arc::new(|_, _| Ok(Sequence::empty())) }],
        ..StaticContext::default()
    }
}

fn parse(text: &str) -> Ast {
    weaver_xpath_syntax::parse(&Source::new("query", text)).unwrap()
}

fn prepare(ast: &Ast) -> Result<Prepared, Diagnostic> {
    weaver_xpath_sema::prepare(ast, &context(), &Catalog)
}
