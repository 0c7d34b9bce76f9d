//! Seeded random expressions, which nest constructs as no written test does.

/// In a rule, `%N`, `%B`, `%E` and `%S` stand for a number, a boolean, nodes and any sequence. In
/// lower case they declare a variable of that sort. `%{` opens the scope of the rule's variables,
/// and `%v` is the first of them.
type Rules = &'static [&'static str];

const NUMBER_LEAVES: Rules = &[
    "1",
    "2",
    "0",
    "7",
    "2.5",
    "1e0",
    "$given",
    "xs:byte(3)",
    "9223372036854775807",
    "position()",
];
const NUMBERS: Rules = &[
    "(%N + %N)",
    "(%N - %N)",
    "(%N * %N)",
    "(%N div 2e0)",
    "(%N mod 3)",
    "(%N idiv %N)",
    "(-%N)",
    "number(%N)",
    "count(%S)",
    "count(%E)",
    "last()",
    "sum(for %n in (%N, %N) return %{%N)",
    "sum(%E ! %N)",
    "count(for %e in %E return %{%S)",
    "(if (%B) then %N else %N)",
    "(let %s := %S return %{%N)",
    "(let %n := %N return %{%N)",
    "function(%n as xs:double) as xs:double { %{%N }(1)",
    "fold-left(1 to 3, 0, function(%n, %n) { %{%N })",
];
const BOOLEAN_LEAVES: Rules = &["true()", "false()", "@id", "author"];
const BOOLEANS: Rules = &[
    "(%N lt %N)",
    "(%N = %N)",
    "(%N = (%N, %N))",
    "(%E = 'Ada')",
    "(%E = %E)",
    "contains(%E[1], 'a')",
    "(%E/name() = %E/name())",
    "(%B and %B)",
    "(%B or %B)",
    "not(%B)",
    "exists(%S)",
    "boolean(%E)",
    "(%E[1] << %E[last()])",
    "(%S instance of xs:integer+)",
    "(some %e in %E satisfies %{%B)",
    "(every %s in %S satisfies %{%B)",
    "(some %n in 1 to 3 satisfies %{%B)",
    "(let %b := %B return %{%B)",
    "(if (%B) then %B else %B)",
];
const NODE_LEAVES: Rules =
    &["*", "//book", "//author", "//*", "//node()", ".", "..", "@*", "preceding::*"];
const NODES: Rules = &[
    "(%E | %E)",
    "(%E except %E)",
    "(%E/*)",
    "(%E/%E)",
    "%E[%B]",
    "//node()[%B]",
    "%E[%N]",
    "%E[2]",
    "%E[last()]",
    "(%E ! %E)",
    "(for %e in %E return %{%E)",
    "(for %e in //* return %{//*[name() = name(%v)][%B])",
    "(for %e in //* return %{for $k in //* return if (name($k) eq name(%v)) then %E else ())",
    "(let %e := %E return %{%E)",
    "(if (%B) then %E else ())",
];
const ANY_LEAVES: Rules = &["()", "'a'", "(1 to 3)", "(1, 'a')"];
const ANY: Rules = &[
    "%N",
    "%B",
    "%E",
    "(%S, %S)",
    "(%S, %S, %S)",
    "%S[%B]",
    "%S[position() le 2]",
    "head(%S)",
    "(%E ! %S)",
    "(%N || %B)",
    "[%S, %S]?*",
    "array { %S }?*",
    "map { 1: %S, 2: %S }?2",
    "insert-before(%S, 1, %S)",
    "insert-before(?, 1, %S)(%S)",
    "(for %s in %S return %{%S)",
    "(let %s := %S return %{%S)",
    "(let %s := %S, %s := %S return %{(%S, %S))",
    "(if (%B) then %S else %S)",
    "(let $f := function(%s, %s) { %{%S } return ($f(1, 2), $f((), //book)))",
];

struct Writer {
    state: u64,
    /// Each variable in scope, with its sort.
    scope: Vec<(char, String)>,
    names: usize,
}

/// Each with its name. Some have static errors.
pub fn expressions(count: u64) -> Vec<(String, String)> {
    let expression = |seed: u64| {
        let mut writer = Writer { state: seed, scope: Vec::new(), names: 0 };
        (seed.to_string(), format!("//book ! {}", writer.rule(ANY, 3 + seed % 3)))
    };
    (0..count).map(expression).collect()
}

impl Writer {
    fn below(&mut self, bound: usize) -> usize {
        self.state = self.state.wrapping_add(0x9e37_79b9_7f4a_7c15);
        let mixed = (self.state ^ (self.state >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        (mixed >> 33) as usize % bound
    }

    fn expression(&mut self, sort: char, depth: u64) -> String {
        let (leaves, rules) = match sort {
            'n' => (NUMBER_LEAVES, NUMBERS),
            'b' => (BOOLEAN_LEAVES, BOOLEANS),
            'e' => (NODE_LEAVES, NODES),
            _ => (ANY_LEAVES, ANY),
        };
        if depth > 0 && self.below(5) > 0 {
            return self.rule(rules, depth - 1);
        }
        let fitting = self.scope.iter().filter(|(own, _)| *own == sort || sort == 's');
        let variables: Vec<String> = fitting.map(|(_, name)| name.clone()).collect();
        if !variables.is_empty() && self.below(4) > 0 {
            return variables[self.below(variables.len())].clone();
        }
        self.rule(leaves, 0)
    }

    fn rule(&mut self, rules: Rules, depth: u64) -> String {
        let (outer, mut declared) = (self.scope.len(), Vec::new());
        let mut pieces = rules[self.below(rules.len())].split('%');
        let mut text = pieces.next().unwrap_or_default().to_owned();
        for piece in pieces {
            let (mark, rest) = piece.split_at(1);
            match mark.as_bytes()[0] as char {
                '{' => self.scope.append(&mut declared),
                'v' => text += &self.scope[outer].1,
                sort if sort.is_lowercase() => {
                    self.names += 1;
                    text += &format!("$v{}", self.names);
                    declared.push((sort, format!("$v{}", self.names)));
                }
                sort => text += &self.expression(sort.to_ascii_lowercase(), depth),
            }
            text += rest;
        }
        self.scope.truncate(outer);
        text
    }
}
