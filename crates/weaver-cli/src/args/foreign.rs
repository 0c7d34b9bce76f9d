//! Options of xmllint, xmlstarlet, jq and grep, and how to do the same here.

pub fn advice(option: &str) -> Option<&'static str> {
    Some(match option {
        "--xpath" | "-e" | "--expr" | "--expression" | "--query" | "-x" => {
            "the expression needs no option: write `weaver EXPR FILE`"
        }
        "--format" | "--pretty" | "--pretty-print" => {
            "`--indent` indents, and `-o` chooses the format"
        }
        "--json" | "--csv" | "--tsv" | "--xml" => "choose the format with `-o`, as in `-o json`",
        "--raw-output" | "--raw" | "--text" | "-t" => {
            "strings print without quotes; for an element's text, end the path with `/string()`"
        }
        "-r" | "-R" | "--recursive" => {
            "a folder is always searched to any depth, and strings print without quotes"
        }
        "-c" | "--count" => "to count, write `count(…)` around the expression",
        "-q" | "--quiet" => "to keep only the exit status, add `>/dev/null`",
        "-s" | "--slurp" => "`weaver -n 'collection()' FILE...` has all the files at once",
        "--arg" | "--param" | "--stringparam" => "set a variable with `--var NAME=TEXT`",
        "--argjson" => "set a typed variable with `--let NAME=EXPR`",
        "--null-input" => "write `-n` or `--no-input`",
        "--namespace" | "--xmlns" => "bind a prefix with `-N PREFIX=URI`",
        "--stream" => "stream with `--each PATH`",
        "--shell" => "write `weaver repl FILE`",
        "--noout" => "`weaver check FILE` loads a file and prints nothing",
        "--noent" => "expand declared entities with `--entities declared-only`",
        "--loaddtd" | "--dtdattr" => "let the DTD be read with `--dtd-dir DIR`",
        "--nonet" => "leave it out: the network is never used",
        "--html" | "--recover" => {
            "only well-formed XML is read: convert HTML with `tidy -asxml`, and for its entities \
             add `--entities html-compat`"
        }
        "--valid" | "--schema" | "--dtdvalid" | "--relaxng" => {
            "Weaver does not validate; `weaver check FILE` tells whether a file is well-formed"
        }
        _ => return None,
    })
}
