//! What lasts from one line to the next, and what each kind of line does.

use std::collections::BTreeSet;
use std::ops::ControlFlow;
use std::path::Path;

use weaver_xpath::{Cancellation, Context, Diagnostic, Document, Sequence, Source, Stage};

use super::completion::Vocabulary;
use crate::args::{ReplArgs, usage};
use crate::commands::functions;
use crate::console::{Console, Ration};
use crate::expression::{self, Bindings, Scope};
use crate::input::{CommandHost, Input, Loaded, Loader};
use crate::output::Printer;

pub const COMMANDS: [&str; 8] =
    [":all", ":explain", ":functions", ":help", ":load", ":ns", ":quit", ":vars"];

const HELP: &str = "\
EXPR                evaluate; the result becomes $_
let $name := EXPR   keep a value
:all                print the last result in full
:vars               list the variables
:ns [PREFIX=URI]    list the prefixes, or bind one
:load [FILE]        load another file, or this one again
:explain EXPR       show the plan
:functions [NAME]   list signatures
:quit               leave, as Ctrl-D does
Tab completes names. Ctrl-C cancels a query.
";

/// How much of a result is shown unasked.
const PREVIEW_LINES: usize = 40;
const PREVIEW_BYTES: usize = 4000;

pub struct Session<'a> {
    args: &'a ReplArgs,
    loader: Loader,
    scope: Scope,
    current: Option<(Input, Loaded)>,
    variables: BTreeSet<String>,
    last_result: Sequence,
    /// Whether there are new names to complete.
    has_changed: bool,
}

impl<'a> Session<'a> {
    pub fn new(args: &'a ReplArgs, console: &Console) -> Result<Self, Diagnostic> {
        let loader = Loader::for_queries(&args.input, &args.expression)?;
        let host = CommandHost::new(&loader, None);
        let mut scope = Scope::new(&args.expression, None, &loader, host.into())?;
        scope.context = args.expression.timeout.into_iter().fold(scope.context, Context::timeout);
        scope.set("_", Sequence::empty());
        let given = args.expression.texts.iter().chain(&args.expression.lets);
        let variables = given.map(|(name, _)| name.clone()).collect();
        let last_result = Sequence::empty();
        let mut session =
            Self { args, loader, scope, current: None, variables, last_result, has_changed: false };
        if let Some(file) = &args.file {
            session.load(Input::named(file), console)?;
        }
        Ok(session)
    }

    pub fn vocabulary(&self) -> Vocabulary {
        let bindings = [self.scope.bound().clone(), self.added_bindings()].concat();
        Vocabulary::new(self.document(), &bindings, self.variables.iter())
    }

    pub fn take_change(&mut self) -> bool {
        std::mem::take(&mut self.has_changed)
    }

    pub fn handle(
        &mut self,
        line: &str,
        cancellation: &Cancellation,
        console: &Console,
    ) -> Result<ControlFlow<()>, Diagnostic> {
        let source = Source::new("expression", line);
        let mistake = |message: String| {
            usage::fault(message)
                .with_hint("`:help` lists the commands")
                .at(source.locate(0..line.len()))
        };
        let (word, rest) = line.split_once(char::is_whitespace).unwrap_or((line, ""));
        match (word, rest.trim_start()) {
            ("", _) => {}
            (":quit" | ":q", _) => return Ok(ControlFlow::Break(())),
            (":help" | ":h", _) => console.print(HELP),
            (":all", _) => self.show(true, &source, cancellation, console)?,
            (":vars", _) => {
                console.print(
                    &self.variables.iter().map(|name| format!("${name}\n")).collect::<String>(),
                );
            }
            (":functions", name) => functions::run((!name.is_empty()).then_some(name), console)?,
            (":explain", text) => {
                let compiler = self.scope.compiler(&self.added_bindings());
                let plan = compiler.explain(&Source::new("expression", text), Stage::Plan)?;
                console.print(&format!("{}\n", plan.trim_end()));
            }
            (":load", "") => match &self.current {
                Some((input, _)) => self.load(input.clone(), console)?,
                None => return Err(mistake("`:load` needs a file".to_owned())),
            },
            (":load", path) => self.load(Input::named(Path::new(path)), console)?,
            (":ns", "") => {
                let bindings = self.scope.bound().iter().cloned().chain(self.added_bindings());
                console.print(
                    &bindings.map(|(prefix, uri)| format!("{prefix}={uri}\n")).collect::<String>(),
                );
            }
            (":ns", binding) => {
                let pair = binding.split_once('=');
                let (prefix, uri) =
                    pair.ok_or_else(|| mistake("`:ns` needs PREFIX=URI".to_owned()))?;
                self.change_scope(|scope| scope.bind(prefix.trim(), uri.trim()))
                    .map_err(mistake)?;
            }
            _ if word.starts_with(':') => {
                return Err(mistake(format!("there is no command `{word}`")));
            }
            _ => match self.assignment(&source) {
                Some((name, text)) => {
                    let value =
                        self.evaluate(&Source::new("expression", text), cancellation, console)?;
                    self.change_scope(|scope| scope.set(name, value)).map_err(mistake)?;
                    self.variables.insert(name.to_owned());
                }
                None => {
                    self.last_result = self.evaluate(&source, cancellation, console)?;
                    self.scope.set("_", self.last_result.clone());
                    self.show(false, &source, cancellation, console)?;
                    if self.last_result.is_empty() && matches!(line, "help" | "exit" | "quit") {
                        console.turn().say("Commands start with a colon: :help, :quit.");
                    }
                }
            },
        }
        Ok(ControlFlow::Continue(()))
    }

