//! A plan as text.

use std::fmt::{self, Write};

use weaver_diag::Span;
use weaver_diag::wording::{count_of, printable, shorten};
use weaver_fn::Target;
use weaver_fn::operators::{general_operator, node_operator, value_operator};

use crate::builder::Log;
use crate::{Legacy, Op, PASSES, Passes, Place, Plan};

/// Deeper operations are all indented this far, so that the outline's size stays linear.
const MAX_INDENT: usize = 40;
const MAX_PLACES_SHOWN: usize = 4;

impl fmt::Display for Plan {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut pending = vec![(self.root, 0)];
        while let Some((id, depth)) = pending.pop() {
            let node = &self[id];
            let indent = "  ".repeat(depth.min(MAX_INDENT));
            let mode = match &node.sieve {
                _ if node.streams => ", streamed",
                Some(sieve) if sieve.is_exact => ", all at once",
                Some(_) => ", in part all at once",
                None => "",
            };
            writeln!(
                f,
                "{indent}{}{mode} @{:?}",
                printable(&self.title(&node.op)),
                node.span.range()
            )?;
            if let Op::Closure { function, .. } = node.op {
                pending.push((self.functions[function as usize].body, depth + 1));
            }
            pending.extend(node.op.children().into_iter().rev().map(|child| (child, depth + 1)));
        }
        Ok(())
    }
}

impl fmt::Debug for Plan {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl Plan {
    fn excerpt(&self, span: Span) -> String {
        let words: Vec<&str> =
            self.program.source.text()[span.range()].split_whitespace().take(40).collect();
        format!("`{}`", printable(&shorten(&words.join(" "))))
    }

    fn name_of(&self, target: Target) -> String {
        match (target, target.signature(&self.program.statics)) {
            (Target::Constructor(constructed), _) => constructed.to_string(),
            (_, signature) => {
                signature.map(|signature| signature.name.to_string()).unwrap_or_default()
            }
        }
    }

    fn title(&self, op: &Op) -> String {
        let when = |holds: bool, text: &'static str| if holds { text } else { "" };
        match op {
            Op::Constant(value) => format!("constant {}", value.describe()),
            Op::Local { slot, is_last_use } => {
                format!("slot {slot}{}", when(*is_last_use, ", moved"))
            }
            Op::Captured(index) => format!("capture {index}"),
            Op::Arithmetic(operator, ..) => format!("arithmetic {operator}"),
            Op::Unary { negate, .. } => format!("unary {}", if *negate { '-' } else { '+' }),
            Op::ValueComparison(relation, ..) => {
                format!("value comparison {}", value_operator(*relation))
            }
            Op::GeneralComparison { relation, cache, .. } => {
                format!(
                    "general comparison {}{}",
                    general_operator(*relation),
                    when(cache.is_some(), ", right side kept")
                )
            }
            Op::LegacyComparison(relation, ..) => {
                format!("XPath 1.0 comparison {}", general_operator(*relation))
            }
            Op::NodeComparison(wanted, ..) => format!("node comparison {}", node_operator(*wanted)),
            Op::Let { slot, .. } => format!("let slot {slot}"),
            Op::For { slot, .. } => format!("for slot {slot}"),
            Op::Quantified { every, slot, .. } => {
                format!("{} slot {slot}", if *every { "every" } else { "some" })
            }
            Op::Step { step, .. } => format!("step {step}"),
            Op::Filter { reverse, .. } => {
                format!("filter{}", when(*reverse, ", counting backward"))
            }
            Op::Pick { place, reverse, .. } => {
                let place = match place {
                    Place::At(position) => format!("item {position}"),
                    Place::First(count) => format!("the first {count}"),
                    Place::Last => "the last".to_owned(),
                    Place::Computed(_) => "by one value".to_owned(),
                };
                format!("pick {place}{}", when(*reverse, ", counting backward"))
            }
            Op::InstanceOf(_, needed) => format!("instance of {needed}"),
            Op::Treat(_, needed) => format!("treat as {needed}"),
            Op::Cast { target, optional, .. } => {
                format!("cast as {target}{}", when(*optional, "?"))
            }
            Op::Castable { target, optional, .. } => {
                format!("castable as {target}{}", when(*optional, "?"))
            }
            Op::Call { target, arguments, .. } => {
                format!("call {}#{}", self.name_of(*target), arguments.len())
            }
            Op::FunctionRef { target, arity } => {
                format!("function {}#{arity}", self.name_of(*target))
            }
            Op::Closure { function, captures } => {
                let function_type = &self.functions[*function as usize].function_type;
                format!("{function_type}, with {}", count_of(captures.len(), "capture"))
            }
            Op::Legacy(Legacy::Argument(needed), _) => format!("XPath 1.0 conversion to {needed}"),
            Op::Candidates(join) => {
                let (key, probe) =
                    (self.excerpt(self[join.key].span), self.excerpt(self[join.probe].span));
                format!("look up {probe} by {key}")
            }
            Op::Widen { count: None, .. } => "widen until a node is found".to_owned(),
            Op::Widen { count: Some(count), .. } => {
                format!("widen until the first {count} are found")
            }
            Op::Set(operator, ..) => operator.as_str().to_owned(),
            Op::Truth { negate: true, .. } => "not".to_owned(),
            Op::Exists { negate: true, .. } => "empty".to_owned(),
            Op::Lookup { keys: None, .. } => "lookup *".to_owned(),
            _ => op.kind().replace('-', " "),
        }
    }
}

#[doc(hidden)]
impl Op {
    /// The name of its variant, in lower case with hyphens.
    pub fn kind(&self) -> &'static str {
        KINDS[self.kind_index()]
    }
}

