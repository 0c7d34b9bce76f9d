//! The one path for a call that selects no function: a wrong arity, prefix or name.

use weaver_diag::wording::{closest, count_of, shorten};
use weaver_diag::{Fault, Span};
use weaver_xdm::{AtomicType, Signature, ns};
use weaver_xpath_syntax::ast::Name;

use super::foreign::{IDIOMS, SYNONYMS};
use super::{look_up, squash};
use crate::calls::constructor;
use crate::names::Expanded;
use crate::resolver::Resolver;

/// A call or a named reference.
#[derive(Clone, Copy)]
pub(crate) struct Call {
    pub(crate) name: Name,
    /// From the name to the end of the arguments.
    pub(crate) span: Span,
    pub(crate) arity: usize,
    /// Whether the first argument comes from the left of a `=>`.
    pub(crate) has_input: bool,
}

impl Resolver<'_> {
    pub(crate) fn advise_on_function(
        &self,
        fault: Fault,
        name: &Expanded<'_>,
        call: Call,
    ) -> Fault {
        let spelled = shorten(self.ast.text(call.name.span));
        let overloads = self.overloads(name);
        if overloads.is_empty() && constructor(name).is_none() {
            let fault = fault.with_message(format!("there is no function named `{spelled}`"));
            return self.advise_on_function_name(fault, name, call);
        }
        let given = match call.arity {
            0 => "none".to_owned(),
            arity => arity.to_string(),
        };
        let is_reference = !self.ast.text(call.span).ends_with(')');
        let verb = if is_reference { "the reference asks for" } else { "the call gives" };
        let mut fault = fault
            .with_message(format!("`{spelled}` takes {}, but {verb} {given}", arities(&overloads)));
        for signature in &overloads {
            fault = fault.with_note(signature.to_string());
        }
        if call.has_input {
            fault = fault.with_note("the value before `=>` is the first argument");
        }
        if is_reference { fault } else { self.advise_on_arguments(fault, &overloads, name, call) }
    }

    fn overloads(&self, name: &Expanded<'_>) -> Vec<&Signature> {
        let is_named = |signature: &&Signature| {
            signature.name.local() == name.local && signature.name.namespace() == name.namespace
        };
        let mut overloads: Vec<_> =
            self.signatures().iter().map(|signature| &**signature).filter(is_named).collect();
        overloads.sort_by_key(|signature| signature.parameter_names.len());
        overloads
    }

    fn advise_on_arguments(
        &self,
        fault: Fault,
        overloads: &[&Signature],
        name: &Expanded<'_>,
        call: Call,
    ) -> Fault {
        let list = Span::new(call.name.span.end, call.span.end);
        let takes = |arity: usize| self.find_function(name, arity).is_some();
        let wants_many = overloads.iter().any(|signature| {
            matches!(&signature.function_type.parameters[..], [only] if only.occurrence.allows_many())
        });
        if call.has_input {
            fault
        } else if call.arity > 1 && wants_many {
            let doubled = format!("({})", self.ast.text(list));
            fault.with_fix(
                "to pass several values as one sequence, add parentheses",
                self.ast.locate(list),
                doubled,
            )
        } else if call.arity == 0 && takes(1) {
            fault.with_fix("pass the context item", self.ast.locate(list), "(.)")
        } else if name.local == "concat" && call.arity == 1 {
            fault.with_fix(
                "to join the items of a sequence, call `string-join`",
                self.ast.locate(call.name.span),
                self.spell(ns::FN, "string-join", self.context.function_namespace()),
            )
        } else if overloads.is_empty() && call.arity > 1 {
            fault.with_hint("a constructor reads one value, as in `xs:date('2024-03-31')`")
        } else if name.local == "last" && name.namespace == ns::FN {
            fault.with_hint("for the last item of a sequence, write `(…)[last()]`")
        } else if call.arity == 1
            && takes(2)
            && matches!(
                name.local,
                "contains"
                    | "starts-with"
                    | "ends-with"
                    | "matches"
                    | "substring-before"
                    | "substring-after"
            )
        {
            let with_dot = self.ast.text(list).replacen('(', "(., ", 1);
            fault.with_fix("pass the context item first", self.ast.locate(list), with_dot)
        } else {
            fault
        }
    }

    fn advise_on_function_name(&self, fault: Fault, name: &Expanded<'_>, call: Call) -> Fault {
        let (receiver, local) = name.local.rsplit_once('.').unwrap_or(("", name.local));
        let meant = self.functions_meant(local, name);
        if !receiver.is_empty() {
            let fault = fault.with_note("a `.` is part of a name, and XPath has no methods");
            let Some(function) = meant.first().map(|meant| self.spell_function(meant)) else {
                return fault;
            };
            return fault.with_hint(
                if receiver.starts_with(char::is_uppercase) || receiver == "console" {
                    format!("call `{function}(…)`")
                } else {
                    format!(
                        "call `{function}({receiver}, …)`, or write `{receiver} => {function}(…)`"
                    )
                },
            );
        }
        if let Some(idiom) = look_up(&IDIOMS, &squash(local)) {
            return fault.with_hint(idiom);
        }
        let is_bare =
            call.name.is_plain() && call.arity == 0 && self.ast.text(call.span).ends_with(')');
        let kind_tests = [
            "text",
            "node",
            "comment",
            "element",
            "attribute",
            "document-node",
            "processing-instruction",
        ];
        if let Some(test) = closest(local, kind_tests).filter(|_| is_bare) {
            return self.did_you_mean(fault, call.name.span, test);
        }
        if meant.is_empty() {
            return fault.with_hint_for(
                "to add a function of your own, use `Compiler::function`",
                "`weaver functions` lists the functions",
            );
        }
        let fits = |meant: &&Expanded<'_>| self.find_function(meant, call.arity).is_some();
        if !meant.iter().any(|meant| fits(&meant)) {
            let fault = self
                .overloads(&meant[0])
                .iter()
                .fold(fault, |fault, known| fault.with_note(known.to_string()));
            return fault.with_hint(format!(
                "did you mean `{}`, with other arguments?",
                self.spell_function(&meant[0])
            ));
        }
        let fitting = meant.iter().filter(fits).take(4);
        fitting.fold(fault, |fault, meant| {
            self.did_you_mean(fault, call.name.span, &self.spell_function(meant))
        })
    }

    /// The functions that `local` may stand for, the likeliest first.
    fn functions_meant(&self, local: &str, name: &Expanded<'_>) -> Vec<Expanded<'_>> {
        let expanded = |namespace: &'static str, local: &'static str| Expanded {
            namespace: namespace.into(),
            local,
        };
        let functions = self.signatures().iter().map(|known| Expanded {
            namespace: known.name.namespace().into(),
            local: known.name.local(),
        });
        let constructors =
            AtomicType::ALL.iter().map(|atomic| expanded(ns::XS, atomic.local_name()));
        let known: Vec<_> =
            functions.chain(constructors.filter(|name| constructor(name).is_some())).collect();
        let squashed = squash(local);
        let respelled = known.iter().filter(|known| squash(known.local) == squashed).cloned();
        let synonyms = look_up(&SYNONYMS, &squashed)
            .unwrap_or_default()
            .iter()
            .map(|local| expanded(ns::FN, local));
        let mut meant: Vec<_> = respelled.collect();
        meant.splice(0..0, synonyms.filter(|_| name.namespace == ns::FN));
        let is_at_home = |meant: &Expanded<'_>| meant.namespace == name.namespace;
        if meant.is_empty() {
            let neighbours = known.iter().filter(|known| is_at_home(known));
            let near = closest(local, neighbours.map(|known| known.local));
            let near = near.or_else(|| closest(local, known.iter().map(|known| known.local)));
            meant.extend(known.iter().filter(|known| Some(known.local) == near).cloned());
        }
        meant.sort_by_cached_key(|meant| (!is_at_home(meant), meant.namespace.clone()));
        meant.dedup();
        meant
    }

    fn spell_function(&self, name: &Expanded<'_>) -> String {
        self.spell(&name.namespace, name.local, self.context.function_namespace())
    }
}

/// `1 argument`, `2 or 3 arguments`, `2 or more arguments`. With no overloads it is a constructor.
fn arities(overloads: &[&Signature]) -> String {
    let counts: Vec<_> =
        overloads.iter().map(|signature| signature.parameter_names.len()).collect();
    match counts[..] {
        [] => count_of(1, "argument"),
        [0] => "no arguments".to_owned(),
        [least] if overloads[0].variadic => format!("{least} or more arguments"),
        [only] => count_of(only, "argument"),
        [ref others @ .., last] => {
            let others: Vec<_> = others.iter().map(ToString::to_string).collect();
            format!("{} or {}", others.join(", "), count_of(last, "argument"))
        }
    }
}