    /// The name and the expression of `let $name := EXPR`, unless the line is an expression itself.
    fn assignment<'s>(&self, line: &'s Source) -> Option<(&'s str, &'s str)> {
        let text = line.text();
        let binding = text.strip_prefix("let").unwrap_or(text).trim_start().strip_prefix('$')?;
        let (name, value) = binding.split_once(":=")?;
        let is_syntax =
            |source: &Source| self.scope.compiler(&[]).explain(source, Stage::Ast).is_ok();
        // Where neither reading parses, a `return` tells which mistake to report.
        let is_assignment = !is_syntax(line)
            && (is_syntax(&Source::new("expression", value)) || !value.contains("return"));
        is_assignment.then_some((name.trim(), value.trim()))
    }

    fn change_scope(&mut self, change: impl FnOnce(&mut Scope)) -> Result<(), String> {
        let mut scope = self.scope.clone();
        change(&mut scope);
        scope.mistake().map_or(Ok(()), Err)?;
        (self.scope, self.has_changed) = (scope, true);
        Ok(())
    }

    fn load(&mut self, input: Input, console: &Console) -> Result<(), Diagnostic> {
        let loaded = self.loader.load(&input)?;
        let warnings = loaded.document().map(Document::warnings).unwrap_or_default();
        warnings.iter().for_each(|warning| console.report(warning));
        (self.current, self.has_changed) = (Some((input, loaded)), true);
        Ok(())
    }

    fn document(&self) -> Option<&Document> {
        self.current.as_ref().and_then(|(_, loaded)| loaded.document())
    }

    fn added_bindings(&self) -> Bindings {
        self.scope.bindings_from(self.document().and_then(Document::root_element).as_ref())
    }

    fn evaluate(
        &self,
        source: &Source,
        cancellation: &Cancellation,
        console: &Console,
    ) -> Result<Sequence, Diagnostic> {
        let xpath = self.scope.compile(source, &self.added_bindings())?;
        let item = self.current.as_ref().and_then(|(_, loaded)| loaded.item());
        let result = xpath
            .evaluate_with(item.as_ref(), &self.scope.context.clone().cancellation(cancellation))?;
        let doubts = self.document().map(|document| expression::doubts(&xpath, document, &result));
        xpath
            .warnings()
            .iter()
            .chain(doubts.iter().flatten())
            .for_each(|warning| console.report(warning));
        Ok(result)
    }

    fn show(
        &self,
        in_full: bool,
        line: &Source,
        cancellation: &Cancellation,
        console: &Console,
    ) -> Result<(), Diagnostic> {
        let printer = Printer::new(self.args.output, false, console.reporter().colors_results());
        let (result, mut turn) = (&self.last_result, console.turn());
        let input = self.current.as_ref().map(|(input, _)| input);
        let (lines, bytes) =
            if in_full { (usize::MAX, usize::MAX) } else { (PREVIEW_LINES, PREVIEW_BYTES) };
        turn.ration(Ration { lines, bytes, cancellation: cancellation.clone() });
        let printed = printer.print(result, input, &mut turn);
        printed.map_err(|fault| fault.at(line.locate(0..line.text().len())))?;
        match result.len() {
            0 => turn.say("(no items)"),
            _ if !turn.is_cut_short() => {}
            1 => turn.say("(cut short; :all prints it in full)"),
            count => turn.say(&format!("(cut short; :all prints the {count} items in full)")),
        }
        Ok(())
    }
}