macro_rules! kinds {
    ($($variant:ident $name:literal,)*) => {
        /// The name of each kind of operation.
        #[doc(hidden)]
        pub const KINDS: &[&str] = &[$($name,)*];

        enum Kind {
            $($variant,)*
        }

        impl Op {
            fn kind_index(&self) -> usize {
                match self {
                    $(Op::$variant { .. } => Kind::$variant as usize,)*
                }
            }
        }
    };
}

kinds! {
    Constant "constant", Local "local", Captured "captured", ContextItem "context-item", Root "root",
    Position "position", Size "size", Append "append", Range "range", Arithmetic "arithmetic",
    Unary "unary", Concatenate "concatenate", Spaced "spaced", ValueComparison "value-comparison",
    GeneralComparison "general-comparison", NodeComparison "node-comparison", And "and", Or "or",
    Truth "truth", Exists "exists", Count "count", Sum "sum", If "if", Let "let", For "for",
    Quantified "quantified", Step "step", Path "path", Map "map", Filter "filter", Select "select",
    Pick "pick", Set "set", InstanceOf "instance-of", Treat "treat", Cast "cast",
    Castable "castable", Call "call", FunctionRef "function-ref", DynamicCall "dynamic-call",
    Partial "partial-application", Closure "closure", MapOf "map-of", SquareArray "square-array",
    CurlyArray "curly-array", Lookup "lookup", Legacy "legacy-conversion",
    LegacyComparison "legacy-comparison", Memo "remember", Candidates "candidates",
    Widen "widen", Narrow "narrow", Guard "stack-guard",
}

/// A line for each pass, with the places that it changed.
pub(crate) fn pass_report(plan: &Plan, passes: &Passes, log: &Log) -> String {
    let width = PASSES.iter().map(|(name, _)| name.len()).max().unwrap_or(0);
    let mut report = String::from("passes:\n");
    for (index, (name, _)) in PASSES.iter().enumerate() {
        let mut spans: Vec<Span> =
            log.iter().filter(|(pass, _)| *pass as usize == index).map(|(_, span)| *span).collect();
        spans.sort();
        spans.dedup();
        let mut places: Vec<String> =
            spans.iter().take(MAX_PLACES_SHOWN).map(|span| plan.excerpt(*span)).collect();
        if spans.len() > MAX_PLACES_SHOWN {
            places.push(format!("and {} more", spans.len() - MAX_PLACES_SHOWN));
        }
        let outcome = match places.is_empty() {
            _ if !passes.has_index(index) => "off".to_owned(),
            true => "nothing to do".to_owned(),
            false => places.join(", "),
        };
        _ = writeln!(report, "  {name:width$}  {outcome}");
    }
    report
}
